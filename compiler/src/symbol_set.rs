//! Sets of symbols, as sorted ranges.

use regex_syntax::hir::{Class, HirKind};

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

    pub fn from_class(class: &Class) -> Self {
        match class {
            Class::Unicode(class) => {
                Self::from_ranges(class.iter().map(|r| (r.start().into(), r.end().into())))
            }
            Class::Bytes(class) => {
                Self::from_ranges(class.iter().map(|r| (r.start().into(), r.end().into())))
            }
        }
    }

    /// The class `\name`, such as `\w`. Over bytes, Unicode is off.
    pub fn named(name: &str, symbols: Symbols) -> Option<Self> {
        let mut parser = regex_syntax::ParserBuilder::new();
        let hir = parser.unicode(symbols == Symbols::Chars).build().parse(&format!(r"\{name}"));
        match hir.ok()?.kind() {
            HirKind::Class(class) => Some(Self::from_class(class)),
            _ => None,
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

    /// The number of symbols.
    pub fn size(&self) -> usize {
        self.ranges().map(|(first, last)| (last - first) as usize + 1).sum()
    }
}
