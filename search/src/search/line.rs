//! Whether a line has a match, and where.
//!
//! Most calls of `is_match` and `find` are on a line, and most lines have no candidate. In the others, one lean
//! walk costs less than setting up the loop of `candidates.rs`. Each function here does one step and
//! ends by calling the next, so that it has few registers to save.

use super::ascii_walk::MAX_SHORT_LINE;
use super::attempt::{Course, Goal};
use super::candidates::{Automata, Search};
use super::letters::{LetterMap, Neighbour};
use super::prefilter::Prefilter;
use super::searcher::Found;
use super::table::{DEAD, FIRST_LOOP};
use super::tables::DfaTables;
use super::trail::Trail;
use kleene_kernels::vector::{Isa, are_vectors_slow};
use kleene_kernels::walk::PermutedWalk;
use kleene_runtime::Target;
use kleene_runtime::table::{Transitions, Width, byte_or_zero};

/// A haystack of up to this length is likely to be one of many.
const MAX_LINE: usize = 1000;
/// Where a quicker way is to take the rest of a line, so many bytes are walked first in case they
/// settle the matter.
const FIRST_GLANCE: usize = 8;
/// Walking so many bytes costs no more than stepping back over a part of them.
const MAX_WALKED_HEAD: usize = 24;

impl Search<'_> {
    #[inline(always)]
    pub(super) fn has_match(&self, haystack: &[u8], at: usize) -> bool {
        match self.prefilter {
            _ if !Target::IS_HOSTED => self.has_match_by_search(haystack, at),
            Some(prefilter) if self.suits_line(haystack, at) => {
                self.has_match_by_filter(haystack, at, prefilter)
            }
            _ => self.has_match_by_walk(haystack, at),
        }
    }

    /// Makes the attempt at the first candidate, and leaves any others to the loop. With a margin, a
    /// candidate stands for several starts, so the loop takes that one too.
    #[inline(always)]
    pub(super) fn first_match(&self, haystack: &[u8], mut at: usize) -> Found {
        if !self.suits_line(haystack, at) || self.margin.is_some() || (self.is_anchored && at > 0) {
            return self.search_once(haystack, at, Goal::Span);
        }
        if let Some(prefilter) = self.prefilter {
            let Some(candidate) = prefilter.finder.first_from(haystack, at) else {
                return Found::NONE;
            };
            if prefilter.confirms(haystack, candidate) {
                return Found::new(candidate, candidate + self.min_len as usize);
            }
            at = prefilter.starts(self.letters, haystack, at, candidate, Goal::Span).first;
        }
        if let Automata::Tables(DfaTables { letters, forward, .. }) = &self.automata {
            match forward.attempt(letters, haystack, at, Goal::Span).end.get() {
                Some(end) => return Found::new(at, end),
                None if self.is_anchored => return Found::NONE,
                None => at = letters.next_boundary(haystack, at + 1),
            }
        }
        self.search_once(haystack, at, Goal::Span)
    }

    /// Whether what is left of the haystack is a line, which a prefilter can test without the loop.
    #[inline(always)]
    fn suits_line(&self, haystack: &[u8], at: usize) -> bool {
        let is_line = haystack.len().wrapping_sub(at) <= MAX_LINE;
        // With a margin, a candidate may lie before `at`.
        Target::IS_HOSTED && is_line && (at == 0 || self.margin.is_none()) && !are_vectors_slow()
    }

    #[inline(never)]
    fn has_match_by_filter(&self, haystack: &[u8], at: usize, prefilter: &Prefilter<'_>) -> bool {
        match prefilter.finder.first_from(haystack, at) {
            None => false,
            Some(_) if prefilter.is_exact => true,
            Some(candidate) if prefilter.head.is_none() && prefilter.literal.is_none() => {
                self.has_match_by_walk(haystack, candidate)
            }
            Some(candidate) if prefilter.head.is_some() && candidate - at <= MAX_WALKED_HEAD => {
                self.has_match_by_walk(haystack, at)
            }
            Some(candidate) => self.has_match_near(haystack, at, prefilter, candidate),
        }
    }

    /// Whether there is a match from `at` on, given the first `candidate`.
    #[inline(never)]
    fn has_match_near(
        &self,
        haystack: &[u8],
        at: usize,
        prefilter: &Prefilter<'_>,
        candidate: usize,
    ) -> bool {
        // With look-around, a head that can be left out may be what makes an assertion hold.
        let goal = if self.margin.is_some() { Goal::Span } else { Goal::Existence };
        let starts = || prefilter.starts(self.letters, haystack, at, candidate, goal);
        prefilter.confirms(haystack, candidate) || self.has_match_by_walk(haystack, starts().first)
    }

    /// This calls no function in its loop, and so is quick in a debug build too.
    #[inline(never)]
    fn has_match_by_walk(&self, haystack: &[u8], first: usize) -> bool {
        let Automata::Tables(DfaTables { letters, forward: table, .. }) = &self.automata else {
            return self.has_match_by_sweeper(haystack, first);
        };
        let Transitions { states, width: Width::One, cells } = table.next else {
            return self.has_match_by_sweeper(haystack, first);
        };
        let Some(start) = self.start_index(letters, haystack, first) else {
            return self.has_match_by_sweeper(haystack, first);
        };
        let (len, states) = (haystack.len() - first, states as usize);
        let is_long = len > MAX_SHORT_LINE
            || (len >= FIRST_GLANCE + PermutedWalk::MIN_LEN
                && PermutedWalk::suits(Isa::detect(), &table.next));
        let end = if is_long { first + FIRST_GLANCE } else { haystack.len() };
        let (single_bytes, last_match) = (letters.single_bytes as usize, table.last_match as usize);
        let is_debug_build = are_vectors_slow();
        let (mut at, mut state) = (first, byte_or_zero(table.starts, start) as usize);
        while at < end && at < haystack.len() {
            let byte = haystack[at] as usize;
            let offset = letters.of_byte[byte] as usize * states;
            // With the column sliced off, only the load has to wait for the state. But slicing is a
            // call in a debug build.
            let (column, index) = match is_debug_build {
                true => (cells, offset + state),
                false if offset > cells.len() => break,
                false => (&cells[offset..], state),
            };
            if byte >= single_bytes || index >= column.len() {
                break;
            }
            state = column[index] as usize;
            at += 1;
            if state <= last_match {
                if state < FIRST_LOOP || state >= table.first_match as usize {
                    return state != DEAD;
                }
                if !is_debug_build {
                    break;
                }
            }
        }
        if at == haystack.len() {
            byte_or_zero(cells, letters.end as usize * states + state) as usize != DEAD
        } else if len <= MAX_SHORT_LINE || self.is_anchored {
            table.finds_match(letters, haystack, at, state)
        } else {
            self.has_match_by_search(haystack, first)
        }
    }

    /// Where the table has the state for a scan from `at`. `None` if no match can start there, or if
    /// finding that state would take decoding.
    #[inline(always)]
    fn start_index(&self, letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> Option<usize> {
        let first_start = if self.is_anchored { 0 } else { Neighbour::COUNT };
        let letter = match at.checked_sub(1) {
            None => letters.end.into(),
            Some(_) if self.is_anchored => return None,
            Some(before) => letters.of_byte
                [usize::from(*haystack.get(before).filter(|it| it.is_ascii())?)]
            .into(),
        };
        Some(first_start + letters.shown_behind(letter).index())
    }

    /// One sweep of a short line, by any automaton that is as quick as a DFA.
    #[inline(never)]
    fn has_match_by_sweeper(&self, haystack: &[u8], at: usize) -> bool {
        // A false candidate may lie inside a character.
        let at = self.letters.next_boundary(haystack, at);
        let is_quick = match self.automata {
            Automata::Tables(_) => !self.is_anchored,
            Automata::Sweepers(sweepers) => sweepers.log_sweep_cost == 0,
        };
        if !is_quick || haystack.len().checked_sub(at).is_none_or(|len| len > MAX_SHORT_LINE) {
            return self.has_match_by_search(haystack, at);
        }
        let course = Course::to_end(haystack, at, Goal::Existence);
        self.sweep(haystack, course, &mut Trail::default()).span().is_some()
    }

    #[inline(never)]
    fn has_match_by_search(&self, haystack: &[u8], at: usize) -> bool {
        self.search_once(haystack, at, Goal::Existence).span().is_some()
    }
}
