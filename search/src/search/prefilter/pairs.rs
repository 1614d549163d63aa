//! A test for more alternatives than Teddy can tell apart, after Hyperscan's FDR.
//!
//! As in Teddy, the alternatives are spread over eight buckets. But the table is indexed by a pair of
//! bytes, and so stays sparse even with dozens of words in each bucket. An entry has one byte for
//! each of four offsets: the buckets that do *not* allow the pair there. Shifting the entries of
//! successive pairs and joining them gives the buckets that each place has failed.

use super::teddy::Reach;
use kleene_kernels::vector::Simd;
use kleene_kernels::window::WINDOW_LEN;

/// The offsets at which pairs are tested.
pub(super) const OFFSETS: usize = 4;

/// The index of a pair is its first byte, with the low nibble of the second above it.
pub(super) const ENTRIES: usize = 1 << 12;

/// An entry is a little-endian `u32`, with the byte for offset 0 highest.
pub(super) type PairTable = [u8; OFFSETS * ENTRIES];

/// The places of a window that no bucket allows. Those from `len` on may pass.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn failing<S: Simd>(simd: S, table: &PairTable, reach: &Reach, len: usize) -> u64 {
    let entry = |at: usize| {
        let pair = usize::from(u16::from_le_bytes([reach[at], reach[at + 1]])) % ENTRIES;
        let bytes = table[OFFSETS * pair..].first_chunk().unwrap_or(&[0; OFFSETS]);
        u64::from(u32::from_le_bytes(*bytes))
    };
    // The result for a place is complete once the pair at its last offset is in.
    let mut failed = [0; WINDOW_LEN];
    let mut partial = entry(0) >> 24 | entry(1) >> 16 | entry(2) >> 8;
    for (index, failed) in failed.chunks_exact_mut(4).enumerate().take(len.div_ceil(4)) {
        let at = 4 * index + OFFSETS - 1;
        partial |= entry(at) | entry(at + 1) << 8 | entry(at + 2) << 16 | entry(at + 3) << 24;
        failed.copy_from_slice(&(partial as u32).to_le_bytes());
        partial >>= 32;
    }
    let mut failing = 0;
    for index in 0..WINDOW_LEN / S::LANES {
        let has_failed_all = simd.equal(simd.load_at(&failed, index * S::LANES), simd.splat(0xFF));
        failing |= simd.bitmask(has_failed_all) << (index * S::LANES);
    }
    failing
}
