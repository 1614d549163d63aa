//! Running the two passes, with the narrowest sets that hold the line.

use super::backward::{Slots, match_starts};
use super::forward::follow;
use super::line::Line;
use super::program::BitProgram;
use crate::search::{Searcher, Span};
use crate::vector::{Isa, Scan, Simd};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    NoMatch,
    Match,
    /// The line is not one for this engine.
    Unknown,
}

impl BitProgram<'_> {
    /// Whether `haystack` has a match. The `general` searcher takes the lines that this engine cannot.
    #[inline(never)]
    pub fn is_match(&self, haystack: &[u8], general: &dyn Searcher) -> bool {
        match self.search(Isa::detect(), haystack, &mut []) {
            Outcome::Unknown => general.is_match(haystack, 0),
            outcome => outcome == Outcome::Match,
        }
    }

    /// The first match, likewise.
    #[inline(never)]
    pub fn find(&self, haystack: &[u8], general: &dyn Searcher) -> Option<Span> {
        let mut bases = [0; 2];
        match self.search(Isa::detect(), haystack, &mut bases) {
            Outcome::NoMatch => None,
            Outcome::Match => Some(Span { start: bases[0], end: bases[1] }),
            Outcome::Unknown => general.find(haystack, 0, None),
        }
    }

    /// Searches all of `haystack`. Unless `bases` is empty, it gets the match's start, its end, and
    /// those of its tags that the match passes and that there is room for.
    #[inline(always)]
    pub fn search(&self, isa: Isa, haystack: &[u8], bases: &mut [usize]) -> Outcome {
        if self.rules_out(haystack) {
            return Outcome::NoMatch;
        }
        // All the slots are cleared for each search, so narrow sets come with few of them.
        match (haystack.len(), self.slots) {
            (..64, ..=32) => isa.run_on(haystack, Passes::<1, 32> { program: self, bases }),
            (..128, ..=64) => isa.run_on(haystack, Passes::<2, 64> { program: self, bases }),
            (..=Self::MAX_LEN, _) => isa
                .run_on(haystack, Passes::<4, { BitProgram::MAX_SLOTS }> { program: self, bases }),
            _ => Outcome::Unknown,
        }
    }

    /// Whether the length or the first byte shows that there is no match.
    #[inline(always)]
    pub fn rules_out(&self, haystack: &[u8]) -> bool {
        let is_wrong_first = match haystack.first() {
            Some(&byte @ ..0x80) => {
                self.first_bytes[usize::from(byte / 64)] >> (byte % 64) & 1 == 0
            }
            _ => false,
        };
        is_wrong_first | (haystack.len() < self.min_len.into())
    }
}

struct Passes<'a, const WORDS: usize, const SLOTS: usize> {
    program: &'a BitProgram<'a>,
    bases: &'a mut [usize],
}

impl<const WORDS: usize, const SLOTS: usize> Scan<'_> for Passes<'_, WORDS, SLOTS> {
    type Output = Outcome;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8]) -> Outcome {
        if !S::HAS_LOOKUP {
            return Outcome::Unknown;
        }
        let Some(line) = Line::<S, WORDS>::load(simd, haystack) else { return Outcome::Unknown };
        let mut slots = Slots::<WORDS, SLOTS>::new();
        let Some(starts) = match_starts(self.program, &line, &mut slots) else {
            return Outcome::Unknown;
        };
        if starts.is_empty() {
            return Outcome::NoMatch;
        }
        if let [start, end, tags @ ..] = self.bases {
            *start = starts.first();
            *end = follow(self.program, &slots, *start, |tag, at| {
                if let Some(tag) = tags.get_mut(tag) {
                    *tag = at;
                }
            });
        }
        Outcome::Match
    }
}
