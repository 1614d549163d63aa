//! The ways in which a pattern's words can begin, each as a sequence of sets of bytes.
//!
//! The result may allow too much, never too little: assertions are taken to hold, and when there are
//! too many ways, those of one length are merged.

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use crate::ByteSet;

#[derive(Clone)]
pub struct Prefix {
    pub sets: Vec<ByteSet>,
    /// Whether it is all that has been read so far, so that what follows can be added.
    is_open: bool,
}

#[derive(Clone, Copy)]
pub struct Bounds {
    pub len: usize,
    pub count: usize,
}

/// Deeper than this, a pattern is not looked into. That bounds the recursion.
const MAX_DEPTH: usize = 16;

pub fn prefixes(parts: &[&Hir], bounds: Bounds) -> Vec<Prefix> {
    let start = vec![Prefix { sets: Vec::new(), is_open: true }];
    let mut extender = Extender { bounds, fuel: 100_000 };
    parts.iter().fold(start, |prefixes, part| extender.extend(prefixes, part, 0))
}

struct Extender {
    bounds: Bounds,
    /// The nodes that may still be visited.
    fuel: usize,
}

impl Extender {
    fn extend(&mut self, prefixes: Vec<Prefix>, hir: &Hir, depth: usize) -> Vec<Prefix> {
        let (mut open, mut done): (Vec<_>, Vec<_>) =
            prefixes.into_iter().partition(|prefix| prefix.is_open);
        if open.is_empty() {
            return done;
        }
        self.fuel = self.fuel.saturating_sub(open.len());
        match hir.kind() {
            _ if depth > MAX_DEPTH || self.fuel == 0 => open = close(open),
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(literal) => {
                let bytes = literal.0.iter().take(self.bounds.len + 1);
                open = self
                    .append(&open, &[bytes.map(|&byte| ByteSet::single(byte)).collect::<Vec<_>>()]);
            }
            HirKind::Class(class) => open = self.append(&open, &encodings(class)),
            HirKind::Capture(group) => open = self.extend(open, &group.sub, depth + 1),
            HirKind::Concat(parts) => {
                open = parts.iter().fold(open, |open, part| self.extend(open, part, depth + 1))
            }
            HirKind::Alternation(choices) => {
                let mut all = Vec::new();
                for choice in choices {
                    all.extend(self.extend(open.clone(), choice, depth + 1));
                    all = self.limit(all);
                }
                open = all;
            }
            HirKind::Repetition(repeat) => {
                let copies = repeat.min.min(self.bounds.len as u32);
                open = (0..copies).fold(open, |open, _| self.extend(open, &repeat.sub, depth + 1));
                if copies < repeat.min {
                    open = close(open);
                } else if repeat.max != Some(repeat.min) {
                    let again = self.extend(open.clone(), &repeat.sub, depth + 1);
                    open.extend(if repeat.max == Some(repeat.min + 1) {
                        again
                    } else {
                        close(again)
                    });
                }
            }
        }
        done.extend(open);
        self.limit(done)
    }

    fn append(&self, prefixes: &[Prefix], endings: &[Vec<ByteSet>]) -> Vec<Prefix> {
        let join = |prefix: &Prefix, ending: &Vec<ByteSet>| {
            let mut sets = [&prefix.sets[..], ending].concat();
            sets.truncate(self.bounds.len);
            Prefix { is_open: sets.len() < self.bounds.len, sets }
        };
        prefixes
            .iter()
            .flat_map(|prefix| endings.iter().map(move |ending| join(prefix, ending)))
            .collect::<Vec<_>>()
    }

    fn limit(&self, prefixes: Vec<Prefix>) -> Vec<Prefix> {
        if prefixes.len() <= self.bounds.count {
            return prefixes;
        }
        let mut merged: Vec<Prefix> = Vec::new();
        for prefix in prefixes {
            match merged
                .iter_mut()
                .find(|old| old.is_open == prefix.is_open && old.sets.len() == prefix.sets.len())
            {
                Some(old) => old
                    .sets
                    .iter_mut()
                    .zip(prefix.sets)
                    .for_each(|(old, new)| *old = old.union(new)),
                None => merged.push(prefix),
            }
        }
        merged
    }
}

fn close(prefixes: Vec<Prefix>) -> Vec<Prefix> {
    prefixes.into_iter().map(|prefix| Prefix { is_open: false, ..prefix }).collect::<Vec<_>>()
}

/// For each length that a member can have, the bytes at each place.
pub fn encodings(class: &Class) -> Vec<Vec<ByteSet>> {
    let mut by_len: Vec<Vec<ByteSet>> =
        (1..=4).map(|len| vec![ByteSet::default(); len]).collect::<Vec<_>>();
    let mut add = |ranges: &[(u8, u8)]| {
        let sets = by_len[ranges.len() - 1].iter_mut().zip(ranges);
        sets.for_each(|(set, &(first, last))| *set = set.union(ByteSet::range(first, last)));
    };
    match class {
        Class::Bytes(class) => class.iter().for_each(|range| add(&[(range.start(), range.end())])),
        Class::Unicode(class) => {
            const EXACT: usize = 24;
            let ranges = class.ranges();
            // The ranges past the first few are taken as one.
            let rest = ranges
                .get(EXACT)
                .zip(ranges.last())
                .map(|(first, last)| (first.start(), last.end()));
            let ranges =
                ranges.iter().take(EXACT).map(|range| (range.start(), range.end())).chain(rest);
            for sequence in ranges.flat_map(|(first, last)| Utf8Sequences::new(first, last)) {
                add(&sequence
                    .into_iter()
                    .map(|range| (range.start, range.end))
                    .collect::<Vec<_>>());
            }
        }
    }
    by_len.retain(|sets| sets[0].count() > 0);
    by_len
}
