//! A pattern split into a head and a tail, and the way back from a candidate to where a match starts.

use super::finder::CandidateFinder;
use crate::search::attempt::Goal;
use crate::search::letters::LetterMap;
use kleene_runtime::table::bit_at;

#[derive(Clone, Copy, Debug)]
pub struct Prefilter<'a> {
    /// Finds the places where the tail may begin.
    pub finder: CandidateFinder<'a>,
    /// Absent if the tail is the whole pattern.
    pub head: Option<Head<'a>>,
    /// Whether all matches have one length, and every candidate is the start of one.
    pub is_exact: bool,
    /// Present if the pattern is a literal, and the finder looks for its start but does not test all
    /// of it.
    pub literal: Option<WholeLiteral<'a>>,
}

/// A text that is a match wherever it stands. One comparison is quicker than a step for each byte.
#[derive(Clone, Copy, Debug)]
pub struct WholeLiteral<'a> {
    pub bytes: &'a [u8],
    /// Whether its ASCII letters may have either case.
    pub is_caseless: bool,
}

impl WholeLiteral<'_> {
    #[inline(always)]
    fn is_at(self, haystack: &[u8], start: usize) -> bool {
        match haystack.get(start..start.wrapping_add(self.bytes.len())) {
            Some(found) if self.is_caseless => found.eq_ignore_ascii_case(self.bytes),
            found => found == Some(self.bytes),
        }
    }
}

/// What is known of the words that the part of a pattern before its tail can match.
///
/// The head is described as a few *stages*, each of which is up to so many letters of a set. For
/// `\w+\s+Street` they are any number of spaces and, before those, of word characters. Stepping back
/// as far as each stage allows gets at least as far as any *prefix* of a word of the head could. So no
/// match starts earlier, even if its own tail lies further on.
#[derive(Clone, Copy, Debug)]
pub struct Head<'a> {
    /// The stages from the last to the first. Each is its most letters as a `u16`, and then one bit
    /// for each letter. With no stages, the head can be anything.
    pub stages: &'a [u8],
    /// The finder tests the head's last bytes too, so a candidate lies this far before the tail.
    pub lead: u8,
    /// Whether the head is an unbounded repeat of one class, like `[a-z]+`. Then, if no match starts
    /// where a stretch of that class starts, none starts inside the stretch either.
    pub is_loop: bool,
    /// Whether the head can always be left out, so that the tail of a match is a match too.
    pub is_optional: bool,
}

/// The places at which a match can start, up to where the tail of the first candidate begins.
#[derive(Clone, Copy)]
pub(crate) struct Starts {
    pub first: usize,
    pub last: usize,
    /// Whether there is a match from `first` if there is one from any of them.
    pub is_first_enough: bool,
}

impl Prefilter<'_> {
    /// Whether `candidate` is seen to be the start of a match, of the pattern's least length, with no
    /// attempt.
    #[inline(always)]
    pub(in crate::search) fn confirms(&self, haystack: &[u8], candidate: usize) -> bool {
        self.is_exact || self.literal.is_some_and(|literal| literal.is_at(haystack, candidate))
    }

    /// A place before which no match from `at` on starts, or `None` if there is none.
    #[inline(always)]
    pub(in crate::search) fn earliest_start(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
    ) -> Option<usize> {
        let candidate = self.finder.first_from(haystack, at)?;
        Some(self.starts(letters, haystack, at, candidate, Goal::Span).first)
    }

    /// Where a match from `at` on can start, given the first `candidate` from `at` on.
    #[inline(always)]
    pub(crate) fn starts(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        candidate: usize,
        goal: Goal,
    ) -> Starts {
        debug_assert!((at..=haystack.len()).contains(&candidate));
        match &self.head {
            Some(head) if !(head.is_optional && matches!(goal, Goal::Existence)) => {
                let tail = haystack.len().min(candidate + usize::from(head.lead));
                let last = letters.align(haystack, tail);
                let first = head.step_back(letters, haystack, at, last);
                Starts { first, last, is_first_enough: first == last || head.is_loop }
            }
            _ => {
                let start = letters.align(haystack, candidate);
                Starts { first: start, last: start, is_first_enough: true }
            }
        }
    }
}

impl Head<'_> {
    /// As the most letters of a stage, no bound.
    pub const UNBOUNDED: u16 = u16::MAX;

    /// How far back from `at` the head can reach, but not past `floor`.
    #[inline(never)]
    pub(crate) fn step_back(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        floor: usize,
        mut at: usize,
    ) -> usize {
        if self.stages.is_empty() {
            return floor;
        }
        let stage_len = size_of::<u16>() + letters.count().div_ceil(8);
        let mut stages = self.stages;
        while let Some(([low, high, set @ ..], earlier)) = stages.split_at_checked(stage_len) {
            let mut left = match u16::from_le_bytes([*low, *high]) {
                Self::UNBOUNDED => usize::MAX,
                max => max.into(),
            };
            while left > 0 && at > floor {
                let (letter, len) = letters.before(haystack, at);
                if !bit_at(set, letter) || at - floor < len {
                    break;
                }
                at -= len;
                left -= 1;
            }
            stages = earlier;
        }
        at
    }
}
