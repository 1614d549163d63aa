//! The last rewrite before printing.
//!
//! While a term is being built, everything that can be factored is, because that helps later
//! steps. A reader is better served by `abc|acb` than by `a(bc|cb)`. So tidying multiplies out the
//! factors that save nothing, and rolls the repetitions that are left. The result is short to read,
//! but no good to build on.

use alloc::vec;
use alloc::vec::Vec;

use super::count::Count;
use super::term::{MAX_NESTING, TermId, TermNode, TermPool};

/// The most characters of a factor that is multiplied out. Copying more than this cannot be paid
/// for by the parentheses and the operator that are saved.
const MAX_COPIED_LEN: usize = 12;

/// The nesting of a list of plain words: its group, the alternation and a sequence.
const WORD_LIST_NESTING: usize = 3;

impl TermPool<'_> {
    /// Tidies a term that stands alone or in a group, where a union needs no parentheses.
    #[inline]
    pub fn tidy(&mut self, term: TermId) -> TermId {
        let tidied = self.tidy_parts(term);
        let tidied = self.multiply_out(tidied);
        if self.nesting(tidied) <= MAX_NESTING { tidied } else { term }
    }

    /// Rolls a term and tidies what is inside it.
    #[inline]
    fn tidy_parts(&mut self, term: TermId) -> TermId {
        if let Some(known) = self.tidied.get(&term) {
            return known;
        }
        let rolled = self.roll(term);
        let tidied = match self.node(rolled).clone() {
            TermNode::Concat(items) => {
                let items: Vec<TermId> = items.iter().map(|&item| self.tidy_parts(item)).collect();
                self.raw_concat(&items)
            }
            TermNode::Union(members) => {
                let mut flattened = Vec::new();
                for &member in members.iter() {
                    let tidied = self.tidy(member);
                    flattened.append(&mut self.members(tidied));
                }
                self.raw_union(flattened)
            }
            TermNode::Repeat(body, count) => {
                let body = self.tidy(body);
                self.raw_repeat(body, count)
            }
            TermNode::Empty | TermNode::Epsilon | TermNode::Set(_) => rolled,
        };
        self.tidied.insert(term, tidied);
        tidied
    }

    /// `p(r|t)s = prs|pts`, for the item of a sequence where that saves most, if there is one.
    #[inline]
    fn multiply_out(&mut self, term: TermId) -> TermId {
        let TermNode::Concat(items) = self.node(term).clone() else { return term };
        let mut best = term;
        for (index, &item) in items.iter().enumerate() {
            let alternatives = match *self.node(item) {
                TermNode::Union(ref members) => members.to_vec(),
                TermNode::Repeat(body, Count::OPTIONAL) => {
                    [vec![TermId::EPSILON], self.members(body)].concat()
                }
                _ => continue,
            };
            let copied_len = self.len(term).saturating_sub(self.item_len(item));
            if copied_len > MAX_COPIED_LEN {
                continue;
            }
            let mut members = Vec::new();
            let mut parts = items.to_vec();
            for alternative in alternatives {
                parts[index] = alternative;
                let member = self.concat(&parts);
                members.append(&mut self.members(member));
            }
            let union = self.raw_union(members);
            // At the same length, only a list of plain words reads better.
            let wins_tie = self.nesting(union) <= WORD_LIST_NESTING;
            if self.len(union) < self.len(best) || (self.len(union) == self.len(best) && wins_tie) {
                best = union;
            }
        }
        best
    }
}
