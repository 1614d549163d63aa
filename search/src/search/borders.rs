//! Iterating over matches that are *adjacent*, as a tokenizer's are: each starts where the last one ends.
//!
//! Only the borders between them have to be found. A DFA of its own does that for a whole window. It
//! goes on from one match into the next, so a letter costs one load and no branch that depends on it.

use super::letters::LetterMap;
use super::searcher::MatchMasks;
use kleene_kernels::vector::{
    Baseline, FOUR_BYTES, Isa, Scan, Simd, char_starts, decode_every_lane, leads_from,
};
use kleene_kernels::window::{WINDOW_LEN, first_bits};
use kleene_runtime::table::Trie;

/// A window, and the rest of a character that starts at its last byte.
const DECODED_LEN: usize = WINDOW_LEN + 2;

const QUARTERS: usize = 4;
const QUARTER_LEN: usize = WINDOW_LEN / QUARTERS;
/// A tokenizer's state seldom depends on more of the bytes before it.
const GUESSED_FROM: usize = 4;

/// A DFA whose states say, in their two low bits, where a match has ended.
#[derive(Clone, Copy, Debug)]
pub struct BorderDfa<'a> {
    pub letters: &'a LetterMap<'a>,
    /// `next[letter][state]`. With a fixed size, a step needs no bounds check.
    pub next: &'a [[u8; 256]; BorderDfa::MAX_LETTERS],
}

impl BorderDfa<'_> {
    pub const MAX_LETTERS: usize = 32;
    /// In this state, the text has a gap between matches, or one ends too far back to tell. It has the bit
    /// of the rarer border, so that one test finds both.
    pub const STUCK: u8 = Self::BORDER_BEFORE;
    pub const START: u8 = 4;
    /// A match ended before the letter just read.
    pub const BORDER_HERE: u8 = 2;
    /// A match ended one letter earlier.
    pub const BORDER_BEFORE: u8 = 1;

    /// The matches from `base` on that end inside its window, as far as the first gap. If the letters
    /// are characters, they must have a trie, and the haystack must be UTF-8.
    #[inline(never)]
    pub(super) fn matches(&self, haystack: &[u8], base: usize) -> MatchMasks {
        let rest = haystack.get(base..).unwrap_or_default();
        let window = rest.get(..WINDOW_LEN).unwrap_or(rest);
        let borders = match self.letters.chars.and_then(|chars| chars.trie.as_ref()) {
            Some(trie) if !window.is_ascii() => {
                Isa::detect().run_on(rest, BordersOfChars { border_dfa: self, trie })
            }
            _ => self.borders_of_bytes(rest),
        };
        let unfinished = 1 << (borders | 1).ilog2();
        MatchMasks { base, firsts: (borders | 1) ^ unfinished, lasts: borders >> 1 }
    }

    /// A step has to wait for the one before, so the quarters of a window are walked side by side. Each
    /// but the first guesses its state from the few bytes before it, and the borders count as far as
    /// the guesses were right.
    #[inline(never)]
    fn borders_of_bytes(&self, rest: &[u8]) -> u64 {
        let mut padded = [0; WINDOW_LEN];
        let window = rest.first_chunk().unwrap_or_else(|| {
            padded.iter_mut().zip(rest).for_each(|(to, &from)| *to = from);
            &padded
        });
        let of_byte = self.letters.of_byte;
        let step = |state, at: usize| self.step(state, of_byte[usize::from(window[at])].into());
        let mut guesses = [Self::START; QUARTERS];
        for (quarter, guess) in guesses.iter_mut().enumerate().skip(1) {
            let start = quarter * QUARTER_LEN;
            *guess = (start - GUESSED_FROM..start).fold(*guess, step);
        }
        let (mut current, mut states) = (guesses, [[0; QUARTER_LEN]; QUARTERS]);
        for offset in 0..QUARTER_LEN {
            for (quarter, (state, states)) in current.iter_mut().zip(&mut states).enumerate() {
                *state = step(*state, quarter * QUARTER_LEN + offset);
                states[offset] = *state;
            }
        }

        let simd = Baseline::default();
        let [mut here, mut before, mut wrong] = [0, 0, !first_bits(rest.len())];
        for (quarter, states) in states.iter().enumerate() {
            let (states, start) = (simd.repeat(states), quarter * QUARTER_LEN);
            here |= simd.bitmask(simd.shift_left::<6>(states)) << start;
            before |= simd.bitmask(simd.shift_left::<7>(states)) << start;
            wrong |= simd.bitmask(simd.equal(states, simd.splat(Self::STUCK))) << start;
            // States that differ only in their borders have the same future.
            let is_wrong = quarter > 0 && guesses[quarter] ^ current[quarter - 1] >= Self::START;
            wrong |= u64::from(is_wrong) << start;
        }
        let right = first_bits(wrong.trailing_zeros() as usize);
        here & right | (before & right) >> 1
    }

    #[inline(always)]
    fn step(&self, state: u8, letter: usize) -> u8 {
        self.next[letter % Self::MAX_LETTERS][usize::from(state)]
    }
}

/// Finds the borders in a window that is not all ASCII, up to any character of four bytes.
///
/// A branch on the length of a character would be mispredicted wherever lengths mix. So this decodes at
/// every byte first, and then visits the bytes that do start a character.
#[derive(Clone, Copy)]
struct BordersOfChars<'a> {
    border_dfa: &'a BorderDfa<'a>,
    trie: &'a Trie<'a>,
}

impl Scan<'_> for BordersOfChars<'_> {
    type Output = u64;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, text: &[u8]) -> u64 {
        let mut padded = [0; DECODED_LEN];
        let bytes = text.first_chunk().unwrap_or_else(|| {
            padded.iter_mut().zip(text).for_each(|(to, &from)| *to = from);
            &padded
        });
        let [mut lows, mut highs] = [[0; WINDOW_LEN]; 2];
        let [mut starts, mut too_long] = [0; 2];
        for index in 0..WINDOW_LEN / S::LANES {
            let at = index * S::LANES;
            let lanes =
                [simd.load_at(bytes, at), simd.load_at(bytes, at + 1), simd.load_at(bytes, at + 2)];
            let (low, high) = decode_every_lane(simd, lanes);
            simd.store(low, &mut lows[at..]);
            simd.store(high, &mut highs[at..]);
            starts |= char_starts(simd, lanes[0]) << at;
            too_long |= leads_from(simd, lanes[0], FOUR_BYTES) << at;
        }
        starts &= first_bits(text.len().min(too_long.trailing_zeros() as usize));

        let (border_dfa, trie, of_code) =
            (*self.border_dfa, *self.trie, self.border_dfa.letters.of_byte);
        let mut state = BorderDfa::START;
        let mut borders = 0;
        let mut before = 0;
        while starts != 0 {
            let at = starts.trailing_zeros() as usize % WINDOW_LEN;
            let unit = u16::from_le_bytes([lows[at], highs[at]]);
            state = border_dfa.step(state, of_code[usize::from(trie.code(unit))].into());
            if state & BorderDfa::BORDER_BEFORE != 0 {
                if state == BorderDfa::STUCK {
                    break;
                }
                borders |= 1 << before;
            }
            borders |= u64::from(state & BorderDfa::BORDER_HERE != 0) << at;
            before = at;
            starts &= starts - 1;
        }
        borders
    }
}
