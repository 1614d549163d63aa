//! A handful of short words: a perfect hash finds the only one that the input could be.

use crate::table::byte_at;
use crate::vector::zero_padded;

/// A finite language with words of `min..=max` bytes, at most 16.
#[derive(Clone, Copy, Debug)]
pub struct Words<'a> {
    pub min: u8,
    pub max: u8,
    pub multiplier: u64,
    /// The index of the word for each hash. The length is a power of two.
    pub slots: &'a [u8],
    /// For each word, 16 bytes padded with zeros, and its length.
    pub words: &'a [u8],
}

impl Words<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts(&self, input: &[u8]) -> bool {
        let (min, max) = (usize::from(self.min), usize::from(self.max));
        if !(min..=max).contains(&input.len()) {
            return false;
        }
        let key = zero_padded(input, min, max);
        let slot = Self::slot(key, self.multiplier, self.slots.len());
        let entry = self.words.get(17 * usize::from(byte_at(self.slots, slot))..);
        match entry.and_then(<[u8]>::first_chunk::<17>) {
            Some(&[word @ .., len]) => {
                let ignored = if max <= 8 { 64 } else { 0 };
                ((u128::from_le_bytes(word) ^ key) << ignored == 0)
                    & (usize::from(len) == input.len())
            }
            None => false,
        }
    }

    /// The hash of a padded word, below `slots`.
    #[inline(always)]
    pub fn slot(key: u128, multiplier: u64, slots: usize) -> usize {
        let folded = (key as u64) ^ ((key >> 64) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let bits = slots.trailing_zeros().clamp(1, 16);
        (folded.wrapping_mul(multiplier) >> (64 - bits)) as usize
    }
}
