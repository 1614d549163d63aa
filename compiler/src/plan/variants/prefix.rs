//! Finding the prefixes in a pattern that name a radix: `0x`, `0o`, `0b`, `U+`, and the `\x`, `\u` and
//! `#x` of escapes.
//!
//! One pass runs a small NFA over the pattern's tree, from left to right. It reads the body of a
//! repeat once.

use std::collections::BTreeMap;

use crate::ByteSet;
use crate::syntax::{Node, Tree};

/// A radix that a pattern can suggest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    Binary = 2,
    Octal = 8,
    Hexadecimal = 16,
}

#[derive(Default)]
pub struct RadixPrefixes {
    /// For each group that can follow a prefix, by its number.
    pub of_groups: BTreeMap<usize, Radix>,
    /// The first prefix anywhere in the pattern.
    pub first: Option<Radix>,
}

/// What the text so far can end with. Several may hold, on different paths through the pattern.
#[derive(Clone, Copy, Default)]
struct TextEnd {
    /// A `0` that starts a number.
    zero: bool,
    /// Any other part of a decimal number. The `0x` of `640x480` is no prefix.
    number: bool,
    /// The characters with which the other prefixes begin.
    backslash: bool,
    hash: bool,
    letter_u: bool,
    prefix: Option<Radix>,
    /// A prefix and some digits. Unlike the others, this holds on every path: in `0x(\w+) ?(\d+)`, the
    /// second group is a number of its own.
    prefixed_digits: Option<Radix>,
}

enum PrefixTask<'a> {
    Read(&'a Tree),
    /// Follows a branch of a choice. It has the branches still to read, the state before the
    /// choice, and that after the earlier branches.
    Join(&'a [Tree], TextEnd, Option<TextEnd>),
}

pub fn scan_prefixes(tree: &Tree) -> RadixPrefixes {
    let mut found = RadixPrefixes::default();
    let mut end = TextEnd::default();
    let mut tasks = vec![PrefixTask::Read(tree)];
    while let Some(task) = tasks.pop() {
        match task {
            PrefixTask::Read(tree) => {
                for bytes in symbols_of(tree.node()) {
                    end = end.step(bytes);
                    found.first = found.first.or(end.prefix);
                }
                if let (Node::Group(group), Some(radix)) = (tree.node(), end.radix()) {
                    found.of_groups.insert(group.index, radix);
                }
                push_children(tree, end, &mut tasks);
            }
            PrefixTask::Join(branches, before, earlier) => {
                end = earlier.map_or(end, |earlier| earlier.or(end));
                if let [next, rest @ ..] = branches {
                    tasks.extend([
                        PrefixTask::Join(rest, before, Some(end)),
                        PrefixTask::Read(next),
                    ]);
                    end = before;
                }
            }
        }
    }
    found
}

fn push_children<'a>(tree: &'a Tree, before: TextEnd, tasks: &mut Vec<PrefixTask<'a>>) {
    match (tree.node(), tree.children()) {
        (Node::Alternation(_) | Node::Automaton(_), [first, rest @ ..]) => {
            tasks.extend([PrefixTask::Join(rest, before, None), PrefixTask::Read(first)]);
        }
        (Node::Repeat(repeat), [body]) if repeat.min == 0 => {
            tasks.extend([PrefixTask::Join(&[], before, Some(before)), PrefixTask::Read(body)]);
        }
        (_, children) => tasks.extend(children.iter().rev().map(PrefixTask::Read)),
    }
}

/// For each position of a literal or a class, the single bytes that it can hold.
pub fn symbols_of(node: &Node) -> Vec<ByteSet> {
    match node {
        Node::Literal(bytes) => bytes.iter().copied().map(ByteSet::single).collect(),
        Node::Class(class) => vec![class.single_bytes()],
        _ => Vec::new(),
    }
}

impl TextEnd {
    fn radix(self) -> Option<Radix> {
        self.prefix.or(self.prefixed_digits)
    }

    /// After one of the `bytes`.
    fn step(self, bytes: ByteSet) -> Self {
        let zero = are_among(bytes, b"0");
        // A zero or a point only continues a number, while any other digit also starts one.
        let number = match zero || are_among(bytes, b".") {
            true => self.zero || self.number,
            false => are_among(bytes, b"0123456789"),
        };
        Self {
            zero,
            number,
            backslash: are_among(bytes, br"\"),
            hash: are_among(bytes, b"#"),
            letter_u: are_among(bytes, b"uU"),
            // A brace may come between, as in `\u{41}`.
            prefix: if are_among(bytes, b"{") { self.prefix } else { self.prefix_ended_by(bytes) },
            prefixed_digits: self.radix().filter(|_| are_digits(bytes)),
        }
    }

    /// The radix of the prefix that the `bytes` complete, if they do.
    fn prefix_ended_by(self, bytes: ByteSet) -> Option<Radix> {
        let follows_zero = self.zero && !self.number;
        let prefixes: [(bool, &[u8], Radix); 6] = [
            (follows_zero, b"oO", Radix::Octal),
            (follows_zero, b"bB", Radix::Binary),
            // The first row that fits counts, so this one is left with `0x` and mixtures such as `0[xb]`.
            (follows_zero, b"xXoObB", Radix::Hexadecimal),
            (self.backslash, b"xXuU", Radix::Hexadecimal),
            (self.hash, b"xX", Radix::Hexadecimal),
            (self.letter_u, b"+", Radix::Hexadecimal),
        ];
        let found =
            prefixes.into_iter().find(|&(has_begun, ends, _)| has_begun && are_among(bytes, ends));
        found.map(|(.., radix)| radix)
    }

    /// After either of two branches.
    fn or(self, other: Self) -> Self {
        Self {
            zero: self.zero || other.zero,
            number: self.number || other.number,
            backslash: self.backslash || other.backslash,
            hash: self.hash || other.hash,
            letter_u: self.letter_u || other.letter_u,
            prefix: self.prefix.or(other.prefix),
            prefixed_digits: self.radix().filter(|_| other.radix().is_some()),
        }
    }
}

/// Whether there are some `bytes`, and all are `members`.
fn are_among(bytes: ByteSet, members: &[u8]) -> bool {
    let held = members.iter().filter(|&&member| bytes.contains(member)).count();
    held > 0 && held == bytes.count() as usize
}

/// Whether the `bytes` could be the digits of some radix.
fn are_digits(bytes: ByteSet) -> bool {
    bytes.intersects(ByteSet::range(b'0', b'9'))
        && bytes.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
