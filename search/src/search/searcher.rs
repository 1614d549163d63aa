//! What every searcher does, and the words for its results.

use core::panic::RefUnwindSafe;

use super::attempt::Goal;
use super::position::MaybePosition;
use super::prefilter::CandidateQueue;

/// The bytes of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

/// An `Option<Span>` in two words. That is returned in registers, where the `Option` would go through
/// memory and stall the loads that copy it.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub(super) start: MaybePosition,
    /// It means nothing if there is no start.
    pub(super) end: usize,
}

impl Found {
    pub const NONE: Self = Self { start: MaybePosition::NONE, end: 0 };

    #[inline(always)]
    pub const fn new(start: usize, end: usize) -> Self {
        Self { start: MaybePosition::some(start), end }
    }

    #[inline(always)]
    pub const fn span(self) -> Option<Span> {
        match self.start.get() {
            Some(start) => Some(Span { start, end: self.end }),
            None => None,
        }
    }
}

impl From<Option<Span>> for Found {
    #[inline(always)]
    fn from(span: Option<Span>) -> Self {
        match span {
            Some(Span { start, end }) => Self::new(start, end),
            None => Self::NONE,
        }
    }
}

/// The number of a pattern among those of one automaton. A lower one has priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(pub u32);

impl Label {
    /// The label of the first pattern, or of the only one.
    pub const FIRST: Self = Self(0);

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What guarantees a search its time, which with each of these is linear in the haystack.
///
/// Shortcuts may answer first with any of them: vector tests that skip what cannot match, and a
/// backtracker that gives up as soon as it would be the slower way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Deterministic automata alone, for the match and for its groups.
    Dfa,
    /// The nondeterministic automaton finds every match, and there is no DFA. A symbol
    /// may cost a step for each live state.
    Nfa,
    /// A DFA reads first. The nondeterministic automaton takes the inputs for which that has
    /// no room or would be too slow, or finds the groups.
    Hybrid,
}

/// Finds matches from `at` on, with the bytes before `at` as context. If the haystack is a `str`,
/// `at` is between characters.
pub trait Searcher: Sync + RefUnwindSafe {
    /// The leftmost-first match. An iterator gives the same `pending` to each of its searches.
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Found;

    /// The earliest end of a match.
    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize>;

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        self.shortest_match(haystack, at).is_some()
    }

    /// A cheap guess at the start of the first match, which is never too late. `None` if there is
    /// no match.
    fn earliest_start(&self, _haystack: &[u8], at: usize) -> Option<usize> {
        Some(at)
    }
}

/// A searcher that a set can ask about one place at a time.
pub trait Attempter: Searcher {
    /// The match that starts at `start`, and the work that this took, in steps of a DFA. If there is none,
    /// the result may be the first match that starts later.
    fn attempt_at(&self, haystack: &[u8], start: usize, _goal: Goal) -> (Found, usize) {
        (self.find(haystack, start, None), haystack.len())
    }
}

/// What one search of an iterator has learnt that is of use to the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pending {
    pub(crate) matches: MatchMasks,
    pub(crate) candidates: CandidateQueue,
    pub(crate) checkpoint: Checkpoint,
    /// How many matches in a row have come close together. It is negative for a while after a search
    /// for many at once has found few. A DFA for borders keeps its savings here.
    pub(super) streak: i8,
}

/// A position whose context, for a pattern with look-around, is known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checkpoint {
    pub(crate) at: usize,
    pub(crate) context: u32,
}

/// Matches that were found ahead of time. None is empty, and all lie within 64 bytes, so two bit
/// masks hold the positions of their first and last bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct MatchMasks {
    /// The position that bit 0 stands for.
    pub(super) base: usize,
    pub(super) firsts: u64,
    pub(super) lasts: u64,
}

impl MatchMasks {
    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<Span> {
        if self.firsts == 0 {
            return None;
        }
        let start = self.base + self.firsts.trailing_zeros() as usize;
        let end = self.base + self.lasts.trailing_zeros() as usize + 1;
        self.firsts &= self.firsts - 1;
        self.lasts &= self.lasts.wrapping_sub(1);
        Some(Span { start, end })
    }
}
