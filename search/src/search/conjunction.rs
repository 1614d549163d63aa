//! A pattern that begins with `^` and look-aheads, as a host name's does with `(?=.{1,253}$)`.
//!
//! The product of their automata can have as many states as the product of their sizes. So each is a
//! search of its own.

use super::attempt::{Course, Goal, RunEnd, Span, Swept};
use super::searcher::Searcher;
use super::sweeper::Sweeper;
use super::trail::Trail;

#[derive(Clone, Copy)]
pub struct LeadingLookAhead<'a> {
    /// For `^` and the body.
    pub searcher: &'a dyn Searcher,
    pub is_negated: bool,
}

#[derive(Clone, Copy)]
pub struct Conjunction<'a> {
    pub look_aheads: &'a [LeadingLookAhead<'a>],
    /// For the pattern without them.
    pub rest: &'a dyn Searcher,
}

impl Sweeper for Conjunction<'_> {
    fn sweep(&self, haystack: &[u8], Course { first, goal, .. }: Course, _: &mut Trail) -> RunEnd {
        let holds = |it: &LeadingLookAhead<'_>| it.searcher.is_match(haystack, 0) != it.is_negated;
        if first > 0 || !self.look_aheads.iter().all(holds) {
            return RunEnd::hopeless(first);
        }
        let span = match goal {
            Goal::Span => self.rest.find(haystack, 0, None).span(),
            _ => self.rest.shortest_match(haystack, 0).map(|end| Span { start: 0, end }),
        };
        RunEnd::of_dfa(span.map_or(Swept::NoMatch, Swept::Match), first)
    }
}
