//! What every searcher does, and the words for its results.

use core::panic::RefUnwindSafe;

use super::attempt::Span;
use super::position::MaybePosition;
use super::prefilter::CandidateQueue;
use super::trail::Trail;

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

/// What guarantees a search its time, which with each of these is linear in the haystack.
///
/// Shortcuts may answer first with any of them: vector tests that skip what cannot match, a DFA that
/// is built during the search, and for groups a program that reads straight through the match.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Deterministic automata alone, for the match and for its groups.
    Dfa,
    /// The nondeterministic automaton, with no DFA from the compiler. A symbol may cost a step for
    /// each live state.
    Nfa,
    /// A DFA reads first. The nondeterministic automaton supplies its states as they are needed, takes
    /// over where it would be too slow, or finds the groups.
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

/// What one search of an iterator has learnt that is of use to the next.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pending {
    pub(crate) matches: MatchMasks,
    pub(crate) candidates: CandidateQueue,
    pub(crate) trail: Trail,
    /// What sweeps have turned out to cost, as [`AttemptBudget`](super::budget::AttemptBudget) has it.
    pub(super) log_sweep_cost: Option<u8>,
    /// How much it has been paying to look for many matches at once.
    pub(super) batch_credit: i8,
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
