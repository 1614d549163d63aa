//! Teddy, from Hyperscan: a test for many alternatives at once.
//!
//! The alternatives are spread over eight *buckets*, so that a set of buckets is a byte. For each
//! offset there are two tables of 16 such sets: the buckets that allow each low nibble there, and
//! those that allow each high nibble. One shuffle looks up a whole vector of nibbles. A place passes
//! if some bucket is in all the sets that its bytes look up.

use super::offsets::{OFFSET_LIMIT, OffsetTest, first_hit, load_at_offsets};
use super::window::{WINDOW_LEN, WINDOW_VECTORS};
use crate::vector::{Isa, Scan, Simd};

/// A table has an entry for each value of a nibble.
const TABLE_LEN: usize = 16;

/// The first place in `input` that some bucket allows at all the offsets.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find(isa: Isa, input: &[u8], offsets: &[u8], tables: &[u8]) -> Option<usize> {
    debug_assert!(matches!(offsets.len(), 2..=4));
    debug_assert_eq!(tables.len(), 2 * TABLE_LEN * offsets.len());
    match offsets.len() {
        2 => isa.run_on(input, &TeddyScan::<2> { offsets: offsets.first_chunk()?, tables }),
        3 => isa.run_on(input, &TeddyScan::<3> { offsets: offsets.first_chunk()?, tables }),
        4 => isa.run_on(input, &TeddyScan::<4> { offsets: offsets.first_chunk()?, tables }),
        _ => None,
    }
}

struct TeddyScan<'a, const N: usize> {
    offsets: &'a [u8; N],
    tables: &'a [u8],
}

impl<const N: usize> Scan<'_> for &TeddyScan<'_, N> {
    type Output = Option<usize>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> Option<usize> {
        if !S::HAS_LOOKUP {
            return (!input.is_empty()).then_some(0);
        }
        let tables = self.tables.get(..2 * TABLE_LEN * N)?.chunks_exact(TABLE_LEN);
        let mut vectors = [[simd.splat(0); 2]; N];
        for (vector, table) in vectors.as_flattened_mut().iter_mut().zip(tables) {
            *vector = simd.repeat(table.first_chunk()?);
        }
        first_hit(simd, input, *self.offsets, NibbleTables::<S, N>(vectors))
    }
}

/// For each offset, the table for low nibbles and the table for high ones.
struct NibbleTables<S: Simd, const N: usize>([[S::Vector; 2]; N]);

impl<S: Simd, const N: usize> OffsetTest<S, N> for NibbleTables<S, N> {
    /// The tables take up to half of the registers, which leaves no room for a longer block.
    const BLOCK_VECTORS: usize = 2;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hits(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector {
        let mut buckets = simd.splat(0xFF);
        for (bytes, [low, high]) in bytes.into_iter().zip(self.0) {
            buckets = simd.and(buckets, simd.lookup(low, simd.and(bytes, simd.splat(0x0F))));
            buckets = simd.and(buckets, simd.lookup(high, simd.shift_right::<4>(bytes)));
        }
        let misses = simd.equal(buckets, simd.splat(0));
        simd.xor(misses, simd.splat(0xFF))
    }

    /// The sets of buckets must be lined up before they become bits, so no shift of a mask can apply
    /// the offsets. Instead the window is copied to a buffer with room to load from any offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hits_in_window(
        &self,
        simd: S,
        window: [S::Vector; WINDOW_VECTORS],
        offsets: [usize; N],
    ) -> u64 {
        /// A vector is stored in parts of this many lanes.
        const PART_LEN: usize = 16;
        let parts_per_vector = S::LANES / PART_LEN;
        let mut buffer = [0; WINDOW_LEN + OFFSET_LIMIT];
        let parts = buffer.chunks_exact_mut(PART_LEN).take(WINDOW_LEN / PART_LEN);
        for (index, bytes) in parts.enumerate() {
            let part = simd.part(window[index / parts_per_vector], index % parts_per_vector);
            bytes.copy_from_slice(&simd.narrow().to_array(part));
        }

        let mut places = 0;
        for index in 0..WINDOW_LEN / S::LANES {
            let at = index * S::LANES;
            let hits = self.hits(simd, load_at_offsets(simd, &buffer, at, offsets));
            places |= u64::from(simd.bitmask(hits)) << at;
        }
        places
    }
}
