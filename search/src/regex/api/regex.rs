//! The searcher itself.

use core::convert::Infallible;
use core::fmt;

use super::{
    CaptureLocations, CaptureMatches, CaptureNames, Captures, Haystack, Match, Matches, Split,
    SplitN, align, bytes,
};
use crate::captures::tags::{LOCATIONS_BASES, Tags};
use crate::debug;
use crate::regex::RegexParts;
use crate::search::Engine;
use kleene_runtime::RunTimePattern;

/// A regex that was compiled with the program, by `regex!`. It looks for a match **anywhere**.
///
/// Its methods and their answers are those of the `regex` crate's `Regex`: matches are
/// leftmost-first and do not overlap. One search takes time linear in the haystack.
///
/// A method ending in `_at` searches from a byte offset, with what comes before it as context for
/// `^` and `\b`. It panics if the offset is more than one past the haystack's end.
#[derive(Clone)]
pub struct Regex(pub(super) RegexParts<'static>);

/// Where to start searching, given the offset that was passed to an `_at` method.
///
/// As in the `regex` crate, an offset one past the end finds nothing, and a later one panics.
#[inline(always)]
#[track_caller]
pub(super) fn search_start(haystack: &Haystack, start: usize) -> Option<usize> {
    let len = haystack.len();
    assert!(
        start <= len || start - 1 == len,
        "the start offset {start} is out of bounds for a haystack of {len} bytes"
    );
    (start <= len).then(|| align(haystack, start))
}

impl Regex {
    #[doc(hidden)]
    pub const fn from_parts(parts: RegexParts<'static>) -> Self {
        assert!(
            cfg!(feature = "alloc") || parts.groups.bases() <= LOCATIONS_BASES,
            "without kleene's `alloc` feature there is room for only 64 groups of a pattern\n\
             help: turn `alloc` on, or write `(?:..)` for the groups that are not needed"
        );
        Self(parts)
    }

    #[doc(hidden)]
    pub fn new(pattern: impl RunTimePattern) -> Result<Self, Infallible> {
        Ok(pattern.compile())
    }

    /// Whether there is a match anywhere in `haystack`.
    ///
    /// ```
    #[doc = given!(re = "[0-9]+", room = "room 101", hall = "hall")]
    /// assert!(re.is_match(room));
    /// assert!(!re.is_match(hall));
    /// ```
    #[inline(always)]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        self.0.may_fit(bytes(haystack)) && self.0.searcher.is_match(bytes(haystack), 0)
    }

    /// [`is_match`](Self::is_match) from an offset.
    ///
    /// ```
    #[doc = given!(re = r"\bcat", haystack = "bobcat")]
    /// // A slice would hide the letter before the offset.
    /// assert!(re.is_match(&haystack[3..]));
    /// assert!(!re.is_match_at(haystack, 3));
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        search_start(haystack, start)
            .is_some_and(|at| self.0.searcher.is_match(bytes(haystack), at))
    }

    /// The first match.
    ///
    /// ```
    #[doc = given!(re = "[0-9]+", haystack = "room 101, floor 7")]
    /// assert_eq!(re.find(haystack).unwrap().range(), 5..8);
    /// ```
    #[inline(always)]
    pub fn find<'h>(&self, haystack: &'h Haystack) -> Option<Match<'h>> {
        if !self.0.may_fit(bytes(haystack)) {
            return None;
        }
        let span = self.0.searcher.find(bytes(haystack), 0, None).span()?;
        Some(Match::new(haystack, span))
    }

    /// [`find`](Self::find) from an offset. The match's offsets count from the haystack's start.
    ///
    /// ```
    #[doc = given!(re = r"\bcat", haystack = "bobcat cat")]
    /// assert_eq!(re.find_at(haystack, 3).unwrap().range(), 7..10);
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn find_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Match<'h>> {
        let at = search_start(haystack, start)?;
        let span = self.0.searcher.find(bytes(haystack), at, None).span()?;
        Some(Match::new(haystack, span))
    }

    /// All the matches, from left to right.
    ///
    /// ```
    #[doc = given!(re = "[0-9]+", haystack = "room 101, floor 7")]
    /// let ranges: Vec<_> = re.find_iter(haystack).map(|found| found.range()).collect();
    /// assert_eq!(ranges, [5..8, 16..17]);
    /// ```
    #[inline(always)]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> Matches<'r, 'h> {
        Matches::new(self.0.searcher, haystack, self.0.may_fit(bytes(haystack)))
    }

    /// The earliest offset at which a match ends, which may be before the end of the first match.
    ///
    /// ```
    #[doc = given!(re = "[0-9]+", haystack = "room 101, floor 7")]
    /// assert_eq!(re.shortest_match(haystack), Some(6));
    /// ```
    #[inline(always)]
    pub fn shortest_match(&self, haystack: &Haystack) -> Option<usize> {
        self.0.searcher.shortest_match(bytes(haystack), 0)
    }

    /// [`shortest_match`](Self::shortest_match) from an offset.
    ///
    /// ```
    #[doc = given!(re = "[0-9]+", haystack = "room 101, floor 7")]
    /// assert_eq!(re.shortest_match_at(haystack, 8), Some(17));
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn shortest_match_at(&self, haystack: &Haystack, start: usize) -> Option<usize> {
        self.0.searcher.shortest_match(bytes(haystack), search_start(haystack, start)?)
    }

    /// The first match, with its groups.
    ///
    /// ```
    #[doc = given!(re = "([a-z]+)=([0-9]+)", haystack = "x=1, y=23")]
    /// let groups = re.captures(haystack).unwrap();
    #[doc = check!(&groups[1], "x")]
    #[doc = check!(&groups[2], "1")]
    /// ```
    #[inline(always)]
    pub fn captures<'h>(&self, haystack: &'h Haystack) -> Option<Captures<'h>> {
        self.captures_from(haystack, 0)
    }

    /// [`captures`](Self::captures) from an offset.
    ///
    /// ```
    #[doc = given!(re = "([a-z]+)=([0-9]+)", haystack = "x=1, y=23")]
    /// let groups = re.captures_at(haystack, 3).unwrap();
    #[doc = check!(&groups[0], "y=23")]
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn captures_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Captures<'h>> {
        self.captures_from(haystack, search_start(haystack, start)?)
    }

    #[inline(always)]
    fn captures_from<'h>(&self, haystack: &'h Haystack, at: usize) -> Option<Captures<'h>> {
        if !self.0.may_fit(bytes(haystack)) {
            return None;
        }
        Captures::search(haystack, at, self.0.searcher, self.0.groups)
    }

    /// All the matches, with their groups.
    ///
    /// ```
    #[doc = given!(re = "([a-z]+)=([0-9]+)", haystack = "x=1, y=23")]
    /// let all: Vec<_> = re.captures_iter(haystack).collect();
    /// assert_eq!(all.len(), 2);
    #[doc = check!(&all[1][2], "23")]
    /// ```
    #[inline(always)]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> CaptureMatches<'r, 'h> {
        CaptureMatches { matches: self.find_iter(haystack), groups: self.0.groups }
    }

    /// Room for the offsets of this regex's groups, for [`captures_read`](Self::captures_read) to fill.
    ///
    /// ```
    #[doc = given!(re = "([a-z]+)=([0-9]+)")]
    /// let locations = re.capture_locations();
    /// assert_eq!(locations.len(), 3);
    /// assert_eq!(locations.get(0), None);
    /// ```
    #[inline]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations(Tags::new(self.0.groups))
    }

    /// Like [`captures`](Self::captures), with the offsets written to `locations`.
    ///
    /// ```
    #[doc = given!(re = "([a-z]+)=([0-9]+)", haystack = "x=1, y=23")]
    /// let mut locations = re.capture_locations();
    /// assert!(re.captures_read(&mut locations, haystack).is_some());
    /// assert_eq!(locations.get(2), Some((2, 3)));
    /// ```
    #[inline(always)]
    pub fn captures_read<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Haystack,
    ) -> Option<Match<'h>> {
        self.read_from(locations, haystack, Some(0))
    }

    /// [`captures_read`](Self::captures_read) from an offset.
    ///
    /// ```
    #[doc = given!(re = "([a-z]+)=([0-9]+)", haystack = "x=1, y=23")]
    /// let mut locations = re.capture_locations();
    /// assert!(re.captures_read_at(&mut locations, haystack, 3).is_some());
    /// assert_eq!(locations.get(2), Some((7, 9)));
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn captures_read_at<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Haystack,
        start: usize,
    ) -> Option<Match<'h>> {
        self.read_from(locations, haystack, search_start(haystack, start))
    }

    #[inline(always)]
    fn read_from<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Haystack,
        at: Option<usize>,
    ) -> Option<Match<'h>> {
        // A search overwrites the offsets. They must be reset here if there will be no search, or if
        // they were made for another regex.
        if at.is_none() || !core::ptr::eq(locations.0.groups, self.0.groups) {
            *locations = self.capture_locations();
        }
        let span = locations.0.search_again(bytes(haystack), at?, self.0.searcher)?;
        Some(Match::new(haystack, span))
    }

    /// The pieces between the matches.
    ///
    /// ```
    #[doc = given!(re = ", *", haystack = "red, tan,sky")]
    /// let pieces: Vec<_> = re.split(haystack).collect();
    #[doc = check!(pieces, ["red", "tan", "sky"])]
    /// ```
    #[inline(always)]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Haystack) -> Split<'r, 'h> {
        Split::new(self.find_iter(haystack))
    }

    /// At most `limit` pieces between the matches. The last is all that remains.
    ///
    /// ```
    #[doc = given!(re = ": *", haystack = "start: 09:30")]
    /// let pieces: Vec<_> = re.splitn(haystack, 2).collect();
    #[doc = check!(pieces, ["start", "09:30"])]
    /// ```
    #[inline(always)]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Haystack, limit: usize) -> SplitN<'r, 'h> {
        SplitN { pieces: self.split(haystack), limit }
    }

    /// The pattern.
    ///
    /// ```
    #[doc = given!(re = "[0-9]+")]
    /// assert_eq!(re.as_str(), "[0-9]+");
    /// ```
    #[inline]
    pub const fn as_str(&self) -> &'static str {
        self.0.source
    }

    /// The name of each group, the whole match first.
    ///
    /// ```
    #[doc = given!(re = "(?<key>[a-z]+)=([0-9]+)")]
    /// let names: Vec<_> = re.capture_names().collect();
    /// assert_eq!(names, [None, Some("key"), None]);
    /// ```
    #[inline]
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(self.0.groups.names())
    }

    /// The number of groups, the whole match included.
    ///
    /// ```
    #[doc = given!(re = "(a)|(b)(?:c)")]
    /// assert_eq!(re.captures_len(), 3);
    /// ```
    #[inline]
    pub const fn captures_len(&self) -> usize {
        self.0.groups.count()
    }

    /// The number of groups that take part in a match, the whole match included, if it is always
    /// the same.
    ///
    /// ```
    #[doc = given!(re = "(a)|(b)")]
    /// assert_eq!(re.static_captures_len(), Some(2));
    #[doc = given!(re = "(a)(b)?")]
    /// assert_eq!(re.static_captures_len(), None);
    /// ```
    #[inline]
    pub const fn static_captures_len(&self) -> Option<usize> {
        if let Some(len) = self.0.groups.static_len { Some(len as usize) } else { None }
    }

    /// Which kinds of automata search and find groups.
    ///
    /// ```
    #[doc = given!(re = "[0-9]+")]
    /// assert_eq!(re.engine(), kleene::Engine::Dfa);
    /// ```
    #[inline]
    pub const fn engine(&self) -> Engine {
        self.0.engine
    }

    /// The bytes of working memory that a search needs at most, whatever the haystack, beyond a few
    /// ordinary stack frames. They are on the stack, unless they are over 64 KB and `alloc` is on.
    ///
    /// ```
    #[doc = given!(re = "[0-9]+")]
    /// // A DFA needs none.
    /// assert_eq!(re.scratch_size(), 0);
    /// ```
    #[inline]
    pub const fn scratch_size(&self) -> usize {
        self.0.scratch_words as usize * size_of::<usize>()
    }
}

/// Shows the pattern.
impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::newtype(f, "Regex", &debug::Quoted(self.as_str()))
    }
}
