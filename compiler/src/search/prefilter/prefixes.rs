//! The ways in which a pattern's words can begin, each as a sequence of sets of bytes.
//!
//! The result may allow too much, never too little: assertions are taken to hold, and when there are
//! too many ways, those of one length are merged.

use crate::syntax::{CharClass, Node, Tree, utf8_sequences};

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

pub fn prefixes(parts: &[&Tree], bounds: Bounds) -> Vec<Prefix> {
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
    fn extend(&mut self, prefixes: Vec<Prefix>, tree: &Tree, depth: usize) -> Vec<Prefix> {
        let (mut open, mut done): (Vec<_>, Vec<_>) =
            prefixes.into_iter().partition(|prefix| prefix.is_open);
        if open.is_empty() {
            return done;
        }
        self.fuel = self.fuel.saturating_sub(open.len());
        match tree.node() {
            _ if depth > MAX_DEPTH || self.fuel == 0 => open = close(open),
            Node::Empty | Node::Look(_) => {}
            Node::Literal(literal) => {
                let bytes = literal.iter().take(self.bounds.len + 1);
                open = self
                    .append(&open, &[bytes.map(|&byte| ByteSet::single(byte)).collect::<Vec<_>>()]);
            }
            Node::Class(class) => open = self.append(&open, &encodings(class)),
            Node::Group(group) => open = self.extend(open, &group.body, depth + 1),
            Node::Concat(parts) => {
                open = parts.iter().fold(open, |open, part| self.extend(open, part, depth + 1))
            }
            Node::Alternation(choices) => {
                let mut all = Vec::new();
                for choice in choices {
                    all.extend(self.extend(open.clone(), choice, depth + 1));
                    all = self.limit(all);
                }
                open = all;
            }
            Node::Repeat(repeat) => {
                let copies = repeat.min.min(self.bounds.len as u32);
                open = (0..copies).fold(open, |open, _| self.extend(open, &repeat.body, depth + 1));
                if copies < repeat.min {
                    open = close(open);
                } else if repeat.max != Some(repeat.min) {
                    let again = self.extend(open.clone(), &repeat.body, depth + 1);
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
pub fn encodings(class: &CharClass) -> Vec<Vec<ByteSet>> {
    let mut by_len: Vec<Vec<ByteSet>> =
        (1..=4).map(|len| vec![ByteSet::default(); len]).collect::<Vec<_>>();
    let mut add = |ranges: &[(u8, u8)]| {
        let sets = by_len[ranges.len() - 1].iter_mut().zip(ranges);
        sets.for_each(|(set, &(first, last))| *set = set.union(ByteSet::range(first, last)));
    };
    const EXACT: usize = 24;
    if class.is_single_byte() {
        class.single_bytes().ranges().into_iter().for_each(|range| add(&[range]));
    } else {
        let mut ranges: Vec<(u32, u32)> = class.set.ranges().take(EXACT + 1).collect();
        // The ranges past the first few are taken as one.
        if let (Some(rest), Some(end)) = (ranges.get_mut(EXACT), class.set.points().last()) {
            rest.1 = end - 1;
        }
        for sequence in ranges.into_iter().flat_map(|(first, last)| utf8_sequences(first, last)) {
            add(&sequence);
        }
    }
    by_len.retain(|sets| sets[0].count() > 0);
    by_len
}
