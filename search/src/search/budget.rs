//! Keeping a search linear, however its attempts fail.
//!
//! A haystack can be full of false candidates, each of which costs a long attempt. So the search
//! compares the work of its attempts with what a sweep would have taken to get as far. When they
//! fall behind, the sweep takes over for a while, and for twice as long the next time.

use super::attempt::{LabelledSpan, RunEnd, Swept};
use super::letters::LetterMap;
use super::prefilter::Starts;

/// The unit of work is a step of a DFA.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AttemptBudget {
    /// The work that a sweep takes for a byte, as a power of two.
    pub log_sweep_cost: u8,
    /// The position that a sweep would have reached in the time spent so far.
    break_even: usize,
    /// The bytes by which attempts may fall behind, so that a few early failures do not stop them.
    allowance: usize,
    /// The number of bytes for which the sweep will next take over.
    pause: usize,
    /// How many more times the count may start again.
    resets_left: u8,
}

impl AttemptBudget {
    /// The cost of getting a candidate and starting an attempt on it.
    const CANDIDATE_COST: usize = 8;
    const ALLOWANCE: usize = 64;
    /// The longest pause. A haystack may change its character, so attempts get another chance.
    const MAX_PAUSE: usize = 1 << 14;
    /// A finder has three probes to replace, and a second stage to turn on.
    const MAX_RESETS: u8 = 4;
    /// Where attempts are long, many of an NFA's threads are alive, and a byte takes about 64 steps.
    pub const MAX_LOG_SWEEP_COST: u8 = 6;

    /// For a search from `at` that has a prefilter.
    #[inline(always)]
    pub fn new(at: usize, log_sweep_cost: u8) -> Self {
        Self {
            log_sweep_cost,
            break_even: at,
            allowance: Self::ALLOWANCE,
            pause: Self::ALLOWANCE,
            resets_left: Self::MAX_RESETS,
        }
    }

    /// For a search that has none. A match often starts at once or after one separator, and an attempt
    /// saves a backward scan. Beyond those two, attempts are better only than a slow sweep.
    #[inline(always)]
    pub fn without_prefilter(at: usize, log_sweep_cost: u8) -> Self {
        let budget = Self::new(at, log_sweep_cost);
        match log_sweep_cost {
            0 => Self { allowance: Self::CANDIDATE_COST, pause: Self::MAX_PAUSE / 4, ..budget },
            _ => budget,
        }
    }

    #[inline(always)]
    pub fn with_allowance(self, allowance: usize) -> Self {
        Self { allowance, ..self }
    }

    /// Makes an `attempt` at each of the `starts` in turn. It stops early if they fall behind, if an
    /// attempt gives `None`, or after the first unless `tries_each`. A result of `Idle` says how far
    /// it got.
    #[inline(always)]
    pub fn try_starts(
        &mut self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        starts: Starts,
        tries_each: bool,
        mut attempt: impl FnMut(usize) -> Option<RunEnd>,
    ) -> Swept<LabelledSpan> {
        let mut start = starts.first;
        while let Some(RunEnd { swept, read_to, extra_work }) = attempt(start) {
            let Swept::Idle(next) = swept else { return swept };
            self.spend(read_to.saturating_sub(start).saturating_add(extra_work));
            let next = if starts.is_first_enough { next.max(starts.last + 1) } else { next };
            start = letters.next_boundary(haystack, next);
            if start > starts.last || !tries_each || !self.is_keeping_up_at(start) {
                break;
            }
        }
        Swept::Idle(start)
    }

    /// Records a candidate that was false, and the work that it took.
    #[inline(always)]
    pub fn spend(&mut self, work: usize) {
        let bytes = work.saturating_add(Self::CANDIDATE_COST) >> (self.log_sweep_cost % 8);
        self.break_even = self.break_even.saturating_add(bytes);
    }

    #[inline(always)]
    pub fn note_stepping_back(&mut self, bytes: usize) {
        self.break_even = self.break_even.saturating_add(bytes >> (self.log_sweep_cost % 8));
    }

    /// Records a sweep from `first`. What it has read past `paid_to` counts against the attempts, since
    /// that may be read again.
    #[inline(always)]
    pub fn note_sweep(&mut self, first: usize, paid_to: usize, end: &RunEnd) {
        self.break_even = self.break_even.saturating_add(end.read_to.saturating_sub(paid_to));
        self.log_sweep_cost = match end.extra_work {
            0 => 0,
            extra => {
                let per_byte = extra / end.read_to.saturating_sub(first).max(1);
                (per_byte.checked_ilog2().unwrap_or(0) as u8).min(Self::MAX_LOG_SWEEP_COST)
            }
        };
    }

    /// Whether the attempts have reached `at` about as soon as a sweep would have.
    #[inline(always)]
    pub fn is_keeping_up_at(&self, at: usize) -> bool {
        self.break_even.saturating_sub(self.allowance) <= at
    }

    /// Starts the count again at `at`, for a finder that has changed. That works only a few times.
    #[inline(always)]
    pub fn reset(&mut self, at: usize) {
        if self.resets_left > 0 {
            self.resets_left -= 1;
            self.break_even = at;
        }
    }

    /// The position up to which a sweep from `at` is to go on. It is at least as far as the attempts are behind, so that the work
    /// of all the attempts stays in proportion to the haystack.
    #[inline(always)]
    pub fn pause_from(&mut self, at: usize) -> usize {
        self.break_even = self.break_even.max(at).saturating_add(self.pause);
        self.pause = (2 * self.pause).min(Self::MAX_PAUSE);
        self.break_even
    }
}
