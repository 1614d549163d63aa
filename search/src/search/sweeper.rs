//! What every automaton can do for a search, and the searcher that only asks it once.

use core::panic::RefUnwindSafe;

use super::attempt::{Course, Goal, RunEnd};
use super::searcher::{Found, Pending, Searcher};
use super::trail::Trail;

/// A state of the lazy DFA has room for so many bits.
pub const MAX_MATCHING_PATTERNS: usize = 26;

pub trait Sweeper: Sync + RefUnwindSafe {
    /// The leftmost-first match among those that start in the course. If there is none, the result may
    /// be the first match that starts later.
    fn sweep(&self, haystack: &[u8], course: Course, trail: &mut Trail) -> RunEnd;

    /// A bit for each pattern that matches from `at` on, if it can tell. There must be no more than
    /// [`MAX_MATCHING_PATTERNS`].
    fn matching_patterns(&self, _haystack: &[u8], _at: usize) -> Option<u32> {
        None
    }
}

/// The automata of a pattern.
#[derive(Clone, Copy)]
pub struct Sweepers<'a> {
    /// One that is only given one start at a time. Without it, `sweeps` makes the attempts too.
    pub attempts: Option<&'a dyn Sweeper>,
    pub sweeps: &'a dyn Sweeper,
    /// The steps of a DFA that `sweeps` is expected to take for a byte, as a power of two.
    pub log_sweep_cost: u8,
}

impl Sweepers<'_> {
    /// Makes the attempt at the first start of `course`. If that takes a sweep anyway, it covers the
    /// others too.
    #[inline(always)]
    pub(crate) fn attempt(&self, haystack: &[u8], course: Course, trail: &mut Trail) -> RunEnd {
        match self.attempts {
            Some(attempts) => {
                attempts.sweep(haystack, Course { last: course.first, ..course }, trail)
            }
            None => self.sweeps.sweep(haystack, course, trail),
        }
    }
}

/// A search that is one sweep.
#[derive(Clone, Copy, Debug)]
pub struct SweepSearch<S>(pub S);

impl<S: Sweeper> SweepSearch<S> {
    #[inline(always)]
    fn search(&self, haystack: &[u8], at: usize, goal: Goal, trail: &mut Trail) -> Found {
        if at > haystack.len() {
            return Found::NONE;
        }
        self.0.sweep(haystack, Course::to_end(haystack, at, goal), trail).span().into()
    }
}

impl<S: Sweeper> Searcher for SweepSearch<S> {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Found {
        let trail = match pending {
            Some(pending) => &mut pending.trail,
            None => &mut Trail::default(),
        };
        self.search(haystack, at, Goal::Span, trail)
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.search(haystack, at, Goal::EarliestEnd, &mut Trail::default()).span()?.end)
    }

    fn earliest_start(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.find(haystack, at, None).span()?.start)
    }
}
