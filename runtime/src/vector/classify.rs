//! Tests on each byte of a vector that several kernels share.

use super::Simd;

/// For each byte, the bit that stands for its high half in a table indexed by its low half.
#[inline(always)]
pub fn row_bits<S: Simd>(simd: S, bytes: S::Vector) -> S::Vector {
    let bits = simd.repeat(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
    simd.lookup(bits, simd.shift_right::<4>(bytes))
}

/// The lanes that are not UTF-8 continuation bytes, as a bit mask.
#[inline(always)]
pub fn char_starts<S: Simd>(simd: S, bytes: S::Vector) -> u32 {
    simd.bitmask(simd.greater(bytes, simd.splat(0xBF)))
}
