//! Searching with complete DFAs, and as far as possible without running them.
//!
//! In general a forward sweep finds the end of the leftmost-first match, and a backward scan from
//! there finds its start. A [`Prefilter`] saves most of that work. It skips to a *candidate*, a
//! place near which a match may start. An attempt there either finds the match, with no need for a
//! backward scan, or shows that the candidate is false.

use core::panic::RefUnwindSafe;

use super::attempt::{Attempt, Goal, Outcome};
use super::backtrack::Backtracker;
use super::budget::AttemptBudget;
use super::dense::dense_matches;
use super::letters::LetterMap;
use super::position::MaybePosition;
use super::prefilter::{CandidateQueue, Prefilter};
use super::searcher::{Attempter, Found, Pending, Searcher, Span};
use super::table::{SearchTable, Swept};
use kleene_kernels::vector::{Isa, are_vectors_slow};
use kleene_kernels::window::{WINDOW_LEN, vectors_pay};
use kleene_runtime::Target;

/// All that a search with DFAs needs to know about a pattern.
#[derive(Clone, Copy, Debug)]
pub struct DfaSearch<'a> {
    pub letters: &'a LetterMap<'a>,
    pub forward: SearchTable<'a>,
    pub start: MatchStart<'a>,
    /// The bytes in the shortest match.
    pub min_len: u32,
    /// A byte that every match has, if the prefilter is slower than a search for that.
    pub required: Option<u8>,
    pub prefilter: Option<&'a Prefilter<'a>>,
    /// Present if it is likely to make an attempt sooner than the DFA does.
    pub shortcut: Option<&'a Backtracker<'a>>,
    /// Whether that is also the quicker at telling if a short line matches.
    pub is_shortcut_for_lines: bool,
}

/// How the start of a match is found from its end.
#[derive(Clone, Copy, Debug)]
pub enum MatchStart<'a> {
    /// It is the start of the haystack.
    Anchored,
    /// It is where the search started, since the pattern matches everywhere.
    Floor,
    /// Every match has `min_len` bytes.
    ByLength,
    /// This DFA of the reversed pattern reads back to it.
    Backward(&'a SearchTable<'a>),
}

/// Matches count as dense if each ends within so many bytes of the last. A step for each of those
/// bytes then costs about as much as a search of its own for the match.
const DENSE_STRIDE: usize = 12;
/// After so many dense matches in a row, more are expected.
const DENSE_STREAK: i8 = 3;
/// If they do not come, so many further ones must be seen before they are expected again.
const DENSE_PENALTY: i8 = 12;

/// The places that are tried before a sweep. The first is often a separator after the last match.
const BLIND_ATTEMPTS: usize = 2;

/// A haystack of up to this length is likely to be one of many, most of which have no candidate.
const MAX_LINE: usize = 1000;
/// A haystack of up to this length counts as a short line. In a longer one, the skips have time to
/// repay their set-up.
const MAX_SHORT_LINE: usize = 128;
/// Of a longer one, so many bytes are walked in case they settle the matter.
const FIRST_GLANCE: usize = 8;

impl DfaSearch<'_> {
    #[inline(always)]
    pub fn is_anchored(&self) -> bool {
        matches!(self.start, MatchStart::Anchored)
    }
}

/// This code is compiled once, and all patterns share it.
impl Searcher for DfaSearch<'_> {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Found {
        Scanner(self).find(haystack, at, pending)
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Scanner(self).shortest_match(haystack, at)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        Scanner(self).is_match(haystack, at)
    }

    fn earliest_start(&self, haystack: &[u8], at: usize) -> Option<usize> {
        match self.prefilter {
            Some(prefilter) if vectors_pay(haystack, at) => {
                prefilter.earliest_start(self.letters, haystack, at)
            }
            _ => Some(at),
        }
    }
}

impl Attempter for DfaSearch<'_> {
    fn attempt_at(&self, haystack: &[u8], start: usize, goal: Goal) -> (Found, usize) {
        let attempt = Scanner(self).attempt(Isa::detect(), haystack, start, goal);
        match attempt.outcome() {
            Outcome::Match(end) => (Found::new(start, end), attempt.work),
            _ => (Found::NONE, attempt.work),
        }
    }
}

/// A way to reach a [`DfaSearch`]. Generated code implements it on a type of its own, so that the
/// search is compiled for that one pattern, with its tables as constants.
pub trait Tables: Copy + Sync + RefUnwindSafe {
    const IS_CONSTANT: bool = true;

    fn get(&self) -> &DfaSearch<'_>;
}

impl Tables for &DfaSearch<'_> {
    const IS_CONSTANT: bool = false;

    #[inline(always)]
    fn get(&self) -> &DfaSearch<'_> {
        self
    }
}

/// The search over some tables. As a [`Searcher`] it is the form that `backend = match` asks for.
#[derive(Clone, Copy, Debug)]
pub struct Scanner<T>(pub T);

impl<T: Tables> Searcher for Scanner<T> {
    #[inline(always)]
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Found {
        self.find_with(Isa::detect(), haystack, at, pending)
    }

    #[inline(always)]
    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.search_once(Isa::detect(), haystack, at, Goal::EarliestEnd).span()?.end)
    }

    #[inline(always)]
    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        self.is_match_with(Isa::detect(), haystack, at)
    }

    fn earliest_start(&self, haystack: &[u8], at: usize) -> Option<usize> {
        self.0.get().earliest_start(haystack, at)
    }
}

impl<T: Tables> Scanner<T> {
    /// [`Searcher::is_match`] with the vectors of `isa`.
    ///
    /// Most calls are on a short line. One lean walk costs less there than trying each candidate, so a
    /// prefilter only says where to start.
    #[inline(always)]
    pub fn is_match_with(self, isa: Isa, haystack: &[u8], mut at: usize) -> bool {
        let tables @ DfaSearch { letters, forward, .. } = self.0.get();
        let is_anchored = tables.is_anchored();
        if !Target::IS_HOSTED || at > haystack.len() || (is_anchored && at > 0) {
            return self.search_once(isa, haystack, at, Goal::Existence).span().is_some();
        }
        let is_short = haystack.len() - at <= MAX_SHORT_LINE;
        let is_line = haystack.len() - at <= MAX_LINE;
        if let (true, Some(prefilter)) = (!are_vectors_slow() && is_line, tables.prefilter) {
            let Some(candidate) = prefilter.finder.first_with(isa, haystack, at) else {
                return false;
            };
            if prefilter.is_exact {
                return true;
            }
            at = prefilter.starts(letters, haystack, at, candidate, Goal::Existence).first;
        }
        if let (true, Some(shortcut)) =
            (!are_vectors_slow() && is_short && tables.is_shortcut_for_lines, tables.shortcut)
        {
            match shortcut.attempt(isa, haystack, at, Goal::Existence).outcome() {
                Outcome::Match(_) => return true,
                Outcome::NoMatch if is_anchored => return false,
                _ => {}
            }
        }
        let end = if is_short { haystack.len() } else { haystack.len().min(at + FIRST_GLANCE) };
        match forward.has_match_in_ascii(letters, haystack, at..end, is_anchored) {
            Some(is_match) => is_match,
            None => self.search_once(isa, haystack, at, Goal::Existence).span().is_some(),
        }
    }

    /// [`Searcher::find`] with the vectors of `isa`.
    #[inline(always)]
    pub fn find_with(
        self,
        isa: Isa,
        haystack: &[u8],
        at: usize,
        pending: Option<&mut Pending>,
    ) -> Found {
        let Some(pending) = pending.filter(|_| Target::IS_HOSTED) else {
            return self.search_once(isa, haystack, at, Goal::Span);
        };
        if pending.streak >= DENSE_STREAK {
            if let Some(Span { start, end }) = self.find_dense(haystack, at, pending) {
                return Found::new(start, end);
            }
        }
        let found = self.search(isa, haystack, at, Goal::Span, &mut pending.candidates);
        let is_dense = found.span().is_some_and(|span| span.end - at <= DENSE_STRIDE);
        pending.streak = if is_dense { pending.streak + 1 } else { pending.streak.min(0) };
        found
    }

    /// Finds several matches at once, and leaves all but the first in `pending`.
    #[inline(always)]
    fn find_dense(self, haystack: &[u8], at: usize, pending: &mut Pending) -> Option<Span> {
        let DfaSearch { letters, forward, min_len, prefilter, .. } = self.0.get();
        // An exact prefilter is quicker still.
        if *min_len == 0 || prefilter.is_some_and(|prefilter| prefilter.is_exact) {
            pending.streak = i8::MIN;
            return None;
        }
        dense_matches(forward, letters, haystack, at, &mut pending.matches);
        if (pending.matches.firsts.count_ones() as usize) < WINDOW_LEN / DENSE_STRIDE {
            pending.streak = -DENSE_PENALTY;
        }
        pending.matches.pop()
    }

    /// A search that is not one of an iterator's.
    #[inline(never)]
    fn search_once(self, isa: Isa, haystack: &[u8], at: usize, goal: Goal) -> Found {
        self.search(isa, haystack, at, goal, &mut CandidateQueue::default())
    }

    #[inline(always)]
    fn search(
        self,
        isa: Isa,
        haystack: &[u8],
        at: usize,
        goal: Goal,
        queue: &mut CandidateQueue,
    ) -> Found {
        let tables = self.0.get();
        if at > haystack.len() || haystack.len() - at < tables.min_len as usize {
            return Found::NONE;
        }
        if tables.is_anchored() {
            return if at == 0 {
                self.match_at(isa, haystack, at, goal).into()
            } else {
                Found::NONE
            };
        }
        if queue.lacks(tables.required, isa, haystack, at) {
            return Found::NONE;
        }
        let Some(prefilter) = tables.prefilter.filter(|_| vectors_pay(haystack, at)) else {
            return self.without_prefilter(isa, haystack, at, goal);
        };
        let prefilter = queue.choose(prefilter);
        match queue.first_from(&prefilter.finder, isa, haystack, at) {
            None => Found::NONE,
            Some(start) if prefilter.is_exact => Found::new(start, start + tables.min_len as usize),
            Some(_) => self.with_prefilter(isa, haystack, at, goal, queue),
        }
    }

    #[inline(never)]
    fn without_prefilter(self, isa: Isa, haystack: &[u8], mut at: usize, goal: Goal) -> Found {
        let DfaSearch { letters, forward, start, .. } = self.0.get();
        // A pattern with no prefilter can start almost anywhere, so this often saves a backward scan.
        if Target::IS_HOSTED && matches!(goal, Goal::Span) && !matches!(start, MatchStart::ByLength)
        {
            for _ in 0..BLIND_ATTEMPTS {
                if let Some(Span { start, end }) = self.match_at(isa, haystack, at, goal) {
                    return Found::new(start, end);
                }
                at += letters.after(haystack, at).1;
            }
        }
        match forward.sweep(letters, haystack, at, goal, MaybePosition::NONE) {
            Swept::Match(end) => self.finish(haystack, at, end, goal).into(),
            _ => Found::NONE,
        }
    }

    #[inline(never)]
    fn with_prefilter(
        self,
        isa: Isa,
        haystack: &[u8],
        at: usize,
        goal: Goal,
        queue: &mut CandidateQueue,
    ) -> Found {
        self.try_candidates(isa, haystack, at, goal, queue).into()
    }

    #[inline(always)]
    fn try_candidates(
        self,
        isa: Isa,
        haystack: &[u8],
        mut at: usize,
        goal: Goal,
        queue: &mut CandidateQueue,
    ) -> Option<Span> {
        let DfaSearch { letters, forward, prefilter, .. } = self.0.get();
        let mut budget = AttemptBudget::against_dfa(at);
        loop {
            let prefilter = queue.choose((*prefilter)?);
            let candidate = queue.next_candidate(prefilter, isa, haystack, at)?;
            let starts = prefilter.starts(letters, haystack, at, candidate, goal);
            let mut is_ruled_out = false;
            // A match that starts later may end earlier, so an attempt cannot find that end.
            if !matches!(goal, Goal::EarliestEnd) {
                let attempt = self.attempt(isa, haystack, starts.first, goal);
                if let Outcome::Match(end) = attempt.outcome() {
                    return Some(Span { start: starts.first, end });
                }
                budget.spend(attempt.work + (starts.last - starts.first));
                queue.note_false(&prefilter.finder, haystack, candidate);
                is_ruled_out = starts.is_first_enough;
            }

            // A better finder is tried before a pause, because a sweep may never be idle again.
            if !budget.is_keeping_up_at(starts.last)
                && queue.retune(&prefilter.finder, haystack, candidate)
            {
                budget.reset(starts.last);
            }
            let is_keeping_up = budget.is_keeping_up_at(starts.last);
            if is_ruled_out && is_keeping_up {
                at = letters.align(haystack, starts.last + 1);
                continue;
            }
            let until = if is_keeping_up { starts.last } else { budget.pause_from(starts.last) };
            let until = MaybePosition::some(until);
            at = match forward.sweep(letters, haystack, starts.first, goal, until) {
                Swept::Match(end) => return self.finish(haystack, starts.first, end, goal),
                Swept::Idle(at) => at,
                Swept::NoMatch => return None,
            };
            if is_keeping_up {
                budget.spend(at - starts.first);
            }
        }
    }

    #[inline(always)]
    fn match_at(self, isa: Isa, haystack: &[u8], start: usize, goal: Goal) -> Option<Span> {
        match self.attempt(isa, haystack, start, goal).outcome() {
            Outcome::Match(end) => Some(Span { start, end }),
            _ => None,
        }
    }

    /// Looks for a match that starts at `start`. The outcome is never unknown.
    #[inline(always)]
    fn attempt(self, isa: Isa, haystack: &[u8], start: usize, goal: Goal) -> Attempt {
        match self.0.get().shortcut {
            Some(shortcut) if Target::IS_HOSTED => {
                match shortcut.attempt(isa, haystack, start, goal) {
                    gave_up if matches!(gave_up.outcome(), Outcome::Unknown) => {
                        self.attempt_by_dfa(haystack, start, goal).after(gave_up)
                    }
                    attempt => attempt,
                }
            }
            _ => self.attempt_by_dfa(haystack, start, goal),
        }
    }

    #[inline(always)]
    fn attempt_by_dfa(self, haystack: &[u8], start: usize, goal: Goal) -> Attempt {
        let DfaSearch { letters, forward, .. } = self.0.get();
        match T::IS_CONSTANT {
            true => self.own_attempt(haystack, start, goal),
            false => forward.shared_attempt(letters, haystack, start, goal),
        }
    }

    #[inline(never)]
    fn own_attempt(self, haystack: &[u8], start: usize, goal: Goal) -> Attempt {
        let DfaSearch { letters, forward, .. } = self.0.get();
        forward.attempt(letters, haystack, start, goal)
    }

    /// The match that ends at `end` and starts from `floor` on.
    #[inline(always)]
    fn finish(self, haystack: &[u8], floor: usize, end: usize, goal: Goal) -> Option<Span> {
        let tables = self.0.get();
        let start = match tables.start {
            _ if !matches!(goal, Goal::Span) => floor,
            MatchStart::Anchored | MatchStart::Floor => floor,
            MatchStart::ByLength => end.checked_sub(tables.min_len as usize)?,
            MatchStart::Backward(dfa) => {
                dfa.backward(tables.letters, haystack, floor, end, goal)?
            }
        };
        Some(Span { start, end })
    }
}
