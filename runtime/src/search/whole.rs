//! A pattern anchored at both ends, which is a question for `dfa!`'s kernels.

use super::{Pending, Searcher, Span};
use crate::Dfa;
use crate::utf8::Validity;

#[derive(Clone, Copy, Debug)]
pub struct Whole<'a> {
    pub dfa: &'a Dfa,
    /// What is known of every haystack.
    pub validity: Validity,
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
        at == 0 && self.dfa.decide(haystack, self.validity)
    }
}
