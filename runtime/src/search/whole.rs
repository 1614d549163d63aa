//! A pattern anchored at both ends, which is a question for `dfa!`'s kernels.

use super::{Pending, Searcher, Span};
use crate::table::TUNED;
use crate::table::utf8::Validity;
use crate::{Dfa, Status};

#[derive(Clone, Copy, Debug)]
pub struct Whole<'a> {
    pub dfa: &'a Dfa,
    /// What is known of every haystack.
    pub validity: Validity,
    /// Whether to try the first two bytes with the plain matcher. Most haystacks of a search fail
    /// there, and some kernels read all of a short one before they say so.
    pub peeks: bool,
}

impl Searcher for Whole<'_> {
    fn find(&self, haystack: &[u8], at: usize, _: Option<&mut Pending>) -> Option<Span> {
        self.is_match(haystack, at).then_some(Span { start: 0, end: haystack.len() })
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        self.is_match(haystack, at).then_some(haystack.len())
    }

    #[inline]
    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        let is_hopeless = |start: &[u8; 2]| {
            let mut stream = self.dfa.stream();
            stream.push(start[0]);
            stream.push(start[1]) == Status::Dead
        };
        at == 0
            && !(TUNED && self.peeks && haystack.first_chunk().is_some_and(is_hopeless))
            && self.dfa.decide(haystack, self.validity)
    }
}
