//! Sequences and repeats, simplified as they are built.

use alloc::vec::Vec;

use super::count::Count;
use super::term::{Node, TermId, Terms};
use crate::collections::List;

impl Terms<'_> {
    /// The words of `parts`, one after another.
    #[inline]
    pub fn concat(&mut self, parts: &[TermId]) -> TermId {
        let mut items = Vec::new();
        for &part in parts {
            match self.node(part) {
                Node::Empty => return TermId::EMPTY,
                Node::Epsilon => {}
                Node::Concat(inner) => {
                    inner.clone().iter().for_each(|&item| self.push(&mut items, item));
                }
                _ => self.push(&mut items, part),
            }
        }
        self.sequence(&items)
    }

    /// Appends `item`, fused with what comes before it for as long as a rule applies.
    #[inline]
    fn push(&mut self, items: &mut Vec<TermId>, mut item: TermId) {
        self.budget.spend(2);
        while let Some((taken, fused)) = self.fuse(items, item) {
            items.truncate(items.len() - taken);
            item = fused;
        }
        items.push(item);
    }

    /// How many of the last `items` fuse with `item`, and into what.
    #[inline]
    fn fuse(&mut self, items: &[TermId], item: TermId) -> Option<(usize, TermId)> {
        let &last = items.last()?;
        let ((left, left_count), (right, count)) = (self.as_repeat(last), self.as_repeat(item));
        // r{a,b}r{c,d} = r{a+c,b+d}
        if left == right {
            return Some((1, self.repeat(right, left_count.plus(count)?)));
        }
        // r*s = sr* = r*, if s has the empty word and only words of r*
        if left_count.max.is_none() && self.is_nullable(item) && self.is_within_star(item, left) {
            return Some((1, last));
        }
        if count.max.is_none() && self.is_nullable(last) && self.is_within_star(last, right) {
            return Some((1, item));
        }
        // rs(rs){a,b} = (rs){a+1,b+1}
        match self.node(right) {
            Node::Concat(body) if items.ends_with(body) => {
                return Some((body.len(), self.repeat(right, count.plus(Count::ONE)?)));
            }
            _ if left_count != Count::STAR || count != Count::STAR => return None,
            _ => {}
        }
        // r*(sr*)* = (r*s)*r* = (r|s)*
        let (r, s) = match (&*self.items(left), &*self.items(right)) {
            (_, [s @ .., end]) if *end == last => (left, self.sequence(s)),
            ([start, s @ ..], _) if *start == item => (right, self.sequence(s)),
            _ => return None,
        };
        let either = self.union(r, s);
        Some((1, self.repeat(either, Count::STAR)))
    }

    /// The words of `body`, `count` times over.
    #[inline]
    pub fn repeat(&mut self, body: TermId, mut count: Count) -> TermId {
        if count.max == Some(0) || body == TermId::EPSILON {
            return TermId::EPSILON;
        }
        if body == TermId::EMPTY {
            return if count.min == 0 { TermId::EPSILON } else { TermId::EMPTY };
        }
        if self.is_nullable(body) {
            count.min = 0;
        }
        if count == Count::ONE || (count == Count::OPTIONAL && self.is_nullable(body)) {
            return body;
        }
        // (r{a,b}){c,d} = r{ac,bd}, if that adds no count
        if let Node::Repeat(inner, inner_count) = *self.node(body) {
            if let Some(product) = inner_count.times(count) {
                return self.repeat(inner, product);
            }
        }
        let body = if count.max.is_none() { self.star_normal(body, count) } else { body };
        self.intern(Node::Repeat(body, count))
    }

    /// Drops the repeats that an unbounded one around them makes needless: `(r+|s)* = (r|s)*` and
    /// `(r?s*)* = (r|s)*`.
    #[inline]
    fn star_normal(&mut self, body: TermId, count: Count) -> TermId {
        let parts = match self.node(body) {
            Node::Union(members) => members.clone(),
            Node::Concat(items) if self.is_nullable(body) => items.clone(),
            _ => return body,
        };
        // A part that loses its empty word needs no making up for: then `count.min` is 0.
        debug_assert!(count.min == 0 || !self.is_nullable(body));
        let bare = |part| match self.as_repeat(part) {
            (inner, count) if count.min <= 1 => inner,
            _ => part,
        };
        let bare: Vec<TermId> = parts.iter().map(|&part| bare(part)).list();
        if *bare == *parts {
            return body;
        }
        bare.into_iter().fold(TermId::EMPTY, |all, part| self.union(all, part))
    }

    /// Whether the shape of `term` shows that all its words are words of `body*`.
    #[inline]
    pub fn is_within_star(&mut self, term: TermId, body: TermId) -> bool {
        self.budget.spend(1);
        match (self.node(term), self.node(body)) {
            _ if term == body => true,
            _ if self.budget.is_exhausted() => false,
            (_, Node::Union(members)) if members.contains(&term) => true,
            (&Node::Set(small), &Node::Set(large)) => self.sets.is_subset(small, large),
            (&Node::Repeat(inner, _), _) => self.is_within_star(inner, body),
            (Node::Concat(parts) | Node::Union(parts), _) => {
                parts.clone().iter().all(|&part| self.is_within_star(part, body))
            }
            _ => false,
        }
    }

    /// Rolls the stretches that a sequence repeats: `rsrsr` becomes `(rs){2}r`.
    #[inline]
    pub fn roll(&mut self, term: TermId) -> TermId {
        let Node::Concat(items) = self.node(term).clone() else { return term };
        let (mut rolled, mut rest) = (Vec::new(), &*items);
        while !rest.is_empty() {
            let (period, copies) = longest_run(rest);
            let body = self.sequence(&rest[..period]);
            let mut item = self.repeat(body, Count::exactly(copies as u32));
            rest = &rest[period * copies..];
            while let Some((before, after, grown)) = self.rotate(&rolled, item, rest) {
                rolled.truncate(rolled.len() - before);
                (item, rest) = (grown, &rest[after..]);
            }
            rolled.push(item);
        }
        self.budget.spend(4 * items.len());
        if *rolled == *items { term } else { self.concat(&rolled) }
    }

    /// `s(rs){a,b}r = (sr){a+1,b+1}`. Gives the items taken from either side, and the new repeat.
    #[inline]
    fn rotate(
        &mut self,
        before: &[TermId],
        item: TermId,
        after: &[TermId],
    ) -> Option<(usize, usize, TermId)> {
        let Node::Repeat(body, count) = *self.node(item) else { return None };
        let Node::Concat(body) = self.node(body).clone() else { return None };
        let shared = body.iter().zip(after).take_while(|(a, b)| a == b).count();
        let (r, s) = body.split_at(shared);
        if !before.ends_with(s) {
            return None;
        }
        let body = self.concat(&[s, r].concat());
        Some((s.len(), r.len(), self.repeat(body, count.plus(Count::ONE)?)))
    }
}

/// The period and the number of copies of the longest repetition at the start of `items`.
#[inline]
fn longest_run(items: &[TermId]) -> (usize, usize) {
    const MAX_PERIOD: usize = 48;
    let mut best = (1, 1);
    for period in 2..MAX_PERIOD.min(items.len() / 2) + 1 {
        let mut end = period;
        while end < items.len() && items[end] == items[end - period] {
            end += 1;
        }
        let copies = end / period;
        if copies > 1 && period * copies > best.0 * best.1 {
            best = (period, copies);
        }
        if end == items.len() {
            break;
        }
    }
    best
}
