//! Words of bounded length: the input is padded to the greatest length with a byte on which every
//! state stays where it is. Every walk then takes the same number of steps, and can be unrolled.
//!
//! For an IPv4 address, `10.0.0.1` is walked as those 8 bytes and 7 of padding.

use super::ascii::HIGH_BITS;
use super::small_table::SmallTable;
use crate::vector::zero_padded;
use kleene_runtime::table::{bit_at, byte_at, unreachable_or};

/// A language of ASCII words of `min..=max` bytes.
#[derive(Clone, Copy, Debug)]
pub struct Padded<'a> {
    pub min: u8,
    pub max: u8,
    /// In the column of [`Padded::PAD`], every state leads to itself.
    pub table: SmallTable<'a>,
    /// If this is not 0, the table has a column for each pair of classes, and a step reads two
    /// bytes. Their column starts at the first byte's start times this, plus the second's.
    pub radix: u8,
    /// One bit a state.
    pub accepting: &'a [u8],
}

impl Padded<'_> {
    /// The longest word fits in a `u128`.
    pub const MAX_LEN: u8 = 16;
    /// The padding. It is not ASCII, so no word holds it.
    pub const PAD: u8 = 0xFF;

    /// Whether `input` is one of the words.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts(&self, input: &[u8]) -> bool {
        let min = usize::from(self.min);
        let max = usize::from(self.max.min(Self::MAX_LEN));
        if !(min..=max).contains(&input.len()) {
            return false;
        }
        let word = zero_padded(input, min, max);
        let padded = (word | padding_after(input.len())).to_le_bytes();
        // The first `min` bytes are never padding, so their steps need not wait for `padded`.
        let column = |at: usize| {
            self.table.column(if at < min { byte_at(input, at) } else { byte_at(&padded, at) })
        };
        let mut state = 1;
        if self.radix == 0 {
            for at in 0..max {
                state = self.table.follow(state, column(at));
            }
        } else {
            for pair in 0..max.div_ceil(2) {
                let both = column(2 * pair) * usize::from(self.radix) + column(2 * pair + 1);
                state = self.table.follow(state, both);
            }
        }
        // The input itself might hold the padding byte. `&` does not branch, as `&&` would.
        bit_at(self.accepting, state.into()) & (word & HIGH_BITS == 0)
    }
}

/// `len` zeros and then padding, as a little-endian number. One load makes it, which is quicker
/// than shifting a `u128`.
#[inline(always)]
fn padding_after(len: usize) -> u128 {
    const ZEROS_THEN_PADS: &[u8; 32] = b"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\
        \xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF";
    match ZEROS_THEN_PADS[16 - len..].first_chunk() {
        Some(bytes) => u128::from_le_bytes(*bytes),
        None => unreachable_or(0),
    }
}
