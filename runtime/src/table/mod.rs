//! The table format, and the plain walk over it that every kernel must agree with.
//!
//! A table is the minimal DFA over classes of the pattern's own symbols. State 0 is the dead
//! state, the only one from which nothing is accepted, and state 1 is the start. Numbers are
//! stored as little-endian bytes, so nothing depends on the machine that compiled the pattern.

mod char_set;
mod class_map;
pub mod notation;
mod transitions;
mod trie;
pub mod utf8;

use core::fmt;

pub use char_set::{CharSet, NamedSet};
pub use class_map::{CharClasses, ClassId, ClassMap, Symbols};
pub use transitions::{Transitions, Width};
pub use trie::Trie;

use crate::table::utf8::{Decoded, Decoder};

/// A state of a minimal DFA.
///
/// The numbering is canonical: 0 is the dead state, 1 is the start, and the rest follow breadth
/// first, by their smallest symbol. Two patterns for one language number their states alike.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(#[doc(hidden)] pub u32);

impl StateId {
    /// The state from which nothing is accepted.
    pub const DEAD: Self = Self(0);

    /// The state's number.
    #[inline(always)]
    #[must_use]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether this is the dead state.
    #[inline(always)]
    #[must_use]
    pub const fn is_dead(self) -> bool {
        self.0 == 0
    }
}

impl From<StateId> for usize {
    fn from(state: StateId) -> Self {
        state.index()
    }
}

impl From<StateId> for u32 {
    fn from(state: StateId) -> Self {
        state.0
    }
}

// Not derived, because that links a panic.
impl fmt::Debug for StateId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "StateId({})", self.0)
    }
}

impl fmt::Display for StateId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A minimal DFA.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    pub alphabet: ClassMap<'a>,
    pub next: Transitions<'a>,
    /// One bit a state.
    pub accepting: &'a [u8],
}

/// A place in a walk: the state after the last whole symbol, and any unfinished character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cursor {
    pub state: StateId,
    pub decoder: Decoder,
}

impl Table<'_> {
    /// The start state, which is dead if the language is empty.
    #[inline]
    pub const fn start(&self) -> StateId {
        StateId((self.next.states > 1) as u32)
    }

    /// The states other than the dead one.
    pub fn live_states(&self) -> impl Iterator<Item = StateId> + use<> {
        (1..self.next.states).map(StateId)
    }

    /// The number of classes of symbols.
    pub fn class_count(&self) -> usize {
        // A table that decodes has one more column, for continuation bytes.
        self.next.letters().saturating_sub(self.alphabet.non_ascii.is_some().into())
    }

    /// The transition function.
    #[inline]
    pub const fn step(&self, state: StateId, class: ClassId) -> StateId {
        StateId(self.next.get(state.index(), class.index()))
    }

    #[inline]
    pub const fn is_accepting(&self, state: StateId) -> bool {
        bit_at(self.accepting, state.index())
    }

    /// The cursor before any input.
    #[inline]
    pub const fn cursor(&self) -> Cursor {
        Cursor { state: self.start(), decoder: Decoder::IDLE }
    }

    /// Moves the cursor over one byte.
    #[inline]
    pub const fn push(&self, cursor: &mut Cursor, byte: u8) {
        cursor.state = match self.alphabet.non_ascii {
            Some(chars) if byte >= 0x80 || cursor.decoder.is_pending() => {
                match cursor.decoder.push(byte) {
                    Decoded::Char(code) => self.step(cursor.state, chars.class(code)),
                    Decoded::Pending if bit_at(chars.readers, cursor.state.index()) => cursor.state,
                    _ => StateId::DEAD,
                }
            }
            _ => self.step(cursor.state, self.alphabet.byte_class(byte)),
        };
    }

    /// Moves the cursor over `input`, stopping in the dead state.
    #[inline]
    pub const fn feed(&self, cursor: &mut Cursor, mut input: &[u8]) {
        while let ([byte, rest @ ..], false) = (input, cursor.state.is_dead()) {
            self.push(cursor, *byte);
            input = rest;
        }
    }

    /// Whether the input that led to the cursor is a word of the language.
    #[inline]
    pub const fn accepts_at(&self, cursor: Cursor) -> bool {
        !cursor.decoder.is_pending() && self.is_accepting(cursor.state)
    }

    /// The plain walk.
    pub const fn accepts(&self, input: &[u8]) -> bool {
        let mut cursor = self.cursor();
        self.feed(&mut cursor, input);
        self.accepts_at(cursor)
    }

    /// The plain walk for one-byte states and one-byte symbols, which links no decoder.
    pub fn accepts_narrow(&self, input: &[u8]) -> bool {
        let mut state = self.start().index();
        for &byte in input {
            let column =
                self.alphabet.byte_class(byte).index().wrapping_mul(self.next.states as usize);
            match self.next.cells.get(column.wrapping_add(state)) {
                None | Some(0) => return false,
                Some(&next) => state = next.into(),
            }
        }
        bit_at(self.accepting, state)
    }

    /// The bytes of data behind this table.
    pub const fn size(&self) -> usize {
        self.alphabet.size() + self.next.cells.len() + self.accepting.len()
    }
}

/// `bytes[index]`, or 0 past the end. This is for input, where a reader may look past either end.
#[inline(always)]
pub(crate) const fn byte_or_zero(bytes: &[u8], index: usize) -> u8 {
    if index < bytes.len() { bytes[index] } else { 0 }
}

/// `bytes[index]`, or 0 past the end.
#[inline(always)]
pub(crate) const fn byte_at(bytes: &[u8], index: usize) -> u8 {
    if index < bytes.len() { bytes[index] } else { 0 }
}

/// The `index`th little-endian `u16`, or 0 past the end.
#[inline(always)]
pub(crate) const fn u16_at(bytes: &[u8], index: usize) -> u16 {
    if let Some((_, rest)) = bytes.split_at_checked(index.wrapping_mul(2)) {
        if let Some(pair) = rest.first_chunk() {
            return u16::from_le_bytes(*pair);
        }
    }
    0
}

#[inline(always)]
pub(crate) const fn bit_at(bits: &[u8], index: usize) -> bool {
    byte_at(bits, index / 8) >> (index % 8) & 1 != 0
}
