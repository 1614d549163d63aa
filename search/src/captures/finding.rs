//! Finding the bases of a match: by the step program where it can, and otherwise by the tagger.
//!
//! `bases` gets the match's start, its end, and then as many of its tags as fit. The result is the
//! match's label, or `None` if there is no match.

use super::groups::Groups;
use super::program::{Outcome, StepProgram};
use crate::search::{Checkpoint, Label, MaybePosition, Searcher, Span};
use kleene_runtime::Target;

impl Groups<'_> {
    /// Where a search for groups begins: a place before which no match from `at` on starts. `None` if
    /// there is no match. Many haystacks end here, before any bases are set up.
    #[inline(always)]
    pub(crate) fn first_place(
        &self,
        searcher: &dyn Searcher,
        haystack: &[u8],
        at: usize,
    ) -> Option<usize> {
        match self.searching_steps() {
            Some(steps) if self.is_anchored => {
                (at == 0 && steps.may_start(haystack, 0)).then_some(0)
            }
            Some(_) => searcher.earliest_start(haystack, at),
            None => Some(at),
        }
    }

    /// Finds the first match from its [`first_place`](Self::first_place) `at` on.
    #[inline(always)]
    pub(crate) fn search(
        &self,
        searcher: &dyn Searcher,
        haystack: &[u8],
        at: usize,
        bases: &mut [MaybePosition],
    ) -> Option<Label> {
        if let Some(steps) = self.searching_steps() {
            match take_steps(steps, haystack, at, bases) {
                Outcome::Match(label, _) => return Some(label),
                Outcome::NoMatch if self.is_anchored => return None,
                Outcome::NoMatch | Outcome::Unknown => {}
            }
        }
        let whole = match self.is_whole {
            true => (at == 0).then_some(Span { start: 0, end: haystack.len() })?,
            false => searcher.find(haystack, at, None).span()?,
        };
        // Only the tagger can tell whether the whole haystack matches.
        let have_steps_failed = whole.start == at && self.searching_steps().is_some();
        match self.is_whole || have_steps_failed {
            true => self.fill_by_tagger(haystack, Checkpoint::default(), whole, bases),
            false => self.fill(haystack, Checkpoint::default(), whole, bases),
        }
    }

    /// Finds the bases of `whole`, if that is a match.
    #[inline(always)]
    pub(crate) fn fill(
        &self,
        haystack: &[u8],
        known: Checkpoint,
        whole: Span,
        bases: &mut [MaybePosition],
    ) -> Option<Label> {
        if let Some(steps) = self.steps.filter(|_| Target::IS_HOSTED) {
            let shown = if steps.is_for_span {
                haystack.get(..whole.end).unwrap_or_default()
            } else {
                haystack
            };
            if let Outcome::Match(label, end) = take_steps(steps, shown, whole.start, bases) {
                debug_assert_eq!(end, whole.end);
                return Some(label);
            }
        }
        self.fill_by_tagger(haystack, known, whole, bases)
    }

    #[inline(always)]
    fn fill_by_tagger(
        &self,
        haystack: &[u8],
        known: Checkpoint,
        whole: Span,
        bases: &mut [MaybePosition],
    ) -> Option<Label> {
        set_whole(bases, whole);
        match self.tagger {
            Some(tagger) => tagger.tag(haystack, known, whole, 0, tags_of(bases)),
            None => Some(Label::FIRST),
        }
    }

    /// The step program, if it can look for a match that is not known yet.
    #[inline(always)]
    fn searching_steps(&self) -> Option<&StepProgram<'_>> {
        self.steps.filter(|steps| Target::IS_HOSTED && !steps.is_for_span)
    }
}

/// Has the step program look for a match at `start`.
#[inline(always)]
fn take_steps(
    steps: &StepProgram<'_>,
    haystack: &[u8],
    start: usize,
    bases: &mut [MaybePosition],
) -> Outcome {
    let outcome = steps.attempt(haystack, start, 0, tags_of(bases));
    if let Outcome::Match(_, end) = outcome {
        set_whole(bases, Span { start, end });
    }
    outcome
}

#[inline(always)]
fn tags_of(bases: &mut [MaybePosition]) -> &mut [MaybePosition] {
    bases.get_mut(Groups::FIRST_TAG..).unwrap_or_default()
}

#[inline(always)]
fn set_whole(bases: &mut [MaybePosition], whole: Span) {
    if let Some(ends) = bases.first_chunk_mut() {
        *ends = [MaybePosition::some(whole.start), MaybePosition::some(whole.end)];
    }
}
