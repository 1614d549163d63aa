//! A handful of short words: a perfect hash finds the only one that the input could be, and one
//! comparison tells whether it is.
//!
//! A word's *key* is its bytes as a little-endian number. The hash multiplies the key by a number
//! that the compiler has chosen so that no two words collide, and keeps the top bits of the
//! product.

use crate::vector::zero_padded;
use kleene_runtime::table::{byte_at, unreachable_or};

/// The bytes of a word's entry: 16 for its key, and one for its length.
const ENTRY_LEN: usize = 17;

/// 2⁶⁴ divided by the golden ratio. It spreads the high half of a key over all 64 bits.
const SCRAMBLER: u64 = 0x9E37_79B9_7F4A_7C15;

/// A finite language with words of `min..=max` bytes.
#[derive(Clone, Copy, Debug)]
pub struct WordTable<'a> {
    pub min: u8,
    pub max: u8,
    pub multiplier: u64,
    /// For each hash, the index of a word. The length is a power of two.
    pub slots: &'a [u8],
    /// The entry of each word.
    pub words: &'a [u8],
}

impl WordTable<'_> {
    /// The longest word fits in a `u128`.
    pub const MAX_LEN: u8 = 16;

    /// Whether `input` is one of the words.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts(&self, input: &[u8]) -> bool {
        let min = usize::from(self.min);
        let max = usize::from(self.max);
        if !(min..=max).contains(&input.len()) {
            return false;
        }
        self.probe(zero_padded(input, min, max), input.len()).1
    }

    /// The index of the only word that an input with this key and length could be, and whether it is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn probe(&self, key: u128, input_len: usize) -> (usize, bool) {
        let slot = Self::slot(key, self.multiplier, self.slots.len());
        let index = usize::from(byte_at(self.slots, slot));
        let entry = self.words.get(ENTRY_LEN * index..);
        let Some(&[word @ .., len]) = entry.and_then(<[u8]>::first_chunk::<ENTRY_LEN>) else {
            return unreachable_or((0, false));
        };
        // If all words are short, the high halves are zero. Shifting them out saves their load.
        let unused_bits = if self.max <= 8 { 64 } else { 0 };
        let is_same_key = (u128::from_le_bytes(word) ^ key) << unused_bits == 0;
        // The key alone cannot tell `a` from `a\0`. `&` does not branch, as `&&` would.
        (index, is_same_key & (usize::from(len) == input_len))
    }

    /// The hash of a key, below `slots`.
    #[inline(always)]
    pub fn slot(key: u128, multiplier: u64, slots: usize) -> usize {
        let folded = (key as u64) ^ ((key >> 64) as u64).wrapping_mul(SCRAMBLER);
        // Every table is within these bounds. They show the optimiser that the shift is valid.
        let bits = slots.trailing_zeros().clamp(1, 16);
        (folded.wrapping_mul(multiplier) >> (64 - bits)) as usize
    }
}
