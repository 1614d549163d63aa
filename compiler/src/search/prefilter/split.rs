//! The ways to split a pattern into a head and a tail.
//!
//! A pattern is split between two parts of its [sequence](crate::syntax::sequence). Probes need
//! fixed offsets, so they cannot see past a part of varying length, but a split after that part
//! lets them. The tails of `[a-z]+=[0-9]+;` are the whole pattern, `[a-z]=[0-9]+;` and `[0-9];`.

use kleene_runtime::generated::Head;

use super::prefixes::encodings;
use crate::syntax::sequence::parts;
use crate::syntax::{Node, Repeat, Tree};
use crate::{Arena, ByteSet};

/// This bounds the build time for a long pattern. Later splits have long heads, and seldom win.
const MAX_SPLITS: usize = 12;

/// The most rounds of a repeat that a tail borrows. No finder tests more offsets one by one.
const MAX_BORROWED_ROUNDS: u32 = 4;

pub struct PatternSplit {
    pub head: HeadSummary,
    /// A sequence of parts.
    pub tail: Vec<Tree>,
}

/// What is true of all the words that a head matches.
#[derive(Clone, Copy)]
pub struct HeadSummary {
    /// The bytes that occur in them.
    pub bytes: ByteSet,
    pub max_len: Option<usize>,
    /// Whether the head is just an unbounded repeat of a class of ASCII characters.
    is_loop: bool,
}

impl HeadSummary {
    const EMPTY: Self = Self { bytes: ByteSet([0; 2]), max_len: Some(0), is_loop: false };

    pub fn is_empty(&self) -> bool {
        self.max_len == Some(0)
    }

    fn push(&mut self, part: &Tree) {
        self.bytes = self.bytes.union(all_bytes(part));
        let lens = self.max_len.zip(part.properties().max_len);
        self.max_len = lens.and_then(|(head, part)| head.checked_add(part));
    }

    pub fn to_runtime(self, arena: &Arena) -> Option<Head<'_>> {
        if self.is_empty() {
            return None;
        }
        let mut bits = [0; 32];
        bits.copy_from_slice(self.bytes.0.map(u128::to_le_bytes).as_flattened());
        Some(Head {
            bytes: arena.alloc(bits),
            max_len: self.max_len.and_then(|len| len.try_into().ok()),
            is_loop: self.is_loop,
        })
    }
}

/// The splits that are worth trying, from left to right. One that is a fixed number of bytes after
/// the last is left out, unless that is at least `min_distance`.
pub fn splits(tree: &Tree, min_distance: usize) -> Vec<PatternSplit> {
    let parts = unrolled_parts(tree);
    let mut splits = Vec::new();
    let mut head = HeadSummary::EMPTY;
    // The bytes since the last split, if there was one and their number is fixed.
    let mut distance: Option<usize> = None;
    for index in 0..parts.len() {
        let previous = parts[..index].last();
        if let Some(part) = previous {
            head.push(part);
            head.is_loop = index == 1 && is_ascii_loop(part);
            distance = distance.zip(part.fixed_len()).map(|(distance, len)| distance + len);
        }
        if distance.is_some_and(|distance| distance < min_distance) {
            continue;
        }
        let mut tail = Vec::from_iter(previous.and_then(last_rounds));
        tail.extend_from_slice(&parts[index..]);
        splits.push(PatternSplit { head, tail });
        if splits.len() == MAX_SPLITS {
            break;
        }
        distance = Some(0);
    }
    splits
}

/// The parts of the pattern's sequence, with the first round of a repeated sequence written out so
/// that it can be split too: `(?:\w+,)+` becomes `\w+`, `,` and `(?:\w+,)*`.
fn unrolled_parts(tree: &Tree) -> Vec<Tree> {
    let mut unrolled = Vec::new();
    for part in parts(tree) {
        match part.node() {
            Node::Repeat(repeat)
                if repeat.min > 0
                    && part.fixed_len().is_none()
                    && parts(&repeat.body).len() > 1 =>
            {
                unrolled.extend(parts(&repeat.body).into_iter().cloned());
                if repeat.max != Some(1) {
                    let max = repeat.max.map(|max| max - 1);
                    unrolled.push(with_counts(repeat, repeat.min - 1, max));
                }
            }
            _ => unrolled.push(part.clone()),
        }
    }
    unrolled
}

/// The rounds that a repeat of varying length must end with, if those have a fixed length.
///
/// They are at a fixed distance from what follows the repeat, so a tail can borrow them: after
/// `[0-9]+`, the tail `%` becomes `[0-9]%`. The head keeps them too, which only makes it allow more.
fn last_rounds(part: &Tree) -> Option<Tree> {
    let Node::Repeat(repeat) = part.node() else { return None };
    if repeat.min == 0 || repeat.body.fixed_len().is_none() || part.fixed_len().is_some() {
        return None;
    }
    let rounds = repeat.min.min(MAX_BORROWED_ROUNDS);
    Some(with_counts(repeat, rounds, Some(rounds)))
}

fn with_counts(repeat: &Repeat, min: u32, max: Option<u32>) -> Tree {
    Tree::new(Node::Repeat(Repeat { min, max, ..repeat.clone() }))
}

/// Whether `part` repeats a class of ASCII characters without bound.
fn is_ascii_loop(part: &Tree) -> bool {
    let Node::Repeat(Repeat { max: None, body, .. }) = part.node() else { return false };
    matches!(body.node(), Node::Class(class) if class.is_ascii())
}

/// The bytes that occur in the words of `tree`, and perhaps more.
fn all_bytes(tree: &Tree) -> ByteSet {
    let mut bytes = ByteSet::default();
    for node in tree.nodes() {
        match node {
            Node::Literal(literal) => {
                for &byte in literal {
                    bytes.insert(byte);
                }
            }
            Node::Class(class) => {
                bytes = encodings(class).into_iter().flatten().fold(bytes, ByteSet::union);
            }
            _ => {}
        }
    }
    bytes
}
