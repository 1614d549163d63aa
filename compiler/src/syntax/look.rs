//! Assertions: anchors and word boundaries, as conditions on the two neighbouring symbols, and the
//! kinds of look-around.

use crate::{Neighbour, Symbols};

/// An assertion. It reads no symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    /// `\A`
    Start,
    /// `\z`
    End,
    /// `(?m:^)`
    LineStart,
    /// `(?m:$)`
    LineEnd,
    /// `(?mR:^)`
    CrlfLineStart,
    /// `(?mR:$)`
    CrlfLineEnd,
    /// A test of `\w`, which over bytes is ASCII's and over characters is Unicode's.
    Word(WordRule, Symbols),
}

/// Which of the two neighbours must be in `\w`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordRule {
    /// `\b`
    Boundary,
    /// `\B`
    NoBoundary,
    /// `\b{start}`
    Start,
    /// `\b{end}`
    End,
    /// `\b{start-half}`
    StartHalf,
    /// `\b{end-half}`
    EndHalf,
}

/// One of `(?=..)`, `(?!..)`, `(?<=..)` and `(?<!..)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LookAroundKind {
    pub side: LookSide,
    pub is_negated: bool,
}

/// Where a look-around's pattern must match: from the position on, or up to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LookSide {
    Ahead,
    Behind,
}

impl Look {
    /// Whether the assertion holds between two symbols.
    pub fn holds(self, behind: Neighbour, ahead: Neighbour) -> bool {
        const EDGE: Neighbour = Neighbour::EDGE;
        const LF: Neighbour = Neighbour::LINE_FEED;
        const CR: Neighbour = Neighbour::CARRIAGE_RETURN;
        match self {
            Self::Start => matches!(behind, EDGE),
            Self::End => matches!(ahead, EDGE),
            Self::LineStart => matches!(behind, EDGE | LF),
            Self::LineEnd => matches!(ahead, EDGE | LF),
            // No line starts or ends in the middle of `\r\n`.
            Self::CrlfLineStart | Self::CrlfLineEnd if matches!((behind, ahead), (CR, LF)) => false,
            Self::CrlfLineStart => matches!(behind, EDGE | LF | CR),
            Self::CrlfLineEnd => matches!(ahead, EDGE | LF | CR),
            Self::Word(rule, symbols) => {
                rule.holds(is_word(behind, symbols), is_word(ahead, symbols))
            }
        }
    }

    /// A byte for each neighbour behind, with a bit for each one ahead that lets the assertion hold.
    pub fn truth_table(self) -> [u8; Neighbour::COUNT] {
        Neighbour::ALL.map(|behind| {
            let aheads = Neighbour::ALL.into_iter().filter(|&ahead| self.holds(behind, ahead));
            aheads.map(|ahead| 1 << ahead.0).sum()
        })
    }

    /// A number of its own, below 32.
    pub fn number(self) -> u32 {
        match self {
            Self::Start => 0,
            Self::End => 1,
            Self::LineStart => 2,
            Self::LineEnd => 3,
            Self::CrlfLineStart => 4,
            Self::CrlfLineEnd => 5,
            Self::Word(rule, Symbols::Bytes) => 8 + rule as u32,
            Self::Word(rule, Symbols::Chars) => 16 + rule as u32,
        }
    }
}

/// Whether a neighbour is in `\w`. To Unicode's `\w`, an invalid byte is neither in nor out.
fn is_word(neighbour: Neighbour, symbols: Symbols) -> Option<bool> {
    match (symbols, neighbour) {
        (Symbols::Bytes, _) => Some(matches!(neighbour, Neighbour::ASCII_WORD)),
        (Symbols::Chars, Neighbour::INVALID) => None,
        (Symbols::Chars, _) => Some(neighbour.is_word()),
    }
}

impl WordRule {
    /// As in the `regex` crate, an invalid byte passes for a symbol outside `\w` only where the
    /// other neighbour must be inside it. That keeps an empty match from splitting a character.
    fn holds(self, behind: Option<bool>, ahead: Option<bool>) -> bool {
        let starts = matches!((behind, ahead), (None | Some(false), Some(true)));
        let ends = matches!((behind, ahead), (Some(true), None | Some(false)));
        match self {
            Self::Boundary => starts || ends,
            Self::NoBoundary => behind.is_some() && behind == ahead,
            Self::Start => starts,
            Self::End => ends,
            Self::StartHalf => behind == Some(false),
            Self::EndHalf => ahead == Some(false),
        }
    }
}

/// What the assertions of a pattern need to see of their neighbours.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LookSet {
    /// Whether there is any assertion. All of them see an end of the input.
    pub any: bool,
    pub line_feed: bool,
    pub carriage_return: bool,
    pub ascii_word: bool,
    pub unicode_word: bool,
    /// Whether there is a look-around, which may see any symbol.
    pub around: bool,
}

impl LookSet {
    pub const NONE: Self = Self {
        any: false,
        line_feed: false,
        carriage_return: false,
        ascii_word: false,
        unicode_word: false,
        around: false,
    };

    /// What a look-around adds to the needs of the assertions inside it.
    pub const AROUND: Self = Self { any: true, around: true, ..Self::NONE };

    pub fn of(look: Look) -> Self {
        let is_crlf = matches!(look, Look::CrlfLineStart | Look::CrlfLineEnd);
        Self {
            any: true,
            line_feed: is_crlf || matches!(look, Look::LineStart | Look::LineEnd),
            carriage_return: is_crlf,
            ascii_word: matches!(look, Look::Word(_, Symbols::Bytes)),
            unicode_word: matches!(look, Look::Word(_, Symbols::Chars)),
            around: false,
        }
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self {
            any: self.any || other.any,
            line_feed: self.line_feed || other.line_feed,
            carriage_return: self.carriage_return || other.carriage_return,
            ascii_word: self.ascii_word || other.ascii_word,
            unicode_word: self.unicode_word || other.unicode_word,
            around: self.around || other.around,
        }
    }
}
