//! A pattern that can end only where the haystack does, and so is read backwards from there.

use super::{LetterMap, Pending, SearchTable, Searcher, Span};

#[derive(Clone, Copy, Debug)]
pub struct EndAnchored<'a> {
    pub letters: &'a LetterMap<'a>,
    /// The DFA of the reversed pattern.
    pub backward: SearchTable<'a>,
}

impl Searcher for EndAnchored<'_> {
    fn find(&self, haystack: &[u8], at: usize, _: Option<&mut Pending>) -> Option<Span> {
        let end = Some(haystack.len()).filter(|&end| at <= end)?;
        let start = self.backward.backward_shared(self.letters, haystack, at, end, false)?;
        Some(Span { start, end })
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        let end = Some(haystack.len()).filter(|&end| at <= end)?;
        self.backward.backward_shared(self.letters, haystack, at, end, true)?;
        Some(end)
    }
}
