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
use super::union::SequenceEnd;

/// The most characters of a factor that is multiplied out. Copying more than this cannot be paid
/// for by the parentheses and the operator that are saved.
const MAX_COPIED_LEN: usize = 12;

/// A factor of up to so many letters is taken for a piece of a word, and a longer one for a word itself.
const MAX_STUB_LEN: usize = 6;

/// No one reads a longer list, and it must stay within the limit on length.
const MAX_WORD_LIST_LEN: usize = 2000;

/// The nesting of a list of plain words: its group, the alternation and a sequence.
const WORD_LIST_NESTING: usize = 3;

impl TermPool<'_> {
    /// Tidies a term that stands alone or in a group, where a union needs no parentheses.
    pub fn tidy(&mut self, term: TermId) -> TermId {
        let tidied = self.tidy_parts(term);
        let tidied = self.multiply_out(tidied);
        if self.nesting(tidied) <= MAX_NESTING { tidied } else { term }
    }

    /// Rolls a term and tidies what is inside it.
    fn tidy_parts(&mut self, term: TermId) -> TermId {
        if let Some(known) = self.tidied.get(&term) {
            return known;
        }
        let rolled = self.roll(term);
        let rolled = self.mend_words(rolled);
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

    /// Moves the letters beside a choice of words into it: `(cre|upd)ate` becomes `create|update`.
    fn mend_words(&mut self, term: TermId) -> TermId {
        let mut items = self.items(term);
        // From the back, so that a change leaves the indices that are still to come alone.
        let mut index = items.len();
        while index > 0 {
            index -= 1;
            let choice = items[index];
            let TermNode::Union(members) = self.node(choice).clone() else { continue };
            let stub_len = |beside: &mut dyn Iterator<Item = &TermId>, end| {
                let len = beside.take_while(|&&item| self.is_letter(self.body(item))).count();
                if len <= MAX_STUB_LEN && self.has_letter_at(choice, end) { len } else { 0 }
            };
            let start = index - stub_len(&mut items[..index].iter().rev(), SequenceEnd::Front);
            let end = index + 1 + stub_len(&mut items[index + 1..].iter(), SequenceEnd::Back);
            if end - start > 1 && self.len(choice) <= MAX_WORD_LIST_LEN {
                let mut words = Vec::new();
                for &member in members.iter() {
                    items[index] = member;
                    words.push(self.concat(&items[start..end]));
                }
                items.drain(start + 1..end);
                items[start] = self.raw_union(words);
                index = start;
            }
        }
        self.raw_concat(&items)
    }

    fn is_letter(&self, term: TermId) -> bool {
        matches!(*self.node(term), TermNode::Set(set) if self.sets.is_letter(set))
    }

    /// Whether each branch of a term has a plain letter at one end.
    fn has_letter_at(&self, term: TermId, end: SequenceEnd) -> bool {
        match self.node(term) {
            TermNode::Concat(items) if end == SequenceEnd::Front => {
                self.has_letter_at(items[0], end)
            }
            TermNode::Concat(items) => self.has_letter_at(items[items.len() - 1], end),
            TermNode::Union(members) => members.iter().all(|&it| self.has_letter_at(it, end)),
            &TermNode::Repeat(body, count) => count.max.is_some() && self.has_letter_at(body, end),
            _ => self.is_letter(term),
        }
    }

    /// `p(r|t)s = prs|pts`, for the item of a sequence where that saves most, if there is one.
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
