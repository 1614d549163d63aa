//! Any number of states: eight walks side by side, so that their loads overlap.
//!
//! A *block* of input is cut into eight *lanes*. The state in which a lane starts is not known
//! until the lane before it has ended, so it is guessed by a *run-up*: a walk over the codes just
//! before the lane. Whenever the run-up dies, it goes on from some state that the last code can
//! lead to.
//!
//! That works because most formats have separators. In `([0-9a-f]{40}\n)*` a run-up may start with
//! the wrong count of digits, and die. But a line feed can lead to only one state, so from the next
//! one on, the run-up is in step with the real walk.
//!
//! Every guess is checked, and a lane whose guess was wrong is walked again. So a wrong guess costs
//! time, and never changes the answer.

use super::stepper::Stepper;
use crate::table::{StateId, byte_at, u16_at, unreachable_or};
use crate::vector::prefetch;

/// Enough walks to cover the wait for a load, and few enough for their states to stay in registers.
const LANES: usize = 8;

/// The length of a lane, and of the run-up to it. A longer run-up guesses better, and a longer lane
/// can afford one.
#[derive(Clone, Copy)]
struct LaneSize {
    len: usize,
    run_up: usize,
}

// Smaller blocks take what the larger ones leave. No length is a power of two, which would put all
// the lanes in one set of the cache.
const LARGE: LaneSize = LaneSize { len: 4096 + 64, run_up: 128 };
const MEDIUM: LaneSize = LaneSize { len: 496, run_up: 48 };
const SMALL: LaneSize = LaneSize { len: 120, run_up: 24 };

/// The codes in a block of the longest lanes.
pub const LARGEST_BLOCK: usize = LANES * LARGE.len;

/// With more wrong guesses than this in a block, a single walk would have been as quick.
const MAX_WRONG_GUESSES: usize = LANES - 3;

/// A state for each lane.
type LaneStates = [StateId; LANES];

/// Where a run-up goes on from once it has died.
#[derive(Clone, Copy)]
pub(super) struct Guesses<'a> {
    /// The class of each code.
    pub classes: &'a [u8; 256],
    /// For each class, as a `u16`, a live state that it can lead to.
    pub states: &'a [u8],
}

/// The state after `codes`.
#[inline(never)]
pub(super) fn advance<T: Stepper>(
    stepper: T,
    guesses: Guesses<'_>,
    state: StateId,
    codes: &[u8],
) -> StateId {
    let mut walk = Interleaved { stepper, guesses, state, codes, is_guessing: true };
    walk.consume_blocks(LARGE, walk_lanes::<T, { LARGE.len }>);
    if walk.is_guessing {
        walk.consume_blocks(MEDIUM, walk_lanes::<T, { MEDIUM.len }>);
    }
    if walk.is_guessing {
        walk.consume_blocks(SMALL, walk_lanes::<T, { SMALL.len }>);
    }
    stepper.walk(walk.state, walk.codes.iter().copied())
}

/// A walk in progress.
struct Interleaved<'a, T> {
    stepper: T,
    guesses: Guesses<'a>,
    /// The true state before `codes`.
    state: StateId,
    /// What is left of the input.
    codes: &'a [u8],
    /// Whether guessing is still worth its cost.
    is_guessing: bool,
}

impl<T: Stepper> Interleaved<'_, T> {
    /// Consumes blocks of one size until none is left or guessing stops paying. `walk_lanes` comes
    /// as a pointer so that the three sizes share this code.
    #[inline(never)]
    fn consume_blocks(
        &mut self,
        size: LaneSize,
        walk_lanes: fn(T, LaneStates, &[u8]) -> LaneStates,
    ) {
        while let Some((block, rest)) = self.codes.split_at_checked(LANES * size.len) {
            let starts = self.guess_starts(block, size);
            let ends = walk_lanes(self.stepper, starts, block);
            // `max` shows the optimiser that `chunks` cannot panic.
            let lanes = block.chunks(size.len.max(1));
            let mut wrong_guesses = 0;
            for ((start, end), lane) in starts.into_iter().zip(ends).zip(lanes) {
                if self.state == start {
                    self.state = end;
                } else if !self.state.is_dead() {
                    self.state = self.stepper.walk(self.state, lane.iter().copied());
                    wrong_guesses += 1;
                }
            }
            self.codes = rest;
            if self.state.is_dead() || wrong_guesses > MAX_WRONG_GUESSES {
                self.is_guessing = false;
                return;
            }
        }
    }

    /// The state in which each lane is likely to start. That of the first is known.
    fn guess_starts(&self, block: &[u8], size: LaneSize) -> LaneStates {
        let stepper = self.stepper;
        let mut states = [self.state; LANES];
        for at in size.len - size.run_up..size.len {
            for (lane_before, state) in states[1..].iter_mut().enumerate() {
                let code = byte_at(block, lane_before * size.len + at);
                *state = stepper.leave(stepper.step(stepper.enter(*state), code));
                if state.is_dead() {
                    let class = self.guesses.classes[usize::from(code)];
                    *state = StateId(u16_at(self.guesses.states, class.into()).into());
                }
            }
        }
        states
    }
}

/// The state at the end of each lane. It is not inlined, so that the eight states get the
/// registers.
#[inline(never)]
fn walk_lanes<T: Stepper, const LEN: usize>(
    stepper: T,
    starts: LaneStates,
    block: &[u8],
) -> LaneStates {
    let Some(block) = block.get(..LANES * LEN) else { return unreachable_or(starts) };
    let mut states = starts.map(|state| stepper.enter(state));
    for at in 0..LEN {
        // This asks for the next block. The processor does not foresee eight short streams itself.
        prefetch(block, LANES * (LEN + at));
        for (lane, state) in states.iter_mut().enumerate() {
            *state = stepper.step(*state, block[lane * LEN + at]);
        }
    }
    states.map(|state| stepper.leave(state))
}
