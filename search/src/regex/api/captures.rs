//! The groups of a match.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Index, Range};

use super::{Haystack, Match, bytes};
use crate::captures::tags::{LOCATIONS_BASES, Tags};
use crate::captures::{GroupNames, Groups};
use crate::debug;
use crate::search::{Searcher, Span};
use kleene_runtime::table::unreachable_or;

/// The groups of one match. Group 0 is the whole match.
///
/// Up to 16 groups need no allocation. A pattern with more may allocate once for each match.
/// Without `alloc`, asking for one of its later groups may read the match again instead.
#[derive(Clone)]
pub struct Captures<'h> {
    pub(super) haystack: &'h Haystack,
    pub(super) tags: Tags,
}

impl<'h> Captures<'h> {
    /// The first match from `at` on. One copy of this serves all patterns, except on bare metal,
    /// where inlining lets the linker drop the engines that a program does not use.
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline(never))]
    pub(super) fn search(
        haystack: &'h Haystack,
        at: usize,
        searcher: &dyn Searcher,
        groups: &'static Groups<'static>,
    ) -> Option<Self> {
        let at = groups.first_place(searcher, bytes(haystack), at)?;
        Tags::found_by(
            groups,
            #[inline(always)]
            move |bases| groups.search(searcher, bytes(haystack), at, bases),
            move |tags| Self { haystack, tags },
        )
    }

    /// A group, if there is one with this index and it took part.
    ///
    /// ```
    #[doc = given!(re = "([0-9]+)(px)?", haystack = "width: 80")]
    /// let groups = re.captures(haystack).unwrap();
    /// assert_eq!(groups.get(1).unwrap().range(), 7..9);
    /// assert_eq!(groups.get(2), None);
    /// ```
    #[inline(always)]
    pub fn get(&self, index: usize) -> Option<Match<'h>> {
        let span = self.tags.span(index, Some(bytes(self.haystack)))?;
        Some(Match::new(self.haystack, span))
    }

    /// The whole match.
    ///
    /// ```
    #[doc = given!(re = "([0-9]+)(px)?", haystack = "width: 80")]
    /// let groups = re.captures(haystack).unwrap();
    /// assert_eq!(groups.get_match().range(), 7..9);
    /// ```
    #[inline]
    pub fn get_match(&self) -> Match<'h> {
        let whole = self.tags.whole().unwrap_or_else(|| unreachable_or(Span { start: 0, end: 0 }));
        Match::new(self.haystack, whole)
    }

    /// A group, if there is one with this name and it took part.
    ///
    /// ```
    #[doc = given!(re = "(?<size>[0-9]+)(?<unit>px)?", haystack = "width: 80")]
    /// let groups = re.captures(haystack).unwrap();
    /// assert_eq!(groups.name("size").unwrap().range(), 7..9);
    /// assert_eq!(groups.name("unit"), None);
    #[doc = check!(&groups["size"], "80")]
    /// ```
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.get(self.tags.groups.index_of(name)?)
    }

    /// The whole match, and the `N` groups that took part.
    ///
    /// ```
    #[doc = given!(re = "([0-9]{2}):([0-9]{2})", haystack = "at 09:30")]
    /// let (time, [hours, minutes]) = re.captures(haystack).unwrap().extract();
    #[doc = check!(time, "09:30")]
    #[doc = check!([hours, minutes], ["09", "30"])]
    /// ```
    ///
    /// # Panics
    /// Unless exactly `N` groups take part in every match of the pattern.
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'h Haystack, [&'h Haystack; N]) {
        let len = self.tags.groups.static_len.expect("the number of groups varies between matches");
        let len = len.saturating_sub(1) as usize;
        assert!(N == len, "asked for {N} groups, but a match has {len}");
        let mut groups = self.iter().skip(1).flatten();
        let contents = core::array::from_fn(|_| {
            let group = groups.next();
            debug_assert!(group.is_some(), "fewer groups took part than the pattern promised");
            group.map(|group| group.contents()).unwrap_or_default()
        });
        (self.get_match().contents(), contents)
    }

    /// Every group, in the order of their opening parentheses.
    ///
    /// ```
    #[doc = given!(re = "([0-9]+)(px)?", haystack = "width: 80")]
    /// let groups = re.captures(haystack).unwrap();
    /// let took_part: Vec<_> = groups.iter().map(|group| group.is_some()).collect();
    /// assert_eq!(took_part, [true, true, false]);
    /// ```
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h> {
        SubCaptureMatches { captures: self, indices: 0..self.len() }
    }

    /// The number of groups in the pattern, the whole match included.
    ///
    /// ```
    #[doc = given!(re = "([0-9]+)(px)?", haystack = "width: 80")]
    /// assert_eq!(re.captures(haystack).unwrap().len(), 3);
    /// ```
    #[inline]
    #[allow(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.tags.groups.count()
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

/// Shows a map with entries such as `1/"key": 0..3/"abc"`, as the `regex` crate does.
impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let groups = debug::from_fn(|f| {
            let names = self.tags.groups.names().enumerate();
            let keys = names.map(|(index, name)| debug_key(index, name));
            debug::map(f, keys.zip(self.iter().map(debug_value)))
        });
        debug::newtype(f, "Captures", &groups)
    }
}

fn debug_key(index: usize, name: &str) -> impl fmt::Debug {
    debug::from_fn(move |f| match name {
        "" => write!(f, "{index}"),
        _ => write!(f, "{index}/{:?}", debug::Quoted(name)),
    })
}

fn debug_value(group: Option<Match<'_>>) -> impl fmt::Debug {
    debug::from_fn(move |f| match group {
        Some(group) => write!(f, "{:?}/{:?}", group.range(), group.quoted()),
        None => f.write_str("None"),
    })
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
pub struct CaptureNames<'r>(pub(super) GroupNames<'r>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // A group with no name is stored with an empty one.
        let name = self.0.next()?;
        Some(if name.is_empty() { None } else { Some(name) })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl fmt::Debug for CaptureNames<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "CaptureNames", &[("remaining", &self.len())])
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}
impl FusedIterator for CaptureNames<'_> {}

/// The offsets of a match's groups, which [`Regex::captures_read`](super::Regex::captures_read)
/// fills.
#[derive(Clone)]
pub struct CaptureLocations(pub(super) Tags<LOCATIONS_BASES>);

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
        self.0.groups.count()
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
