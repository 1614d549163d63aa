//! The searcher of bare metal and of `backend = compact`. It takes a step for each letter, and
//! links no prefilter and no vector code.

use super::attempt::Goal;
use super::form::{ByteForm, TableForm};
use super::letters::Neighbour;
use super::position::MaybePosition;
use super::searcher::{Found, Pending, Searcher};
use super::table::{FINAL, SearchTable};
use super::tables::{DfaTables, MatchStart};

/// A search with the DFAs alone, whose tables have the form `F`.
#[derive(Clone, Copy, Debug)]
pub struct CompactSearch<'a, F>(pub DfaTables<'a>, pub F);

impl DfaTables<'_> {
    /// Whether all its tables have the [`ByteForm`].
    pub fn has_byte_form(&self) -> bool {
        let fits = |table: &SearchTable<'_>| ByteForm::fits(self.letters, &table.next);
        match self.start {
            MatchStart::Backward(backward) => fits(&self.forward) && fits(backward),
            _ => fits(&self.forward),
        }
    }
}

/// Where in [`SearchTable::starts`] the states for an attempt begin, and those for a sweep.
const ATTEMPT: usize = 0;
const SWEEP: usize = Neighbour::COUNT;

impl<F: TableForm> Searcher for CompactSearch<'_, F> {
    fn find(&self, haystack: &[u8], at: usize, _: Option<&mut Pending>) -> Found {
        if !self.may_start(haystack, at) {
            return Found::NONE;
        }
        // A match often starts at once, and is then found in one pass and not in two.
        if let Some(end) = self.forward(haystack, at, ATTEMPT, Goal::Span).get() {
            return Found::new(at, end);
        }
        if self.0.is_anchored() {
            return Found::NONE;
        }
        let Some(end) = self.forward(haystack, at, SWEEP, Goal::Span).get() else {
            return Found::NONE;
        };
        let start = match self.0.start {
            MatchStart::Anchored | MatchStart::Floor => MaybePosition::some(at),
            MatchStart::ByLength(len) => MaybePosition::some(end.wrapping_sub(len as usize)),
            MatchStart::Backward(table) => self.backward(table, haystack, at, end),
        };
        Found { start, end }
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        if !self.may_start(haystack, at) {
            return None;
        }
        let starts = if self.0.is_anchored() { ATTEMPT } else { SWEEP };
        self.forward(haystack, at, starts, Goal::EarliestEnd).get()
    }
}

impl<F: TableForm> CompactSearch<'_, F> {
    #[inline(always)]
    fn may_start(&self, haystack: &[u8], at: usize) -> bool {
        if self.0.is_anchored() { at == 0 } else { at <= haystack.len() }
    }

    /// The end of the match that a scan from `at` finds.
    #[inline(never)]
    fn forward(&self, haystack: &[u8], mut at: usize, starts: usize, goal: Goal) -> MaybePosition {
        let DfaTables { letters, forward: table, .. } = &self.0;
        let behind = F::behind(letters, haystack, at);
        let mut state = F::cell(table.next.width, table.starts, starts + behind.index());
        let mut end = MaybePosition::NONE;
        while at < haystack.len() {
            let (letter, len) = F::after(letters, haystack, at);
            state = Self::step(table, state, letter);
            if state <= table.last_match as usize {
                if state <= FINAL {
                    return if state == FINAL { MaybePosition::some(at) } else { end };
                }
                if state >= table.first_match as usize {
                    end = MaybePosition::some(at);
                    if goal != Goal::Span {
                        return end;
                    }
                }
            }
            at += len;
        }
        let is_match = table.is_match(Self::step(table, state, letters.end.into()));
        if is_match { MaybePosition::some(at) } else { end }
    }

    /// The smallest start, from `floor` on, of a match that ends at `at`.
    #[inline(always)]
    fn backward(
        &self,
        table: &SearchTable<'_>,
        haystack: &[u8],
        floor: usize,
        mut at: usize,
    ) -> MaybePosition {
        let letters = self.0.letters;
        let ahead = F::ahead(letters, haystack, at);
        let mut state = F::cell(table.next.width, table.starts, ahead.index());
        let mut start = MaybePosition::NONE;
        while state > FINAL && at >= floor {
            let (letter, len) = F::before(letters, haystack, at);
            state = Self::step(table, state, letter);
            // A backward DFA has no loops to skip, so all its matches come first.
            if (FINAL..=table.last_match as usize).contains(&state) {
                start = MaybePosition::some(at);
            }
            if len == 0 {
                break;
            }
            at -= len;
        }
        start
    }

    #[inline(always)]
    fn step(table: &SearchTable<'_>, state: usize, letter: usize) -> usize {
        let cell = letter.wrapping_mul(table.next.states as usize).wrapping_add(state);
        F::cell(table.next.width, table.next.cells, cell)
    }
}
