//! The ways in which a pattern's words can begin, each as a sequence of sets of bytes.
//!
//! The prefixes of `(?:ab|c)[0-9]+` are `ab[0-9]`, `c[0-9]`, and the same with a second digit. They
//! may allow too much, but never too little: when there are too many prefixes, those of one length are
//! merged.
//!
//! An assertion says something of the bytes beside it, so `\bif\b` begins with `if` and a byte that is
//! no word's, and has such a byte behind it too. For that, the end of the haystack counts as a zero.

use kleene_search::search::Probe;

use crate::ByteSet;
use crate::interner::Interner;
use crate::syntax::{CharClass, Look, Node, Repeat, Tree, WordRule, utf8_sequences};

/// A pattern is not looked into deeper than this, which bounds the recursion.
const MAX_DEPTH: usize = 16;

/// How often a prefix may be taken through a node, in all. Nested repeats multiply that number, so
/// this bounds the build time.
const MAX_VISITS: usize = 100_000;

/// The ranges of a class after this many are taken as one. A Unicode class can have hundreds, which
/// would be slow to encode, and between them they use nearly every byte anyway.
const MAX_EXACT_RANGES: usize = 24;

const MAX_UTF8_LEN: usize = 4;

/// A spelling is cut off at this many bytes.
const MAX_SPELLING: usize = 4096;

/// The ASCII bytes of `\w`.
const WORD: ByteSet = ByteSet([0x07FF_FFFE_87FF_FFFE_03FF_0000_0000_0000, 0]);

#[derive(Clone)]
pub struct Prefix {
    /// The bytes that it allows at each offset.
    pub sets: Vec<ByteSet>,
    /// Whether it spans all of the pattern so far, so that what comes next may be appended. A prefix
    /// is closed once it is long enough, or when something after it has been left out.
    is_open: bool,
    /// The bytes that assertions allow just before it, and just after it.
    pub behind: ByteSet,
    ahead: ByteSet,
    /// Whether it is empty so far, and has passed a `\b`.
    is_at_boundary: bool,
}

impl Prefix {
    /// Notes what an assertion at its end says of the bytes on either side.
    fn pass(&mut self, look: Look) {
        let bytes = |bytes: &[u8]| {
            bytes.iter().fold(ByteSet::default(), |set, &byte| set.union(ByteSet::single(byte)))
        };
        let not_word = ByteSet::ALL.minus(WORD);
        let follows_word = self.sets.last().is_some_and(|&last| is_in_word(last));
        let (behind, ahead) = match look {
            Look::Start | Look::LineStart => (bytes(b"\n"), ByteSet::ALL),
            Look::CrlfLineStart => (bytes(b"\r\n"), ByteSet::ALL),
            Look::End | Look::LineEnd => (ByteSet::ALL, bytes(b"\0\n")),
            Look::CrlfLineEnd => (ByteSet::ALL, bytes(b"\0\r\n")),
            Look::Word(WordRule::Start | WordRule::StartHalf, _) => (not_word, ByteSet::ALL),
            Look::Word(WordRule::End | WordRule::EndHalf, _) => (ByteSet::ALL, not_word),
            Look::Word(WordRule::Boundary, _) if follows_word => (ByteSet::ALL, not_word),
            Look::Word(..) => (ByteSet::ALL, ByteSet::ALL),
        };
        self.ahead = self.ahead.intersection(ahead);
        if self.sets.is_empty() {
            self.behind = self.behind.intersection(behind);
            self.is_at_boundary |= matches!(look, Look::Word(WordRule::Boundary, _));
        }
    }

    /// This prefix followed by `ending`, which is not empty, and cut off at `len` bytes.
    fn followed_by(&self, ending: &[ByteSet], len: usize) -> Self {
        let mut sets = [self.sets.as_slice(), ending].concat();
        sets[self.sets.len()] = ending[0].intersection(self.ahead);
        sets.truncate(len);
        let starts_word = self.is_at_boundary && is_in_word(ending[0]);
        let behind = if starts_word { self.behind.minus(WORD) } else { self.behind };
        Self { is_open: sets.len() < len, sets, behind, ahead: ByteSet::ALL, is_at_boundary: false }
    }
}

fn is_in_word(set: ByteSet) -> bool {
    set.minus(WORD).count() == 0
}

#[derive(Clone, Copy)]
pub struct PrefixLimits {
    /// Prefixes are cut off at this many bytes.
    pub len: usize,
    /// If there are more prefixes than this, they are merged.
    pub count: usize,
}

/// A byte of each set of `lead`, and then a word of any of the sequences in `tails`, begins with one of
/// these.
pub fn prefixes(lead: &[ByteSet], tails: &[Vec<Tree>], limits: PrefixLimits) -> Vec<Prefix> {
    let mut extender = Extender { limits, visits_left: MAX_VISITS };
    let start = Prefix {
        sets: lead.to_vec(),
        is_open: true,
        behind: ByteSet::ALL,
        ahead: ByteSet::ALL,
        is_at_boundary: false,
    };
    let mut prefixes = Vec::new();
    for tail in tails {
        prefixes.extend(extender.extend_by_sequence(vec![start.clone()], tail, 0));
        prefixes = extender.merge_if_too_many(prefixes);
    }
    for prefix in prefixes.iter_mut().filter(|prefix| prefix.ahead != ByteSet::ALL) {
        prefix.sets.push(prefix.ahead);
    }
    prefixes
}

/// For each offset of `lead` and then `tail`, the one byte that can be there but for its case bit, or
/// else 0. It goes as far as the offsets are fixed.
pub fn spelling(lead: &[ByteSet], tail: &[Tree]) -> Vec<u8> {
    let only_byte = |set: ByteSet| {
        let first = set.bytes().next().unwrap_or(0);
        let cases = ByteSet::single(first).union(ByteSet::single(first ^ Probe::CASE_BIT));
        if set.minus(cases).count() == 0 { first } else { 0 }
    };
    let mut spelling: Vec<u8> = lead.iter().copied().map(only_byte).collect();
    for part in tail {
        let (body, rounds) = match part.node() {
            Node::Repeat(repeat) if repeat.max == Some(repeat.min) => (&repeat.body, repeat.min),
            _ => (part, 1),
        };
        let round = match body.node() {
            Node::Literal(bytes) => bytes.clone(),
            Node::Class(class) if class.is_single_byte() => vec![only_byte(class.single_bytes())],
            Node::Look(_) | Node::LookAround(_) => continue,
            _ => break,
        };
        let len = round.len().saturating_mul(rounds as usize).min(MAX_SPELLING - spelling.len());
        spelling.extend(round.into_iter().cycle().take(len));
    }
    spelling.truncate(spelling.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1));
    spelling
}

/// The number of offsets that all the prefixes have.
fn common_len(prefixes: &[Prefix]) -> usize {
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
    fn extend_open(&mut self, mut open: Vec<Prefix>, node: &Node, depth: usize) -> Vec<Prefix> {
        match node {
            Node::Empty | Node::LookAround(_) => open,
            &Node::Look(look) => {
                open.iter_mut().for_each(|prefix| prefix.pass(look));
                open
            }
            Node::Literal(literal) => {
                let bytes = literal.iter().take(self.limits.len);
                self.append(&open, &[bytes.map(|&byte| ByteSet::single(byte)).collect()])
            }
            Node::Class(class) => self.append(&open, &encodings(class)),
            Node::Group(group) => self.extend(open, &group.body, depth),
            Node::Concat(parts) => self.extend_by_sequence(open, parts, depth),
            Node::Automaton(_) => unreachable!("the parser refuses it in a search"),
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
                result.push(prefix.followed_by(ending, self.limits.len));
            }
        }
        result
    }

    /// Merges the prefixes that have one length and the same first two sets. If that leaves too many, the
    /// first set is enough, and at last the length alone.
    fn merge_if_too_many(&self, mut prefixes: Vec<Prefix>) -> Vec<Prefix> {
        for kept_apart in [2, 1, 0] {
            if prefixes.len() > self.limits.count {
                prefixes = merged(prefixes, kept_apart);
            }
        }
        prefixes
    }
}

/// Merges the prefixes that are alike in their length, in being open, and in their first `len` sets.
fn merged(prefixes: Vec<Prefix>, len: usize) -> Vec<Prefix> {
    let mut merged: Vec<Prefix> = Vec::new();
    let mut kinds = Interner::new();
    for prefix in prefixes {
        let mut kind = vec![prefix.is_open.into(), prefix.sets.len() as u32];
        for half in prefix.sets.get(..len).unwrap_or_default().iter().flat_map(|set| set.0) {
            kind.extend([
                half as u32,
                (half >> 32) as u32,
                (half >> 64) as u32,
                (half >> 96) as u32,
            ]);
        }
        match merged.get_mut(kinds.intern(&kind).0 as usize) {
            Some(old) => {
                unite(&mut old.sets, &prefix.sets);
                old.behind = old.behind.union(prefix.behind);
                old.ahead = old.ahead.union(prefix.ahead);
                old.is_at_boundary &= prefix.is_at_boundary;
            }
            None => merged.push(prefix),
        }
    }
    merged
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
