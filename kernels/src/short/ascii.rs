//! The test for ASCII. Most short kernels know only a pattern's ASCII words, and pass other input on.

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
