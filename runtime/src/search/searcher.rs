//! What every searcher does, and the words for its results.

use core::panic::RefUnwindSafe;

/// The bytes of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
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

/// What runs a search. Both take time linear in the haystack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// A deterministic automaton: one step a symbol, in constant memory.
    Dfa,
    /// A simulation of the nondeterministic automaton, for a pattern whose DFA would be too large.
    /// A symbol costs a step for each live state.
    Nfa,
}

/// Finds matches from `at` on, with the bytes before `at` as context. If the haystack is a `str`,
/// `at` is between characters.
pub trait Searcher: Sync + RefUnwindSafe {
    /// The leftmost-first match. A searcher that comes by later ones may leave them in `pending`.
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Option<Span>;

    /// The earliest end of a match.
    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize>;

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        self.shortest_match(haystack, at).is_some()
    }
}

/// Matches that a searcher has found ahead of time, for an iterator to hand out. None is empty, and
/// all lie within 64 bytes, so two bit masks hold the positions of their first and last bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pending {
    /// The position that bit 0 stands for.
    pub(super) base: usize,
    pub(super) firsts: u64,
    pub(super) lasts: u64,
}

impl Pending {
    #[inline(always)]
    pub fn pop(&mut self) -> Option<Span> {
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
