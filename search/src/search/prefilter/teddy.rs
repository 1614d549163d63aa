//! Teddy, from Hyperscan: a test for many alternatives at once.
//!
//! The alternatives are spread over eight *buckets*, so that a set of buckets is a byte. For each
//! offset there are two tables of 16 such sets: the buckets that allow each low nibble there, and
//! those that allow each high nibble. One shuffle looks up a whole vector of nibbles. A place passes
//! if some bucket is in all the sets that its bytes look up.
//!
//! Letters differ mostly in their low nibbles. So for long words it is better to look up only those,
//! at twice as many offsets.

use super::blocks::{OFFSET_LIMIT, OffsetTest, skip_blocks};
use super::hits::PackedTested;
use kleene_kernels::vector::{Scan, Simd};
use kleene_kernels::window::{MaskWindow, WINDOW_LEN, WINDOW_VECTORS, first_bits, mask};
use kleene_runtime::table::suffix;

/// An offset is stored as its number, the table for low nibbles, and the table for high ones.
pub(super) const RECORD_LEN: usize = 33;

/// A window, and what its places can reach by their offsets.
pub(super) type Reach = [u8; WINDOW_LEN + OFFSET_LIMIT];

/// From `WINDOW_LEN - len` on, this is zero for `len` bytes, and then has all bits set for a [`Reach`].
static ONES_AFTER_A_WINDOW: [u8; WINDOW_LEN + size_of::<Reach>()] = {
    let mut bytes = [0xFF; WINDOW_LEN + size_of::<Reach>()];
    *bytes.first_chunk_mut().unwrap() = [0; WINDOW_LEN];
    bytes
};

/// The two tables of an offset, as vectors. `HIGH` says whether the second is used.
#[derive(Clone, Copy)]
struct NibbleTables<S: Simd, const HIGH: bool> {
    low: S::Vector,
    high: S::Vector,
}

impl<S: Simd, const HIGH: bool> NibbleTables<S, HIGH> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(simd: S, [_, tables @ ..]: &[u8; RECORD_LEN]) -> Self {
        // Both halves always exist, and the defaults are compiled away.
        Self {
            low: simd.repeat(tables.first_chunk().unwrap_or(&[0; 16])),
            high: simd.repeat(tables.last_chunk().unwrap_or(&[0; 16])),
        }
    }

    /// Those of `buckets` that allow `bytes`, lane by lane.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn keep_allowing(self, simd: S, buckets: S::Vector, bytes: S::Vector) -> S::Vector {
        let by_low = simd.and(buckets, simd.by_low_nibble(self.low, bytes));
        match HIGH {
            true => simd.and(by_low, simd.by_high_nibble(self.high, bytes)),
            false => by_low,
        }
    }
}

impl<S: Simd, const N: usize, const HIGH: bool> OffsetTest<S, N> for [NibbleTables<S, HIGH>; N] {
    const IS_CHEAP: bool = N == 1;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn passing(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector {
        let mut buckets = simd.splat(0xFF);
        for (bytes, tables) in bytes.into_iter().zip(*self) {
            buckets = tables.keep_allowing(simd, buckets, bytes);
        }
        buckets
    }

    #[inline(always)]
    fn bits(simd: S, buckets: S::Vector) -> u64 {
        simd.bitmask(simd.equal(buckets, simd.splat(0))) ^ first_bits(S::LANES)
    }
}

/// Skips to the places that some bucket allows at the first `N` offsets of `records`.
pub(super) struct TeddyScan<'a, const N: usize, const HIGH: bool> {
    pub records: &'a [u8],
    pub at: usize,
}

impl<const N: usize, const HIGH: bool> Scan<'_> for TeddyScan<'_, N, HIGH> {
    type Output = PackedTested;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8]) -> PackedTested {
        debug_assert!(self.records.len() >= N * RECORD_LEN);
        let Some(mut records) = self.records.get(..N * RECORD_LEN).filter(|_| S::HAS_LOOKUP) else {
            return PackedTested::failed_before(self.at);
        };
        let mut tables = [NibbleTables::<S, HIGH> { low: simd.splat(0), high: simd.splat(0) }; N];
        let mut offsets = [0; N];
        for index in 0..N {
            if let Some((record, rest)) = records.split_first_chunk() {
                tables[index] = NibbleTables::new(simd, record);
                offsets[index] = record[0];
                records = rest;
            }
        }
        skip_blocks(simd, haystack, self.at, offsets, tables)
    }
}

/// The places of a window that no bucket allows at all the offsets of `records`. If `IS_OPEN`, every
/// bucket allows the bytes from `len` on.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn failing<S: Simd, const IS_OPEN: bool>(
    simd: S,
    mut records: &[u8],
    reach: &Reach,
    len: usize,
) -> u64 {
    let unknown = suffix(&ONES_AFTER_A_WINDOW, WINDOW_LEN.saturating_sub(len));
    let vectors = WINDOW_LEN / S::LANES;
    let mut buckets = [simd.splat(0xFF); WINDOW_VECTORS];
    while let Some((record, rest)) = records.split_first_chunk() {
        let tables = NibbleTables::<S, true>::new(simd, record);
        debug_assert!(usize::from(record[0]) < OFFSET_LIMIT);
        let offset = usize::from(record[0]) % OFFSET_LIMIT;
        for (index, buckets) in buckets.iter_mut().enumerate().take(vectors) {
            let bytes = simd.load_at(reach, offset + index * S::LANES);
            let allowed = tables.keep_allowing(simd, *buckets, bytes);
            *buckets = match IS_OPEN {
                true => simd.or(
                    allowed,
                    simd.and(*buckets, simd.load_at(unknown, offset + index * S::LANES)),
                ),
                false => allowed,
            };
        }
        records = rest;
    }
    let mut failing = 0;
    for (index, buckets) in buckets.into_iter().enumerate().take(vectors) {
        failing |= simd.bitmask(simd.equal(buckets, simd.splat(0))) << (index * S::LANES);
    }
    failing
}

/// Some of the places that [`failing`] gives. This does not ask that the bucket be the same at each offset,
/// so masks can be shifted to line the offsets up, and nothing past the window is read.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn failing_roughly<S: Simd>(mut records: &[u8], window: MaskWindow<S>) -> u64 {
    let simd = window.simd;
    let mut failing = 0;
    while let Some((record, rest)) = records.split_first_chunk() {
        let tables = NibbleTables::<S, true>::new(simd, record);
        let buckets = simd.splat(0xFF);
        let in_none = mask!(window, |bytes| simd
            .equal(tables.keep_allowing(simd, buckets, bytes), simd.splat(0)));
        failing |= in_none.wrapping_shr(record[0].into());
        records = rest;
    }
    failing
}
