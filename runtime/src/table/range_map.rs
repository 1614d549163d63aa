//! A number for each code point, stored as the ranges in which it stays the same.

use crate::Target;

/// The first stride of the search, in entries. A small processor may be unable to divide, and so to
/// find the middle of a map. Few maps have more than three times as many entries, and a longer one
/// only takes more strides.
const FIRST_STRIDE_ON_BARE_METAL: usize = 32;

/// The start of a range, and its number.
#[derive(Clone, Copy)]
pub(super) struct RangeEntry {
    pub first: u32,
    pub number: u16,
}

/// Sorted entries of five bytes: a range's number in two, and its first code point in three. A
/// range ends where the next begins.
#[derive(Clone, Copy)]
pub struct RangeMap<'a>(pub &'a [u8]);

impl RangeMap<'_> {
    pub const ENTRY_LEN: usize = 5;

    /// The entry for a range that begins at `first`.
    pub const fn entry(first: u32, number: u16) -> [u8; RangeMap::ENTRY_LEN] {
        let [a, b] = number.to_le_bytes();
        let [c, d, e, _] = first.to_le_bytes();
        [a, b, c, d, e]
    }

    /// The entries from the range that holds `code_point` on. This is a binary search, in strides
    /// that halve whenever they would go too far.
    pub(super) const fn seek(self, code_point: u32) -> Self {
        let mut entries = self.0;
        let first_stride = match Target::IS_HOSTED {
            true => (entries.len() / Self::ENTRY_LEN).next_power_of_two() / 2,
            false => FIRST_STRIDE_ON_BARE_METAL,
        };
        let mut stride = first_stride * Self::ENTRY_LEN;
        // One load reads a code point together with the byte before it, which must not count.
        let limit = code_point << 8 | 0xFF;
        while stride >= Self::ENTRY_LEN {
            match entries.split_at_checked(stride) {
                Some((_, later @ &[_, b, c, d, e, ..]))
                    if u32::from_le_bytes([b, c, d, e]) <= limit =>
                {
                    entries = later;
                    // A search that began in the middle never takes the same stride twice.
                    if Target::IS_HOSTED {
                        stride /= 2;
                    }
                }
                _ => stride /= 2,
            }
        }
        Self(entries)
    }

    /// The entry at `index`, if there is one.
    #[inline(always)]
    pub(super) const fn get(self, index: usize) -> Option<RangeEntry> {
        match self.0.split_at_checked(index * Self::ENTRY_LEN) {
            Some((_, &[a, b, c, d, e, ..])) => Some(RangeEntry {
                first: u32::from_le_bytes([c, d, e, 0]),
                number: u16::from_le_bytes([a, b]),
            }),
            _ => None,
        }
    }
}
