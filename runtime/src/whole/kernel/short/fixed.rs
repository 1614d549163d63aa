//! Words of one length: every position is tested against its own ranges at once.

use super::Narrow;
use crate::vector::{Baseline, Simd};

/// A language whose words all have `len` bytes.
#[derive(Clone, Copy, Debug)]
pub struct Fixed<'a> {
    pub len: u8,
    /// The ranges that each position has.
    pub layers: u8,
    /// For each block and layer, 16 biases and 16 limits. A byte is outside its range if, with the
    /// bias added, it is greater than the limit as an `i8`.
    pub ranges: &'a [u8],
    /// The stretches in which a position depends on an earlier one, such as a month.
    pub segments: &'a [Segment],
    pub table: Narrow<'a>,
}

/// A stretch of the input that must be walked, from a known state, without dying.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub start: u8,
    pub end: u8,
    pub state: u8,
}

impl Fixed<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts(&self, input: &[u8]) -> bool {
        self.accepts_with(Baseline::default(), input)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts_with<S: Simd>(&self, simd: S, input: &[u8]) -> bool {
        if input.len() != usize::from(self.len) {
            return false;
        }
        let (simd, layers) = (simd.narrow(), usize::from(self.layers));
        let mut outside = simd.splat(0);
        for index in 0..usize::from(self.len).div_ceil(16) {
            let block = simd.repeat(&Self::block(input, index));
            let mut misses = simd.splat(0xFF);
            for at in (0..layers).map(|layer| 32 * (index * layers + layer)) {
                let biased = simd.wrapping_add(block, simd.load_at(self.ranges, at));
                misses = simd.and(misses, simd.greater(biased, simd.load_at(self.ranges, at + 16)));
            }
            outside = simd.or(outside, misses);
        }
        let mut accepted = !simd.any(outside);
        for segment in self.segments {
            let bytes = input.get(segment.start.into()..segment.end.into()).unwrap_or_default();
            accepted &= bytes.iter().fold(segment.state, |s, &b| self.table.step(s, b)) != 0;
        }
        accepted
    }

    /// The `index`th 16 bytes of the input. Where they do not come out even, bytes repeat.
    #[inline(always)]
    pub fn block(input: &[u8], index: usize) -> [u8; 16] {
        let at = (16 * index).min(input.len().saturating_sub(16));
        if let Some(block) = input.get(at..).and_then(<[u8]>::first_chunk) {
            return *block;
        }
        let [low, high] = if let (Some(a), Some(b)) = (input.first_chunk(), input.last_chunk()) {
            [u64::from_le_bytes(*a), u64::from_le_bytes(*b)]
        } else if let (Some(a), Some(b)) = (input.first_chunk(), input.last_chunk()) {
            [u64::from(u32::from_le_bytes(*a)) | u64::from(u32::from_le_bytes(*b)) << 32; 2]
        } else {
            let byte = |at: usize| input.get(at).or(input.first()).copied().unwrap_or(0);
            [u64::from_le_bytes([0, 1, 2, 0, 0, 1, 2, 0].map(byte)); 2]
        };
        (u128::from(high) << 64 | u128::from(low)).to_le_bytes()
    }
}
