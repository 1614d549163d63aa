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

use super::layout::{Columns, Stride};
use super::stepper::keep_rolled;
use crate::table::StateId;
use crate::vector::{Isa, Scan, Simd, prefetch};

/// The codes in a piece. Only one shuffle in this many waits for the pieces before.
const PIECE_LEN: usize = 8;
/// The codes in a turn of the loop: enough pieces to keep the shuffle units busy.
const BLOCK_LEN: usize = 4 * PIECE_LEN;
/// How far ahead the input is asked for, so that it comes from memory in time.
const PREFETCH_DISTANCE: usize = 1024;

/// The state after a few `codes`, or `None` if the stride or the instruction set rules this kernel
/// out. It has no loop over blocks, which would only be one more branch.
#[inline]
pub(super) fn advance_short(
    columns: Columns<'_>,
    isa: Isa,
    state: StateId,
    codes: &[u8],
) -> Option<StateId> {
    isa.run_on(codes, Shuffle::<false>::new(columns, state)?)
}

/// [`advance_short`] for any number of codes.
#[inline]
pub(super) fn advance(
    columns: Columns<'_>,
    isa: Isa,
    state: StateId,
    codes: &[u8],
) -> Option<StateId> {
    isa.run_on(codes, Shuffle::<true>::new(columns, state)?)
}

struct Shuffle<'a, const IN_BLOCKS: bool> {
    columns: &'a [u8; 256 * 16],
    state: StateId,
}

impl<'a, const IN_BLOCKS: bool> Shuffle<'a, IN_BLOCKS> {
    /// `None` if a column is longer than a vector.
    #[inline(always)]
    fn new(columns: Columns<'a>, state: StateId) -> Option<Self> {
        if columns.stride != Stride::S16 {
            return None;
        }
        debug_assert!(columns.next.0.len() == Stride::S16.table_len());
        Some(Self { columns: columns.next.0.first_chunk()?, state })
    }

    #[inline(always)]
    fn column<S: Simd>(&self, simd: S, code: u8) -> S::Vector {
        simd.load_at(self.columns, 16 * usize::from(code))
    }
}

impl<const IN_BLOCKS: bool> Scan<'_> for Shuffle<'_, IN_BLOCKS> {
    type Output = Option<StateId>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, mut codes: &[u8]) -> Option<StateId> {
        if !S::HAS_LOOKUP {
            return None;
        }
        let simd = simd.narrow();
        // Every lane holds the current state.
        let mut state = simd.splat(self.state.0 as u8);
        if IN_BLOCKS {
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
        }
        for &code in codes {
            state = simd.lookup(self.column(simd, code), state);
            keep_rolled();
        }
        Some(StateId(simd.to_array(state)[0].into()))
    }
}
