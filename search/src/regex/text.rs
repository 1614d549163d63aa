//! Haystacks that are `str`s.

/// How the examples in `api/` are spelled for text.
macro_rules! spelling {
    (module) => {
        "kleene"
    };
    (owned) => {
        "String"
    };
    ($literal:literal) => {
        stringify!($literal)
    };
}

#[path = "api/mod.rs"]
mod api;

pub use api::*;

mod haystack {
    use core::fmt::{self, Debug};

    use crate::debug::Quoted;

    pub(super) type Haystack = str;
    #[cfg(feature = "alloc")]
    pub(super) type Owned = alloc::string::String;
    /// What `Debug` calls a match's contents.
    pub(super) const CONTENTS: &str = "string";

    /// The first place from `at` on where a search can start, which is never inside a character.
    #[inline(always)]
    pub(super) fn align(haystack: &str, mut at: usize) -> usize {
        while at < haystack.len() && !haystack.is_char_boundary(at) {
            at += 1;
        }
        at
    }

    #[cfg(feature = "alloc")]
    pub(super) fn append(owned: &mut Owned, piece: &str) {
        owned.push_str(piece);
    }

    pub(super) fn write_quoted(piece: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Quoted(piece).fmt(f)
    }
}

impl<'h> Match<'h> {
    /// The matched text.
    ///
    /// ```
    /// let found = kleene::regex!("[0-9]+").find("room 101").unwrap();
    /// assert_eq!(found.as_str(), "101");
    /// ```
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
