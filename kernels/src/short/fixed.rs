//! Words of one length: every position is tested against its own ranges, 16 positions at once.
//!
//! Each position has the same number of ranges, and one with fewer repeats them. A byte passes if
//! it is in any of its ranges. `[0-9a-f]{2}-[A-Z]` takes two vector tests:
//!
//! ```text
//! position       0     1     2    3
//! first range    0-9   0-9   -    A-Z
//! second range   a-f   a-f   -    A-Z
//! ```
//!
//! Ranges cannot say that one position depends on another, as the digits of `0[1-9]|1[0-2]` do.
//! Such a stretch is a [`Segment`]: its ranges let every byte pass, and it is walked through a
//! table.

use super::small_table::SmallTable;
use crate::vector::{Baseline, Simd};
use kleene_runtime::table::unreachable_or;

/// A language whose words all have `len` bytes.
#[derive(Clone, Copy, Debug)]
pub struct Fixed<'a> {
    pub len: u8,
    pub ranges_per_position: u8,
    /// For each [block](Self::block) and each of its ranges, 16 biases and then 16 limits. A byte
    /// is outside its range if, with the bias added, it is greater than the limit as an `i8`.
    pub ranges: &'a [u8],
    pub segments: &'a [Segment],
    /// The transitions for the segments. It is empty if there are none.
    pub table: SmallTable<'a>,
}

/// A stretch of the input, `start..end`, that must be walked from `state` without dying.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub start: u8,
    pub end: u8,
    pub state: u8,
}

impl Fixed<'_> {
    /// Whether `input` is one of the words. It takes only the vectors that every processor of the
    /// target has, so there is nothing to detect first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts(&self, input: &[u8]) -> bool {
        self.accepts_with(Baseline::default(), input)
    }

    /// [`accepts`](Self::accepts) with the given vectors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts_with<S: Simd>(&self, simd: S, input: &[u8]) -> bool {
        if input.len() != usize::from(self.len) {
            return false;
        }
        let simd = simd.narrow();
        let range_count = usize::from(self.ranges_per_position);
        let mut wrong = simd.splat(0);
        for index in 0..usize::from(self.len).div_ceil(16) {
            let block = simd.repeat(&Self::block(input, index));
            let mut outside_all = simd.splat(0xFF);
            for range in 0..range_count {
                let at = 32 * (index * range_count + range);
                let biased = simd.wrapping_add(block, simd.load_at(self.ranges, at));
                let outside = simd.greater(biased, simd.load_at(self.ranges, at + 16));
                outside_all = simd.and(outside_all, outside);
            }
            wrong = simd.or(wrong, outside_all);
        }
        let mut accepted = !simd.any(wrong);
        for segment in self.segments {
            accepted &= self.survives(segment, input);
        }
        accepted
    }

    #[inline(always)]
    fn survives(&self, segment: &Segment, input: &[u8]) -> bool {
        let bytes = input.get(segment.start.into()..segment.end.into());
        let bytes = bytes.unwrap_or_else(|| unreachable_or(&[]));
        bytes.iter().fold(segment.state, |state, &byte| self.table.step(state, byte)) != 0
    }

    /// The `index`th 16 bytes of the input.
    ///
    /// No load may pass the end of the input, so the last block overlaps the one before it, and an
    /// input shorter than a block is made up from loads that overlap. The compiler calls this too,
    /// on the numbers of the positions, to learn which position lands in which lane.
    #[inline(always)]
    pub fn block(input: &[u8], index: usize) -> [u8; 16] {
        let at = (16 * index).min(input.len().saturating_sub(16));
        if let Some(block) = input.get(at..).and_then(<[u8]>::first_chunk) {
            return *block;
        }
        let [low, high] = if let Some([head, tail]) = both_ends::<8>(input) {
            [u64::from_le_bytes(head), u64::from_le_bytes(tail)]
        } else if let Some([head, tail]) = both_ends::<4>(input) {
            [u64::from(u32::from_le_bytes(head)) | u64::from(u32::from_le_bytes(tail)) << 32; 2]
        } else {
            let byte = |at: usize| input.get(at).or(input.first()).copied().unwrap_or(0);
            [u64::from_le_bytes([0, 1, 2, 0, 0, 1, 2, 0].map(byte)); 2]
        };
        (u128::from(high) << 64 | u128::from(low)).to_le_bytes()
    }
}

/// The first and the last `N` bytes of `input`, if it has that many.
#[inline(always)]
fn both_ends<const N: usize>(input: &[u8]) -> Option<[[u8; N]; 2]> {
    Some([*input.first_chunk()?, *input.last_chunk()?])
}
