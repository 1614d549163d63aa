//! Words of bounded length: the input is padded with a byte that moves no state, so that every
//! walk takes the same number of steps.

use super::HIGH_BITS;
use crate::table::{bit_at, byte_at, u16_at};
use crate::vector::zero_padded;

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
        self.follow(state, self.column(byte))
    }

    #[inline(always)]
    fn column(&self, byte: u8) -> usize {
        u16_at(self.columns, byte.into()).into()
    }

    #[inline(always)]
    fn follow(&self, state: u8, column: usize) -> u8 {
        let column = self.next.get(column & self.next.len().wrapping_sub(256)..);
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
    /// If not 0, a step reads two bytes: their column is the first's times this, plus the second's.
    pub radix: u8,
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
        let column = |at: usize| {
            self.table.column(if at < min { byte_at(input, at) } else { byte_at(&padded, at) })
        };
        let mut state = 1;
        if self.radix == 0 {
            for at in 0..max {
                state = self.table.follow(state, column(at));
            }
        } else {
            for at in (0..max.div_ceil(2)).map(|pair| 2 * pair) {
                let pair = column(at) * usize::from(self.radix) + column(at + 1);
                state = self.table.follow(state, pair);
            }
        }
        bit_at(self.accepting, state.into()) & (word & HIGH_BITS == 0)
    }
}
