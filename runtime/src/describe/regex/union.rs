//! Unions, factored as they are built.
//!
//! Factoring undoes the copying that substitution does, so it is applied even where it costs a
//! character or two. `tidy` takes those cases back at the end.

use alloc::vec;
use alloc::vec::Vec;

use super::count::Count;
use super::term::{Node, TermId, Terms};
use crate::collections::{List, sort_by_key};

/// How deep factoring may recurse.
const MAX_OPEN_UNIONS: usize = 24;

/// An end of a sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Front,
    Back,
}

impl Terms<'_> {
    /// The words of `a` and those of `b`.
    #[inline]
    pub fn union(&mut self, a: TermId, b: TermId) -> TermId {
        let (a, b) = (a.min(b), a.max(b));
        if a == b || a == TermId::EMPTY {
            return b;
        }
        self.budget.spend(10);
        if let Some(known) = *self.unions.entry(a, b) {
            return known;
        }
        let is_nullable = self.is_nullable(a) || self.is_nullable(b);
        let (mut members, mut pending) = (self.alternatives(a), self.alternatives(b));
        if members.len() < pending.len() {
            core::mem::swap(&mut members, &mut pending);
        }
        self.open_unions += 1;
        while self.open_unions <= MAX_OPEN_UNIONS && !self.budget.is_exhausted() {
            self.budget.spend(2 * (members.len() + pending.len()));
            if let Some(absorbed) = self.absorb(&mut members, &mut pending, is_nullable) {
                pending.extend(self.alternatives(absorbed));
            } else if let Some(term) = pending.pop() {
                pending.extend(self.insert(&mut members, term));
            } else {
                break;
            }
        }
        self.open_unions -= 1;
        members.append(&mut pending);
        let union = self.gather(members, is_nullable);
        if !self.budget.is_exhausted() {
            *self.unions.entry(a, b) = Some(union);
        }
        union
    }

    /// The members of any term as a union, which may leave out the empty word.
    #[inline]
    pub fn alternatives(&mut self, term: TermId) -> Vec<TermId> {
        match *self.node(term) {
            Node::Empty | Node::Epsilon => Vec::new(),
            Node::Union(ref members) => {
                members.clone().iter().flat_map(|&member| self.alternatives(member)).list()
            }
            Node::Repeat(body, Count::OPTIONAL) => self.alternatives(body),
            Node::Repeat(body, Count { min: 0, max }) => {
                vec![self.repeat(body, Count { min: 1, max })]
            }
            _ => vec![term],
        }
    }

    /// The inverse of [`alternatives`](Self::alternatives): `r+|s|ε` is `r*|s`, and `r|ε` is `r?`.
    #[inline]
    pub fn gather(&mut self, mut members: Vec<TermId>, is_nullable: bool) -> TermId {
        if !is_nullable || members.iter().any(|&member| self.is_nullable(member)) {
            return self.choice(members);
        }
        sort_by_key(&mut members, |&member| member);
        let is_plus = |&term: &TermId| matches!(self.node(term), Node::Repeat(_, c) if c.min == 1);
        if let Some(index) = members.iter().position(is_plus) {
            members[index] = self.repeat(members[index], Count::OPTIONAL);
            return self.choice(members);
        }
        let choice = self.choice(members);
        self.repeat(choice, Count::OPTIONAL)
    }

    /// Merges a member with a part of it that is itself a union, and so is spread over several
    /// members. Removes those that the result replaces.
    #[inline]
    fn absorb(
        &mut self,
        members: &mut Vec<TermId>,
        pending: &mut Vec<TermId>,
        is_nullable: bool,
    ) -> Option<TermId> {
        for index in 0..members.len() + pending.len() {
            let term = *members.get(index).unwrap_or_else(|| &pending[index - members.len()]);
            let parts = match *self.node(term) {
                Node::Concat(ref items) => [items[items.len() - 1], items[0]],
                Node::Repeat(body, Count { min: 2, .. }) => [body; 2],
                _ => continue,
            };
            for (part, end) in parts.into_iter().zip([End::Back, End::Front]) {
                let is_union = matches!(self.node(part), Node::Union(_));
                if !(if self.is_nullable(part) { is_nullable } else { is_union }) {
                    continue;
                }
                let spread = self.alternatives(part);
                self.budget.spend(spread.len());
                if spread.iter().all(|one| members.contains(one) || pending.contains(one)) {
                    members.retain(|member| *member != term && !spread.contains(member));
                    pending.retain(|member| *member != term && !spread.contains(member));
                    return Some(self.with_part(term, end));
                }
            }
        }
        None
    }

    /// `rs|s = r?s` at the back, `sr|s = sr?` at the front, and `s{2,n}|s = s{1,n}`.
    #[inline]
    fn with_part(&mut self, term: TermId, end: End) -> TermId {
        if let Node::Repeat(body, count) = *self.node(term) {
            return self.repeat(body, Count { min: 1, ..count });
        }
        let mut items = self.items(term);
        let part = items.remove(if end == End::Back { items.len() - 1 } else { 0 });
        let rest = self.sequence(&items);
        let rest = self.union(rest, TermId::EPSILON);
        self.concat(&if end == End::Back { [rest, part] } else { [part, rest] })
    }

    /// Adds `term` to the members, or merges it with the one that saves most and gives the result.
    #[inline]
    fn insert(&mut self, members: &mut Vec<TermId>, term: TermId) -> Vec<TermId> {
        if members.contains(&term) {
            return Vec::new();
        }
        let mut best: Option<(isize, usize, TermId)> = None;
        for (index, &member) in members.iter().enumerate() {
            let Some(merged) = self.merge(member, term) else { continue };
            let growth = self.len(merged).wrapping_sub(self.len(member)) as isize;
            // Nesting is the scarcer resource: a deep trie is left partly flat.
            if self.nesting(merged) + 4 < Self::MAX_NESTING
                && best.is_none_or(|best| growth < best.0)
            {
                best = Some((growth, index, merged));
            }
        }
        let Some((_, index, merged)) = best else {
            members.push(term);
            return Vec::new();
        };
        members.swap_remove(index);
        self.alternatives(merged)
    }

    /// `a|b` as one member, if a rule applies.
    #[inline]
    fn merge(&mut self, a: TermId, b: TermId) -> Option<TermId> {
        if let (&Node::Set(a), &Node::Set(b)) = (self.node(a), self.node(b)) {
            let classes = self.sets.union(a, b);
            return Some(self.set(&classes));
        }
        // r{a,b}|r{c,d} = r{a,d}, if there is no gap
        let ((r, r_count), (s, s_count)) = (self.as_repeat(a), self.as_repeat(b));
        if r == s {
            // Factoring across a gap would keep a later member from closing it.
            return Some(self.repeat(r, r_count.join(s_count)?));
        }
        // r+|s = r+, if s has only words of r+
        for (large, body, count, small) in [(a, r, r_count, b), (b, s, s_count, a)] {
            if count.max.is_none() && count.min <= 1 && self.is_within_star(small, body) {
                return Some(large);
            }
        }
        self.factor(a, b)
    }

    /// `prs|pts = p(r|t)s`
    #[inline]
    fn factor(&mut self, a: TermId, b: TermId) -> Option<TermId> {
        let ((a_first, a_last), (b_first, b_last)) = (self.ends(a), self.ends(b));
        if a_first != b_first && a_last != b_last {
            return None;
        }
        let (mut a, mut b) = (self.items(a), self.items(b));
        self.budget.spend(a.len() + b.len());
        // Whole items go first, so that no repeat is split while an equal one waits at the far end.
        let mut suffix = Vec::new();
        while a.last().is_some() && a.last() == b.last() {
            b.pop();
            suffix.extend(a.pop());
        }
        let shared = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let mut prefix: Vec<TermId> = a.drain(..shared).list();
        b.drain(..shared);
        // Two repeats of one body are left whole, for their counts to be joined.
        if !matches!((&*a, &*b), (&[a], &[b]) if self.as_repeat(a).0 == self.as_repeat(b).0) {
            suffix.extend(self.split_repeats(&mut a, &mut b, End::Back));
            prefix.extend(self.split_repeats(&mut a, &mut b, End::Front));
        }
        if prefix.is_empty() && suffix.is_empty() {
            return None;
        }
        let (a, b) = (self.concat(&a), self.concat(&b));
        prefix.push(self.union(a, b));
        prefix.extend(suffix.iter().rev());
        Some(self.concat(&prefix))
    }

    /// What the first and the last item of a sequence repeat.
    #[inline]
    fn ends(&self, term: TermId) -> (TermId, TermId) {
        let (first, last) = match self.node(term) {
            Node::Concat(items) => (items[0], items[items.len() - 1]),
            _ => (term, term),
        };
        (self.as_repeat(first).0, self.as_repeat(last).0)
    }

    /// Takes what two repeats of one body have in common off one end of `a` and `b`.
    #[inline]
    fn split_repeats(&mut self, a: &mut [TermId], b: &mut [TermId], end: End) -> Option<TermId> {
        let (a, b) = match end {
            End::Front => (a.first_mut()?, b.first_mut()?),
            End::Back => (a.last_mut()?, b.last_mut()?),
        };
        let ((body, a_count), (other, b_count)) = (self.as_repeat(*a), self.as_repeat(*b));
        let [common, a_rest, b_rest] = a_count.split_common(b_count);
        if body != other || common.max == Some(0) {
            return None;
        }
        (*a, *b) = (self.repeat(body, a_rest), self.repeat(body, b_rest));
        Some(self.repeat(body, common))
    }
}
