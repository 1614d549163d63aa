//! Dropping the characters that cannot change the answer.
//!
//! To `(\w+ )*`, a word of ten letters is the same as its first letter: the class of letters is
//! *idempotent*. Looking characters up in the trie is the slow part of decoding, and most of a
//! text's letters come from one short range. So vectors test for that range, and drop each member
//! that follows another before it is looked up:
//!
//! ```text
//! text    м и р ,   т р у д
//! kept    м     ,   т
//! ```
//!
//! The range depends on the script, so it is learnt from the text itself.

use super::codes::{TextCodes, Unit};
use crate::vector::Simd;
use kleene_runtime::table::Trie;

/// A new range is looked for only if at least one code in this many could have been dropped.
const WORTHWHILE_SHARE: usize = 8;

/// A range of characters that have one idempotent class and one length in UTF-8. It is part of one
/// *row* of 256 characters, or several whole rows.
#[derive(Clone, Copy)]
pub(super) struct IdempotentRange {
    /// The first and the last high byte of its units.
    rows: [u8; 2],
    /// The first and the last low byte.
    columns: [u8; 2],
    pub char_len: u8,
}

impl IdempotentRange {
    /// A range that no text has a member of, because it is a surrogate.
    pub const NONE: Self = Self { rows: [0xDF; 2], columns: [0; 2], char_len: 2 };

    /// The lanes whose units, given as their two bytes, are in the range.
    #[inline(always)]
    pub fn members<S: Simd>(self, simd: S, low: S::Vector, high: S::Vector) -> u64 {
        let outside = simd.or(excess(simd, high, self.rows), excess(simd, low, self.columns));
        simd.bitmask(simd.equal(outside, simd.splat(0)))
    }

    /// A better range than the one that left these `units` and their `codes`, if they suggest one.
    #[inline(never)]
    pub fn learn(text: TextCodes<'_>, units: &[Unit], codes: &[u8]) -> Option<Self> {
        let repeats = |&(_, pair): &(_, &[u8])| pair[0] == pair[1] && text.is_idempotent(pair[0]);
        let mut candidates = units.iter().zip(codes.windows(2)).filter(repeats);
        let (&[column, row], _) = candidates.nth(codes.len() / WORTHWHILE_SHARE)?;
        Self::around(text.trie()?, row, column)
    }

    /// The longest range around a character past ASCII, or `None` for a stand-in.
    fn around(trie: &Trie<'_>, row: u8, column: u8) -> Option<Self> {
        let (same_len_rows, char_len) = match row {
            0x00..0x08 => ([0x00, 0x07], 2),
            0x08..0xD8 => ([0x08, 0xD7], 3),
            0xD8..0xE0 => return None,
            0xE0.. => ([0xE0, 0xFF], 3),
        };
        let code_at = |column| trie.code(u16::from_le_bytes([column, row]));
        let code = code_at(column);
        let columns = widen(column, [0x00, 0xFF], |column| code_at(column) == code);
        if columns != [0x00, 0xFF] {
            return Some(Self { rows: [row; 2], columns, char_len });
        }
        // Rows that are made of the same leaves have the same codes.
        let leaves = |row: u8| trie.index.get(4 * usize::from(row)..)?.first_chunk::<4>();
        let rows = widen(row, same_len_rows, |other| leaves(other) == leaves(row));
        Some(Self { rows, columns, char_len })
    }
}

/// In each lane, zero exactly if the byte is in `first..=last`.
#[inline(always)]
fn excess<S: Simd>(simd: S, bytes: S::Vector, [first, last]: [u8; 2]) -> S::Vector {
    let offsets = simd.wrapping_add(bytes, simd.splat(first.wrapping_neg()));
    simd.saturating_sub(offsets, simd.splat(last.wrapping_sub(first)))
}

/// The first and the last number of the longest stretch around `start` that stays within the bounds,
/// and whose numbers are all `alike`.
fn widen(start: u8, [lowest, highest]: [u8; 2], alike: impl Fn(u8) -> bool) -> [u8; 2] {
    let mut first = start;
    while first > lowest && alike(first - 1) {
        first -= 1;
    }
    let mut last = start;
    while last < highest && alike(last + 1) {
        last += 1;
    }
    [first, last]
}
