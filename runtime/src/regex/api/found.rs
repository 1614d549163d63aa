//! One match.

use core::fmt;
use core::ops::Range;

use super::{CONTENTS, Haystack, show, slice};
use crate::search::Span;
use crate::whole::debug;

/// A match, or one group of a match, in a haystack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    haystack: &'h Haystack,
    span: Span,
}

impl<'h> Match<'h> {
    #[inline(always)]
    pub(super) fn new(haystack: &'h Haystack, span: Span) -> Self {
        Self { haystack, span }
    }

    /// The byte offset of its start.
    #[inline]
    pub fn start(&self) -> usize {
        self.span.start
    }

    /// The byte offset just past its end.
    #[inline]
    pub fn end(&self) -> usize {
        self.span.end
    }

    /// Its length in bytes.
    #[inline]
    pub fn len(&self) -> usize {
        self.range().len()
    }

    /// Whether it has no bytes.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Its byte offsets.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }

    #[inline(always)]
    pub(in crate::regex) fn contents(&self) -> &'h Haystack {
        slice(self.haystack, self.start(), self.end())
    }
}

impl From<Match<'_>> for Range<usize> {
    fn from(found: Match<'_>) -> Self {
        found.range()
    }
}

pub(super) struct Shown<'h>(pub &'h Haystack);

impl fmt::Debug for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        show(self.0, f)
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Span { start, end }, contents) = (&self.span, &Shown(self.contents()));
        debug::record(f, "Match", &[("start", start), ("end", end), (CONTENTS, contents)])
    }
}
