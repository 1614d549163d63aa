//! The map from symbols to the classes that a pattern can tell apart.

use super::char_set::CharSet;
use super::range_map::RangeMap;
use super::read::{u16_at, unreachable_or};
use super::trie::Trie;
use crate::Target;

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
    /// The class of every byte past the end of `bytes`. It would fit a byte. But the optimiser would
    /// then choose between its address and one in `bytes`, and link this struct into firmware where
    /// it could have folded it away.
    pub rest: ClassId,
    /// Absent from a byte pattern, and from a text pattern whose words are all ASCII. Neither
    /// needs its input decoded.
    pub non_ascii: Option<&'a CharClasses<'a>>,
}

impl ClassMap<'_> {
    /// The class of a one-byte symbol.
    #[inline(always)]
    pub const fn byte_class(&self, byte: u8) -> ClassId {
        let index = byte as usize;
        if index < self.bytes.len() { ClassId(self.bytes[index] as u16) } else { self.rest }
    }

    /// The class of `symbol`, and a symbol up to which the class stays the same.
    pub fn run_at(&self, symbol: u32) -> (ClassId, u32) {
        let is_listed = symbol < self.bytes.len().min(256) as u32;
        let (class, last) = match self.non_ascii {
            Some(chars) if symbol >= 0x80 => chars.run_at(symbol),
            _ if is_listed => (self.byte_class(symbol as u8), symbol),
            Some(_) => (self.rest, 0x7F),
            None => (self.rest, self.symbols.last()),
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
    /// A [`RangeMap`] of classes, from U+0080 on.
    pub steps: &'a [u8],
    pub sets: &'a [CharSet<'a>],
    /// The class, as a `u16`, for each combination of `sets`. The index has a bit for each set that
    /// holds the character, and the first set has the highest.
    pub by_membership: &'a [u8],
    /// One bit a state: whether it can read any of these characters and stay alive.
    pub readers: &'a [u8],
    /// The same map, larger and quicker. On bare metal only a lexer has it.
    pub trie: Option<Trie<'a>>,
}

impl CharClasses<'_> {
    /// In `steps`, this stands for the class that `by_membership` gives.
    pub const BY_MEMBERSHIP: ClassId = ClassId(u16::MAX);

    /// The class of a character past ASCII.
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub const fn class(&self, code_point: u32) -> ClassId {
        match &self.trie {
            // For `.` and `[^,]`, a constant table then links no search.
            None if self.steps.len() == RangeMap::ENTRY_LEN && self.sets.is_empty() => {
                match ClassId(u16_at(self.steps, 0)) {
                    Self::BY_MEMBERSHIP => ClassId(u16_at(self.by_membership, 0)),
                    class => class,
                }
            }
            Some(trie) if Target::IS_HOSTED && code_point <= 0xFFFF => {
                ClassId(trie.class(code_point as u16) as u16)
            }
            _ => self.run_at(code_point).0,
        }
    }

    /// The class of a character, and a character up to which the class stays the same.
    const fn run_at(&self, code_point: u32) -> (ClassId, u32) {
        let steps = RangeMap(self.steps).seek(code_point);
        let Some(step) = steps.get(0) else { return unreachable_or((ClassId(0), code_point)) };
        let class = ClassId(step.number);
        let mut last = match steps.get(1) {
            Some(next) => next.first.wrapping_sub(1),
            None => char::MAX as u32,
        };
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
