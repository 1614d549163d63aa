//! Up to 16 states: one byte shuffle takes a step from every state at once.
//!
//! The column of a code is a function from states to states, and fits in a vector. A shuffle looks
//! each lane of one vector up in another, so it composes two such functions:
//!
//! ```text
//! state                   0 1 2 3
//! column of a             0 2 2 0
//! column of b             0 0 3 1
//! a, and then b           0 3 3 0    lookup(column of b, column of a)
//! ```
//!
//! The function of a piece of input can be found without knowing the state in which the piece
//! starts. So the processor works on several pieces side by side.

use super::layout::{Aligned, COLUMN_LEN};
use super::stepper::keep_rolled;
use crate::table::{StateId, unreachable_or};
use crate::vector::{Scan, Simd, prefetch};

/// The codes in a piece. Only one shuffle in this many waits for the pieces before.
const PIECE_LEN: usize = 8;
/// The codes in a turn of the loop: enough pieces to keep the shuffle units busy.
const BLOCK_LEN: usize = 4 * PIECE_LEN;
/// How far ahead the input is asked for, so that it comes from memory in time.
const PREFETCH_DISTANCE: usize = 1024;

/// Finds the state after a few codes, from the columns of the classes. It has no loop over blocks,
/// which would only be one more branch. It gives `None` if the instruction set has no lookup.
pub(super) struct ShortShuffle<'a> {
    pub classes: &'a [u8; 256],
    pub columns: &'a [[u8; COLUMN_LEN]],
    pub state: StateId,
}

impl Scan<'_> for ShortShuffle<'_> {
    type Output = Option<StateId>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, codes: &[u8]) -> Option<StateId> {
        if !S::HAS_LOOKUP {
            return None;
        }
        let simd = simd.narrow();
        // Every lane holds the current state.
        let mut state = simd.splat(self.state.0 as u8);
        for &code in codes {
            let class = self.classes[usize::from(code)];
            let Some(column) = self.columns.get(usize::from(class)) else {
                return unreachable_or(None);
            };
            state = simd.lookup(simd.load(column), state);
            keep_rolled();
        }
        Some(StateId(simd.to_array(state)[0].into()))
    }
}

/// The same for any number of codes, from the column of each code.
pub(super) struct Shuffle<'a> {
    pub columns: &'a Aligned<[[u8; COLUMN_LEN]; 256]>,
    pub state: StateId,
}

impl Shuffle<'_> {
    #[inline(always)]
    fn column<S: Simd>(&self, simd: S, code: u8) -> S::Vector {
        simd.load(&self.columns.0[usize::from(code)])
    }
}

impl Scan<'_> for Shuffle<'_> {
    type Output = Option<StateId>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, mut codes: &[u8]) -> Option<StateId> {
        if !S::HAS_LOOKUP {
            return None;
        }
        let simd = simd.narrow();
        let mut state = simd.splat(self.state.0 as u8);
        while let Some((block, rest)) = codes.split_first_chunk::<BLOCK_LEN>() {
            prefetch(codes, PREFETCH_DISTANCE);
            for piece in block.chunks_exact(PIECE_LEN) {
                let mut function = self.column(simd, piece[0]);
                for &code in &piece[1..] {
                    function = simd.lookup(self.column(simd, code), function);
                }
                state = simd.lookup(function, state);
            }
            codes = rest;
        }
        for &code in codes {
            state = simd.lookup(self.column(simd, code), state);
            keep_rolled();
        }
        Some(StateId(simd.to_array(state)[0].into()))
    }
}
