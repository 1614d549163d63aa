//! Tests for ASCII. Most short kernels know only a pattern's ASCII words, and pass other input on.

use crate::table::byte_or_zero;
use crate::vector::zero_padded;

/// The bits that are clear in 16 bytes of ASCII.
pub(super) const HIGH_BITS: u128 = u128::from_le_bytes([0x80; 16]);

/// Whether `input` is ASCII, with fewer branches than the standard library takes on a short one.
#[inline]
pub fn is_ascii(input: &[u8]) -> bool {
    match input.len() {
        ..=16 => zero_padded(input, 0, 16) & HIGH_BITS == 0,
        _ => input.is_ascii(),
    }
}

/// Whether the first, the middle or the last byte shows that `input` is not ASCII. A branch on this
/// is resolved long before one on a vector test, so it costs less when it is mispredicted.
#[inline(always)]
pub fn is_plainly_not_ascii(input: &[u8]) -> bool {
    let first = byte_or_zero(input, 0);
    let middle = byte_or_zero(input, input.len() / 2);
    let last = byte_or_zero(input, input.len().wrapping_sub(1));
    (first | middle | last) >= 0x80
}
