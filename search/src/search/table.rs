//! A DFA for searching, and the scan backwards over it. `forward.rs` has the others.
//!
//! A match is signalled one letter late: by the state that the letter *after* it leads to. An
//! assertion at the end of the match, such as `\b`, has then seen that letter.

use super::attempt::Goal;
use super::letters::LetterMap;
use super::position::MaybePosition;
use kleene_runtime::Target;
use kleene_runtime::table::{Transitions, Width, unreachable_or};

/// A DFA whose states are sorted, so that one comparison finds all that need attention.
///
/// | States | Meaning |
/// |---|---|
/// | 0 | dead: no match can follow |
/// | 1 | final: a match that cannot be extended |
/// | up to `last_loop` | few bytes leave them, so a scan can skip |
/// | `first_match` to `last_match` | the other matches, of which the first may be such loops too |
/// | up to `last_idle` | idle: no match is under way, so a prefilter can take over |
/// | the rest | nothing to do but the next step |
#[derive(Clone, Copy, Debug)]
pub struct SearchTable<'a> {
    pub next: Transitions<'a>,
    /// The state in which a scan starts, for each [`Neighbour`](super::Neighbour) that it may have
    /// behind it. Those of an anchored scan come first. They have the width of the cells of `next`.
    pub starts: &'a [u8],
    pub last_loop: u32,
    pub first_match: u32,
    pub last_match: u32,
    pub last_idle: u32,
    /// The [`Exits`](kleene_kernels::run::Exits) of each looping state.
    pub exits: &'a [u8],
}

pub const DEAD: usize = 0;
pub const FINAL: usize = 1;
pub(super) const FIRST_LOOP: usize = 2;

impl SearchTable<'_> {
    /// The smallest start, from `floor` on, of a match that ends at `at`. Unless the goal is its span,
    /// the scan may stop at a larger one.
    #[inline(never)]
    pub(super) fn backward(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        floor: usize,
        at: usize,
        goal: Goal,
    ) -> Option<usize> {
        match self.narrow() {
            Some(narrow) => narrow.scan_backward(letters, haystack, floor, at, goal),
            None => self.scan_backward(letters, haystack, floor, at, goal),
        }
    }

    #[inline(always)]
    fn scan_backward(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        floor: usize,
        mut at: usize,
        goal: Goal,
    ) -> Option<usize> {
        let mut state = self.start(letters.ahead(haystack, at).index());
        let mut start = MaybePosition::NONE;
        let last_stop = if matches!(goal, Goal::Span) { FINAL } else { self.last_match as usize };
        while state > last_stop && at >= floor {
            let (letter, len) = letters.before(haystack, at);
            state = self.step(state, letter);
            // A backward DFA has no loops to skip, so all its matches come first.
            start.set_if(state.wrapping_sub(FINAL) < self.last_match as usize, at);
            if len == 0 {
                break;
            }
            at -= len;
        }
        start.get()
    }

    /// This table with its [`Transitions::narrow`].
    #[inline(always)]
    pub(super) fn narrow(&self) -> Option<Self> {
        Some(Self { next: self.next.narrow()?, ..*self })
    }

    /// The same for cells of two bytes, which a long list of words has.
    #[inline(always)]
    pub(super) fn wide(&self) -> Option<Self> {
        let next = Transitions { width: Width::Two, ..self.next };
        (Target::IS_HOSTED && self.next.width == Width::Two).then_some(Self { next, ..*self })
    }

    #[inline(always)]
    pub fn step(&self, state: usize, letter: usize) -> usize {
        // The column is sliced off first, so that only the load has to wait for the state.
        let Transitions { states, width, cells } = self.next;
        match cells.split_at_checked(letter.wrapping_mul(states as usize * width as usize)) {
            Some((_, column)) => width.read(column, state) as usize,
            None => unreachable_or(DEAD),
        }
    }

    /// Two steps on one letter. They share their bounds check, or the optimiser would put a branch around
    /// the one that is not always needed.
    #[inline(always)]
    pub(super) fn step_both(&self, [a, b]: [usize; 2], letter: usize) -> Option<[usize; 2]> {
        let Transitions { states, width, cells } = self.next;
        let column = cells.get(letter.wrapping_mul(states as usize * width as usize)..)?;
        match width {
            Width::One => Some([*column.get(a)?, *column.get(b)?].map(usize::from)),
            _ => Some([width.read(column, a) as usize, width.read(column, b) as usize]),
        }
    }

    #[inline(always)]
    pub fn start(&self, index: usize) -> usize {
        self.next.width.read(self.starts, index) as usize
    }

    #[inline(always)]
    pub fn is_match(&self, state: usize) -> bool {
        (state == FINAL)
            | ((state >= self.first_match as usize) & (state <= self.last_match as usize))
    }
}
