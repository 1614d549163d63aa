//! The sweeper and the tagger.

use super::contexts::Contexts;
use super::runner::{Runner, TaggedCourse, TaggedEnd};
use crate::captures::Tagger;
use crate::search::{
    Checkpoint, Course, Goal, Label, LabelledSpan, MaybePosition, RunEnd, Span, Sweeper, Swept,
    Trail,
};
use kleene_runtime::table::unreachable_or;

/// A [`Sweeper`] if the runner's two tags are the ends of the match, and otherwise a [`Tagger`].
#[derive(Clone, Copy)]
pub struct LookAroundSweeper<'a> {
    /// Absent if a match can start only at the start of the haystack.
    pub contexts: Option<&'a Contexts<'a>>,
    pub runner: &'a dyn Runner,
    /// Whether the runner follows only the match that starts where it does.
    pub is_for_attempts: bool,
}

impl LookAroundSweeper<'_> {
    /// The checkpoint at `at` or, if that is inside a character, at the end of it, and the bytes that
    /// were read for it. `None` if no match can start from there on.
    #[inline(never)]
    fn checkpoint(
        &self,
        haystack: &[u8],
        known: Checkpoint,
        at: usize,
    ) -> Option<(Checkpoint, usize)> {
        match self.contexts {
            Some(contexts) => {
                Some(contexts.at(haystack, known, contexts.letters.next_boundary(haystack, at)))
            }
            None => (at == 0).then_some((Checkpoint::default(), 0)),
        }
    }
}

impl Sweeper for LookAroundSweeper<'_> {
    fn sweep(&self, haystack: &[u8], course: Course, trail: &mut Trail) -> RunEnd {
        let Course { first, last, goal, floor, limit } = course;
        let Some((mut start, to_floor)) = self.checkpoint(haystack, trail.checkpoint, floor) else {
            return RunEnd::hopeless(first);
        };
        // What is read from one checkpoint to the next is never read again. But a caller that keeps
        // no trail starts from nothing each time.
        let mut read_back = if trail.checkpoint.at == 0 { to_floor } else { 0 };
        trail.checkpoint = start;
        if first > start.at {
            let Some((later, read)) = self.checkpoint(haystack, start, first) else {
                return RunEnd::hopeless(first);
            };
            (start, read_back) = (later, read_back + read);
        }
        let idle_from = (!self.is_for_attempts).then_some(last.max(start.at) + 1).into();
        let earlier_runs = (goal == Goal::Span).then_some(&mut trail.earlier_runs);
        let mut ends = [MaybePosition::NONE; 2];
        let course = &mut TaggedCourse { start, goal, idle_from, limit, earlier_runs };
        let TaggedEnd { swept, read_to, extra_work } =
            self.runner.run(haystack, course, 0, &mut ends);
        if goal == Goal::Existence {
            ends = [MaybePosition::some(start.at); 2];
        }
        let swept = match (swept, ends[0].get(), ends[1].get()) {
            (Swept::Match(label), Some(start), Some(end)) => {
                Swept::Match(LabelledSpan { label, span: Span { start, end } })
            }
            (Swept::Match(_), ..) => unreachable_or(Swept::NoMatch),
            (Swept::Idle(at), ..) => Swept::Idle(at),
            (Swept::NoMatch, ..) if self.is_for_attempts => Swept::Idle(start.at + 1),
            (Swept::NoMatch, ..) => Swept::NoMatch,
        };
        RunEnd { swept, read_to, extra_work: extra_work.saturating_add(2 * read_back) }
    }
}

impl Tagger for LookAroundSweeper<'_> {
    fn tag(
        &self,
        haystack: &[u8],
        known: Checkpoint,
        span: Span,
        first: usize,
        out: &mut [MaybePosition],
    ) -> Option<Label> {
        let course = &mut TaggedCourse {
            start: self.checkpoint(haystack, known, span.start)?.0,
            goal: Goal::Span,
            idle_from: MaybePosition::NONE,
            limit: haystack.len(),
            earlier_runs: None,
        };
        self.runner.run(haystack, course, first, out).swept.into_match()
    }
}
