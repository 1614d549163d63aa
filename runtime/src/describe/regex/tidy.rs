//! The last rewrite before printing. Its results are short to read, but no good to build on.

use alloc::vec;
use alloc::vec::Vec;

use super::count::Count;
use super::term::{Node, TermId, Terms};
use crate::collections::List;

impl Terms<'_> {
    /// Rolls repeated stretches, and multiplies out the factors that save nothing.
    #[inline]
    pub fn tidy(&mut self, term: TermId) -> TermId {
        let tidied = self.tidy_parts(term);
        let spread = self.spread(tidied);
        if self.nesting(spread) <= Self::MAX_NESTING { spread } else { term }
    }

    #[inline]
    fn tidy_parts(&mut self, term: TermId) -> TermId {
        if let Some(known) = *self.tidied.entry(term, term) {
            return known;
        }
        let rolled = self.roll(term);
        let tidied = match self.node(rolled).clone() {
            Node::Concat(items) => {
                let items: Vec<TermId> = items.iter().map(|&item| self.tidy_parts(item)).list();
                self.sequence(&items)
            }
            Node::Union(members) => {
                let members: Vec<TermId> = members.iter().map(|&member| self.tidy(member)).list();
                let members = members.into_iter().flat_map(|member| self.members(member)).list();
                self.choice(members)
            }
            Node::Repeat(body, count) => {
                let body = self.tidy(body);
                self.intern(Node::Repeat(body, count))
            }
            _ => rolled,
        };
        *self.tidied.entry(term, term) = Some(tidied);
        tidied
    }

    #[inline]
    fn members(&self, term: TermId) -> Vec<TermId> {
        if let Node::Union(members) = self.node(term) { members.to_vec() } else { vec![term] }
    }

    /// `p(r|t)s = prs|pts`, if that is at most as long where a union needs no group of its own.
    #[inline]
    fn spread(&mut self, term: TermId) -> TermId {
        // Copying more than this cannot be paid for by a pair of parentheses.
        const MAX_COPIED: usize = 12;
        let Node::Concat(items) = self.node(term).clone() else { return term };
        let mut best = term;
        for (index, &item) in items.iter().enumerate() {
            let alternatives = match *self.node(item) {
                _ if self.len(term).saturating_sub(self.item_len(item)) > MAX_COPIED => continue,
                Node::Union(ref members) => members.to_vec(),
                Node::Repeat(body, Count::OPTIONAL) => {
                    [vec![TermId::EPSILON], self.members(body)].concat()
                }
                _ => continue,
            };
            let mut members = Vec::new();
            for alternative in alternatives {
                let parts = [&items[..index], &[alternative], &items[index + 1..]].concat();
                let member = self.concat(&parts);
                members.extend(self.members(member));
            }
            let spread = self.choice(members);
            // On a tie, only a list of plain words reads better.
            let is_flat = self.nesting(spread) <= 3;
            if self.len(spread) < self.len(best) + usize::from(is_flat) {
                best = spread;
            }
        }
        best
    }
}
