//! The loop that probes and Teddy share: testing a few bytes at fixed offsets from each place.
//!
//! A vector that is loaded from `at + offset` has, in lane `i`, the byte at that offset from the
//! place `at + i`. So one load for each offset lines up all that a vector's worth of places need,
//! and the test works lane by lane.

use super::hits::PackedTested;
use kleene_kernels::vector::Simd;
use kleene_kernels::window::{WINDOW_LEN, WINDOW_VECTORS};

/// Every offset is below this, which is a power of two.
pub(super) const OFFSET_LIMIT: usize = 32;

/// A test of the bytes at `N` offsets from a place.
pub(super) trait OffsetTest<S: Simd, const N: usize> {
    /// The cheapest tests take two windows' worth of places between two branches, or the branch would
    /// be much of their cost.
    const IS_CHEAP: bool;

    /// Given the bytes at each offset, a vector that is not zero in the lanes whose places pass.
    fn passing(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector;

    /// One bit for each lane of what [`passing`](Self::passing) gave that is not zero.
    fn bits(simd: S, passing: S::Vector) -> u64;
}

/// The first places from `at` on that pass `test`. It stops short of the end of the haystack, where
/// a block no longer fits.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn skip_blocks<S: Simd, const N: usize, T: OffsetTest<S, N>>(
    simd: S,
    haystack: &[u8],
    at: usize,
    offsets: [u8; N],
    test: T,
) -> PackedTested {
    let vectors = WINDOW_LEN / S::LANES * if T::IS_CHEAP && S::LANES > 16 { 2 } else { 1 };
    let block_len = vectors * S::LANES;
    let offsets = bounded(offsets);
    let Some(mut rest) = haystack.get(at..) else { return PackedTested::failed_before(at) };
    // The first step is a short one, so that the loads for the first offset are aligned after it.
    let mut step = block_len - rest.as_ptr().addr().wrapping_add(offsets[0]) % S::LANES;
    // A block has room for any offset after its last place, so its loads need no bounds checks.
    while let Some(block) = rest.get(..block_len + OFFSET_LIMIT) {
        let mut passing = [simd.splat(0); WINDOW_VECTORS];
        let mut any = simd.splat(0);
        for (index, passing) in passing.iter_mut().enumerate().take(vectors) {
            let mut bytes = [simd.splat(0); N];
            for (vector, offset) in bytes.iter_mut().zip(offsets) {
                *vector = simd.load_at(block, index * S::LANES + offset);
            }
            *passing = test.passing(simd, bytes);
            any = simd.or(any, *passing);
        }
        if T::bits(simd, any) != 0 {
            let mut mask = 0;
            for (index, passing) in passing.into_iter().enumerate().take(vectors) {
                mask |= u128::from(T::bits(simd, passing)) << (index * S::LANES);
            }
            let skipped = if mask as u64 == 0 { WINDOW_LEN } else { 0 };
            let base = haystack.len() - rest.len() + skipped;
            return PackedTested::passed(base, (mask >> skipped) as u64);
        }
        rest = rest.get(step..).unwrap_or_default();
        step = block_len;
    }
    PackedTested::failed_before(haystack.len() - rest.len())
}

/// The same offsets, in a way that shows the optimiser their bound. This is a function of its own so
/// that its closure is not compiled again for each test and each instruction set.
#[inline(always)]
fn bounded<const N: usize>(offsets: [u8; N]) -> [usize; N] {
    offsets.map(|offset| {
        debug_assert!(usize::from(offset) < OFFSET_LIMIT);
        usize::from(offset) % OFFSET_LIMIT
    })
}
