//! Words of bounded length: the input is padded with a byte that moves no state, so that every
//! walk takes the same number of steps.

use super::zero_padded;
use crate::table::{bit_at, u16_at};

/// A DFA over bytes with at most 256 states.
#[derive(Clone, Copy, Debug)]
pub struct Narrow<'a> {
    /// For each byte, where its column of `next` starts, as a `u16`.
    pub columns: &'a [u8],
    /// A power of two of bytes, and 255 more, so that masking the column bounds the index.
    pub next: &'a [u8],
}

impl Narrow<'_> {
    #[inline(always)]
    pub(super) fn step(&self, state: u8, byte: u8) -> u8 {
        let start = usize::from(u16_at(self.columns, byte.into()));
        let column = self.next.get(start & self.next.len().wrapping_sub(256)..);
        column.and_then(<[u8]>::first_chunk::<256>).map_or(0, |column| column[usize::from(state)])
    }
}

/// A language of ASCII words of `min..=max` bytes, at most 16.
#[derive(Clone, Copy, Debug)]
pub struct Padded<'a> {
    pub min: u8,
    pub max: u8,
    /// The column of `Padded::PAD` moves no state.
    pub table: Narrow<'a>,
    pub accepting: &'a [u8],
}

impl Padded<'_> {
    pub const PAD: u8 = 0xFF;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts(&self, input: &[u8]) -> bool {
        const PADS: &[u8; 32] = b"\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\
            \xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF";
        let (min, max) = (usize::from(self.min), usize::from(self.max).min(16));
        if !(min..=max).contains(&input.len()) {
            return false;
        }
        let word = zero_padded(input, min, max);
        let pads = PADS[16 - input.len()..].first_chunk().map_or(0, |p| u128::from_le_bytes(*p));
        let padded = (word | pads).to_le_bytes();
        let mut state = 1;
        for (at, &byte) in padded.iter().enumerate().take(max) {
            state = self.table.step(state, if at < min { input[at] } else { byte });
        }
        bit_at(self.accepting, state.into()) & (word & u128::from_le_bytes([0x80; 16]) == 0)
    }
}
