//! Iterators over matches.

use core::fmt;
use core::iter::FusedIterator;

use super::{Captures, Haystack, Match, align, bytes, slice};
use crate::captures::Groups;
use crate::captures::tags::Tags;
use crate::debug;
use crate::search::{MaybePosition, Pending, Searcher, Span};

/// The matches in a haystack, from [`Regex::find_iter`](super::Regex::find_iter).
#[derive(Clone)]
pub struct Matches<'r, 'h> {
    searcher: &'r dyn Searcher,
    haystack: &'h Haystack,
    /// The end of the last match, or none when there are no more.
    at: MaybePosition,
    has_matched: bool,
    pending: Pending,
}

impl<'r, 'h> Matches<'r, 'h> {
    #[inline(always)]
    pub(super) fn new(searcher: &'r dyn Searcher, haystack: &'h Haystack, may_match: bool) -> Self {
        let at = may_match.then_some(0).into();
        Self { searcher, haystack, at, has_matched: false, pending: Pending::default() }
    }

    #[inline(always)]
    fn next_span(&mut self) -> Option<Span> {
        let span = self.pending.matches.pop().or_else(|| self.search());
        self.at = span.map(|span| span.end).into();
        span
    }

    #[inline(always)]
    fn search(&mut self) -> Option<Span> {
        let last_end = self.at.get()?;
        let mut at = last_end;
        while at <= self.haystack.len() {
            let span =
                self.searcher.find(bytes(self.haystack), at, Some(&mut self.pending)).span()?;
            // As in the `regex` crate, an empty match at the end of the last match does not count.
            let touches_last_match = self.has_matched && span.end == last_end;
            if !touches_last_match {
                self.has_matched = true;
                return Some(span);
            }
            at = align(self.haystack, at + 1);
        }
        None
    }
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[inline(always)]
    fn next(&mut self) -> Option<Match<'h>> {
        Some(Match::new(self.haystack, self.next_span()?))
    }
}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "Matches", &[("at", &self.at)])
    }
}

/// The matches with their groups, from [`Regex::captures_iter`](super::Regex::captures_iter).
#[derive(Clone)]
pub struct CaptureMatches<'r, 'h> {
    pub(super) matches: Matches<'r, 'h>,
    pub(super) groups: &'static Groups<'static>,
}

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline]
    fn next(&mut self) -> Option<Captures<'h>> {
        let span = self.matches.next_span()?;
        let (groups, haystack) = (self.groups, self.matches.haystack);
        let known = self.matches.pending.trail.checkpoint;
        let captures = Tags::found_by(
            groups,
            #[inline(always)]
            move |bases| groups.fill(bytes(haystack), known, span, bases),
            move |tags| Captures { haystack, tags },
        );
        debug_assert!(
            captures.is_some(),
            "the search found a match in which no groups can be found"
        );
        captures
    }

    fn count(self) -> usize {
        self.matches.count()
    }
}

impl fmt::Debug for CaptureMatches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "CaptureMatches", &[("at", &self.matches.at)])
    }
}

/// The pieces between matches, from [`Regex::split`](super::Regex::split).
#[derive(Clone)]
pub struct Split<'r, 'h> {
    matches: Matches<'r, 'h>,
    /// The start of the next piece, if there is one.
    start: Option<usize>,
}

impl<'r, 'h> Split<'r, 'h> {
    #[inline(always)]
    pub(super) fn new(matches: Matches<'r, 'h>) -> Self {
        Self { matches, start: Some(0) }
    }

    /// The piece before `separator`, or all that remains.
    #[inline(always)]
    fn piece(&mut self, separator: Option<Span>) -> Option<&'h Haystack> {
        let start = self.start?;
        self.start = separator.map(|span| span.end);
        let haystack = self.matches.haystack;
        let end = separator.map_or(haystack.len(), |span| span.start);
        Some(slice(haystack, start, end))
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        let separator = self.matches.next_span();
        self.piece(separator)
    }
}

impl fmt::Debug for Split<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "Split", &[("at", &self.matches.at)])
    }
}

/// A limited number of pieces, from [`Regex::splitn`](super::Regex::splitn).
#[derive(Clone)]
pub struct SplitN<'r, 'h> {
    pub(super) pieces: Split<'r, 'h>,
    /// The number of pieces that may still be given.
    pub(super) limit: usize,
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit == 0 { self.pieces.piece(None) } else { self.pieces.next() }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

impl fmt::Debug for SplitN<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "SplitN", &[("at", &self.pieces.matches.at), ("limit", &self.limit)])
    }
}

impl FusedIterator for Matches<'_, '_> {}
impl FusedIterator for CaptureMatches<'_, '_> {}
impl FusedIterator for Split<'_, '_> {}
impl FusedIterator for SplitN<'_, '_> {}
