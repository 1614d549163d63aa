//! A haystack as letters, in both directions.
//!
//! A *letter* is what a search automaton reads in one step. The letters are the alphabet's classes,
//! then one for the end of the input, and then three for a byte that is no part of a character.
//!
//! Invalid bytes need three because of how the `regex` crate looks behind a position. It passes over
//! stray continuation bytes, so after one of those an assertion may see a word character, another
//! character, or none at all.

use kleene_kernels::meter;
use kleene_runtime::Target;
use kleene_runtime::table::utf8::{first_char, is_continuation};
use kleene_runtime::table::{CharClasses, CharSet, byte_or_zero};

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

/// The code of each character that has one byte or two.
pub type ShortCodes = [u8; 0x800];

/// Turns the bytes of a haystack into letters.
#[derive(Clone, Copy, Debug)]
pub struct LetterMap<'a> {
    /// The letter of each byte. If the letters are characters, the second half has the letter of each
    /// code that the trie of `chars` gives.
    pub of_byte: &'a [u8; 256],
    /// The classes past ASCII, if the letters are characters.
    pub chars: Option<&'a CharClasses<'a>>,
    /// The bytes below this are letters by themselves. It follows from `chars`, but a loop that works it
    /// out is compiled to two branches.
    pub single_bytes: u16,
    /// The number of classes, which is also the letter for the end.
    pub end: u16,
    /// For each letter, the [`Neighbour`] that it is to an assertion before it and, in the high four
    /// bits, to one after it. It is empty if the pattern has no assertion.
    pub neighbours: &'a [u8],
    /// `\w`, if the letters are bytes and there is a Unicode word boundary.
    pub word: Option<CharSet<'a>>,
}

impl<'a> LetterMap<'a> {
    /// What the three letters for invalid bytes show behind them.
    pub const BEHIND_INVALID: [Neighbour; 3] =
        [Neighbour::INVALID, Neighbour::OTHER, Neighbour::WORD];

    /// Whether the letters are characters, and not bytes.
    #[inline(always)]
    pub const fn reads_chars(&self) -> bool {
        self.chars.is_some()
    }

    /// The number of letters that a haystack can hold, and one for its end.
    #[inline(always)]
    pub const fn count(&self) -> usize {
        self.end as usize + 1 + if self.reads_chars() { Self::BEHIND_INVALID.len() } else { 0 }
    }

    /// The letter that starts at `at`, and its length.
    ///
    /// This calls no function for a letter of one byte, so that it is quick in a debug build too.
    #[inline(always)]
    pub fn after(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        meter::count(1);
        if at >= haystack.len() {
            return (self.end as usize, 0);
        }
        let byte = haystack[at] as usize;
        if byte < self.single_bytes as usize {
            (self.of_byte[byte] as usize, 1)
        } else {
            self.long_after(haystack, at)
        }
    }

    /// [`after`](Self::after) for an automaton that must learn all from its letters.
    ///
    /// Where a Unicode word boundary stands among raw bytes, a byte has nine letters. They say
    /// whether the character that starts at it, and then the one that ends with it, is in `\w`,
    /// outside it or invalid.
    #[inline(always)]
    pub(crate) fn after_with_characters(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        match self.after(haystack, at) {
            (class, len) if self.word.is_some() => (self.with_characters(haystack, at, class), len),
            plain => plain,
        }
    }

    /// The one of the nine letters of `class` that the byte at `at` is.
    #[inline(never)]
    pub(super) fn with_characters(&self, haystack: &[u8], at: usize, class: usize) -> usize {
        let kind = |neighbour: Neighbour| match neighbour {
            Neighbour::INVALID => 2,
            _ => usize::from(!neighbour.is_word()),
        };
        9 * class + 3 * kind(self.ahead(haystack, at)) + kind(self.behind(haystack, at + 1))
    }

    /// The codes of the characters of up to two bytes, if the text at `at` is likely to mix those with
    /// ASCII, as Russian does.
    #[inline(always)]
    pub fn mixed_codes(&self, haystack: &[u8], at: usize) -> Option<&'a ShortCodes> {
        let is_lead = |at| byte_or_zero(haystack, at) & 0xE0 == 0xC0;
        if Target::IS_HOSTED
            && self.reads_chars()
            && (is_lead(at) | is_lead(at + 1) | is_lead(at + 2))
        {
            self.short_codes()
        } else {
            None
        }
    }

    /// The compiler makes the direct part of a search's trie long enough for these.
    #[inline(always)]
    pub fn short_codes(&self) -> Option<&'a ShortCodes> {
        self.chars?.trie.as_ref()?.leaves.first_chunk()
    }

    /// [`after`](Self::after) for a loop. Given the `codes`, this takes no branch on the length of a
    /// letter, which the processor would mispredict at both ends of every word.
    #[inline(always)]
    pub fn read(&self, codes: Option<&ShortCodes>, haystack: &[u8], at: usize) -> (usize, usize) {
        if let (Some(codes), Some(&[first, second])) = (codes, haystack.get(at..at.wrapping_add(2)))
        {
            let is_wide = usize::from(first >> 7);
            let pair = usize::from(u16::from_be_bytes([first, second]));
            let is_pair = (pair.wrapping_sub(0xC200) < 0xE000 - 0xC200) & is_continuation(second);
            if usize::from(is_pair) == is_wide {
                // The shift drops the second byte after one of ASCII, and the remainder drops the high
                // bits of a leading byte.
                let bits = usize::from(first) << 6 | usize::from(second & 0x3F);
                let code = bits >> (6 - 6 * is_wide);
                return (self.of_byte[usize::from(codes[code % codes.len()])].into(), 1 + is_wide);
            }
        }
        self.after(haystack, at)
    }

    /// Reads the letter at `at`, for a generated machine.
    #[inline(always)]
    pub fn next(&self, haystack: &[u8], at: &mut usize) -> Option<u16> {
        if *at >= haystack.len() {
            return None;
        }
        let (letter, len) = self.after(haystack, *at);
        *at += len;
        Some(letter as u16)
    }

    /// [`after`](Self::after) for a byte past ASCII. The characters that are decoded here need no
    /// further check.
    #[inline(never)]
    pub(super) fn long_after(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        match *haystack.get(at..).unwrap_or_default() {
            [a @ 0xC2..=0xDF, b @ 0x80..0xC0, ..] => (self.class(two_byte_code(a, b)), 2),
            [a @ (0xE1..=0xEC | 0xEE | 0xEF), b @ 0x80..0xC0, c @ 0x80..0xC0, ..]
                if Target::IS_HOSTED =>
            {
                (self.class(three_byte_code(a, b, c)), 3)
            }
            _ => self.rare_after(haystack, at),
        }
    }

    #[inline(never)]
    fn rare_after(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        match first_char(haystack.get(at..).unwrap_or_default()) {
            Some(c) => (self.class_by_search(c.into()), c.len_utf8()),
            None => (self.invalid(last_char(haystack, at + 1)), 1),
        }
    }

    /// The letter that ends at `at`, and its length.
    #[inline(always)]
    pub fn before(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        meter::count(1);
        // Even an optimiser that aims for size sees that this one test bounds the index.
        let last = at.wrapping_sub(1);
        if last >= haystack.len() {
            return (self.end as usize, 0);
        }
        let byte = haystack[last] as usize;
        if byte < self.single_bytes as usize {
            (self.of_byte[byte] as usize, 1)
        } else {
            self.long_before(haystack, at)
        }
    }

    /// [`before`](Self::before) for a byte past ASCII.
    #[inline(never)]
    fn long_before(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        match *haystack.get(..at).unwrap_or_default() {
            [.., a @ 0xC2..=0xDF, b @ 0x80..0xC0] => (self.class(two_byte_code(a, b)), 2),
            [.., a @ (0xE1..=0xEC | 0xEE | 0xEF), b @ 0x80..0xC0, c @ 0x80..0xC0]
                if Target::IS_HOSTED =>
            {
                (self.class(three_byte_code(a, b, c)), 3)
            }
            _ => self.rare_before(haystack, at),
        }
    }

    #[inline(never)]
    fn rare_before(&self, haystack: &[u8], at: usize) -> (usize, usize) {
        match last_char(haystack, at) {
            Some((c, len)) if c.len_utf8() == len => (self.class_by_search(c.into()), len),
            behind => (self.invalid(behind), 1),
        }
    }

    /// The first place from `at` on that is not inside a letter. An automaton that reads characters
    /// must not start inside one. This passes over stray continuation bytes too, at which only an empty
    /// match can start.
    #[inline(always)]
    pub fn align(&self, haystack: &[u8], mut at: usize) -> usize {
        while at < haystack.len() && is_continuation(haystack[at]) && self.reads_chars() {
            at += 1;
        }
        at
    }

    /// The start of the letter that holds the byte at `at`.
    #[inline(always)]
    pub fn letter_start(&self, haystack: &[u8], at: usize) -> usize {
        if !self.reads_chars() || !is_continuation(byte_or_zero(haystack, at)) {
            return at;
        }
        let covers = |&start: &usize| start + self.after(haystack, start).1 > at;
        (at.saturating_sub(3)..at).find(covers).unwrap_or(at)
    }

    /// [`align`](Self::align) that stops at a stray continuation byte.
    #[inline(always)]
    pub fn next_boundary(&self, haystack: &[u8], at: usize) -> usize {
        let start = self.letter_start(haystack, at);
        if start == at { at } else { start + self.after(haystack, start).1 }
    }

    /// The class of a character of two or three bytes.
    #[inline(always)]
    fn class(&self, code: u16) -> usize {
        match self.chars {
            Some(CharClasses { trie: Some(trie), .. }) if Target::IS_HOSTED => {
                self.of_byte[usize::from(trie.code(code))].into()
            }
            _ => self.class_by_search(code.into()),
        }
    }

    /// The class of any character.
    #[inline(never)]
    fn class_by_search(&self, code: u32) -> usize {
        match self.chars {
            Some(chars) if code >= 0x80 => chars.class(code).index(),
            _ => self.of_byte[code as u8 as usize].into(),
        }
    }

    /// The letter of an invalid byte, given what looking behind from its end finds.
    fn invalid(&self, behind: Option<(char, usize)>) -> usize {
        let index_in_behind_invalid = match behind {
            None => 0,
            Some((c, _)) => {
                1 + usize::from(self.shown_behind(self.class_by_search(c.into())).is_word())
            }
        };
        usize::from(self.end) + 1 + index_in_behind_invalid
    }

    #[inline(always)]
    fn neighbour(&self, letter: usize, side: Side) -> Neighbour {
        // A pattern without assertions has no `neighbours`.
        Neighbour(byte_or_zero(self.neighbours, letter) >> side as u8 & 7)
    }

    /// What a letter is to an assertion before it.
    #[inline(always)]
    pub fn shown_ahead(&self, letter: usize) -> Neighbour {
        self.neighbour(letter, Side::Ahead)
    }

    /// What a letter is to an assertion after it.
    #[inline(always)]
    pub fn shown_behind(&self, letter: usize) -> Neighbour {
        self.neighbour(letter, Side::Behind)
    }

    /// What the assertions see behind `at`.
    #[inline(always)]
    pub fn behind(&self, haystack: &[u8], at: usize) -> Neighbour {
        if self.neighbours.is_empty() {
            return Neighbour::OTHER;
        }
        if !byte_or_zero(haystack, at.wrapping_sub(1)).is_ascii() {
            return self.long_behind(haystack, at);
        }
        self.shown_behind(self.before(haystack, at).0)
    }

    #[inline(never)]
    fn long_behind(&self, haystack: &[u8], at: usize) -> Neighbour {
        match self.word {
            Some(word) => unicode_neighbour(word, last_char(haystack, at).map(|found| found.0)),
            None => self.shown_behind(self.before(haystack, at).0),
        }
    }

    /// What the assertions see ahead of `at`.
    #[inline(always)]
    pub fn ahead(&self, haystack: &[u8], at: usize) -> Neighbour {
        if self.neighbours.is_empty() {
            return Neighbour::OTHER;
        }
        if !byte_or_zero(haystack, at).is_ascii() {
            return self.long_ahead(haystack, at);
        }
        self.neighbour(self.after(haystack, at).0, Side::Ahead)
    }

    #[inline(never)]
    fn long_ahead(&self, haystack: &[u8], at: usize) -> Neighbour {
        match self.word {
            Some(word) => unicode_neighbour(word, haystack.get(at..).and_then(first_char)),
            None => self.neighbour(self.after(haystack, at).0, Side::Ahead),
        }
    }
}

#[inline(always)]
fn two_byte_code(a: u8, b: u8) -> u16 {
    u16::from(a & 0x1F) << 6 | u16::from(b & 0x3F)
}

#[inline(always)]
fn three_byte_code(a: u8, b: u8, c: u8) -> u16 {
    u16::from(a & 0x0F) << 12 | u16::from(b & 0x3F) << 6 | u16::from(c & 0x3F)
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
