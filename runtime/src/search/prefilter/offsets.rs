//! The loop that probes and Teddy share: testing a few bytes at fixed offsets from each place.
//!
//! A vector that is loaded from `at + offset` has, in lane `i`, the byte at that offset from the
//! place `at + i`. So one load for each offset lines up all that a vector's worth of places need,
//! and the test works lane by lane.

use super::window::{WINDOW_LEN, WINDOW_VECTORS};
use crate::vector::Simd;

/// Every offset is below this, which is a power of two.
pub(super) const OFFSET_LIMIT: usize = 32;

/// The most vectors in a block. With 32 lanes each, their hits fill a `u128`.
pub(super) const MAX_BLOCK_VECTORS: usize = 4;

/// A test of the bytes at `N` offsets from a place.
pub(super) trait OffsetTest<S: Simd, const N: usize> {
    /// The vectors of places that are tested between two branches.
    const BLOCK_VECTORS: usize;

    /// Given the bytes at each offset, a comparison that holds in the lanes whose places pass.
    fn hits(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector;

    /// One bit for each place that passes, in an input that fits in one window. The bit of a place
    /// with an offset past the end of the input may have either value.
    fn hits_in_window(
        &self,
        simd: S,
        window: [S::Vector; WINDOW_VECTORS],
        offsets: [usize; N],
    ) -> u64;
}

/// The first place that passes `test`, among those whose offsets all lie inside `input`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn first_hit<S: Simd, const N: usize, T: OffsetTest<S, N>>(
    simd: S,
    input: &[u8],
    offsets: [u8; N],
    test: T,
) -> Option<usize> {
    let offsets = bounded(offsets);
    let last_offset = offsets.into_iter().fold(0, usize::max);
    let places = input.len().checked_sub(last_offset)?;
    if input.len() <= WINDOW_LEN {
        let hits = test.hits_in_window(simd, simd.load_window(input), offsets);
        let first = hits.trailing_zeros() as usize;
        return (first < places).then_some(first);
    }
    debug_assert!(places >= S::LANES, "a window is longer than a vector and an offset");

    // The first vector is tested on its own, so that the loads for the first offset can be aligned
    // from then on.
    let hits = simd.bitmask(test.hits(simd, load_at_offsets(simd, input, 0, offsets)));
    if hits != 0 {
        return Some(hits.trailing_zeros() as usize);
    }
    let misalignment = (input.as_ptr() as usize).wrapping_add(offsets[0]) % S::LANES;
    let mut rest = input.get(S::LANES - misalignment..)?;

    // A block has room for any offset after its last place, so its loads need no bounds checks.
    let block_places = T::BLOCK_VECTORS * S::LANES;
    while let Some(block) = rest.get(..block_places + OFFSET_LIMIT) {
        if let Some(place) = first_hit_in_block(simd, block, offsets, &test) {
            return Some(input.len() - rest.len() + place);
        }
        rest = &rest[block_places..];
    }

    let mut at = input.len() - rest.len();
    while at < places {
        // To stay inside the input, the last vector goes back over places that have failed already.
        at = at.min(places.checked_sub(S::LANES)?);
        let hits = simd.bitmask(test.hits(simd, load_at_offsets(simd, input, at, offsets)));
        if hits != 0 {
            return Some(at + hits.trailing_zeros() as usize);
        }
        at += S::LANES;
    }
    None
}

/// Most blocks have no hit, and cost only one branch.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_hit_in_block<S: Simd, const N: usize, T: OffsetTest<S, N>>(
    simd: S,
    block: &[u8],
    offsets: [usize; N],
    test: &T,
) -> Option<usize> {
    let mut hits = [simd.splat(0); MAX_BLOCK_VECTORS];
    let mut any = simd.splat(0);
    for (index, hits) in hits.iter_mut().enumerate().take(T::BLOCK_VECTORS) {
        *hits = test.hits(simd, load_at_offsets(simd, block, index * S::LANES, offsets));
        any = simd.or(any, *hits);
    }
    if !simd.any(any) {
        return None;
    }
    let mut places = 0;
    for (index, hits) in hits.into_iter().enumerate().take(T::BLOCK_VECTORS) {
        places |= u128::from(simd.bitmask(hits)) << (index * S::LANES);
    }
    Some(places.trailing_zeros() as usize)
}

/// For each offset, the bytes at that offset from the places that start at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn load_at_offsets<S: Simd, const N: usize>(
    simd: S,
    input: &[u8],
    at: usize,
    offsets: [usize; N],
) -> [S::Vector; N] {
    let mut bytes = [simd.splat(0); N];
    for (vector, offset) in bytes.iter_mut().zip(offsets) {
        *vector = simd.load_at(input, at + offset);
    }
    bytes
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
