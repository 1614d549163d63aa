//! Tests on each byte of a vector that several kernels share.

use super::Simd;

/// For each byte, a lane with only bit `(byte >> 4) & 7` set.
///
/// A set of 128 bytes fits in one 16-byte table: a byte's low half picks a row, and its high half
/// a bit of that row. So a byte is a member if its row, from [`Simd::lookup`], has this bit.
#[inline(always)]
pub fn row_bits<S: Simd>(simd: S, bytes: S::Vector) -> S::Vector {
    let bits = simd.repeat(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
    simd.lookup(bits, simd.shift_right::<4>(bytes))
}

/// The lanes that are not UTF-8 continuation bytes, as a bit mask.
#[inline(always)]
pub fn char_starts<S: Simd>(simd: S, bytes: S::Vector) -> u32 {
    // As `i8`s, the continuation bytes 0x80 to 0xBF are the smallest of all.
    simd.bitmask(simd.greater(bytes, simd.splat(0xBF)))
}
