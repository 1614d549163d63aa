//! Anchors and word boundaries, as conditions on the kinds of the two neighbouring symbols.

use regex_syntax::hir::{Look, LookSet};

use crate::{SymbolSet, Symbols};

/// What the pattern's assertions can see of a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(pub u8);

impl Kind {
    pub const OTHER: Self = Self(0);
    /// There is no symbol: this is an end of the input.
    pub const EDGE: Self = Self(1);
    pub const LINE_FEED: Self = Self(2);
    pub const CARRIAGE_RETURN: Self = Self(4);
    pub const ASCII_WORD: Self = Self(8);
    pub const WORD: Self = Self(16);
    /// Bytes that are not a character.
    pub const INVALID: Self = Self(32);

    #[must_use]
    pub const fn with(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    const fn is(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

/// The sets that `looks` can tell apart, and the kind of each. Over bytes, the Unicode word
/// boundaries need more than a set.
pub fn kinds(looks: LookSet, symbols: Symbols) -> Vec<(SymbolSet, Kind)> {
    let word = |symbols| SymbolSet::named("w", symbols).unwrap_or_default();
    let mut kinds = Vec::new();
    if looks.contains_anchor_line() {
        kinds.push((SymbolSet::single(b'\n'.into()), Kind::LINE_FEED));
    }
    if looks.contains_anchor_crlf() {
        kinds.push((SymbolSet::single(b'\r'.into()), Kind::CARRIAGE_RETURN));
    }
    if looks.contains_word_ascii() {
        kinds.push((word(Symbols::Bytes), Kind::ASCII_WORD));
    }
    if looks.contains_word_unicode() && symbols == Symbols::Chars {
        kinds.push((word(Symbols::Chars), Kind::WORD));
    }
    kinds
}

/// Whether `look` holds between two symbols.
pub fn holds(look: Look, behind: Kind, ahead: Kind) -> bool {
    let (lf, cr) = (Kind::LINE_FEED, Kind::CARRIAGE_RETURN);
    let ascii = (behind.is(Kind::ASCII_WORD), ahead.is(Kind::ASCII_WORD));
    let word = (behind.is(Kind::WORD), ahead.is(Kind::WORD));
    let valid = (!behind.is(Kind::INVALID), !ahead.is(Kind::INVALID));
    match look {
        Look::Start => behind.is(Kind::EDGE),
        Look::End => ahead.is(Kind::EDGE),
        Look::StartLF => behind.is(Kind::EDGE.with(lf)),
        Look::EndLF => ahead.is(Kind::EDGE.with(lf)),
        Look::StartCRLF => behind.is(Kind::EDGE.with(lf)) || (behind.is(cr) && !ahead.is(lf)),
        Look::EndCRLF => ahead.is(Kind::EDGE.with(cr)) || (ahead.is(lf) && !behind.is(cr)),
        Look::WordAscii => ascii.0 != ascii.1,
        Look::WordAsciiNegate => ascii.0 == ascii.1,
        Look::WordStartAscii => !ascii.0 && ascii.1,
        Look::WordEndAscii => ascii.0 && !ascii.1,
        Look::WordStartHalfAscii => !ascii.0,
        Look::WordEndHalfAscii => !ascii.1,
        Look::WordUnicode => word.0 != word.1,
        Look::WordUnicodeNegate => word.0 == word.1 && valid.0 && valid.1,
        Look::WordStartUnicode => !word.0 && word.1,
        Look::WordEndUnicode => word.0 && !word.1,
        Look::WordStartHalfUnicode => !word.0 && valid.0,
        Look::WordEndHalfUnicode => !word.1 && valid.1,
    }
}
