//! Up to 64 bytes, as bit masks.

use crate::vector::{Simd, char_starts, prefetch, row_bits};

/// A set of bytes, ready for vector tests.
#[derive(Clone, Copy)]
pub struct ByteClass<S: Simd>([S::Vector; 2]);

impl<S: Simd> ByteClass<S> {
    /// `tables` has 16 bytes for ASCII and 16 for the rest: bit `high & 7` of byte `low` stands for
    /// `high << 4 | low`.
    #[inline(always)]
    pub fn new(simd: S, tables: &[u8; 32]) -> Self {
        let (low, high) = (tables.first_chunk(), tables.last_chunk());
        Self([simd.repeat(low.unwrap_or(&[0; 16])), simd.repeat(high.unwrap_or(&[0; 16]))])
    }
}

#[derive(Clone, Copy)]
pub struct Window<S: Simd> {
    simd: S,
    vectors: [S::Vector; 4],
    /// The positions that are in the input.
    valid: u64,
}

/// The mask of `$test`, a vector's bitmask, over the window.
macro_rules! mask {
    ($window:expr, |$bytes:ident| $test:expr) => {{
        let mut mask = 0;
        for index in 0..64 / S::LANES {
            let $bytes = $window.vectors[index];
            mask |= u64::from($test) << (index * S::LANES);
        }
        mask & $window.valid
    }};
}

impl<S: Simd> Window<S> {
    /// The start of `input`.
    #[inline(always)]
    pub fn load(simd: S, input: &[u8]) -> Self {
        let mut vectors = [simd.splat(0); 4];
        if let Some(block) = input.first_chunk::<64>() {
            prefetch(input, 1024);
            for (index, vector) in vectors.iter_mut().enumerate().take(64 / S::LANES) {
                *vector = simd.load_at(block, index * S::LANES);
            }
            return Self { simd, vectors, valid: u64::MAX };
        }
        Self { simd, vectors: simd.load_window(input), valid: (1 << input.len()) - 1 }
    }

    #[inline(always)]
    pub fn members(self, ByteClass([low, high]): ByteClass<S>) -> u64 {
        let simd = self.simd;
        mask!(self, |bytes| {
            let row = simd
                .or(simd.lookup(low, bytes), simd.lookup(high, simd.xor(bytes, simd.splat(0x80))));
            let bit = row_bits(simd, bytes);
            simd.bitmask(simd.equal(simd.and(row, bit), bit))
        })
    }

    #[inline(always)]
    pub fn non_ascii(self) -> u64 {
        mask!(self, |bytes| self.simd.bitmask(bytes))
    }

    #[inline(always)]
    pub fn char_starts(self) -> u64 {
        mask!(self, |bytes| char_starts(self.simd, bytes))
    }
}

/// The bits of `mask` that start `len` set bits in a row, for `len` from 1 to 64.
#[inline(always)]
pub fn long_runs(mut mask: u64, len: usize) -> u64 {
    let mut covered = 1;
    while covered < len {
        let shift = covered.min(len - covered);
        (mask, covered) = (mask & mask >> (shift & 63), covered + shift);
    }
    mask
}
