//! The map from symbols to the classes that a pattern can tell apart.

use super::{CharSet, Trie, u16_at};

/// What a pattern's words are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols {
    Bytes,
    Chars,
}

impl Symbols {
    /// The largest symbol.
    pub const fn last(self) -> u32 {
        match self {
            Self::Bytes => 0xFF,
            Self::Chars => char::MAX as u32,
        }
    }
}

/// A class of symbols. Classes are numbered in the order of their smallest symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClassId(pub u16);

impl ClassId {
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// The class of every symbol.
#[derive(Clone, Copy, Debug)]
pub struct ClassMap<'a> {
    pub symbols: Symbols,
    /// The classes of the first bytes, as far as they differ from `rest`.
    pub bytes: &'a [u8],
    pub rest: u8,
    /// Absent from a byte pattern, and from a text pattern whose words are all ASCII. Neither
    /// needs its input decoded.
    pub non_ascii: Option<&'a CharClasses<'a>>,
}

impl ClassMap<'_> {
    /// The class of a one-byte symbol.
    #[inline(always)]
    pub const fn byte_class(&self, byte: u8) -> ClassId {
        let index = byte as usize;
        ClassId(if index < self.bytes.len() { self.bytes[index] } else { self.rest } as u16)
    }

    /// The class of `symbol`, and a later symbol up to which the class is the same.
    pub fn run_at(&self, symbol: u32) -> (ClassId, u32) {
        let (class, last) = match self.non_ascii {
            Some(chars) if symbol >= 0x80 => chars.run_at(symbol),
            _ if symbol < self.bytes.len().min(256) as u32 => {
                (self.byte_class(symbol as u8), symbol)
            }
            Some(_) => (ClassId(self.rest.into()), 0x7F),
            None => (ClassId(self.rest.into()), self.symbols.last()),
        };
        (class, last.max(symbol))
    }

    pub(super) const fn size(&self) -> usize {
        self.bytes.len() + if let Some(chars) = self.non_ascii { chars.size() } else { 0 }
    }
}

/// The classes of the characters past ASCII.
///
/// Most characters get their class from the shared sets that they belong to. `steps` holds what
/// is particular to the pattern.
#[derive(Clone, Copy, Debug)]
pub struct CharClasses<'a> {
    /// Sorted entries of five bytes: a first code point (three) and the class from there on (two).
    pub steps: &'a [u8],
    pub sets: &'a [CharSet<'a>],
    /// The class for each combination of `sets`, the first set being the highest bit.
    pub by_membership: &'a [u8],
    /// One bit a state: whether it can read any of these characters and stay alive.
    pub readers: &'a [u8],
    /// The same map, larger and quicker.
    pub trie: Option<Trie<'a>>,
}

impl CharClasses<'_> {
    /// The class in `steps` that defers to `sets`.
    pub const BY_MEMBERSHIP: ClassId = ClassId(u16::MAX);
    const STEP: usize = 5;

    #[inline]
    pub const fn class(&self, code: u32) -> ClassId {
        match &self.trie {
            Some(trie) if crate::TUNED && code <= 0xFFFF => {
                ClassId(trie.code(code as u16) as u16 & 0x7F)
            }
            _ => self.run_at(code).0,
        }
    }

    const fn run_at(&self, code: u32) -> (ClassId, u32) {
        let count = self.steps.len() / Self::STEP;
        let (mut low, mut high) = (0, count);
        while low + 1 < high {
            let middle = low + (high - low) / 2;
            if self.step(middle).0 <= code { low = middle } else { high = middle }
        }
        let mut last = if high < count { self.step(high).0.wrapping_sub(1) } else { 0x10_FFFF };
        let class = self.step(low).1;
        if class.0 != Self::BY_MEMBERSHIP.0 {
            return (class, last);
        }
        let (mut sets, mut membership) = (self.sets, 0);
        while let [set, rest @ ..] = sets {
            let (is_member, set_last) = set.run_at(code);
            membership = membership << 1 | is_member as usize;
            last = if set_last < last { set_last } else { last };
            sets = rest;
        }
        (ClassId(u16_at(self.by_membership, membership)), last)
    }

    const fn step(&self, index: usize) -> (u32, ClassId) {
        match self.steps.split_at_checked(index * Self::STEP) {
            Some((_, &[a, b, c, d, e, ..])) => {
                (u32::from_le_bytes([a, b, c, 0]), ClassId(u16::from_le_bytes([d, e])))
            }
            _ => (0, ClassId(0)),
        }
    }

    const fn size(&self) -> usize {
        let mut size = self.steps.len() + self.by_membership.len() + self.readers.len();
        let mut sets = self.sets;
        while let [set, rest @ ..] = sets {
            size += set.0.len();
            sets = rest;
        }
        size + if let Some(trie) = &self.trie { trie.index.len() + trie.leaves.len() } else { 0 }
    }
}
