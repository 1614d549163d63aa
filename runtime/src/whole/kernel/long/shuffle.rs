//! Up to 16 states: one byte shuffle takes a step from every state at once.
//!
//! A vector holds where each state has got to, which is a function from states to states. So the
//! input can be cut anywhere: its pieces are walked side by side, and their functions composed.

use super::walk::keep_rolled;
use super::{Columns, Stride};
use crate::table::StateId;
use crate::vector::{Isa, Scan, Simd, prefetch};

/// The state after `codes`, or `None` if this kernel does not apply. Only a `LONG` input is cut.
#[inline]
pub fn advance<const LONG: bool>(
    columns: Columns<'_>,
    isa: Isa,
    state: StateId,
    codes: &[u8],
) -> Option<StateId> {
    let next = columns.next.0.first_chunk().filter(|_| columns.stride == Stride::S16)?;
    isa.run_on(codes, Shuffle::<LONG> { next, state })
}

struct Shuffle<'a, const LONG: bool> {
    next: &'a [u8; 4096],
    state: StateId,
}

impl<const LONG: bool> Scan<'_> for Shuffle<'_, LONG> {
    type Output = Option<StateId>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, mut codes: &[u8]) -> Option<StateId> {
        if !S::HAS_LOOKUP {
            return None;
        }
        let simd = simd.narrow();
        let mut states = simd.splat(self.state.0 as u8);
        while let (true, Some((block, rest))) = (LONG, codes.split_first_chunk::<32>()) {
            prefetch(codes, 1024);
            // Only the last shuffle of a piece waits for the pieces before it.
            for piece in block.chunks_exact(8) {
                let mut function = self.column(simd, piece[0]);
                for &code in &piece[1..] {
                    function = simd.lookup(self.column(simd, code), function);
                }
                states = simd.lookup(function, states);
            }
            codes = rest;
        }
        for &code in codes {
            states = simd.lookup(self.column(simd, code), states);
            keep_rolled();
        }
        Some(StateId(simd.to_array(states)[0].into()))
    }
}

impl<const LONG: bool> Shuffle<'_, LONG> {
    #[inline(always)]
    fn column<S: Simd>(&self, simd: S, code: u8) -> S::Vector {
        simd.load_at(self.next, 16 * usize::from(code))
    }
}
