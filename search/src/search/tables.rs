//! The sweepers whose DFAs the compiler has built.

use super::attempt::{Course, Goal, RunEnd, Span, Swept};
use super::forward::Attempt;
use super::letters::LetterMap;
use super::position::MaybePosition;
use super::sweeper::Sweeper;
use super::table::SearchTable;
use super::trail::Trail;

/// A forward DFA for attempts and for sweeps, and the way to the start of what a sweep finds.
#[derive(Clone, Copy, Debug)]
pub struct DfaTables<'a> {
    pub letters: &'a LetterMap<'a>,
    pub forward: SearchTable<'a>,
    pub start: MatchStart<'a>,
}

/// How the start of a match is found from its end.
#[derive(Clone, Copy, Debug)]
pub enum MatchStart<'a> {
    /// It is the start of the haystack.
    Anchored,
    /// It is where the search started, since the pattern matches everywhere.
    Floor,
    /// Every match has so many bytes.
    ByLength(u32),
    /// This DFA of the reversed pattern reads back to it.
    Backward(&'a SearchTable<'a>),
}

impl Attempt {
    #[inline(always)]
    pub(super) fn into_run(self, start: usize) -> RunEnd {
        let found = self.end.get().map(|end| Swept::Match(Span { start, end }));
        RunEnd::of_dfa(found.unwrap_or(Swept::Idle(start + 1)), self.read_to)
    }
}

impl DfaTables<'_> {
    #[inline(always)]
    pub fn is_anchored(&self) -> bool {
        matches!(self.start, MatchStart::Anchored)
    }

    /// A sweep of a pattern that is not anchored. Past the last start, it goes on until it is idle.
    #[inline(always)]
    pub(super) fn sweep_until_idle(&self, haystack: &[u8], course: Course) -> RunEnd {
        let Course { first, last, goal, .. } = course;
        let idle_from = MaybePosition::some(last + 1);
        let (swept, read_to) = self.forward.sweep(self.letters, haystack, first, goal, idle_from);
        let swept = match swept {
            Swept::Match(end) => self
                .start_of(haystack, first, end, goal)
                .map_or(Swept::NoMatch, |start| Swept::Match(Span { start, end })),
            Swept::Idle(at) => Swept::Idle(at),
            Swept::NoMatch => Swept::NoMatch,
        };
        RunEnd::of_dfa(swept, read_to)
    }

    /// The start, from `floor` on, of the match that ends at `end`.
    #[inline(always)]
    fn start_of(&self, haystack: &[u8], floor: usize, end: usize, goal: Goal) -> Option<usize> {
        match self.start {
            _ if !matches!(goal, Goal::Span) => Some(floor),
            MatchStart::Anchored | MatchStart::Floor => Some(floor),
            MatchStart::ByLength(len) => end.checked_sub(len as usize),
            MatchStart::Backward(dfa) => dfa.backward(self.letters, haystack, floor, end, goal),
        }
    }
}

impl Sweeper for DfaTables<'_> {
    fn sweep(&self, haystack: &[u8], course: Course, _: &mut Trail) -> RunEnd {
        let (haystack, Course { first, last, goal, .. }) = (course.seen(haystack), course);
        if !self.is_anchored() && first < last {
            return self.sweep_until_idle(haystack, course);
        }
        let end = self.forward.attempt(self.letters, haystack, first, goal).into_run(first);
        match end.swept {
            Swept::Idle(_) if self.is_anchored() => RunEnd::hopeless(end.read_to),
            _ => end,
        }
    }
}

/// A DFA for attempts alone, whose sweep is an attempt at each start.
///
/// That for sweeps is often far larger, because it follows matches from many starts at once: the one
/// for `id=.{32}` has to remember each `id=` among the last 35 letters.
#[derive(Clone, Copy, Debug)]
pub struct AttemptTable<'a> {
    pub letters: &'a LetterMap<'a>,
    pub table: SearchTable<'a>,
}

impl Sweeper for AttemptTable<'_> {
    fn sweep(&self, haystack: &[u8], course: Course, _: &mut Trail) -> RunEnd {
        let Self { letters, table } = self;
        let (haystack, Course { first, mut last, goal, .. }) = (course.seen(haystack), course);
        let mut found: Option<Span> = None;
        let (mut start, mut furthest, mut extra_work) = (first, first, 0);
        while start <= last {
            let Attempt { end, read_to } = table.attempt(letters, haystack, start, goal);
            extra_work += furthest.min(read_to).saturating_sub(start);
            furthest = furthest.max(read_to);
            if let Some(end) = end.get().filter(|&end| found.is_none_or(|it| end < it.end)) {
                found = Some(Span { start, end });
                // A match that starts inside this one may end before it.
                last = if goal == Goal::EarliestEnd { last.min(end) } else { start };
            }
            start += letters.after(haystack, start).1.max(1);
        }
        let swept = found.map_or(Swept::Idle(start), Swept::Match);
        RunEnd { extra_work, ..RunEnd::of_dfa(swept, furthest) }
    }
}

/// A pattern that can end only where the haystack does, and so is read backwards from there.
#[derive(Clone, Copy, Debug)]
pub struct EndAnchored<'a> {
    pub letters: &'a LetterMap<'a>,
    /// The DFA of the reversed pattern.
    pub backward: SearchTable<'a>,
}

impl Sweeper for EndAnchored<'_> {
    #[inline(always)]
    fn sweep(&self, haystack: &[u8], Course { first, goal, .. }: Course, _: &mut Trail) -> RunEnd {
        let end = haystack.len();
        let start = self.backward.backward(self.letters, haystack, first, end, goal);
        RunEnd::of_dfa(start.map_or(Swept::NoMatch, |start| Swept::Match(Span { start, end })), end)
    }
}
