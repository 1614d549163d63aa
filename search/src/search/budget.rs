//! Keeping a search linear, however its attempts fail.
//!
//! A haystack can be full of false candidates, each of which costs a long attempt. So the search
//! compares the work of its attempts with what a sweep would have taken to get as far. When they
//! fall behind, the sweep takes over for a while, and for twice as long the next time.

/// The unit of work is a step of a DFA.
pub(crate) struct AttemptBudget {
    /// The work that a sweep takes for a byte, as a power of two.
    log_sweep_cost: u32,
    /// The position that a sweep would have reached in the time spent so far.
    break_even: usize,
    /// The number of bytes for which the sweep will next take over.
    pause: usize,
    /// How many more times the count may start again.
    resets_left: u8,
}

impl AttemptBudget {
    /// The cost of getting a candidate and starting an attempt on it.
    const CANDIDATE_COST: usize = 8;
    /// The bytes by which attempts may fall behind, so that a few early failures do not stop them.
    const ALLOWANCE: usize = 64;
    /// The longest pause. A haystack may change its character, so attempts get another chance.
    const MAX_PAUSE: usize = 1 << 14;
    /// A finder has three probes to replace, and a second stage to turn on.
    const MAX_RESETS: u8 = 4;

    /// For a search that sweeps with a DFA.
    #[inline(always)]
    pub fn against_dfa(at: usize) -> Self {
        Self {
            log_sweep_cost: 0,
            break_even: at,
            pause: Self::ALLOWANCE,
            resets_left: Self::MAX_RESETS,
        }
    }

    /// For a search that sweeps with the NFA. Where attempts are long, many of its threads are alive,
    /// and a byte takes about 64 steps.
    #[inline(always)]
    pub fn against_nfa(at: usize) -> Self {
        Self { log_sweep_cost: 6, ..Self::against_dfa(at) }
    }

    /// Records an attempt that failed.
    #[inline(always)]
    pub fn spend(&mut self, work: usize) {
        let bytes = work.saturating_add(Self::CANDIDATE_COST) >> self.log_sweep_cost;
        self.break_even = self.break_even.saturating_add(bytes);
    }

    /// Whether the attempts have reached `at` about as soon as a sweep would have.
    #[inline(always)]
    pub fn is_keeping_up_at(&self, at: usize) -> bool {
        self.break_even.saturating_sub(Self::ALLOWANCE) <= at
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
