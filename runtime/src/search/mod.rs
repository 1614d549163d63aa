//! The engines behind `regex!`. They read bytes, and know nothing of `str`.
//!
//! A pattern has one [`Searcher`], which finds a match's span, and one [`Tagger`], which finds its
//! groups inside that span. Each is a trait object, so a program links only those that it uses.

mod dfa;
mod letters;
mod nfa;
mod prefilter;
mod runs;
mod table;
mod whole;

use core::panic::RefUnwindSafe;

pub use dfa::{DfaSearch, EndAnchored, MatchStart, Scanner, Tables};
pub use letters::{LetterMap, Neighbour};
pub use nfa::{NfaProgram, NfaSearch, NfaTagger, Opcode};
pub use prefilter::{LeadIn, Prefilter, Probe, Sieve};
pub use runs::{Boundaries, Runs};
pub use table::{SearchTable, skip_loop};
pub use whole::Whole;

/// The bytes of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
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

/// The next matches, none of them empty, as the positions of their first and last bytes.
#[derive(Clone, Copy, Debug, Default)]
pub struct Pending {
    base: usize,
    firsts: u64,
    lasts: u64,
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

/// Runs `work` on `len` zeroed words: on the stack, or if `STACK` is 0, on the heap.
#[inline(always)]
pub(crate) fn with_words<const STACK: usize, T>(
    len: usize,
    work: impl FnOnce(&mut [usize]) -> T,
) -> T {
    #[cfg(feature = "alloc")]
    if STACK == 0 {
        return work(&mut alloc::vec![0; len]);
    }
    work([0; STACK].get_mut(..len).unwrap_or_default())
}

/// The words to put on the stack for an engine that needs `words`: none, if there are over 64 KB of
/// them and there is a heap.
pub const fn stack_words(words: u32) -> usize {
    let is_large = words as usize > 64 * 1024 / size_of::<usize>();
    if is_large && cfg!(feature = "alloc") { 0 } else { words as usize }
}
