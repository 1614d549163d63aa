//! A short line in vectors, and the positions of its bytes.

use super::positions::Positions;
use crate::vector::{Simd, row_bits, zero_padded};

/// A line of fewer than `64 * WORDS` bytes. What the vectors hold past its end is arbitrary.
pub struct Line<'h, S: Simd, const WORDS: usize> {
    simd: S,
    pub bytes: &'h [u8],
    /// For each word of a set, its 64 bytes with the last one first.
    vectors: [[S::Vector; 4]; WORDS],
    /// The [`row_bits`] of those.
    rows: [[S::Vector; 4]; WORDS],
}

/// The positions at which `$test` holds of the vector `$vector` of the word `$word`. This is no
/// function, because a closure would be compiled without the instruction set.
macro_rules! positions {
    ($simd:expr, |$word:ident, $vector:ident| $test:expr) => {{
        let mut positions = Positions::NONE;
        for $word in 0..WORDS {
            for $vector in 0..64 / S::LANES {
                positions.0[$word] |= u64::from($simd.bitmask($test)) << ($vector * S::LANES);
            }
        }
        positions
    }};
}

impl<'h, S: Simd, const WORDS: usize> Line<'h, S, WORDS> {
    /// `None` unless the line is ASCII.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn load(simd: S, bytes: &'h [u8]) -> Option<Self> {
        let zeros = [[simd.splat(0); 4]; WORDS];
        let mut line = Self { simd, bytes, vectors: zeros, rows: zeros };
        let mut all = simd.splat(0);
        for word in 0..WORDS {
            let rest = bytes.get(64 * (WORDS - 1 - word)..).unwrap_or_default();
            let window = simd.load_window(rest.get(..64).unwrap_or(rest));
            for index in 0..64 / S::LANES {
                let vector = simd.reverse(window[64 / S::LANES - 1 - index]);
                line.vectors[word][index] = vector;
                line.rows[word][index] = row_bits(simd, vector);
                all = simd.or(all, vector);
            }
        }
        (simd.bitmask(all) == 0).then_some(line)
    }

    /// The bytes that are in a set. Bit `high` of `set[low]` stands for the byte `high << 4 | low`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn members(&self, set: &[u8; 16]) -> Positions<WORDS> {
        let simd = self.simd;
        let set = simd.repeat(set);
        positions!(simd, |word, index| {
            let row = self.rows[word][index];
            simd.equal(simd.and(simd.lookup(set, self.vectors[word][index]), row), row)
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn equal_to(&self, byte: u8) -> Positions<WORDS> {
        let simd = self.simd;
        let byte = simd.splat(byte);
        positions!(simd, |word, index| simd.equal(self.vectors[word][index], byte))
    }

    /// The positions from which the first `len` bytes of `literal` lead to one of `ends`. The rest of
    /// `literal` is zeros.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn back_over_literal(
        &self,
        ends: Positions<WORDS>,
        literal: &[u8; 16],
        len: usize,
    ) -> Positions<WORDS> {
        /// Up to this length, testing every byte everywhere is quicker than a loop over candidates.
        const TESTED_IN_FULL: usize = 3;
        let last = len.wrapping_sub(1) % 16;
        let mut starts = ends.back(1) & self.equal_to(literal[last]);
        if len <= TESTED_IN_FULL {
            for &byte in literal[..last].iter().rev() {
                starts = starts.back(1) & self.equal_to(byte);
            }
            return starts;
        }
        // The two outer bytes leave few candidates, and each of those is compared whole.
        let mut candidates = starts.back(last) & self.equal_to(literal[0]);
        starts = Positions::NONE;
        while !candidates.is_empty() {
            let start = candidates.last();
            let found = self.bytes.get(start..start.wrapping_add(len)).unwrap_or_default();
            if zero_padded(found, TESTED_IN_FULL + 1, 16) == u128::from_le_bytes(*literal) {
                starts = starts | Positions::only(start);
            }
            candidates = candidates ^ Positions::only(start);
        }
        starts
    }
}
