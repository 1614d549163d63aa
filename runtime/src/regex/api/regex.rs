//! The searcher itself.

use core::fmt;

use super::{
    CaptureLocations, CaptureMatches, CaptureNames, Captures, Haystack, Match, Matches, Split,
    SplitN, align, bytes,
};
use crate::captures::tags::Tags;
use crate::regex::RegexParts;
use crate::search::Engine;

/// A regex that was compiled with the program, by `regex!`. It looks for a match **anywhere**.
///
/// Its methods and their answers are those of the `regex` crate's `Regex`: matches are
/// leftmost-first and do not overlap. One search takes time linear in the haystack.
///
/// A method ending in `_at` searches from a byte offset, with what comes before it as context for
/// `^` and `\b`. It panics if the offset is more than one past the haystack's end.
#[derive(Clone)]
pub struct Regex(pub(super) RegexParts<'static>);

/// Where the engines start for a user's offset, or `None` just past the end.
#[inline(always)]
#[track_caller]
fn checked(haystack: &Haystack, start: usize) -> Option<usize> {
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
        Self(parts)
    }

    /// Whether there is a match anywhere in `haystack`.
    #[inline(always)]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        self.0.searcher.is_match(bytes(haystack), 0)
    }

    /// [`is_match`](Self::is_match) from an offset.
    #[inline(always)]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        checked(haystack, start).is_some_and(|at| self.0.searcher.is_match(bytes(haystack), at))
    }

    /// The first match.
    #[inline(always)]
    pub fn find<'h>(&self, haystack: &'h Haystack) -> Option<Match<'h>> {
        Some(Match::new(haystack, self.0.searcher.find(bytes(haystack), 0, None)?))
    }

    /// [`find`](Self::find) from an offset.
    #[inline(always)]
    #[track_caller]
    pub fn find_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Match<'h>> {
        let at = checked(haystack, start)?;
        Some(Match::new(haystack, self.0.searcher.find(bytes(haystack), at, None)?))
    }

    /// All the matches.
    #[inline(always)]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> Matches<'r, 'h> {
        Matches::new(self.0.searcher, haystack)
    }

    /// The earliest offset at which a match ends.
    #[inline(always)]
    pub fn shortest_match(&self, haystack: &Haystack) -> Option<usize> {
        self.0.searcher.shortest_match(bytes(haystack), 0)
    }

    /// [`shortest_match`](Self::shortest_match) from an offset.
    #[inline(always)]
    #[track_caller]
    pub fn shortest_match_at(&self, haystack: &Haystack, start: usize) -> Option<usize> {
        self.0.searcher.shortest_match(bytes(haystack), checked(haystack, start)?)
    }

    /// The first match, with its groups.
    #[inline(always)]
    pub fn captures<'h>(&self, haystack: &'h Haystack) -> Option<Captures<'h>> {
        self.captures_from(haystack, 0)
    }

    /// [`captures`](Self::captures) from an offset.
    #[inline(always)]
    #[track_caller]
    pub fn captures_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Captures<'h>> {
        self.captures_from(haystack, checked(haystack, start)?)
    }

    #[inline(always)]
    fn captures_from<'h>(&self, haystack: &'h Haystack, at: usize) -> Option<Captures<'h>> {
        let mut captures = Captures { haystack, tags: Tags::new(self.0.groups) };
        captures.tags.search(self.0.searcher, bytes(haystack), at)?;
        Some(captures)
    }

    /// All the matches, with their groups.
    #[inline(always)]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> CaptureMatches<'r, 'h> {
        CaptureMatches { matches: self.find_iter(haystack), groups: self.0.groups }
    }

    /// Room for the offsets of this regex's groups.
    #[inline]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations(Tags::new(self.0.groups))
    }

    /// Like [`captures`](Self::captures), with the offsets written to `locations`.
    #[inline(always)]
    pub fn captures_read<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Haystack,
    ) -> Option<Match<'h>> {
        self.read_from(locations, haystack, Some(0))
    }

    /// [`captures_read`](Self::captures_read) from an offset.
    #[inline(always)]
    #[track_caller]
    pub fn captures_read_at<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Haystack,
        start: usize,
    ) -> Option<Match<'h>> {
        self.read_from(locations, haystack, checked(haystack, start))
    }

    #[inline(always)]
    fn read_from<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Haystack,
        at: Option<usize>,
    ) -> Option<Match<'h>> {
        if at.is_none() || !core::ptr::eq(locations.0.groups, self.0.groups) {
            *locations = self.capture_locations();
        }
        Some(Match::new(haystack, locations.0.search(self.0.searcher, bytes(haystack), at?)?))
    }

    /// The pieces between the matches.
    #[inline(always)]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Haystack) -> Split<'r, 'h> {
        Split::new(self.find_iter(haystack))
    }

    /// At most `limit` pieces between the matches. The last is all that remains.
    #[inline(always)]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Haystack, limit: usize) -> SplitN<'r, 'h> {
        SplitN { pieces: self.split(haystack), limit }
    }

    /// The pattern.
    #[inline]
    pub const fn as_str(&self) -> &'static str {
        self.0.source
    }

    /// The name of each group, the whole match first.
    #[inline]
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(self.0.groups.names.iter())
    }

    /// The number of groups, the whole match included.
    #[inline]
    pub const fn captures_len(&self) -> usize {
        self.0.groups.names.len()
    }

    /// The number of groups that take part in a match, if it is always the same.
    #[inline]
    pub const fn static_captures_len(&self) -> Option<usize> {
        if let Some(len) = self.0.groups.static_len { Some(len as usize) } else { None }
    }

    /// [`Engine::Nfa`] if searching or finding groups needs it, and otherwise [`Engine::Dfa`].
    #[inline]
    pub const fn engine(&self) -> Engine {
        self.0.engine
    }

    /// The bytes of working memory that a search needs at most, whatever the haystack, beyond a few
    /// ordinary stack frames. They are on the stack, unless they are over 64 KB and `alloc` is on.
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
        write!(f, "Regex({:?})", crate::whole::debug::Quoted(self.as_str()))
    }
}
