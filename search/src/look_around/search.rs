//! The searchers and the tagger.

use super::contexts::Contexts;
use super::runner::{Course, RunEnd, Runner};
use crate::captures::Tagger;
use crate::search::budget::AttemptBudget;
use crate::search::{
    Attempter, Checkpoint, Found, Goal, Label, MaybePosition, Pending, Prefilter, Searcher, Span,
    Swept,
};
use kleene_kernels::vector::Isa;
use kleene_kernels::window::vectors_pay;
use kleene_runtime::table::{saturating_usize, unreachable_or};

/// A [`Searcher`] if the runner's two tags are the ends of the match, and otherwise a [`Tagger`].
#[derive(Clone, Copy)]
pub struct LookAroundSearch<'a> {
    /// Absent if a match can start only at the start of the haystack.
    pub contexts: Option<&'a Contexts<'a>>,
    pub runner: &'a dyn Runner,
}

impl LookAroundSearch<'_> {
    /// Moves `known` on to `at` or, if that is inside a character, to the end of it. `None` if no match
    /// can start from there on.
    fn advance(&self, haystack: &[u8], known: &mut Checkpoint, at: usize) -> Option<Checkpoint> {
        let Some(contexts) = self.contexts.filter(|_| at <= haystack.len()) else {
            return (at == 0).then_some(Checkpoint::default());
        };
        let at = contexts.letters.next_boundary(haystack, at);
        *known = contexts.at(haystack, *known, at);
        Some(*known)
    }

    fn sweep(
        &self,
        haystack: &[u8],
        known: &mut Checkpoint,
        at: usize,
        goal: Goal,
        idle_from: MaybePosition,
    ) -> RunEnd<Span> {
        let Some(start) = self.advance(haystack, known, at) else {
            return RunEnd { swept: Swept::NoMatch, read_to: at };
        };
        let mut ends = [MaybePosition::NONE; 2];
        let RunEnd { swept, read_to } =
            self.runner.run(haystack, Course { start, goal, idle_from }, 0, &mut ends);
        let swept = match (swept, ends[0].get(), ends[1].get()) {
            (Swept::Match(_), Some(start), Some(end)) => Swept::Match(Span { start, end }),
            (Swept::Match(_), ..) => unreachable_or(Swept::NoMatch),
            (Swept::Idle(at), ..) => Swept::Idle(at),
            (Swept::NoMatch, ..) => Swept::NoMatch,
        };
        RunEnd { swept, read_to }
    }
}

impl Searcher for LookAroundSearch<'_> {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Found {
        let known = match pending {
            Some(pending) => &mut pending.checkpoint,
            None => &mut Checkpoint::default(),
        };
        self.sweep(haystack, known, at, Goal::Span, MaybePosition::NONE).swept.into_match().into()
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        let known = &mut Checkpoint::default();
        Some(
            self.sweep(haystack, known, at, Goal::EarliestEnd, MaybePosition::NONE)
                .swept
                .into_match()?
                .end,
        )
    }
}

impl Tagger for LookAroundSearch<'_> {
    fn tag(
        &self,
        haystack: &[u8],
        span: Span,
        first: usize,
        out: &mut [MaybePosition],
    ) -> Option<Label> {
        let start = self.advance(haystack, &mut Checkpoint::default(), span.start)?;
        let course = Course { start, goal: Goal::Span, idle_from: MaybePosition::NONE };
        self.runner.run(haystack, course, first, out).swept.into_match()
    }
}

impl Attempter for LookAroundSearch<'_> {
    fn attempt_at(&self, haystack: &[u8], start: usize, goal: Goal) -> (Found, usize) {
        let known = &mut Checkpoint::default();
        let next = MaybePosition::some(start + 1);
        let RunEnd { swept, read_to } = self.sweep(haystack, known, start, goal, next);
        let memory = self.contexts.map_or(0, |contexts| saturating_usize(contexts.memory));
        (swept.into_match().into(), memory.min(start) + read_to.saturating_sub(start))
    }
}

/// The same search, with sweeps only near the candidates of a prefilter.
#[derive(Clone, Copy)]
pub struct FilteredSearch<'a> {
    pub search: LookAroundSearch<'a>,
    /// It looks for a match together with the text that must lie on either side of that.
    pub prefilter: &'a Prefilter<'a>,
    /// The most bytes of that text that come before the match.
    pub margin: u32,
}

impl FilteredSearch<'_> {
    fn search(
        &self,
        haystack: &[u8],
        mut at: usize,
        goal: Goal,
        pending: &mut Pending,
    ) -> Option<Span> {
        let Self { search, prefilter, margin } = *self;
        let Pending { candidates, checkpoint, .. } = pending;
        let Some(contexts) = search.contexts.filter(|_| vectors_pay(haystack, at)) else {
            return search
                .sweep(haystack, checkpoint, at, goal, MaybePosition::NONE)
                .swept
                .into_match();
        };
        let mut budget = AttemptBudget::against_dfa(at);
        while at <= haystack.len() {
            let floor = at.saturating_sub(margin as usize);
            let candidate = candidates.next_candidate(prefilter, Isa::detect(), haystack, floor)?;
            let starts = prefilter.starts(contexts.letters, haystack, floor, candidate, Goal::Span);
            let from = starts.first.max(at);
            let last = starts.last.saturating_add(margin as usize).max(from);
            let until = if budget.is_keeping_up_at(last) { last } else { budget.pause_from(last) };
            let idle_from = MaybePosition::from(until.checked_add(1));
            at = match search.sweep(haystack, checkpoint, from, goal, idle_from).swept {
                Swept::Idle(at) => at,
                swept => return swept.into_match(),
            };
            budget.spend(0);
            candidates.note_false(&prefilter.finder, haystack, candidate);
        }
        None
    }
}

impl Searcher for FilteredSearch<'_> {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Found {
        match pending {
            Some(pending) => self.search(haystack, at, Goal::Span, pending).into(),
            None => self.search(haystack, at, Goal::Span, &mut Pending::default()).into(),
        }
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.search(haystack, at, Goal::EarliestEnd, &mut Pending::default())?.end)
    }
}

impl Attempter for FilteredSearch<'_> {
    fn attempt_at(&self, haystack: &[u8], start: usize, goal: Goal) -> (Found, usize) {
        self.search.attempt_at(haystack, start, goal)
    }
}
