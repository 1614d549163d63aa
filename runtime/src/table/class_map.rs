//! The map from symbols to the classes that a pattern can tell apart.

use super::char_set::CharSet;
use super::read::{u16_at, unreachable_or};
use super::target::TUNED;
use super::trie::Trie;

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
    /// The classes of the one-byte symbols. To save flash, the list stops where all the later ones
    /// are in the class `rest`: for `[0-9]+` it ends at `9`.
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
        let class = if index < self.bytes.len() { self.bytes[index] } else { self.rest };
        ClassId(class as u16)
    }

    /// The class of `symbol`, and a symbol up to which the class stays the same.
    pub fn run_at(&self, symbol: u32) -> (ClassId, u32) {
        let is_listed = symbol < self.bytes.len().min(256) as u32;
        let (class, last) = match self.non_ascii {
            Some(chars) if symbol >= 0x80 => chars.run_at(symbol),
            _ if is_listed => (self.byte_class(symbol as u8), symbol),
            Some(_) => (ClassId(self.rest.into()), 0x7F),
            None => (ClassId(self.rest.into()), self.symbols.last()),
        };
        // Callers go on from `last + 1`, and must make progress whatever the table says.
        (class, last.max(symbol))
    }

    pub(super) const fn size(&self) -> usize {
        match self.non_ascii {
            Some(chars) => self.bytes.len() + chars.size(),
            None => self.bytes.len(),
        }
    }
}

/// The classes of the characters past ASCII.
///
/// A list of all the places where the class changes would be long, and each pattern would have its
/// own. So most characters get their class from the named sets that they belong to, which patterns
/// share, and `steps` lists only the exceptions. For `\w+é` the one set is `\w`, and there are
/// three steps: by membership from U+0080, the class of `é` at `é`, and by membership again after
/// it.
#[derive(Clone, Copy, Debug)]
pub struct CharClasses<'a> {
    /// Sorted entries of five bytes: a code point in three, and the class from there on in two.
    pub steps: &'a [u8],
    pub sets: &'a [CharSet<'a>],
    /// The class, as a `u16`, for each combination of `sets`. The index has a bit for each set that
    /// holds the character, and the first set has the highest.
    pub by_membership: &'a [u8],
    /// One bit a state: whether it can read any of these characters and stay alive.
    pub readers: &'a [u8],
    /// The same map, larger and quicker. Bare metal has none.
    pub trie: Option<Trie<'a>>,
}

impl CharClasses<'_> {
    /// In `steps`, this stands for the class that `by_membership` gives.
    pub const BY_MEMBERSHIP: ClassId = ClassId(u16::MAX);
    /// The bytes of an entry of `steps`.
    pub const STEP_LEN: usize = 5;

    /// The class of a character past ASCII.
    #[inline]
    pub const fn class(&self, code_point: u32) -> ClassId {
        match &self.trie {
            Some(trie) if TUNED && code_point <= 0xFFFF => {
                ClassId(trie.class(code_point as u16) as u16)
            }
            _ => self.run_at(code_point).0,
        }
    }

    /// The class of a character, and a character up to which the class stays the same.
    const fn run_at(&self, code_point: u32) -> (ClassId, u32) {
        // A binary search for the last step that starts at or below the code point.
        let count = self.steps.len() / Self::STEP_LEN;
        let mut low = 0;
        let mut high = count;
        while low + 1 < high {
            let middle = low + (high - low) / 2;
            if self.step(middle).0 <= code_point {
                low = middle;
            } else {
                high = middle;
            }
        }
        let mut last =
            if high < count { self.step(high).0.wrapping_sub(1) } else { char::MAX as u32 };
        let class = self.step(low).1;
        if class.0 != Self::BY_MEMBERSHIP.0 {
            return (class, last);
        }

        let mut membership = 0;
        let mut sets = self.sets;
        while let [set, rest @ ..] = sets {
            let (is_member, last_alike) = set.run_at(code_point);
            membership = membership << 1 | is_member as usize;
            if last_alike < last {
                last = last_alike;
            }
            sets = rest;
        }
        (ClassId(u16_at(self.by_membership, membership)), last)
    }

    /// The first code point and the class of an entry of `steps`.
    const fn step(&self, index: usize) -> (u32, ClassId) {
        match self.steps.split_at_checked(index * Self::STEP_LEN) {
            Some((_, &[a, b, c, d, e, ..])) => {
                (u32::from_le_bytes([a, b, c, 0]), ClassId(u16::from_le_bytes([d, e])))
            }
            _ => unreachable_or((0, ClassId(0))),
        }
    }

    const fn size(&self) -> usize {
        let mut size = self.steps.len() + self.by_membership.len() + self.readers.len();
        let mut sets = self.sets;
        while let [set, rest @ ..] = sets {
            size += set.0.len();
            sets = rest;
        }
        if let Some(trie @ Trie { kind_classes: None, .. }) = &self.trie {
            size += trie.index.len() + trie.leaves.len();
        }
        size
    }
}
