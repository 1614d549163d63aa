//! Unions, simplified as they are built.
//!
//! Eliminating a state multiplies out: it puts a copy of one term before or after each of several
//! others. Factoring undoes that, by the distributive law `prs|pts = p(r|t)s`, and is what keeps
//! the answer short. It is applied even where it costs a character or two, because a factored term
//! combines better with those that come later. `tidy` takes those cases back at the end.
//!
//! A union is built from a work list. Each pending member is merged with the settled member that
//! suits it best, and the result is pending again. A member that merges with none is settled. The
//! empty word is kept aside all the while, and put back as a `?` or a `*` at the end.

use alloc::vec;
use alloc::vec::Vec;

use super::count::Count;
use super::term::{MAX_NESTING, TermId, TermNode, TermPool};
use crate::describe::memo::Memo;

/// How deep `union` may recurse through factoring, which bounds the stack. Deeper unions are left
/// as they are.
const MAX_UNION_DEPTH: usize = 24;

/// The levels of nesting that a merged member must leave free, for the union that holds it and for
/// a `?` around that.
const NESTING_RESERVE: usize = 4;

/// The fuel for asking for a union, even one that is known.
const UNION_STEPS: usize = 10;

/// The fuel for a turn of the work list, for each member.
const MEMBER_STEPS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SequenceEnd {
    Front,
    Back,
}

/// A union that is being simplified.
struct OpenUnion {
    /// The members that have been tried against each other.
    settled: Vec<TermId>,
    pending: Vec<TermId>,
    /// Whether the union has the empty word, which the members need not show.
    is_nullable: bool,
}

impl OpenUnion {
    fn members(&self) -> impl Iterator<Item = TermId> {
        self.settled.iter().chain(&self.pending).copied()
    }

    fn contains(&self, member: TermId) -> bool {
        self.settled.contains(&member) || self.pending.contains(&member)
    }

    fn remove(&mut self, members: &[TermId]) {
        self.settled.retain(|member| !members.contains(member));
        self.pending.retain(|member| !members.contains(member));
    }
}

/// What a pending member gives when it is merged with the settled member at `index`.
struct MergeOption {
    index: usize,
    merged: TermId,
    /// How much longer `merged` is than the settled member.
    growth: isize,
}

impl TermPool<'_> {
    /// The words of `a` and those of `b`.
    pub fn union(&mut self, a: TermId, b: TermId) -> TermId {
        let (a, b) = if a <= b { (a, b) } else { (b, a) };
        if a == b || a == TermId::EMPTY {
            return b;
        }
        self.fuel.spend(UNION_STEPS);
        if let Some(known) = self.unions.get(&(a, b)) {
            return known;
        }
        let mut open = OpenUnion {
            settled: self.alternatives(a),
            pending: self.alternatives(b),
            is_nullable: self.is_nullable(a) || self.is_nullable(b),
        };
        // Each side has been simplified by itself, so only the smaller need be worked through.
        if open.settled.len() < open.pending.len() {
            core::mem::swap(&mut open.settled, &mut open.pending);
        }
        if self.union_depth < MAX_UNION_DEPTH {
            self.union_depth += 1;
            self.settle(&mut open);
            self.union_depth -= 1;
        }
        let union = self.close(open);
        // A result that was cut short is not kept, as a later attempt may have the fuel to finish.
        if !self.fuel.is_exhausted() {
            self.unions.insert((a, b), union);
        }
        union
    }

    /// Says whether later unions take out what their members end with. Without that, the terms of a DFA
    /// are longer, but keep branches that the next symbol tells apart.
    pub fn set_factors_suffixes(&mut self, factors_suffixes: bool) {
        self.factors_suffixes = factors_suffixes;
        self.unions = Memo::new();
    }

    /// The members of any term as a union, flattened. The empty word may be left out: `(r|s)?`
    /// gives `r` and `s`, and `r*` gives `r+`.
    fn alternatives(&mut self, term: TermId) -> Vec<TermId> {
        match *self.node(term) {
            TermNode::Empty | TermNode::Epsilon => Vec::new(),
            TermNode::Union(ref members) => {
                let mut alternatives = Vec::new();
                for &member in members.clone().iter() {
                    alternatives.append(&mut self.alternatives(member));
                }
                alternatives
            }
            TermNode::Repeat(body, Count::OPTIONAL) => self.alternatives(body),
            TermNode::Repeat(body, Count { min: 0, max }) => {
                vec![self.repeat(body, Count { min: 1, max })]
            }
            _ => vec![term],
        }
    }

    /// Runs the work list until no identity applies or the fuel runs out.
    fn settle(&mut self, open: &mut OpenUnion) {
        while !self.fuel.is_exhausted() {
            self.fuel.spend(MEMBER_STEPS * (open.settled.len() + open.pending.len()));
            let absorbed = if self.factors_suffixes { self.absorb(open) } else { None };
            let merged = if absorbed.is_some() {
                absorbed
            } else if let Some(member) = open.pending.pop() {
                self.merge_or_settle(&mut open.settled, member)
            } else {
                return;
            };
            if let Some(merged) = merged {
                open.pending.append(&mut self.alternatives(merged));
            }
        }
    }

    /// Makes a term of the members, with the empty word put back: `r+|s|ε` is `r*|s`, and `r|s|ε`
    /// is `(r|s)?`.
    fn close(&mut self, mut open: OpenUnion) -> TermId {
        let mut members = open.settled;
        members.append(&mut open.pending);
        if !self.factors_suffixes && !open.is_nullable {
            if let Some(factored) = self.factor_common_suffix(&members) {
                return factored;
            }
        }
        if !open.is_nullable || members.iter().any(|&member| self.is_nullable(member)) {
            return self.raw_union(members);
        }
        members.sort_unstable();
        let starts_at_one = |&member: &TermId| {
            matches!(self.node(member), TermNode::Repeat(_, Count { min: 1, .. }))
        };
        if let Some(index) = members.iter().position(starts_at_one) {
            members[index] = self.repeat(members[index], Count::OPTIONAL);
            return self.raw_union(members);
        }
        let union = self.raw_union(members);
        self.repeat(union, Count::OPTIONAL)
    }

    /// Applies `rs|s = r?s` and its like where merging two members cannot, because `s` is itself a
    /// union, or has the empty word, and so has been flattened into several alternatives. Takes
    /// `rs` and those alternatives out of the union, and gives the term that replaces them.
    fn absorb(&mut self, open: &mut OpenUnion) -> Option<TermId> {
        let (member, end, mut replaced) = open.members().find_map(|member| {
            let (back, front) = match *self.node(member) {
                TermNode::Concat(ref items) => (items[items.len() - 1], items[0]),
                TermNode::Repeat(body, Count { min: 2, .. }) => (body, body),
                _ => return None,
            };
            if let Some(alternatives) = self.find_flattened(back, open) {
                return Some((member, SequenceEnd::Back, alternatives));
            }
            Some((member, SequenceEnd::Front, self.find_flattened(front, open)?))
        })?;
        replaced.push(member);
        open.remove(&replaced);
        Some(self.or_its_end(member, end))
    }

    /// The alternatives of `part`, if it is a term that gets flattened and `open` has all of it.
    fn find_flattened(&mut self, part: TermId, open: &OpenUnion) -> Option<Vec<TermId>> {
        let may_be_there = if self.is_nullable(part) {
            open.is_nullable
        } else {
            matches!(self.node(part), TermNode::Union(_))
        };
        if !may_be_there {
            return None;
        }
        let alternatives = self.alternatives(part);
        self.fuel.spend(alternatives.len());
        let is_there = alternatives.iter().all(|&alternative| open.contains(alternative));
        is_there.then_some(alternatives)
    }

    /// The union of `term` with its own first or last part: `rs|s = r?s` at the back, `sr|s = sr?`
    /// at the front, and `s{2,n}|s = s{1,n}`.
    fn or_its_end(&mut self, term: TermId, end: SequenceEnd) -> TermId {
        if let TermNode::Repeat(body, count) = *self.node(term) {
            return self.repeat(body, Count { min: 1, ..count });
        }
        let mut items = self.items(term);
        let part = match end {
            SequenceEnd::Front => items.remove(0),
            SequenceEnd::Back => items.remove(items.len() - 1),
        };
        let rest = self.raw_concat(&items);
        let optional_rest = self.union(rest, TermId::EPSILON);
        match end {
            SequenceEnd::Front => self.concat(&[part, optional_rest]),
            SequenceEnd::Back => self.concat(&[optional_rest, part]),
        }
    }

    /// Takes out the settled member that grows least by merging with `term`, and gives the merged
    /// term. If none merges, `term` is settled itself.
    fn merge_or_settle(&mut self, settled: &mut Vec<TermId>, term: TermId) -> Option<TermId> {
        if settled.contains(&term) {
            return None;
        }
        let mut best: Option<MergeOption> = None;
        for (index, &member) in settled.iter().enumerate() {
            let Some(merged) = self.merge(member, term) else { continue };
            // Nesting has a tighter limit than length, so a deep trie is left partly unfactored.
            if self.nesting(merged) + NESTING_RESERVE >= MAX_NESTING {
                continue;
            }
            let growth = self.len(merged).wrapping_sub(self.len(member)) as isize;
            if best.as_ref().is_none_or(|best| growth < best.growth) {
                best = Some(MergeOption { index, merged, growth });
            }
        }
        match best {
            Some(MergeOption { index, merged, .. }) => {
                settled.swap_remove(index);
                Some(merged)
            }
            None => {
                settled.push(term);
                None
            }
        }
    }

    /// `a|b` as one member, if an identity applies.
    fn merge(&mut self, a: TermId, b: TermId) -> Option<TermId> {
        if let (&TermNode::Set(a), &TermNode::Set(b)) = (self.node(a), self.node(b)) {
            let classes = self.sets.union(a, b);
            return Some(self.set(&classes));
        }
        let (a_body, a_count) = self.as_repeat(a);
        let (b_body, b_count) = self.as_repeat(b);
        // r{a,b}|r{c,d} = r{a,d}, if there is no gap. If there is one, the two are not factored
        // either, since that would keep a later member from filling it.
        if a_body == b_body {
            return Some(self.repeat(a_body, a_count.join(b_count)?));
        }
        // r+|s = r+, if s has only words of r*. The empty word is kept aside, so it is not lost.
        if a_count.is_star_or_plus() && self.is_in_star(b, a_body) {
            return Some(a);
        }
        if b_count.is_star_or_plus() && self.is_in_star(a, b_body) {
            return Some(b);
        }
        self.factor(a, b)
    }

    /// `prs|pts = p(r|t)s`, unless both `p` and `s` would be empty.
    fn factor(&mut self, a: TermId, b: TermId) -> Option<TermId> {
        let (a_first, a_last) = self.end_bodies(a);
        let (b_first, b_last) = self.end_bodies(b);
        if a_first != b_first && !(self.factors_suffixes && a_last == b_last) {
            return None;
        }
        let mut a = self.items(a);
        let mut b = self.items(b);
        self.fuel.spend(a.len() + b.len());

        // Whole items are taken from both ends first. Otherwise a repeat could be split at one end
        // although it has an equal at the other.
        let from_the_back = a.iter().rev().zip(b.iter().rev());
        let suffix_len = from_the_back.take_while(|(a, b)| self.factors_suffixes && a == b).count();
        let mut suffix = a.split_off(a.len() - suffix_len);
        b.truncate(b.len() - suffix_len);
        let prefix_len = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let mut prefix: Vec<TermId> = a.drain(..prefix_len).collect();
        b.drain(..prefix_len);

        // If just two repeats of one body are left, they stay whole, for their counts to be joined.
        let are_joinable = a.len() == 1 && b.len() == 1 && self.body(a[0]) == self.body(b[0]);
        if !are_joinable {
            if self.factors_suffixes {
                suffix.splice(..0, self.split_repeats(&mut a, &mut b, SequenceEnd::Back));
            }
            prefix.extend(self.split_repeats(&mut a, &mut b, SequenceEnd::Front));
        }
        if prefix.is_empty() && suffix.is_empty() {
            return None;
        }
        let a = self.concat(&a);
        let b = self.concat(&b);
        let mut parts = prefix;
        parts.push(self.union(a, b));
        parts.append(&mut suffix);
        Some(self.concat(&parts))
    }

    /// `rs|ts = (r|t)s`, if all the `members` end with one item. That leaves their beginnings apart.
    fn factor_common_suffix(&mut self, members: &[TermId]) -> Option<TermId> {
        let [first, _, ..] = *members else { return None };
        let suffix = *self.items(first).last()?;
        let mut rests = TermId::EMPTY;
        for &member in members {
            let rest = self.raw_concat(self.items(member).strip_suffix(&[suffix])?);
            rests = self.union(rests, rest);
        }
        Some(self.concat(&[rests, suffix]))
    }

    /// What the first and the last item of any term as a sequence repeat.
    fn end_bodies(&self, term: TermId) -> (TermId, TermId) {
        match self.node(term) {
            TermNode::Concat(items) => (self.body(items[0]), self.body(items[items.len() - 1])),
            _ => (self.body(term), self.body(term)),
        }
    }

    /// If two sequences have repeats of one body at the same end, takes the copies that they have
    /// in common off both, and gives them. `r{3}s` and `r{4}t` become `s` and `rt`, and give
    /// `r{3}`.
    fn split_repeats(
        &mut self,
        a: &mut [TermId],
        b: &mut [TermId],
        end: SequenceEnd,
    ) -> Option<TermId> {
        let (a, b) = match end {
            SequenceEnd::Front => (a.first_mut()?, b.first_mut()?),
            SequenceEnd::Back => (a.last_mut()?, b.last_mut()?),
        };
        let (body, a_count) = self.as_repeat(*a);
        let (b_body, b_count) = self.as_repeat(*b);
        if body != b_body {
            return None;
        }
        let common = a_count.common_part(b_count);
        if common.max == Some(0) {
            return None;
        }
        *a = self.repeat(body, a_count.without(common));
        *b = self.repeat(body, b_count.without(common));
        Some(self.repeat(body, common))
    }
}
