//! Work on each byte of a vector that several kernels share.

use super::Simd;

/// For each byte, a lane with only bit `(byte >> 4) & 7` set.
///
/// A set of 128 bytes fits in one 16-byte table: a byte's low half picks a row, and its high half
/// a bit of that row. So a byte is a member if its row, from [`Simd::lookup`], has this bit.
#[inline(always)]
pub fn row_bits<S: Simd>(simd: S, bytes: S::Vector) -> S::Vector {
    let bits = simd.repeat(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
    simd.by_high_nibble(bits, bytes)
}

/// The lanes that are not UTF-8 continuation bytes, as a bit mask.
#[inline(always)]
pub fn char_starts<S: Simd>(simd: S, bytes: S::Vector) -> u64 {
    // As `i8`s, the continuation bytes 0x80 to 0xBF are the smallest of all.
    simd.bitmask(simd.greater(bytes, simd.splat(0xBF)))
}

/// The lowest leading bytes of characters of three and of four bytes.
pub const THREE_BYTES: u8 = 0xE0;
pub const FOUR_BYTES: u8 = 0xF0;

/// A bit for each byte that is `lowest` or more. Only those keep their high bit in the subtraction.
#[inline(always)]
pub fn leads_from<S: Simd>(simd: S, bytes: S::Vector, lowest: u8) -> u64 {
    simd.bitmask(simd.saturating_sub(bytes, simd.splat(lowest - 0x80)))
}

/// The low and the high byte of a character of up to three bytes that starts in each lane, given
/// those bytes.
///
/// ```text
/// bytes                          high       low
/// 0aaaaaaa                       00000000   0aaaaaaa
/// 110bbbbb 10aaaaaa              00000bbb   bbaaaaaa
/// 1110cccc 10bbbbbb 10aaaaaa     ccccbbbb   bbaaaaaa
/// ```
#[inline(always)]
pub fn decode_every_lane<S: Simd>(simd: S, bytes: [S::Vector; 3]) -> (S::Vector, S::Vector) {
    let [first, second, third] = bytes;
    let is_multibyte = simd.greater(simd.splat(0), first);
    let has_three = simd.and(is_multibyte, simd.greater(first, simd.splat(0xDF)));
    let b = simd.select(has_three, second, first);
    let a = simd.select(has_three, third, second);
    let low = simd.or(simd.shift_left::<6>(b), simd.and(a, simd.splat(0x3F)));
    let top_of_b = simd.and(simd.shift_right::<2>(b), simd.splat(0x0F));
    let high = simd.or(top_of_b, simd.and(simd.shift_left::<4>(first), has_three));
    (simd.select(is_multibyte, low, first), simd.and(high, is_multibyte))
}
