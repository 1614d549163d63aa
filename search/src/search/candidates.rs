//! The usual search: a prefilter, attempts and sweeps, under one budget.
//!
//! The [`Prefilter`] skips to a *candidate*, a place near which a match may start. An attempt there
//! either finds the match, with no need for a backward scan, or shows that the candidate is false.

use super::attempt::{Course, Goal, RunEnd, Span, Swept};
use super::borders::BorderDfa;
use super::budget::AttemptBudget;
use super::letters::LetterMap;
use super::prefilter::{CandidateQueue, Prefilter, Starts};
use super::searcher::{Found, Pending, Searcher};
use super::sweeper::Sweepers;
use super::tables::DfaTables;
use super::trail::Trail;
use kleene_kernels::vector::Isa;
use kleene_kernels::window::vectors_pay;
use kleene_runtime::Target;

/// All that the search needs to know about a pattern.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub letters: &'a LetterMap<'a>,
    pub automata: Automata<'a>,
    /// Whether a match can start only at the start of the haystack.
    pub is_anchored: bool,
    /// The bytes in the shortest match.
    pub min_len: u32,
    /// A byte that every match has, if the prefilter is slower than a search for that.
    pub required: Option<u8>,
    pub prefilter: Option<&'a Prefilter<'a>>,
    /// Present if the prefilter also looks for the text that look-arounds demand on either side of a
    /// match. It is the most bytes of that text that come before.
    pub margin: Option<u32>,
    /// Present if the matches are likely to be adjacent.
    pub borders: Option<&'a BorderDfa<'a>>,
}

#[derive(Clone, Copy)]
pub enum Automata<'a> {
    /// Nearly every pattern has these, so they are run without a call through a pointer.
    Tables(DfaTables<'a>),
    Sweepers(Sweepers<'a>),
}

impl Searcher for Search<'_> {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Found {
        match pending.filter(|_| Target::IS_HOSTED) {
            Some(pending) => self.find_next(Isa::detect(), haystack, at, pending),
            None => self.first_match(haystack, at),
        }
    }

    fn shortest_match(&self, haystack: &[u8], mut at: usize) -> Option<usize> {
        let goal = Goal::EarliestEnd;
        if self.prefilter.is_some() || self.is_anchored {
            let first = self.search_once(haystack, at, goal).span()?;
            if self.is_anchored {
                return Some(first.end);
            }
            at = first.start;
        }
        // A match that starts later may end earlier, so only a sweep over all starts can find that end.
        let course = (at <= haystack.len()).then(|| Course::to_end(haystack, at, goal))?;
        Some(self.sweep(haystack, course, &mut Trail::default()).span()?.end)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        self.has_match(haystack, at)
    }

    fn earliest_start(&self, haystack: &[u8], at: usize) -> Option<usize> {
        match self.prefilter {
            Some(prefilter) if vectors_pay(haystack, at) && self.margin.is_none() => {
                prefilter.earliest_start(self.letters, haystack, at)
            }
            _ => Some(at),
        }
    }
}

impl Search<'_> {
    /// One of an iterator's searches.
    #[inline(always)]
    fn find_next(&self, isa: Isa, haystack: &[u8], at: usize, pending: &mut Pending) -> Found {
        let Search { automata, min_len, prefilter, borders, .. } = self;
        if let (true, Automata::Tables(tables)) = (pending.wants_batch(), automata) {
            // An exact prefilter is quicker still.
            if *min_len > 0 && !prefilter.is_some_and(|prefilter| prefilter.is_exact) {
                if let Some(Span { start, end }) = pending.batch(tables, *borders, haystack, at) {
                    return Found::new(start, end);
                }
            }
        }
        let found = self.search(isa, haystack, at, Goal::Span, pending);
        pending.note_single(at, found.span());
        found
    }

    /// A search that is not one of an iterator's.
    #[inline(never)]
    pub(super) fn search_once(&self, haystack: &[u8], at: usize, goal: Goal) -> Found {
        self.search(Isa::detect(), haystack, at, goal, &mut Pending::default())
    }

    /// Makes the tests that end most searches, and only then sets up the loop.
    #[inline(always)]
    fn search(
        &self,
        isa: Isa,
        haystack: &[u8],
        mut at: usize,
        goal: Goal,
        pending: &mut Pending,
    ) -> Found {
        let &Search { is_anchored, min_len, required, prefilter, margin, .. } = self;
        if at > haystack.len() || haystack.len() - at < min_len as usize || (is_anchored && at > 0)
        {
            return Found::NONE;
        }
        if is_anchored {
            let course = Course { last: at, ..Course::to_end(haystack, at, goal) };
            return self.attempt(haystack, course, &mut pending.trail).span().into();
        }
        if pending.candidates.lacks(required, isa, haystack, at) {
            return Found::NONE;
        }
        let prefilter = prefilter.filter(|_| vectors_pay(haystack, at));
        if let Some(prefilter) = prefilter {
            let from = at.saturating_sub(margin.unwrap_or(0) as usize);
            match pending.candidates.first_from(&prefilter.finder, isa, haystack, from) {
                None => return Found::NONE,
                Some(start) if prefilter.confirms(haystack, start) => {
                    return Found::new(start, start + min_len as usize);
                }
                Some(candidate) => {
                    // Most candidates are true, and one attempt costs less than setting up the loop.
                    if let (Automata::Tables(tables), None) = (&self.automata, prefilter.head) {
                        let start = self.letters.align(haystack, candidate);
                        let attempt = tables.forward.attempt(self.letters, haystack, start, goal);
                        if let Some(end) = attempt.end.get() {
                            return Found::new(start, end);
                        }
                        at = self.letters.next_boundary(haystack, start + 1);
                    }
                }
            }
        }
        self.try_candidates(prefilter, haystack, at, goal, pending)
    }

    #[inline(never)]
    fn try_candidates(
        &self,
        prefilter: Option<&Prefilter<'_>>,
        haystack: &[u8],
        mut at: usize,
        goal: Goal,
        pending: &mut Pending,
    ) -> Found {
        let Search { letters, automata, .. } = self;
        let Pending { candidates: queue, trail, log_sweep_cost, .. } = pending;
        let log_cost = match automata {
            Automata::Tables(_) => 0,
            Automata::Sweepers(sweepers) => log_sweep_cost.unwrap_or(sweepers.log_sweep_cost),
        };
        let mut budget = match prefilter {
            Some(_) => AttemptBudget::new(at, log_cost),
            None => AttemptBudget::without_prefilter(at, log_cost),
        };
        while at <= haystack.len() {
            let Some((candidate, starts)) = self.next_starts(prefilter, haystack, at, goal, queue)
            else {
                break;
            };
            // After one attempt, a quick sweep is the better way through the rest of the starts.
            let tries_each = budget.log_sweep_cost > 0;
            let tried = budget.try_starts(
                letters,
                haystack,
                starts,
                tries_each,
                #[inline(always)]
                |first| {
                    let last =
                        if tries_each || starts.is_first_enough { first } else { starts.last };
                    let course = Course { last, ..Course::to_end(haystack, first, goal) };
                    Some(self.attempt(haystack, course, trail))
                },
            );
            let Swept::Idle(first) = tried else {
                return tried.into_match().map(|found| found.span).into();
            };
            if let Some(Prefilter { finder, .. }) = prefilter {
                budget.note_stepping_back(starts.last - starts.first);
                queue.note_false(finder, haystack, candidate);
                // A better finder is tried before a pause, because a sweep may never be idle again.
                if !budget.is_keeping_up_at(starts.last)
                    && queue.retune(finder, haystack, candidate)
                {
                    budget.reset(starts.last);
                }
            }
            let is_keeping_up = budget.is_keeping_up_at(starts.last + 1);
            at = first;
            if (is_keeping_up && first > starts.last) || first > haystack.len() {
                continue;
            }

            let last =
                if is_keeping_up { starts.last } else { budget.pause_from(starts.last.max(first)) };
            let course =
                Course { last: last.min(haystack.len()), ..Course::to_end(haystack, first, goal) };
            let end = self.sweep(haystack, course, trail);
            budget.note_sweep(first, if is_keeping_up { first } else { last }, &end);
            *log_sweep_cost = Some(budget.log_sweep_cost);
            let Swept::Idle(next) = end.swept else { return end.span().into() };
            at = letters.next_boundary(haystack, next);
        }
        Found::NONE
    }

    /// The next candidate, and where a match from `at` on can start before the one after that.
    #[inline(always)]
    fn next_starts(
        &self,
        prefilter: Option<&Prefilter<'_>>,
        haystack: &[u8],
        at: usize,
        goal: Goal,
        queue: &mut CandidateQueue,
    ) -> Option<(usize, Starts)> {
        let Search { letters, margin, .. } = *self;
        let Some(prefilter) = prefilter else {
            return Some((at, Starts { first: at, last: at, is_first_enough: true }));
        };
        let from = at.saturating_sub(margin.unwrap_or(0) as usize);
        let candidate =
            queue.next_candidate(prefilter, margin.is_some(), Isa::detect(), haystack, from)?;
        let Some(margin) = margin else {
            return Some((candidate, prefilter.starts(letters, haystack, at, candidate, goal)));
        };
        // If an earlier search has found a match within the head's reach, `at` is within it too. Only
        // the last start is then wanted, and a floor at the candidate stops the stepping back.
        let is_new = queue.note_stepping_from(candidate);
        let floor = if is_new { from } else { candidate };
        let Starts { first, last, .. } =
            prefilter.starts(letters, haystack, floor, candidate, Goal::Span);
        let first = if is_new { first.max(at) } else { at };
        let last = last.saturating_add(margin as usize).min(haystack.len()).max(first);
        Some((candidate, Starts { first, last, is_first_enough: false }))
    }

    #[inline(always)]
    fn attempt(&self, haystack: &[u8], course: Course, trail: &mut Trail) -> RunEnd {
        let start = course.first;
        match &self.automata {
            Automata::Tables(DfaTables { letters, forward, .. }) => {
                forward.attempt(letters, haystack, start, course.goal).into_run(start)
            }
            Automata::Sweepers(sweepers) => sweepers.attempt(haystack, course, trail),
        }
    }

    #[inline(always)]
    pub(super) fn sweep(&self, haystack: &[u8], course: Course, trail: &mut Trail) -> RunEnd {
        match &self.automata {
            Automata::Tables(tables) => tables.sweep_until_idle(haystack, course),
            Automata::Sweepers(sweepers) => sweepers.sweeps.sweep(haystack, course, trail),
        }
    }
}
