//! The ways in which a pattern's words can begin, each as a sequence of sets of bytes.
//!
//! The prefixes of `(?:ab|c)[0-9]+` are `ab[0-9]`, `c[0-9]`, and the same with a second digit. They
//! may allow too much, but never too little: assertions are taken to hold, and when there are too
//! many prefixes, those of one length are merged.

use crate::ByteSet;
use crate::syntax::{CharClass, Node, Repeat, Tree, utf8_sequences};

/// A pattern is not looked into deeper than this, which bounds the recursion.
const MAX_DEPTH: usize = 16;

/// How often a prefix may be taken through a node, in all. Nested repeats multiply that number, so
/// this bounds the build time.
const MAX_VISITS: usize = 100_000;

/// The ranges of a class after this many are taken as one. A Unicode class can have hundreds, which
/// would be slow to encode, and between them they use nearly every byte anyway.
const MAX_EXACT_RANGES: usize = 24;

const MAX_UTF8_LEN: usize = 4;

#[derive(Clone)]
pub struct Prefix {
    /// The bytes that it allows at each offset.
    pub sets: Vec<ByteSet>,
    /// Whether it spans all of the pattern so far, so that what comes next may be appended. A prefix
    /// is closed once it is long enough, or when something after it has been left out.
    is_open: bool,
}

#[derive(Clone, Copy)]
pub struct PrefixLimits {
    /// Prefixes are cut off at this many bytes.
    pub len: usize,
    /// If there are more prefixes than this, they are merged.
    pub count: usize,
}

/// Every word of the sequence `parts` begins with one of these.
pub fn prefixes(parts: &[Tree], limits: PrefixLimits) -> Vec<Prefix> {
    let mut extender = Extender { limits, visits_left: MAX_VISITS };
    let empty = Prefix { sets: Vec::new(), is_open: true };
    extender.extend_by_sequence(vec![empty], parts, 0)
}

/// The number of offsets that all the prefixes have.
pub fn common_len(prefixes: &[Prefix]) -> usize {
    prefixes.iter().map(|prefix| prefix.sets.len()).min().unwrap_or(0)
}

/// For each offset that all the prefixes have, the bytes that any of them allows there.
pub fn bytes_by_offset(prefixes: &[Prefix]) -> Vec<ByteSet> {
    let mut by_offset = vec![ByteSet::default(); common_len(prefixes)];
    for prefix in prefixes {
        unite(&mut by_offset, &prefix.sets);
    }
    by_offset
}

struct Extender {
    limits: PrefixLimits,
    visits_left: usize,
}

impl Extender {
    /// The prefixes of a pattern followed by `tree`, given those of the pattern.
    fn extend(&mut self, prefixes: Vec<Prefix>, tree: &Tree, depth: usize) -> Vec<Prefix> {
        let (open, mut result): (Vec<_>, Vec<_>) =
            prefixes.into_iter().partition(|prefix| prefix.is_open);
        if open.is_empty() {
            return result;
        }
        self.visits_left = self.visits_left.saturating_sub(open.len());
        if depth > MAX_DEPTH || self.visits_left == 0 {
            result.extend(closed(open));
        } else {
            result.extend(self.extend_open(open, tree.node(), depth + 1));
        }
        self.merge_if_too_many(result)
    }

    /// `depth` is that of the node's children.
    fn extend_open(&mut self, open: Vec<Prefix>, node: &Node, depth: usize) -> Vec<Prefix> {
        match node {
            Node::Empty | Node::Look(_) => open,
            Node::Literal(literal) => {
                let bytes = literal.iter().take(self.limits.len);
                self.append(&open, &[bytes.map(|&byte| ByteSet::single(byte)).collect()])
            }
            Node::Class(class) => self.append(&open, &encodings(class)),
            Node::Group(group) => self.extend(open, &group.body, depth),
            Node::Concat(parts) => self.extend_by_sequence(open, parts, depth),
            Node::Alternation(choices) => {
                let mut result = Vec::new();
                for choice in choices {
                    result.extend(self.extend(open.clone(), choice, depth));
                    result = self.merge_if_too_many(result);
                }
                result
            }
            Node::Repeat(repeat) => self.extend_by_repeat(open, repeat, depth),
        }
    }

    fn extend_by_sequence(
        &mut self,
        mut prefixes: Vec<Prefix>,
        parts: &[Tree],
        depth: usize,
    ) -> Vec<Prefix> {
        for part in parts {
            prefixes = self.extend(prefixes, part, depth);
        }
        prefixes
    }

    /// Follows the required rounds, and one optional round.
    fn extend_by_repeat(
        &mut self,
        mut prefixes: Vec<Prefix>,
        repeat: &Repeat,
        depth: usize,
    ) -> Vec<Prefix> {
        // A prefix has no room for more rounds than this, unless some of them are empty.
        let rounds = repeat.min.min(self.limits.len as u32);
        for _ in 0..rounds {
            prefixes = self.extend(prefixes, &repeat.body, depth);
        }
        if rounds < repeat.min {
            return closed(prefixes);
        }
        if repeat.max != Some(repeat.min) {
            let longer = self.extend(prefixes.clone(), &repeat.body, depth);
            let is_last_round = repeat.max == Some(repeat.min + 1);
            prefixes.extend(if is_last_round { longer } else { closed(longer) });
        }
        prefixes
    }

    /// Each of `prefixes` followed by each of `endings`.
    fn append(&self, prefixes: &[Prefix], endings: &[Vec<ByteSet>]) -> Vec<Prefix> {
        let mut result = Vec::new();
        for prefix in prefixes {
            for ending in endings {
                let mut sets = [prefix.sets.as_slice(), ending].concat();
                sets.truncate(self.limits.len);
                result.push(Prefix { is_open: sets.len() < self.limits.len, sets });
            }
        }
        result
    }

    /// A merge leaves one open and one closed prefix of each length at most.
    fn merge_if_too_many(&self, prefixes: Vec<Prefix>) -> Vec<Prefix> {
        if prefixes.len() <= self.limits.count {
            return prefixes;
        }
        let mut merged: Vec<Prefix> = Vec::new();
        for prefix in prefixes {
            let alike = merged
                .iter_mut()
                .find(|old| old.is_open == prefix.is_open && old.sets.len() == prefix.sets.len());
            match alike {
                Some(old) => unite(&mut old.sets, &prefix.sets),
                None => merged.push(prefix),
            }
        }
        merged
    }
}

fn closed(mut prefixes: Vec<Prefix>) -> Vec<Prefix> {
    for prefix in &mut prefixes {
        prefix.is_open = false;
    }
    prefixes
}

/// Adds to each of `sets` the one of `others` at the same offset.
fn unite(sets: &mut [ByteSet], others: &[ByteSet]) {
    for (set, other) in sets.iter_mut().zip(others) {
        *set = set.union(*other);
    }
}

/// For each length in bytes that a member of `class` can have, the bytes that can occur at each
/// offset of such a member.
pub fn encodings(class: &CharClass) -> Vec<Vec<ByteSet>> {
    let mut by_len: Vec<Vec<ByteSet>> =
        (1..=MAX_UTF8_LEN).map(|len| vec![ByteSet::default(); len]).collect();
    if class.is_single_byte() {
        by_len[0][0] = class.single_bytes();
    } else {
        for (first, last) in coarse_ranges(class) {
            for sequence in utf8_sequences(first, last) {
                for (set, &(low, high)) in by_len[sequence.len() - 1].iter_mut().zip(&sequence) {
                    *set = set.union(ByteSet::range(low, high));
                }
            }
        }
    }
    by_len.retain(|sets| sets[0].count() > 0);
    by_len
}

/// The first few ranges of `class`, and then one range that covers all its others.
fn coarse_ranges(class: &CharClass) -> Vec<(u32, u32)> {
    let mut ranges: Vec<(u32, u32)> = class.set.ranges().take(MAX_EXACT_RANGES + 1).collect();
    if let Some((_, last)) = ranges.get_mut(MAX_EXACT_RANGES) {
        *last = class.set.points().last().map_or(*last, |end| end - 1);
    }
    ranges
}
