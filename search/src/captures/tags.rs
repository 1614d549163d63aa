//! The tags of one match.

use super::groups::Groups;
use super::program::{Outcome, StepProgram};
use crate::search::{Checkpoint, MaybePosition, Searcher, Span};
use kleene_runtime::Target;

/// The bases that a `Captures` holds in line: enough for 16 groups, however they lie.
pub const CAPTURES_BASES: usize = Groups::FIRST_TAG + 32;

/// The bases that a `CaptureLocations` holds in line. It has no haystack in which to find further tags
/// again, so without a heap it needs room for all that a pattern may have, which is enough for 64 groups.
pub const LOCATIONS_BASES: usize =
    if cfg!(feature = "alloc") { CAPTURES_BASES } else { Groups::FIRST_TAG + 128 };

/// `BASES` is the number of bases that it holds in line.
#[derive(Clone)]
pub struct Tags<const BASES: usize = CAPTURES_BASES> {
    pub groups: &'static Groups<'static>,
    /// The value of each base: the match's start, its end, its label, and then its first tags. There
    /// is no start if there is no match.
    bases: [MaybePosition; BASES],
    /// Any further tags.
    #[cfg(feature = "alloc")]
    rest: alloc::boxed::Box<[MaybePosition]>,
}

/// Where a search for groups begins: a place before which no match from `at` on starts. `None` if
/// there is no match. Many haystacks end here, which costs less than clearing the tags.
#[inline(always)]
pub fn first_place(
    groups: &Groups<'_>,
    searcher: &dyn Searcher,
    haystack: &[u8],
    at: usize,
) -> Option<usize> {
    match groups.searching_steps() {
        Some(steps) if groups.is_anchored => (at == 0 && steps.may_start(haystack, 0)).then_some(0),
        Some(_) => searcher.earliest_start(haystack, at),
        None => Some(at),
    }
}

impl<const BASES: usize> Tags<BASES> {
    /// The tags that it holds in line.
    #[cfg(feature = "alloc")]
    const INLINE: usize = BASES - Groups::FIRST_TAG;

    /// The tags of no match.
    #[inline(always)]
    pub fn new(groups: &'static Groups<'static>) -> Self {
        Self {
            groups,
            bases: [MaybePosition::NONE; BASES],
            #[cfg(feature = "alloc")]
            rest: match (groups.tags as usize).saturating_sub(Self::INLINE) {
                0 => alloc::boxed::Box::default(),
                len => alloc::vec![MaybePosition::NONE; len].into(),
            },
        }
    }

    /// The tags of a match, for a pattern that has no tagger.
    #[inline(always)]
    pub fn of_whole(groups: &'static Groups<'static>, whole: Span) -> Self {
        let mut tags = Self {
            groups,
            bases: [MaybePosition::NONE; BASES],
            #[cfg(feature = "alloc")]
            rest: alloc::boxed::Box::default(),
        };
        tags.set_whole(whole);
        tags
    }

    /// The match, if there is one.
    #[inline(always)]
    pub fn whole(&self) -> Option<Span> {
        Some(Span { start: self.bases[0].get()?, end: self.bases[1].get()? })
    }

    #[inline(always)]
    fn set_whole(&mut self, whole: Span) {
        self.bases[0] = MaybePosition::some(whole.start);
        self.bases[1] = MaybePosition::some(whole.end);
    }

    /// Finds the first match from its [`first_place`] `at` on, and its tags.
    #[inline(always)]
    pub fn search(&mut self, haystack: &[u8], at: usize, searcher: &dyn Searcher) -> Option<Span> {
        let groups = self.groups;
        if let Some(steps) = groups.searching_steps() {
            match self.take_steps(steps, haystack, at) {
                Outcome::Match(_, end) => return Some(Span { start: at, end }),
                Outcome::NoMatch if groups.is_anchored => return None,
                Outcome::NoMatch | Outcome::Unknown => {}
            }
        }
        let whole = match groups.is_whole {
            true => (at == 0).then_some(Span { start: 0, end: haystack.len() })?,
            false => searcher.find(haystack, at, None).span()?,
        };
        // Only the tagger can tell whether the whole haystack matches.
        let have_steps_failed = whole.start == at && groups.searching_steps().is_some();
        let is_match = match groups.is_whole || have_steps_failed {
            true => self.fill_by_tagger(haystack, Checkpoint::default(), whole),
            false => self.fill(haystack, Checkpoint::default(), whole),
        };
        is_match.then_some(whole)
    }

    /// [`search`](Self::search) from any place, with tags that may be left from an earlier match.
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline(never))]
    pub fn search_again(
        &mut self,
        haystack: &[u8],
        at: usize,
        searcher: &dyn Searcher,
    ) -> Option<Span> {
        self.bases[0] = MaybePosition::NONE;
        let at = first_place(self.groups, searcher, haystack, at)?;
        self.search(haystack, at, searcher)
    }

    /// Finds the tags of `whole`. False if it is not a match.
    #[inline(always)]
    pub fn fill(&mut self, haystack: &[u8], known: Checkpoint, whole: Span) -> bool {
        if let Some(steps) = self.groups.steps.filter(|_| Target::IS_HOSTED) {
            let shown = if steps.is_for_span {
                haystack.get(..whole.end).unwrap_or_default()
            } else {
                haystack
            };
            if let Outcome::Match(_, end) = self.take_steps(steps, shown, whole.start) {
                debug_assert_eq!(end, whole.end);
                return true;
            }
        }
        self.fill_by_tagger(haystack, known, whole)
    }

    #[inline(always)]
    fn fill_by_tagger(&mut self, haystack: &[u8], known: Checkpoint, whole: Span) -> bool {
        if let Some(tagger) = self.groups.tagger {
            let [_, _, label, tags @ ..] = &mut self.bases[..] else { return false };
            let Some(found) = tagger.tag(haystack, known, whole, 0, tags) else { return false };
            *label = MaybePosition::some(found.index());
            #[cfg(feature = "alloc")]
            if !self.rest.is_empty() {
                tagger.tag(haystack, known, whole, Self::INLINE, &mut self.rest);
            }
        }
        self.set_whole(whole);
        true
    }

    /// Has the step program look for a match at `start`, and keeps it if there is one.
    #[inline(always)]
    fn take_steps(&mut self, steps: &StepProgram<'_>, haystack: &[u8], start: usize) -> Outcome {
        let outcome = steps.attempt(haystack, start, 0, &mut self.bases[Groups::FIRST_TAG..]);
        if let Outcome::Match(label, end) = outcome {
            self.bases[Groups::LABEL] = MaybePosition::some(label.index());
            self.set_whole(Span { start, end });
            #[cfg(feature = "alloc")]
            if !self.rest.is_empty() {
                steps.attempt(haystack, start, Self::INLINE, &mut self.rest);
            }
        }
        outcome
    }

    /// The span of a group. Without a heap, a tag past the inline ones is found again from
    /// `haystack`, if that is at hand.
    #[inline(always)]
    pub fn span(&self, group: usize, haystack: Option<&[u8]>) -> Option<Span> {
        // After a failed search the tags are stale, and only the match's start says so.
        self.bases[0].get()?;
        let base = |base: usize| match self.bases.get(base) {
            Some(&position) => position,
            None => self.far_tag(base - Groups::FIRST_TAG, haystack),
        };
        self.groups.span(group, base)
    }

    /// A tag that is past the inline ones.
    #[cold]
    #[inline(never)]
    fn far_tag(&self, tag: usize, haystack: Option<&[u8]>) -> MaybePosition {
        #[cfg(feature = "alloc")]
        if let Some(&value) = self.rest.get(tag - Self::INLINE) {
            return value;
        }
        let mut value = [MaybePosition::NONE];
        if let (Some(tagger), Some(haystack), Some(whole)) =
            (self.groups.tagger, haystack, self.whole())
        {
            tagger.tag(haystack, Checkpoint::default(), whole, tag, &mut value);
        }
        value[0]
    }
}
