//! The plain walk: one step through the table for each symbol.
//!
//! This walk defines every answer. Constant expressions use it as it is, and each kernel is tested
//! against it.

use crate::table::utf8::{Decoded, Decoder};
use crate::table::{ClassId, StateId, Table, bit_at};

/// A place in a walk: the state after the last whole symbol, and any unfinished character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the sentence above names both")]
pub struct Cursor {
    pub state: StateId,
    pub decoder: Decoder,
}

impl Cursor {
    /// The cursor between two symbols.
    #[inline(always)]
    pub const fn at(state: StateId) -> Self {
        Self { state, decoder: Decoder::IDLE }
    }
}

impl Table<'_> {
    /// Whether `input` is a word of the language.
    pub const fn accepts(&self, input: &[u8]) -> bool {
        let mut cursor = self.cursor();
        self.feed(&mut cursor, input);
        self.accepts_at(cursor)
    }

    /// The cursor before any input.
    #[inline]
    pub const fn cursor(&self) -> Cursor {
        Cursor::at(self.start())
    }

    /// Moves the cursor over `input`, stopping in the dead state.
    #[inline]
    pub const fn feed(&self, cursor: &mut Cursor, mut input: &[u8]) {
        // A `const fn` cannot use `for`.
        while let [byte, rest @ ..] = input {
            if cursor.state.is_dead() {
                break;
            }
            self.push(cursor, *byte);
            input = rest;
        }
    }

    /// Moves the cursor over one byte.
    ///
    /// On bare metal this is always inlined. Where the table is a constant, only the code for its
    /// own form is then left.
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub const fn push(&self, cursor: &mut Cursor, byte: u8) {
        if let Some(class) = self.decode(cursor, byte) {
            cursor.state = self.step(cursor.state, class);
        }
    }

    /// The class of the symbol that `byte` completes, if any. A byte that no word can have there moves
    /// the cursor to the dead state.
    #[inline(always)]
    pub const fn decode(&self, cursor: &mut Cursor, byte: u8) -> Option<ClassId> {
        match self.alphabet.non_ascii {
            Some(chars) if byte >= 0x80 || cursor.decoder.is_pending() => {
                match cursor.decoder.push(byte) {
                    Decoded::Char(code_point) => Some(chars.class(code_point)),
                    // A state that reads only ASCII dies at once, without waiting for the rest.
                    Decoded::Pending if bit_at(chars.readers, cursor.state.index()) => None,
                    Decoded::Pending | Decoded::Invalid => {
                        cursor.state = StateId::DEAD;
                        None
                    }
                }
            }
            _ => Some(self.alphabet.byte_class(byte)),
        }
    }

    /// Whether the input that led to the cursor is a word of the language.
    #[inline(always)]
    pub const fn accepts_at(&self, cursor: Cursor) -> bool {
        !cursor.decoder.is_pending() && self.is_accepting(cursor.state)
    }
}
