//! A haystack as letters, in both directions.
//!
//! A *letter* is what a search automaton reads in one step. The letters are the alphabet's classes,
//! then one for the end of the input, and then three for a byte that is no part of a character.
//!
//! Invalid bytes need three because of how the `regex` crate looks behind a position. It passes over
//! stray continuation bytes, so after one of those an assertion may see a word character, another
//! character, or none at all.

use crate::table::utf8::{first_char, is_continuation};
use crate::table::{CharSet, ClassMap, byte_or_zero};

/// What an assertion can see of a symbol beside it. Where a pattern's assertions need not tell a
/// symbol from [`OTHER`](Self::OTHER), it shows as that.
///
/// This is a number and not an enum because tables store it, and are indexed by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Neighbour(pub u8);

impl Neighbour {
    pub const OTHER: Self = Self(0);
    /// There is no symbol: this is an end of the input.
    pub const EDGE: Self = Self(1);
    pub const LINE_FEED: Self = Self(2);
    pub const CARRIAGE_RETURN: Self = Self(3);
    /// Bytes that are not a character.
    pub const INVALID: Self = Self(4);
    pub const ASCII_WORD: Self = Self(5);
    /// In Unicode's `\w`.
    pub const WORD: Self = Self(6);

    pub const COUNT: usize = 7;
    pub const ALL: [Self; Self::COUNT] =
        [Self(0), Self(1), Self(2), Self(3), Self(4), Self(5), Self(6)];

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The one of `states` that is for this neighbour.
    #[inline(always)]
    pub fn pick(self, states: [u32; Self::COUNT]) -> u32 {
        states.get(self.index()).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub const fn is_word(self) -> bool {
        self.0 >= Self::ASCII_WORD.0
    }
}

/// The side of a position on which a letter lies. Its value is where [`LetterMap::neighbours`] keeps
/// what the letter shows from there.
#[derive(Clone, Copy)]
enum Side {
    Ahead = 0,
    Behind = 4,
}

/// Turns the bytes of a haystack into letters.
#[derive(Clone, Copy, Debug)]
pub struct LetterMap<'a> {
    pub alphabet: ClassMap<'a>,
    /// The number of classes, which is also the letter for the end.
    pub end: u16,
    /// For each letter, the [`Neighbour`] that it is to an assertion before it and, in the high four
    /// bits, to one after it. It is empty if the pattern has no assertion.
    pub neighbours: &'a [u8],
    /// `\w`, if the letters are bytes and there is a Unicode word boundary.
    pub word: Option<CharSet<'a>>,
}

impl LetterMap<'_> {
    /// What the three letters for invalid bytes show behind them.
    pub const BEHIND_INVALID: [Neighbour; 3] =
        [Neighbour::INVALID, Neighbour::OTHER, Neighbour::WORD];

    /// The letter that starts at `at`, and its length.
    #[inline(always)]
    pub fn after(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        let Some(&byte) = haystack.get(at) else { return (self.end.into(), 0) };
        match self.alphabet.non_ascii {
            Some(chars) if byte >= 0x80 => match (byte, byte_or_zero(haystack, at + 1)) {
                (0xC2..0xE0, next @ 0x80..0xC0) => {
                    (chars.class(u32::from(byte & 0x1F) << 6 | u32::from(next & 0x3F)).index(), 2)
                }
                _ => self.long_after(haystack, at),
            },
            _ => (self.alphabet.byte_class(byte).index(), 1),
        }
    }

    /// Reads the letter at `at`, for a generated machine.
    #[inline(always)]
    pub fn next(&self, haystack: &[u8], at: &mut usize) -> Option<u16> {
        if *at >= haystack.len() {
            return None;
        }
        let (letter, len) = self.after_ascii_first(haystack, *at);
        *at += len;
        Some(letter as u16)
    }

    /// [`after`](Self::after) in less code, for use in each state of a generated machine.
    #[inline(always)]
    pub fn after_ascii_first(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        match haystack.get(at) {
            None => (self.end.into(), 0),
            Some(0x80..) if self.alphabet.non_ascii.is_some() => self.long_after(haystack, at),
            Some(&byte) => (self.alphabet.byte_class(byte).index(), 1),
        }
    }

    /// [`after`](Self::after) for a byte past ASCII. Three-byte characters are the commonest here, and
    /// those with these leading bytes need no further check.
    #[inline(never)]
    fn long_after(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        let rest = haystack.get(at..).unwrap_or_default();
        if let &[a @ (0xE1..=0xEC | 0xEE | 0xEF), b @ 0x80..0xC0, c @ 0x80..0xC0, ..] = rest {
            let code = u32::from(a & 0x0F) << 12 | u32::from(b & 0x3F) << 6 | u32::from(c & 0x3F);
            return (self.class(code), 3);
        }
        match first_char(rest) {
            Some(c) => (self.class(c.into()), c.len_utf8()),
            None => (self.invalid(last_char(haystack, at + 1)), 1),
        }
    }

    /// The letter that ends at `at`, and its length.
    #[inline(always)]
    pub fn before(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        match haystack.get(at.wrapping_sub(1)) {
            None => (self.end.into(), 0),
            Some(0x80..) if self.alphabet.non_ascii.is_some() => self.long_before(haystack, at),
            Some(&byte) => (self.alphabet.byte_class(byte).index(), 1),
        }
    }

    /// [`before`](Self::before) for a byte past ASCII.
    #[inline(never)]
    fn long_before(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        let (lead, last) = (
            byte_or_zero(haystack, at.wrapping_sub(2)),
            byte_or_zero(haystack, at.wrapping_sub(1)),
        );
        if matches!((lead, last), (0xC2..0xE0, 0x80..0xC0)) {
            return (self.class(u32::from(lead & 0x1F) << 6 | u32::from(last & 0x3F)), 2);
        }
        match last_char(haystack, at) {
            Some((c, len)) if c.len_utf8() == len => (self.class(c.into()), len),
            behind => (self.invalid(behind), 1),
        }
    }

    #[inline(always)]
    fn class(&self, code: u32) -> usize {
        match self.alphabet.non_ascii {
            Some(chars) if code >= 0x80 => chars.class(code).index(),
            _ => self.alphabet.byte_class(code as u8).index(),
        }
    }

    /// The letter of an invalid byte, given what looking behind from its end finds.
    fn invalid(&self, behind: Option<(char, usize)>) -> usize {
        let index_in_behind_invalid = match behind {
            None => 0,
            Some((c, _)) => {
                1 + usize::from(self.neighbour(self.class(c.into()), Side::Behind).is_word())
            }
        };
        usize::from(self.end) + 1 + index_in_behind_invalid
    }

    #[inline(always)]
    fn neighbour(&self, letter: usize, side: Side) -> Neighbour {
        // A pattern without assertions has no `neighbours`.
        Neighbour(byte_or_zero(self.neighbours, letter) >> side as u8 & 7)
    }

    /// What the assertions see behind `at`.
    #[inline(always)]
    pub fn behind(&self, haystack: &[u8], at: usize) -> Neighbour {
        if self.neighbours.is_empty() {
            return Neighbour::OTHER;
        }
        let neighbour = self.neighbour(self.before(haystack, at).0, Side::Behind);
        match self.word {
            Some(word) if !byte_or_zero(haystack, at.wrapping_sub(1)).is_ascii() => {
                unicode_neighbour(word, last_char(haystack, at).map(|found| found.0))
            }
            _ => neighbour,
        }
    }

    /// What the assertions see ahead of `at`.
    #[inline(always)]
    pub fn ahead(&self, haystack: &[u8], at: usize) -> Neighbour {
        if self.neighbours.is_empty() {
            return Neighbour::OTHER;
        }
        match (self.word, haystack.get(at..)) {
            (Some(word), Some(rest @ [0x80..=0xFF, ..])) => {
                unicode_neighbour(word, first_char(rest))
            }
            _ => self.neighbour(self.after(haystack, at).0, Side::Ahead),
        }
    }
}

/// What a character past ASCII is to a Unicode word boundary, where `None` is invalid UTF-8.
fn unicode_neighbour(word: CharSet<'_>, c: Option<char>) -> Neighbour {
    c.map_or(Neighbour::INVALID, |c| {
        if word.run_at(c.into()).0 { Neighbour::WORD } else { Neighbour::OTHER }
    })
}

/// The character that looking behind `at` finds, and how far back it starts. As in the `regex`
/// crate, stray continuation bytes after it are passed over.
fn last_char(haystack: &[u8], at: usize) -> Option<(char, usize)> {
    let tail = haystack.get(at.saturating_sub(4)..at)?;
    let start = tail.iter().rposition(|&byte| !is_continuation(byte))?;
    Some((first_char(tail.get(start..)?)?, tail.len() - start))
}
