//! A class in a pattern, such as `[a-z]` or `\w`.

use crate::{ByteSet, SymbolSet, Symbols};

/// A set of characters or, after `(?-u)`, of bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CharClass {
    pub symbols: Symbols,
    pub set: SymbolSet,
}

impl CharClass {
    pub fn of_bytes(bytes: ByteSet) -> Self {
        let ranges = bytes.ranges().into_iter().map(|(first, last)| (first.into(), last.into()));
        Self { symbols: Symbols::Bytes, set: SymbolSet::from_ranges(ranges) }
    }

    pub fn is_ascii(&self) -> bool {
        self.set.points().last().is_none_or(|&end| end <= 0x80)
    }

    /// Whether each member is one byte long.
    pub fn is_single_byte(&self) -> bool {
        self.symbols == Symbols::Bytes || self.is_ascii()
    }

    /// Whether it has every character past ASCII, as `.` and `[^,]` do.
    pub fn has_all_past_ascii(&self) -> bool {
        self.symbols == Symbols::Chars && self.set.covers(0x80, char::MAX.into())
    }

    /// The members that are one byte long.
    pub fn single_bytes(&self) -> ByteSet {
        let largest = if self.symbols == Symbols::Bytes { 0xFF } else { 0x7F };
        let mut bytes = ByteSet::default();
        for (first, last) in self.set.ranges().take_while(|&(first, _)| first <= largest) {
            bytes = bytes.union(ByteSet::range(first as u8, last.min(largest) as u8));
        }
        bytes
    }

    /// The lengths in bytes of the smallest and the largest member.
    pub(super) fn length_bounds(&self) -> (usize, usize) {
        let len = |code: u32| match code {
            ..0x80 => 1,
            0x80..0x800 => 2,
            0x800..0x1_0000 => 3,
            _ => 4,
        };
        match self.set.points() {
            &[first, .., end] if self.symbols == Symbols::Chars => (len(first), len(end - 1)),
            _ => (1, 1),
        }
    }
}
