//! Haystacks that are byte slices.

/// How the examples in `api/` are spelled for bytes.
macro_rules! spelling {
    (module) => {
        "kleene::bytes"
    };
    (owned) => {
        "Vec"
    };
    ($literal:literal) => {
        concat!("b", stringify!($literal))
    };
}

#[path = "api/mod.rs"]
#[allow(clippy::duplicate_mod, reason = "one implementation serves both types")]
mod api;

pub use api::*;
#[cfg(feature = "alloc")]
use haystack::{Haystack, Owned};

mod haystack {
    use core::fmt;

    use crate::debug;
    use kleene_runtime::table::utf8::first_char;

    pub(super) type Haystack = [u8];
    #[cfg(feature = "alloc")]
    pub(super) type Owned = alloc::vec::Vec<u8>;
    /// What `Debug` calls a match's contents.
    pub(super) const CONTENTS: &str = "bytes";

    /// A search of bytes can start anywhere.
    #[inline(always)]
    pub(super) fn align(_: &[u8], at: usize) -> usize {
        at
    }

    #[cfg(feature = "alloc")]
    pub(super) fn append(owned: &mut Owned, piece: &[u8]) {
        owned.extend_from_slice(piece);
    }

    /// Writes what is valid UTF-8 as text, and any other byte in hexadecimal.
    pub(super) fn write_quoted(mut piece: &[u8], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        while let Some(byte) = piece.first() {
            let len = match first_char(piece) {
                Some(c) if !is_shown_as_byte(c) => {
                    debug::write_escaped(f, c)?;
                    c.len_utf8()
                }
                _ => {
                    write!(f, "\\x{byte:02x}")?;
                    1
                }
            };
            piece = piece.get(len..).unwrap_or_default();
        }
        f.write_str("\"")
    }

    /// The control characters that the `regex` crate writes as `\x01` and not as `\u{1}`. Its list
    /// leaves out 0x1A to 0x1F, so this one does too.
    fn is_shown_as_byte(c: char) -> bool {
        matches!(c, '\x01'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x19' | '\x7F')
    }
}

impl<'h> Match<'h> {
    /// The matched bytes.
    ///
    /// ```
    /// let found = kleene::bytes::regex!("[0-9]+").find(b"\xFF101").unwrap();
    /// assert_eq!(found.as_bytes(), b"101");
    /// ```
    #[inline]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.contents()
    }
}

impl<'h> From<Match<'h>> for &'h [u8] {
    fn from(found: Match<'h>) -> Self {
        found.as_bytes()
    }
}

// A byte-string literal is a reference to an array, so arrays must be templates too.
#[cfg(feature = "alloc")]
api::template_replacers!([u8; N] where N, &[u8; N] where N);
