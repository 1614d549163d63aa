//! The groups of a match.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Index, Range};

use super::found::Shown;
use super::{Haystack, Match, bytes};
use crate::captures::tags::Tags;
use crate::whole::debug;

/// The groups of one match. Group 0 is the whole match.
///
/// Up to 16 groups need no allocation. Beyond that there may be one; without `alloc`, asking for a
/// later group may read the match again instead.
#[derive(Clone)]
pub struct Captures<'h> {
    pub(super) haystack: &'h Haystack,
    pub(super) tags: Tags,
}

impl<'h> Captures<'h> {
    /// A group, if there is one with this index and it took part.
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Match<'h>> {
        Some(Match::new(self.haystack, self.tags.span(index, Some(bytes(self.haystack)))?))
    }

    /// The whole match.
    #[inline]
    pub fn get_match(&self) -> Match<'h> {
        Match::new(self.haystack, self.tags.whole())
    }

    /// A group, if there is one with this name and it took part.
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.get(self.tags.groups.index_of(name)?)
    }

    /// The whole match, and the `N` groups that took part.
    ///
    /// # Panics
    /// Unless exactly `N` groups take part in every match of the pattern.
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'h Haystack, [&'h Haystack; N]) {
        let len = self.tags.groups.static_len.expect("the number of groups varies between matches");
        let len = len.saturating_sub(1) as usize;
        assert!(N == len, "asked for {N} groups, but a match has {len}");
        let mut groups = self.iter().skip(1).flatten().map(|group| group.contents());
        (self.get_match().contents(), core::array::from_fn(|_| groups.next().unwrap_or_default()))
    }

    /// Every group, in the order of their opening parentheses.
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h> {
        SubCaptureMatches { captures: self, indices: 0..self.len() }
    }

    /// The number of groups in the pattern, the whole match included.
    #[inline]
    #[allow(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.tags.groups.names.len()
    }
}

/// Panics if there is no such group, or it took no part.
impl Index<usize> for Captures<'_> {
    type Output = Haystack;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &Haystack {
        let Some(group) = self.get(index) else { panic!("no group at index '{index}'") };
        group.contents()
    }
}

/// Panics if there is no such group, or it took no part.
impl Index<&str> for Captures<'_> {
    type Output = Haystack;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &Haystack {
        let Some(group) = self.name(name) else { panic!("no group named '{name}'") };
        group.contents()
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Captures({")?;
        for (index, (group, name)) in self.iter().zip(self.tags.groups.names).enumerate() {
            write!(f, "{}{index}", if index == 0 { "" } else { ", " })?;
            if !name.is_empty() {
                write!(f, "/\"{name}\"")?;
            }
            match group {
                Some(group) => write!(f, ": {:?}/{:?}", group.range(), Shown(group.contents()))?,
                None => f.write_str(": None")?,
            }
        }
        f.write_str("})")
    }
}

/// The groups of a match, from [`Captures::iter`].
#[derive(Clone)]
pub struct SubCaptureMatches<'c, 'h> {
    captures: &'c Captures<'h>,
    indices: Range<usize>,
}

impl<'h> Iterator for SubCaptureMatches<'_, 'h> {
    type Item = Option<Match<'h>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.captures.get(self.indices.next()?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl fmt::Debug for SubCaptureMatches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { captures, indices } = self;
        debug::record(f, "SubCaptureMatches", &[("captures", captures), ("indices", indices)])
    }
}

impl ExactSizeIterator for SubCaptureMatches<'_, '_> {}
impl FusedIterator for SubCaptureMatches<'_, '_> {}

/// The names of the groups, from [`Regex::capture_names`](super::Regex::capture_names).
#[derive(Clone)]
pub struct CaptureNames<'r>(pub(super) core::slice::Iter<'r, &'r str>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(Some(*self.0.next()?).filter(|name| !name.is_empty()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl fmt::Debug for CaptureNames<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "CaptureNames", &[("remaining", &self.0.len())])
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}
impl FusedIterator for CaptureNames<'_> {}

/// The offsets of a match's groups, which [`Regex::captures_read`](super::Regex::captures_read)
/// fills. Without `alloc`, only the first 16 groups are sure to be there.
#[derive(Clone)]
pub struct CaptureLocations(pub(super) Tags);

impl CaptureLocations {
    /// The start and the end of a group, if the last search matched and the group took part.
    #[inline]
    pub fn get(&self, index: usize) -> Option<(usize, usize)> {
        self.0.span(index, None).map(|span| (span.start, span.end))
    }

    /// The number of groups in the pattern, the whole match included.
    #[inline]
    #[allow(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.0.groups.names.len()
    }
}

impl fmt::Debug for CaptureLocations {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The standard library's `Debug` for lists, options and tuples links a panic.
        f.write_str("[")?;
        for index in 0..self.len() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            match self.get(index) {
                Some((start, end)) => write!(f, "Some(({start}, {end}))")?,
                None => f.write_str("None")?,
            }
        }
        f.write_str("]")
    }
}
