//! The ways to split a pattern into a head and a tail.
//!
//! A pattern is split between two parts of its [sequence](crate::syntax::sequence). Probes need
//! fixed offsets, so they cannot see past a part of varying length, but a split after that part
//! lets them. The tails of `[a-z]+=[0-9]+;` are the whole pattern, `=[0-9]+;` and `;`.
//!
//! The branches of an alternation may have nothing in common, as in a list of rules. Then each is
//! split in its own best place, and the finder looks for any of the tails.

use super::cost;
use super::frequency::Frequencies;
use super::head::HeadSummary;
use super::prefixes::{Prefix, PrefixLimits, encodings, prefixes};
use crate::ByteSet;
use crate::syntax::sequence::parts;
use crate::syntax::{Node, Repeat, Tree};

/// This bounds the build time for a long pattern. Later splits have long heads, and seldom win.
const MAX_SPLITS: usize = 12;

/// The most bytes of a head that a finder tests. It has no more probes than that.
const MAX_LEAD: u32 = 3;

/// An alternation with more branches than this is not split branch by branch.
const MAX_BRANCHES: usize = 1000;

/// A branch's split is chosen by these prefixes, which are what the table of pairs would see.
const FOR_BRANCHES: PrefixLimits = PrefixLimits { len: 5, count: 16 };

/// The head of one branch is stepped back over for the candidates of the others too, which have about
/// this chance.
const OTHER_BRANCHES_CHANCE: f64 = 0.002;

pub struct PatternSplit {
    pub head: HeadSummary,
    /// The bytes that the head can end with, which the finder tests too: `[0-9]` before `%` in `[0-9]+%`.
    pub lead: Vec<ByteSet>,
    /// A match has one of these sequences of parts after its head.
    pub tails: Vec<Vec<Tree>>,
}

impl PatternSplit {
    /// The fewest bytes from a candidate to the end of a match.
    pub fn min_len(&self) -> usize {
        let len = |tail: &Vec<Tree>| {
            tail.iter().map(|part| part.properties().min_len).fold(0, usize::saturating_add)
        };
        self.tails.iter().map(len).min().unwrap_or(0).saturating_add(self.lead.len())
    }

    /// What lies at a candidate begins with one of these.
    pub fn prefixes(&self, limits: PrefixLimits) -> Vec<Prefix> {
        prefixes(&self.lead, &self.tails, limits)
    }
}

/// The splits that are worth trying, from left to right. One that is a fixed number of bytes after
/// the last is left out, unless that is at least `min_distance`.
pub fn splits(tree: &Tree, min_distance: usize) -> Vec<PatternSplit> {
    splits_of_sequence(&unrolled_parts(tree), min_distance)
}

fn splits_of_sequence(parts: &[Tree], min_distance: usize) -> Vec<PatternSplit> {
    let mut splits = Vec::new();
    let mut head = HeadSummary::EMPTY;
    // The bytes since the last split, if there was one and their number is fixed.
    let mut distance: Option<usize> = None;
    for index in 0..parts.len() {
        let previous = parts[..index].last();
        if let Some(part) = previous {
            head.push(part);
            distance = distance.zip(part.fixed_len()).map(|(distance, len)| distance + len);
        }
        if distance.is_some_and(|distance| distance < min_distance) {
            continue;
        }
        let lead = previous.map(last_bytes).unwrap_or_default();
        splits.push(PatternSplit {
            head: head.clone(),
            lead,
            tails: vec![parts[index..].to_vec()],
        });
        if splits.len() == MAX_SPLITS {
            break;
        }
        distance = Some(0);
    }
    splits
}

/// The pattern with each branch of its first alternation split by itself. An alternation of plain
/// words does not count, since the other splits see all of those.
pub fn split_of_branches(tree: &Tree, frequencies: &Frequencies) -> Option<PatternSplit> {
    let parts = unrolled_parts(tree);
    let varies =
        |node: &Node| matches!(node, Node::Repeat(repeat) if repeat.max != Some(repeat.min));
    let is_varied =
        |part: &Tree| matches!(part.node(), Node::Alternation(_)) && part.nodes().any(varies);
    let index = parts.iter().position(is_varied)?;
    let branches =
        Some(parts[index].children()).filter(|branches| branches.len() <= MAX_BRANCHES)?;

    let mut united = PatternSplit { head: HeadSummary::EMPTY, lead: Vec::new(), tails: Vec::new() };
    for branch in branches {
        let sequence = [&parts[..index], &unrolled_parts(branch), &parts[index + 1..]].concat();
        let splits = splits_of_sequence(&sequence, 1).into_iter();
        let splits = splits.map(|split| PatternSplit { lead: Vec::new(), ..split });
        let rated = splits.map(|split| (cost_in_branch(&split, frequencies), split));
        let (_, best) = rated.min_by(|a, b| a.0.total_cmp(&b.0))?;
        united.head = united.head.union(best.head);
        united.tails.extend(best.tails);
    }
    Some(united)
}

/// The cycles a byte that the candidates of one branch's split are expected to take.
fn cost_in_branch(split: &PatternSplit, frequencies: &Frequencies) -> f64 {
    let chance_of = |prefix: &Prefix| -> f64 {
        prefix.sets.iter().map(|&set| cost::chance_of_next_offset(frequencies.of(set))).product()
    };
    let chance: f64 = split.prefixes(FOR_BRANCHES).iter().map(chance_of).sum();
    let without_head = cost::of_candidate(Vec::new());
    let for_head = cost::of_candidate(split.head.stretches(frequencies)) - without_head;
    chance * without_head + (chance + OTHER_BRANCHES_CHANCE) * for_head
}

/// The parts of the pattern's sequence, with the first round of a repeated group written out so that
/// it can be split too: `(?:\w+,)+` becomes `\w+`, `,` and `(?:\w+,)*`.
fn unrolled_parts(tree: &Tree) -> Vec<Tree> {
    let is_compound = |body: &Tree| match parts(body)[..] {
        [part] => matches!(part.node(), Node::Alternation(_)),
        _ => true,
    };
    let mut unrolled = Vec::new();
    for part in parts(tree) {
        match part.node() {
            Node::Repeat(repeat)
                if repeat.min > 0 && part.fixed_len().is_none() && is_compound(&repeat.body) =>
            {
                unrolled.extend(parts(&repeat.body).into_iter().cloned());
                if repeat.max != Some(1) {
                    let max = repeat.max.map(|max| max - 1);
                    let rest = Repeat { min: repeat.min - 1, max, ..repeat.clone() };
                    unrolled.push(Tree::new(Node::Repeat(rest)));
                }
            }
            _ => unrolled.push(part.clone()),
        }
    }
    unrolled
}

/// The sets of the last few bytes of `part`, if it is a class or must end with a few of one.
fn last_bytes(part: &Tree) -> Vec<ByteSet> {
    let (body, rounds) = match part.node() {
        Node::Repeat(repeat) => (&repeat.body, repeat.min.min(MAX_LEAD) as usize),
        _ => (part, 1),
    };
    let encodings = match body.node() {
        Node::Class(class) => encodings(class),
        Node::Literal(bytes) if bytes.len() == 1 => vec![vec![ByteSet::single(bytes[0])]],
        _ => return Vec::new(),
    };
    let union = |sets: &mut dyn Iterator<Item = &ByteSet>| {
        sets.fold(ByteSet::default(), |a, b| a.union(*b))
    };
    let mut sets = vec![union(&mut encodings.iter().flatten()); rounds];
    if let Some(last) = sets.last_mut() {
        *last = union(&mut encodings.iter().filter_map(|encoding| encoding.last()));
    }
    sets
}
