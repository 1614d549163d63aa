//! The `regex` crate's interface, for text and for bytes.
//!
//! `api/` is compiled twice, once for each. It reaches the haystack's type and the few operations
//! that differ through its parent module.

#[cfg(feature = "alloc")]
mod template;

use crate::captures::Groups;
use crate::search::{Engine, Searcher};

/// The data behind a `Regex`. Its methods are inlined and pass on only the parts that they read, so
/// that the linker can drop the rest.
#[derive(Clone, Copy)]
pub struct RegexParts<'a> {
    pub searcher: &'a dyn Searcher,
    pub groups: &'a Groups<'a>,
    pub engine: Engine,
    /// The most words of memory that a search, or finding its groups, needs.
    pub scratch_words: u32,
    pub source: &'a str,
}

#[path = "."]
pub mod text {
    //! Haystacks that are `str`s.

    #[path = "api/mod.rs"]
    mod api;

    pub use api::*;

    type Haystack = str;
    #[cfg(feature = "alloc")]
    type Owned = alloc::string::String;
    /// What `Debug` calls a match's contents.
    const CONTENTS: &str = "string";

    /// The first place from `at` on where a search can start.
    #[inline(always)]
    fn align(haystack: &str, mut at: usize) -> usize {
        while at < haystack.len() && !haystack.is_char_boundary(at) {
            at += 1;
        }
        at
    }

    #[cfg(feature = "alloc")]
    fn append(owned: &mut Owned, piece: &str) {
        owned.push_str(piece);
    }

    fn show(piece: &str, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        // The standard library's `Debug` for `str` links a panic.
        f.write_str("\"")?;
        piece.chars().try_for_each(|c| super::show_char(c, f))?;
        f.write_str("\"")
    }

    impl<'h> Match<'h> {
        /// The matched text.
        #[inline]
        pub fn as_str(&self) -> &'h str {
            self.contents()
        }
    }

    impl<'h> From<Match<'h>> for &'h str {
        fn from(found: Match<'h>) -> Self {
            found.as_str()
        }
    }
}

#[path = "."]
pub mod bytes {
    //! Haystacks that are byte slices.

    #[path = "api/mod.rs"]
    #[allow(clippy::duplicate_mod, reason = "one implementation serves both types")]
    mod api;

    pub use api::*;

    type Haystack = [u8];
    #[cfg(feature = "alloc")]
    type Owned = alloc::vec::Vec<u8>;
    const CONTENTS: &str = "bytes";

    #[inline(always)]
    fn align(_: &[u8], at: usize) -> usize {
        at
    }

    #[cfg(feature = "alloc")]
    fn append(owned: &mut Owned, piece: &[u8]) {
        owned.extend_from_slice(piece);
    }

    fn show(mut piece: &[u8], f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("\"")?;
        while let [byte, rest @ ..] = piece {
            let c = crate::table::utf8::first_char(piece);
            match c {
                Some(c) if c == '\0' || !c.is_ascii_control() || "\t\n\r".contains(c) => {
                    super::show_char(c, f)?
                }
                _ => write!(f, "\\x{byte:02x}")?,
            }
            piece = rest.get(c.map_or(0, |c| c.len_utf8() - 1)..).unwrap_or_default();
        }
        f.write_str("\"")
    }

    impl<'h> Match<'h> {
        /// The matched bytes.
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

    #[cfg(feature = "alloc")]
    api::template_replacers!([u8; N] where N, &[u8; N] where N);
}

fn show_char(c: char, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
    use core::fmt::Write;
    match c {
        '\'' => f.write_char(c),
        _ if crate::TUNED => c.escape_debug().try_for_each(|c| f.write_char(c)),
        _ => {
            crate::table::notation::write_symbol(f, crate::table::Symbols::Chars, c.into(), "\"\\")
        }
    }
}
