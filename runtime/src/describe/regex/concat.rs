//! Sequences and repeats, simplified as they are built.
//!
//! These are *smart constructors*: each applies identities of Kleene algebra, from the longer side
//! to the shorter, before it makes a term. The parts of a term have been simplified already, so
//! only the places where they meet need looking at. In the identities, `r` and `s` are any terms.
//!
//! A DFA has no counters, so `(ab){3}` arrives here as `ababab`. Finding the count again is called
//! *rolling*, as with a loop that has been unrolled.

use alloc::vec::Vec;

use super::count::Count;
use super::term::{TermId, TermNode, TermPool};

/// The most items in the body of a repeat that rolling finds. Every period up to this is tried at
/// every place in a sequence, and people seldom repeat anything longer.
const MAX_PERIOD: usize = 48;

/// The fuel for appending an item to a sequence.
const APPEND_STEPS: usize = 2;

/// The fuel for rolling a sequence, for each of its items.
const ROLL_STEPS: usize = 4;

/// A term that stands for a new item together with the last `taken` items before it.
struct Fusion {
    taken: usize,
    term: TermId,
}

/// A repeat that has grown by a copy, made of some items before it and some after it.
struct Rotation {
    taken_before: usize,
    taken_after: usize,
    term: TermId,
}

impl TermPool<'_> {
    /// The words of `parts`, one after another.
    pub fn concat(&mut self, parts: &[TermId]) -> TermId {
        let mut items = Vec::new();
        for &part in parts {
            match self.node(part) {
                TermNode::Empty => return TermId::EMPTY,
                TermNode::Epsilon => {}
                TermNode::Concat(inner) => {
                    for &item in inner.clone().iter() {
                        self.append(&mut items, item);
                    }
                }
                _ => self.append(&mut items, part),
            }
        }
        self.raw_concat(&items)
    }

    /// Appends `item`, fused with what comes before it for as long as an identity applies.
    fn append(&mut self, items: &mut Vec<TermId>, mut item: TermId) {
        self.fuel.spend(APPEND_STEPS);
        while let Some(Fusion { taken, term }) = self.fuse(items, item) {
            items.truncate(items.len() - taken);
            item = term;
        }
        items.push(item);
    }

    fn fuse(&mut self, items: &[TermId], item: TermId) -> Option<Fusion> {
        let &last = items.last()?;
        let (last_body, last_count) = self.as_repeat(last);
        let (body, count) = self.as_repeat(item);
        // r{a,b}r{c,d} = r{a+c,b+d}
        if last_body == body {
            return Some(Fusion { taken: 1, term: self.repeat(body, last_count.sum(count)?) });
        }
        // r{a,}s = sr{a,} = r{a,}, if s has the empty word and only words of r*
        if last_count.max.is_none() && self.is_nullable(item) && self.is_in_star(item, last_body) {
            return Some(Fusion { taken: 1, term: last });
        }
        if count.max.is_none() && self.is_nullable(last) && self.is_in_star(last, body) {
            return Some(Fusion { taken: 1, term: item });
        }
        // rs(rs){a,b} = (rs){a+1,b+1}
        if let TermNode::Concat(copy) = self.node(body) {
            if items.ends_with(copy) {
                let taken = copy.len();
                return Some(Fusion { taken, term: self.repeat(body, count.sum(Count::ONE)?) });
            }
        }
        None
    }

    /// The words of `body`, `count` times over.
    pub fn repeat(&mut self, body: TermId, mut count: Count) -> TermId {
        if count.max == Some(0) || body == TermId::EPSILON {
            return TermId::EPSILON;
        }
        if body == TermId::EMPTY {
            return if count.min == 0 { TermId::EPSILON } else { TermId::EMPTY };
        }
        // Copies that may be empty are as good as optional.
        if self.is_nullable(body) {
            count.min = 0;
        }
        if count == Count::ONE || (count == Count::OPTIONAL && self.is_nullable(body)) {
            return body;
        }
        // (r{a,b}){c,d} = r{ac,bd}, if there is no gap
        if let TermNode::Repeat(inner, inner_count) = *self.node(body) {
            if let Some(product) = inner_count.product(count) {
                return self.repeat(inner, product);
            }
        }
        self.raw_repeat(body, count)
    }

    /// Whether the shape of `term` shows that all its words are words of `body*`. They may be so
    /// although this is false.
    pub fn is_in_star(&mut self, term: TermId, body: TermId) -> bool {
        self.fuel.spend(1);
        if term == body {
            return true;
        }
        if self.fuel.is_exhausted() {
            return false;
        }
        match (self.node(term), self.node(body)) {
            (_, TermNode::Union(members)) if members.contains(&term) => true,
            (&TermNode::Set(small), &TermNode::Set(large)) => self.sets.is_subset(small, large),
            (&TermNode::Repeat(inner, _), _) => self.is_in_star(inner, body),
            (TermNode::Concat(parts) | TermNode::Union(parts), _) => {
                parts.clone().iter().all(|&part| self.is_in_star(part, body))
            }
            _ => false,
        }
    }

    /// Rolls the stretches that a sequence repeats: `rsrsr` becomes `(rs){2}r`.
    pub fn roll(&mut self, term: TermId) -> TermId {
        let TermNode::Concat(items) = self.node(term).clone() else { return term };
        let mut rolled = Vec::new();
        let mut rest = &*items;
        while !rest.is_empty() {
            let (period, copies) = longest_repetition(rest);
            let body = self.raw_concat(&rest[..period]);
            let mut item = self.repeat(body, Count::exactly(copies as u32));
            rest = &rest[period * copies..];
            while let Some(rotation) = self.rotate(&rolled, item, rest) {
                rolled.truncate(rolled.len() - rotation.taken_before);
                rest = &rest[rotation.taken_after..];
                item = rotation.term;
            }
            rolled.push(item);
        }
        self.fuel.spend(ROLL_STEPS * items.len());
        if *rolled == *items { term } else { self.concat(&rolled) }
    }

    /// `s(rs){a,b}r = (sr){a+1,b+1}`, where `item` is the repeat, `s` ends the items `before` it,
    /// and `r` starts those `after` it.
    fn rotate(&mut self, before: &[TermId], item: TermId, after: &[TermId]) -> Option<Rotation> {
        let TermNode::Repeat(body, count) = *self.node(item) else { return None };
        let TermNode::Concat(body) = self.node(body).clone() else { return None };
        let shared = body.iter().zip(after).take_while(|(a, b)| a == b).count();
        let (r, s) = body.split_at(shared);
        if !before.ends_with(s) {
            return None;
        }
        let rotated = self.concat(&[s, r].concat());
        let term = self.repeat(rotated, count.sum(Count::ONE)?);
        Some(Rotation { taken_before: s.len(), taken_after: r.len(), term })
    }
}

/// The period and the number of copies of the longest repetition at the start of `items`, or one
/// copy of one item if there is none. Runs of a single item have been fused already.
fn longest_repetition(items: &[TermId]) -> (usize, usize) {
    let mut best_period = 1;
    let mut best_copies = 1;
    for period in 2..=MAX_PERIOD.min(items.len() / 2) {
        let mut end = period;
        while end < items.len() && items[end] == items[end - period] {
            end += 1;
        }
        let copies = end / period;
        if copies > 1 && period * copies > best_period * best_copies {
            best_period = period;
            best_copies = copies;
        }
        if end == items.len() {
            break;
        }
    }
    (best_period, best_copies)
}
