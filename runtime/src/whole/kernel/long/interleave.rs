//! Any number of states: eight walks side by side, so that their loads overlap.
//!
//! A lane's first state is not known until the lane before it ends, so it is guessed. The guess is
//! a walk over the bytes just before the lane which, whenever it dies, goes on from a state that the
//! last byte can lead to. A separator puts such a walk in step with the real one. Every guess is
//! checked, and a lane whose guess was wrong is walked again: a guess costs time, never an answer.

use super::walk::Stepper;
use crate::table::{StateId, byte_at, u16_at};
use crate::vector::prefetch;

const LANES: usize = 8;
/// Not a power of two, which would map all lanes to one set of the cache.
const LONGEST_LANE: usize = 4096 + 64;
pub const LARGEST_BLOCK: usize = LANES * LONGEST_LANE;

type Lanes = [StateId; LANES];

/// The state after `codes`.
#[inline(never)]
pub fn advance<T: Stepper>(stepper: T, guesses: &[u8], state: StateId, codes: &[u8]) -> StateId {
    let mut walk = Interleaved { stepper, guesses, state, codes };
    let _ = !guesses.is_empty()
        && walk.blocks(LONGEST_LANE, 128, walk_lanes::<T, LONGEST_LANE>)
        && walk.blocks(496, 48, walk_lanes::<T, 496>)
        && walk.blocks(120, 24, walk_lanes::<T, 120>);
    stepper.walk(walk.state, walk.codes.iter().copied())
}

struct Interleaved<'a, T> {
    stepper: T,
    guesses: &'a [u8],
    state: StateId,
    codes: &'a [u8],
}

impl<T: Stepper> Interleaved<'_, T> {
    /// Consumes blocks with lanes of `len` bytes. Returns whether guessing is worth going on with.
    #[inline(never)]
    fn blocks(
        &mut self,
        len: usize,
        run_up: usize,
        walk_lanes: fn(T, Lanes, &[u8]) -> Lanes,
    ) -> bool {
        while let Some((block, rest)) = self.codes.split_at_checked(LANES * len) {
            let starts = self.guess(block, len, run_up);
            let ends = walk_lanes(self.stepper, starts, block);
            let mut wrong = 0;
            for ((start, end), lane) in starts.into_iter().zip(ends).zip(block.chunks(len.max(1))) {
                if self.state == start {
                    self.state = end;
                } else if !self.state.is_dead() {
                    self.state = self.stepper.walk(self.state, lane.iter().copied());
                    wrong += 1;
                }
            }
            self.codes = rest;
            if self.state.is_dead() || wrong > LANES - 3 {
                return false;
            }
        }
        true
    }

    fn guess(&self, block: &[u8], len: usize, run_up: usize) -> Lanes {
        let mut states = [self.state; LANES];
        for at in len - run_up..len {
            for (lane, state) in states[1..].iter_mut().enumerate() {
                let code = byte_at(block, lane * len + at);
                *state = self.stepper.leave(self.stepper.step(self.stepper.enter(*state), code));
                if state.is_dead() {
                    *state = StateId(u16_at(self.guesses, code.into()).into());
                }
            }
        }
        states
    }
}

/// A function of its own, so that the eight states get registers.
#[inline(never)]
fn walk_lanes<T: Stepper, const LEN: usize>(stepper: T, starts: Lanes, block: &[u8]) -> Lanes {
    let Some(block) = block.get(..LANES * LEN) else { return starts };
    let mut states = starts.map(|state| stepper.enter(state));
    for at in 0..LEN {
        // The next block: eight short streams are more than the hardware foresees.
        prefetch(block, LANES * (LEN + at));
        for (lane, state) in states.iter_mut().enumerate() {
            *state = stepper.step(*state, block[lane * LEN + at]);
        }
    }
    states.map(|state| stepper.leave(state))
}
