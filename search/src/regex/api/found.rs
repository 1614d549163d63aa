//! One match.

use core::fmt;
use core::ops::Range;

use super::{CONTENTS, Haystack, slice, write_quoted};
use crate::debug;
use crate::search::Span;

/// A match, or one group of a match, in a haystack.
///
/// ```
#[doc = given!(re = "[0-9]+", haystack = "room 101")]
/// let found = re.find(haystack).unwrap();
/// assert_eq!((found.start(), found.end(), found.len()), (5, 8, 3));
#[doc = check!(&haystack[found.range()], "101")]
/// ```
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
    ///
    /// ```
    #[doc = given!(re = "[0-9]*", haystack = "room 101")]
    /// // The leftmost match wins, though a later one is longer.
    /// assert!(re.find(haystack).unwrap().is_empty());
    /// ```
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

    /// The contents, as `Debug` shows them.
    pub(super) fn quoted(self) -> impl fmt::Debug {
        debug::from_fn(move |f| write_quoted(self.contents(), f))
    }
}

impl From<Match<'_>> for Range<usize> {
    fn from(found: Match<'_>) -> Self {
        found.range()
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Span { start, end } = &self.span;
        debug::record(f, "Match", &[("start", start), ("end", end), (CONTENTS, &self.quoted())])
    }
}
