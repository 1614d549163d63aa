//! Many patterns, which are searched for at once.

use core::convert::Infallible;
use core::fmt;
use core::iter::FusedIterator;

use super::regex::search_start;
use super::{Haystack, Match, Regex, align, bytes};
use crate::debug;
use crate::regex::SetParts;
use crate::search::{Label, LabelledSpan, MaybePosition};
use crate::set::{SetFinder, SetMatches, SetPending, SplitSet, Tally};
use kleene_runtime::RunTimePattern;

/// Patterns that were compiled with the program, by `regex_set!`, and are searched for at once.
///
/// It has the methods and the answers of the `regex` crate's `RegexSet`, and can also say where the
/// matches are. A pattern is known by its index, from 0. One search takes time linear in the haystack.
///
/// A method ending in `_at` searches from a byte offset, as those of [`Regex`] do.
#[derive(Clone)]
pub struct RegexSet {
    parts: SetParts<'static>,
    /// Empty unless the user has asked for them.
    regexes: &'static [&'static Regex],
}

impl RegexSet {
    #[doc(hidden)]
    pub const fn from_parts(parts: SetParts<'static>, regexes: &'static [&'static Regex]) -> Self {
        SetMatches::assert_room_for(parts.patterns.len());
        Self { parts, regexes }
    }

    #[doc(hidden)]
    pub fn new(pattern: impl RunTimePattern) -> Result<Self, Infallible> {
        Ok(pattern.compile())
    }

    /// The set of no patterns, which matches nothing. It is also the `Default`.
    ///
    /// ```
    /// assert!(!kleene::RegexSet::empty().is_match("anything"));
    /// assert!(!kleene::bytes::RegexSet::default().is_match(b"anything"));
    /// ```
    pub const fn empty() -> Self {
        const NO_MEMBERS: &SplitSet<'static, 0> = &SplitSet {
            members: &[],
            trails: 0,
            filters: None,
            alternation: None,
            sweeps_lines: false,
        };
        Self::from_parts(SetParts { finder: NO_MEMBERS, collector: NO_MEMBERS, patterns: &[] }, &[])
    }

    /// Whether any pattern matches anywhere in `haystack`.
    ///
    /// ```
    #[doc = given!(set = ["[0-9]+", "[A-Z]+"], room = "room 101", hall = "hall")]
    /// assert!(set.is_match(room));
    /// assert!(!set.is_match(hall));
    /// ```
    #[inline(always)]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        self.parts.finder.is_match(bytes(haystack), 0)
    }

    /// [`is_match`](Self::is_match) from an offset.
    ///
    /// ```
    #[doc = given!(set = [r"\bcat", "^b"], haystack = "bobcat")]
    /// assert!(!set.is_match_at(haystack, 2));
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        search_start(haystack, start)
            .is_some_and(|at| self.parts.finder.is_match(bytes(haystack), at))
    }

    /// All the patterns that match anywhere, even where their matches overlap.
    ///
    /// ```
    #[doc = given!(set = ["[0-9]+", "[A-Z]+", "m 1"], haystack = "room 101")]
    /// assert!(set.matches(haystack).iter().eq([0, 2]));
    /// ```
    #[inline(always)]
    pub fn matches(&self, haystack: &Haystack) -> SetMatches {
        SetMatches::collect(self.parts.collector, self.len(), bytes(haystack), Some(0))
    }

    /// [`matches`](Self::matches) from an offset.
    ///
    /// ```
    #[doc = given!(set = [r"\bcat", "cat"], haystack = "bobcat")]
    /// assert!(set.matches_at(haystack, 3).iter().eq([1]));
    /// ```
    #[inline(always)]
    #[track_caller]
    pub fn matches_at(&self, haystack: &Haystack, start: usize) -> SetMatches {
        let at = search_start(haystack, start);
        SetMatches::collect(self.parts.collector, self.len(), bytes(haystack), at)
    }

    /// The lowest index of a pattern that matches anywhere.
    ///
    /// ```
    #[doc = given!(set = ["[A-Z]+", "[0-9]+", "[a-z]+"], haystack = "room 101")]
    /// assert_eq!(set.first(haystack), Some(1));
    /// ```
    #[inline(always)]
    pub fn first(&self, haystack: &Haystack) -> Option<usize> {
        let mut tally = Tally::First(None);
        self.parts.collector.collect(bytes(haystack), 0, &mut tally);
        if let Tally::First(first) = tally { first.map(Label::index) } else { None }
    }

    /// The first match of the patterns' alternation, and the index of its pattern. Of several that
    /// match at the same start, the lowest wins.
    ///
    /// ```
    #[doc = given!(set = ["[0-9]+", "ro", "[a-z]+"], haystack = "room 101")]
    /// let (index, found) = set.find(haystack).unwrap();
    /// assert_eq!((index, found.range()), (1, 0..2));
    /// ```
    #[inline(always)]
    pub fn find<'h>(&self, haystack: &'h Haystack) -> Option<(usize, Match<'h>)> {
        self.find_iter(haystack).next()
    }

    /// All the matches of the patterns' alternation, from left to right, each with the index of its
    /// pattern. They do not overlap.
    ///
    /// ```
    #[doc = given!(set = ["[0-9]+", "[a-z]+"], haystack = "room 101")]
    /// let all: Vec<_> = set.find_iter(haystack).map(|(index, m)| (index, m.range())).collect();
    /// assert_eq!(all, [(1, 0..4), (0, 5..8)]);
    /// ```
    #[inline(always)]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> SetFindIter<'r, 'h> {
        let finder = self.parts.finder;
        let at = MaybePosition::some(0);
        SetFindIter { finder, haystack, at, has_matched: false, pending: SetPending::default() }
    }

    /// One pattern alone, for its groups. It is `None` unless the set was made with `each = true`, and
    /// has this index.
    ///
    /// ```
    #[doc = given!(set = ["id ([0-9]+)", "user ([a-z]+)", each = true], haystack = "by user ada")]
    /// let (index, found) = set.find(haystack).unwrap();
    /// let groups = set.regex(index).unwrap().captures_at(haystack, found.start()).unwrap();
    #[doc = check!(&groups[1], "ada")]
    /// ```
    #[inline]
    pub const fn regex(&self, index: usize) -> Option<&'static Regex> {
        if index < self.regexes.len() { Some(self.regexes[index]) } else { None }
    }

    /// The number of patterns.
    ///
    /// ```
    #[doc = given!(set = ["a", "b"])]
    /// assert_eq!(set.len(), 2);
    /// ```
    #[inline(always)]
    pub const fn len(&self) -> usize {
        self.parts.patterns.len()
    }

    /// Whether there is no pattern. Such a set matches nothing.
    ///
    /// ```
    #[doc = given!(set = [], haystack = "")]
    /// assert!(set.is_empty() && !set.is_match(haystack));
    /// ```
    #[inline]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The patterns, in the order of their indices.
    ///
    /// ```
    #[doc = given!(set = ["a+", "b"])]
    /// assert_eq!(set.patterns(), ["a+", "b"]);
    /// ```
    #[inline]
    pub const fn patterns(&self) -> &'static [&'static str] {
        self.parts.patterns
    }
}

impl Default for RegexSet {
    fn default() -> Self {
        Self::empty()
    }
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let patterns = || self.patterns().iter().map(|pattern| debug::Quoted(pattern));
        debug::newtype(f, "RegexSet", &debug::from_fn(|f| debug::list(f, patterns())))
    }
}

/// The matches of a set with the indices of their patterns, from [`RegexSet::find_iter`].
#[derive(Clone)]
pub struct SetFindIter<'r, 'h> {
    finder: &'r dyn SetFinder,
    haystack: &'h Haystack,
    /// The end of the last match, or none when there are no more.
    at: MaybePosition,
    has_matched: bool,
    pending: SetPending,
}

impl<'h> Iterator for SetFindIter<'_, 'h> {
    type Item = (usize, Match<'h>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let last_end = core::mem::replace(&mut self.at, MaybePosition::NONE).get()?;
        let mut at = last_end;
        while at <= self.haystack.len() {
            let LabelledSpan { label, span } =
                self.finder.find(bytes(self.haystack), at, &mut self.pending)?;
            // As for one pattern, an empty match at the end of the last match does not count.
            if !self.has_matched || span.end != last_end {
                self.has_matched = true;
                self.at = MaybePosition::some(span.end);
                return Some((label.index(), Match::new(self.haystack, span)));
            }
            at = align(self.haystack, at + 1);
        }
        None
    }
}

impl FusedIterator for SetFindIter<'_, '_> {}

impl fmt::Debug for SetFindIter<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "SetFindIter", &[("at", &self.at)])
    }
}
