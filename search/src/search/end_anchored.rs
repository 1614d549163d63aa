//! A pattern that can end only where the haystack does, and so is read backwards from there.

use super::attempt::Goal;
use super::letters::LetterMap;
use super::searcher::{Found, Pending, Searcher};
use super::table::SearchTable;

#[derive(Clone, Copy, Debug)]
pub struct EndAnchored<'a> {
    pub letters: &'a LetterMap<'a>,
    /// The DFA of the reversed pattern.
    pub backward: SearchTable<'a>,
    /// The bytes in the shortest match.
    pub min_len: u32,
}

impl EndAnchored<'_> {
    #[inline(always)]
    fn start(&self, haystack: &[u8], at: usize, goal: Goal) -> Option<usize> {
        if haystack.len().checked_sub(at)? < self.min_len as usize {
            return None;
        }
        self.backward.backward(self.letters, haystack, at, haystack.len(), goal)
    }
}

impl Searcher for EndAnchored<'_> {
    fn find(&self, haystack: &[u8], at: usize, _: Option<&mut Pending>) -> Found {
        let start = self.start(haystack, at, Goal::Span);
        start.map_or(Found::NONE, |start| Found::new(start, haystack.len()))
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        self.start(haystack, at, Goal::Existence).map(|_| haystack.len())
    }

    fn earliest_start(&self, haystack: &[u8], at: usize) -> Option<usize> {
        self.start(haystack, at, Goal::Span)
    }
}
