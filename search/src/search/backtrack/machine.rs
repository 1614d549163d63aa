//! Making an attempt: trying paths through the program, within its allowance.

use super::path::{Frame, ProgramPath};
use super::program::{Backtracker, StoredOp, StoredSet};
use super::visited::Visited;
use crate::search::attempt::{Attempt, Goal, Outcome};
use crate::search::position::MaybePosition;
use kleene_kernels::vector::{Isa, Portable, Scan, Simd, are_vectors_slow};

/// Memory is cleared for each attempt, so the first try has a small stack and remembers no visits. The
/// numbers of frames are powers of two.
const FEW_FRAMES: usize = 8;
const MANY_FRAMES: usize = 128;
const VISITED_WORDS: usize = 256;

/// The allowance of the first try, if the program's is no smaller.
const FIRST_ALLOWANCE: u16 = 2;

/// An attempt has so many allowances before it has got anywhere, and one more for so many bytes.
const HEAD_START: usize = 40;
const BYTES_PER_ALLOWANCE: usize = 2;

/// An operation takes about as long as so many steps of a DFA.
const STEPS_PER_OPERATION: usize = 2;

/// Where any match will do, an automaton stops at the first end of one, but a run is read to its end. So
/// such an attempt is shown only so many bytes, and gives up if it comes near the last of them.
const EXISTENCE_HORIZON: usize = 1024;
/// An operation looks no further than this past the place where it leaves its path.
const LOOK_AHEAD: usize = StoredOp::LONG;

impl Backtracker<'_> {
    /// Looks for a match that starts at `start`.
    #[inline(always)]
    pub fn attempt(&self, isa: Isa, haystack: &[u8], start: usize, goal: Goal) -> Attempt {
        match goal {
            // The first path that matches need not be the shortest.
            Goal::EarliestEnd => Attempt::new(Outcome::Unknown, 0),
            _ => self.run(isa, haystack, start, goal, &mut []),
        }
    }

    /// Looks for a match that starts at `start`, and for its label and its tags. As many as fit go into
    /// `slots`. Unless it matches, what those then hold means nothing.
    #[inline(always)]
    pub fn capture(
        &self,
        isa: Isa,
        haystack: &[u8],
        start: usize,
        slots: &mut [MaybePosition],
    ) -> Outcome {
        if self.has_optional_tags {
            slots.fill(MaybePosition::NONE);
        }
        self.run(isa, haystack, start, Goal::Span, slots).outcome()
    }

    /// Whether the next byte allows a match to start at `start`.
    #[inline(always)]
    pub fn may_start(&self, haystack: &[u8], start: usize) -> bool {
        StoredSet::at(self.code, self.ops_len as usize).has_next(haystack, start)
    }

    #[inline(always)]
    fn run(
        &self,
        isa: Isa,
        mut haystack: &[u8],
        start: usize,
        goal: Goal,
        slots: &mut [MaybePosition],
    ) -> Attempt {
        if !self.may_start(haystack, start) {
            return Attempt::new(Outcome::NoMatch, 0);
        }
        let mut ops_len = self.ops_len;
        let mut horizon = MaybePosition::NONE;
        if matches!(goal, Goal::Existence) {
            ops_len = self.deciding_len;
            if let Some(shown) = haystack.get(..start + EXISTENCE_HORIZON) {
                // A DFA, which is what stands behind a small allowance, does better here.
                if self.allowance <= FIRST_ALLOWANCE {
                    return Attempt::new(Outcome::Unknown, 0);
                }
                haystack = shown;
                horizon = MaybePosition::some(shown.len() - LOOK_AHEAD);
            }
        }
        let frames = &mut [Frame::default(); FEW_FRAMES];
        let allowance = self.allowance.min(FIRST_ALLOWANCE);
        let mut job = Job {
            program: self,
            ops_len,
            allowance,
            start,
            horizon,
            slots,
            frames,
            visited: &mut [],
        };
        let attempt = job.run(isa, haystack);
        match attempt.outcome() {
            Outcome::Unknown => job.run_again(isa, haystack, attempt),
            _ => attempt,
        }
    }
}

/// The arguments of an attempt.
struct Job<'a> {
    program: &'a Backtracker<'a>,
    ops_len: u32,
    allowance: u16,
    start: usize,
    /// It gives up if a path gets as far as this.
    horizon: MaybePosition,
    slots: &'a mut [MaybePosition],
    frames: &'a mut [Frame],
    visited: &'a mut [u64],
}

impl Job<'_> {
    #[inline(always)]
    fn run(&mut self, isa: Isa, haystack: &[u8]) -> Attempt {
        if are_vectors_slow() {
            Scan::run(self, Portable, haystack)
        } else {
            isa.run_on(haystack, self)
        }
    }

    /// The second try, with more memory. It is not worth that if a DFA can take over.
    #[inline(never)]
    fn run_again(&mut self, isa: Isa, haystack: &[u8], first_try: Attempt) -> Attempt {
        let allowance = self.program.allowance;
        if allowance <= FIRST_ALLOWANCE {
            return first_try;
        }
        self.slots.fill(MaybePosition::NONE);
        let frames = &mut [Frame::default(); MANY_FRAMES];
        let visited = &mut [0; VISITED_WORDS];
        Job { allowance, slots: self.slots, frames, visited, ..*self }
            .run(isa, haystack)
            .after(first_try)
    }
}

impl Scan<'_> for &mut Job<'_> {
    type Output = Attempt;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8]) -> Attempt {
        let program = self.program;
        let visited = Visited::new(self.visited, self.start, self.ops_len as usize);
        let mut path =
            ProgramPath::new(simd, program, haystack, self.start, self.slots, self.frames, visited);
        let mut furthest = self.start;
        let outcome = loop {
            let is_match = path.follow(self.ops_len as usize);
            if self.horizon.is_reached_at(path.at) {
                break Outcome::Unknown;
            }
            if is_match {
                break Outcome::Match(path.at);
            }
            furthest = furthest.max(path.at);
            let steps = HEAD_START + (furthest - self.start) / BYTES_PER_ALLOWANCE;
            if path.work > steps.saturating_mul(self.allowance.into()) {
                break Outcome::Unknown;
            }
            if !path.backtrack() {
                break if path.has_lost_frames() { Outcome::Unknown } else { Outcome::NoMatch };
            }
        };
        Attempt::new(outcome, path.work * STEPS_PER_OPERATION + path.slow_bytes)
    }
}
