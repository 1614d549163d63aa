//! Sets of symbols, as sorted ranges.

use crate::Symbols;

/// A set of bytes or of characters, as the sorted points where membership changes.
///
/// The surrogates, which no input holds, go with U+D7FF, so that they never make a class.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SymbolSet(Vec<u32>);

impl SymbolSet {
    /// The set of the inclusive `ranges`, which must be sorted and disjoint.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut points = Vec::new();
        for (first, last) in ranges {
            let end = if last == 0xD7FF { 0xE000 } else { last + 1 };
            debug_assert!(points.last() <= Some(&first), "the ranges are out of order");
            match points.last_mut() {
                Some(previous) if *previous == first => *previous = end,
                _ => points.extend_from_slice(&[first, end]),
            }
        }
        Self(points)
    }

    pub fn single(symbol: u32) -> Self {
        Self::from_ranges([(symbol, symbol)])
    }

    /// A set for each symbol of a literal.
    pub fn sequence(literal: &[u8], symbols: Symbols) -> Vec<Self> {
        match (std::str::from_utf8(literal), symbols) {
            (Ok(text), Symbols::Chars) => {
                text.chars().map(|c| Self::single(c.into())).collect::<Vec<_>>()
            }
            _ => literal.iter().map(|&byte| Self::single(byte.into())).collect::<Vec<_>>(),
        }
    }

    /// The points where membership changes: an even number of them.
    pub fn points(&self) -> &[u32] {
        &self.0
    }

    /// The inclusive ranges.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = (u32, u32)> + '_ {
        self.0.chunks_exact(2).map(|pair| (pair[0], pair[1] - 1))
    }

    pub fn contains(&self, symbol: u32) -> bool {
        self.0.partition_point(|&point| point <= symbol) % 2 == 1
    }

    /// Whether all of `first..=last` are members.
    pub fn covers(&self, first: u32, last: u32) -> bool {
        let next = self.0.partition_point(|&point| point <= first);
        next % 2 == 1 && last < self.0[next]
    }

    pub fn intersects(&self, other: &Self) -> bool {
        let mut ours = self.points();
        let mut theirs = other.points();
        while let ([our_first, our_end, our_rest @ ..], [first, end, rest @ ..]) = (ours, theirs) {
            if *our_end <= *first {
                ours = our_rest;
            } else if *end <= *our_first {
                theirs = rest;
            } else {
                return true;
            }
        }
        false
    }

    /// The number of symbols.
    pub fn size(&self) -> usize {
        self.ranges().map(|(first, last)| (last - first) as usize + 1).sum()
    }
}
