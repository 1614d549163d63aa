//! Sets of bytes, in the forms that vectors can test.

use crate::vector::{Simd, row_bits};

/// A set of bytes, in a form that vectors can test.
pub trait ByteTest: Copy {
    /// Whether [`outsiders`](Self::outsiders) uses [`Simd::lookup`].
    const NEEDS_LOOKUP: bool = false;

    fn contains(self, byte: u8) -> bool;

    /// The high bit is set in each lane that is not in the set.
    fn outsiders<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector;
}

/// The bytes inside or outside some inclusive ranges. It should be a constant, so that the loop over the
/// ranges is unrolled.
#[derive(Clone, Copy, Debug)]
pub enum ByteRanges<'a> {
    Inside(&'a [(u8, u8)]),
    Outside(&'a [(u8, u8)]),
}

impl ByteTest for ByteRanges<'_> {
    #[inline(always)]
    fn contains(self, byte: u8) -> bool {
        let (Self::Inside(ranges) | Self::Outside(ranges)) = self;
        let is_inside = ranges.iter().any(|&(first, last)| (first..=last).contains(&byte));
        is_inside == matches!(self, Self::Inside(_))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn outsiders<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector {
        let (Self::Inside(ranges) | Self::Outside(ranges)) = self;
        let mut is_inside = simd.splat(0);
        for &(first, last) in ranges {
            let is_in_range = if first == last {
                simd.equal(bytes, simd.splat(first))
            } else {
                // This moves the range to the top of the signed bytes, where one comparison covers both
                // its ends. No range has all 256.
                let bias = 0x7F_u8.wrapping_sub(last);
                let below = first.wrapping_add(bias).wrapping_sub(1);
                simd.greater(simd.wrapping_add(bytes, simd.splat(bias)), simd.splat(below))
            };
            is_inside = simd.or(is_inside, is_in_range);
        }
        match self {
            Self::Inside(_) => simd.xor(is_inside, simd.splat(0xFF)),
            Self::Outside(_) => is_inside,
        }
    }
}

/// Three bytes that end a run. The fourth is `0x80` if every byte past ASCII does too, or else 0.
pub type Exits = [u8; 4];

impl ByteTest for Exits {
    #[inline(always)]
    fn contains(self, byte: u8) -> bool {
        let [first, second, third, high_bit] = self;
        byte != first && byte != second && byte != third && byte & high_bit == 0
    }

    #[inline(always)]
    fn outsiders<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector {
        let [first, second, third, high_bit] = self;
        let found =
            simd.or(simd.equal(bytes, simd.splat(first)), simd.equal(bytes, simd.splat(second)));
        let found = simd.or(found, simd.equal(bytes, simd.splat(third)));
        simd.or(found, simd.and(bytes, simd.splat(high_bit)))
    }
}

/// Any set of ASCII bytes, with all the other bytes or none.
#[derive(Clone, Copy, Debug)]
pub struct AsciiTable<'a> {
    /// Bit `high` of entry `low` stands for the byte `high << 4 | low`.
    pub nibbles: &'a [u8; 16],
    /// `0x80` if the bytes past ASCII are in the set, or else 0.
    pub past_ascii: u8,
}

impl ByteTest for AsciiTable<'_> {
    const NEEDS_LOOKUP: bool = true;

    #[inline(always)]
    fn contains(self, byte: u8) -> bool {
        match byte {
            0x80.. => self.past_ascii >= 0x80,
            _ => self.nibbles[usize::from(byte & 15)] >> (byte >> 4) & 1 != 0,
        }
    }

    #[inline(always)]
    fn outsiders<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector {
        let is_kept = simd.and(bytes, simd.splat(self.past_ascii));
        simd.and_not(self.all_but_ascii_members(simd, bytes, row_bits(simd, bytes)), is_kept)
    }
}

impl AsciiTable<'_> {
    /// The lanes that are not ASCII members. `rows` are the [`row_bits`] of `bytes`, which a caller that tests
    /// them against many sets can keep.
    #[inline(always)]
    pub fn all_but_ascii_members<S: Simd>(
        self,
        simd: S,
        bytes: S::Vector,
        rows: S::Vector,
    ) -> S::Vector {
        simd.equal(simd.and(simd.lookup(simd.repeat(self.nibbles), bytes), rows), simd.splat(0))
    }
}
