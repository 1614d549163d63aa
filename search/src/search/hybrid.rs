//! Searching for a pattern whose DFA for sweeps would be too large.
//!
//! That DFA is large because it follows matches from many starts at once: the one for `id=.{32}` has
//! to remember each `id=` among the last 35 letters. The DFA for one attempt is usually small. So this
//! searcher makes attempts at all the starts that its prefilters leave, one after another.
//!
//! If even that DFA is too large, it is *partial*: it has only the states that ordinary text is
//! likely to reach. The backtracker makes the attempts that leave those. The NFA sweeps where that
//! gives up too, or where attempts take too long.

use core::fmt;
use core::ops::RangeInclusive;

use super::attempt::{Attempt, Goal, Outcome};
use super::backtrack::Backtracker;
use super::budget::AttemptBudget;
use super::letters::LetterMap;
use super::nfa::Sweeper;
use super::position::MaybePosition;
use super::prefilter::{CandidateFinder, CandidateQueue, Prefilter};
use super::searcher::{Attempter, Found, Pending, Searcher, Span};
use super::table::{FINAL, SearchTable, Swept};
use kleene_kernels::vector::Isa;
use kleene_kernels::window::vectors_pay;
use kleene_runtime::Target;
use kleene_runtime::table::unreachable_or;

/// Fewer places than this are tried one by one, which costs less than testing a window.
const MIN_FILTERED: usize = 8;
/// About the steps of a DFA in which a short sweep reads a byte.
const NFA_WORK_PER_BYTE: usize = 16;

#[derive(Clone, Copy)]
pub struct HybridSearch<'a> {
    pub letters: &'a LetterMap<'a>,
    /// Whether a match can start only at the start of the haystack.
    pub is_anchored: bool,
    /// The bytes in the shortest match.
    pub min_len: u32,
    /// A byte that every match has, if the prefilters are slower than a search for that.
    pub required: Option<u8>,
    /// The best prefilter, if it has a head. It leaves stretches in which a match may start.
    pub stretches: Option<&'a Prefilter<'a>>,
    /// Finds the places at which a match may start.
    pub starts: Option<&'a CandidateFinder<'a>>,
    /// An attempt goes to each of these three in turn, until one has the answer. The first is present
    /// if it is likely to be quicker than the DFA.
    pub shortcut: Option<&'a Backtracker<'a>>,
    pub dfa: Option<&'a SearchTable<'a>>,
    pub backtracker: Option<&'a Backtracker<'a>>,
    /// Absent if the DFA is complete, and no attempt can be long or there is only one.
    pub nfa: Option<&'a dyn Sweeper>,
}

/// The NFA is left out. With `Debug` in its table of methods, every program would link the code for that.
impl fmt::Debug for HybridSearch<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HybridSearch")
            .field("letters", self.letters)
            .field("required", &self.required)
            .field("stretches", &self.stretches)
            .field("starts", &self.starts)
            .field("shortcut", &self.shortcut)
            .field("dfa", &self.dfa)
            .field("backtracker", &self.backtracker)
            .finish_non_exhaustive()
    }
}

impl Searcher for HybridSearch<'_> {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Found {
        let queue = match pending {
            Some(pending) => &mut pending.candidates,
            None => &mut CandidateQueue::default(),
        };
        self.search(haystack, at, Goal::Span, queue).into()
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        let first = self.find(haystack, at, None).span()?;
        if let Some(nfa) = self.nfa {
            return nfa.shortest_match(haystack, first.start);
        }
        // A match that starts inside the first one may end before it.
        let mut earliest = first.end;
        let mut start = first.start;
        while start < earliest {
            if let Outcome::Match(end) = self.attempt(haystack, start, Goal::EarliestEnd).outcome()
            {
                earliest = earliest.min(end);
            }
            if self.is_anchored {
                break;
            }
            start = self.next_place(haystack, start);
        }
        Some(earliest)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        self.search(haystack, at, Goal::Existence, &mut CandidateQueue::default()).is_some()
    }

    fn earliest_start(&self, haystack: &[u8], at: usize) -> Option<usize> {
        match (self.stretches, self.starts) {
            _ if !vectors_pay(haystack, at) => Some(at),
            (Some(prefilter), _) => prefilter.earliest_start(self.letters, haystack, at),
            (None, Some(finder)) => {
                Some(self.letters.align(haystack, finder.first_from(haystack, at)?))
            }
            (None, None) => Some(at),
        }
    }
}

impl Attempter for HybridSearch<'_> {
    fn attempt_at(&self, haystack: &[u8], start: usize, goal: Goal) -> (Found, usize) {
        let attempt = self.attempt(haystack, start, goal);
        let next = MaybePosition::some(start + 1);
        let (found, swept_to) = match (attempt.outcome(), self.nfa) {
            (Outcome::Match(end), _) => (Found::new(start, end), start),
            (Outcome::NoMatch, _) => (Found::NONE, start),
            (Outcome::Unknown, Some(nfa)) => match nfa.sweep(haystack, start, goal, next) {
                Swept::Match(span) => (Some(span).into(), span.end),
                Swept::Idle(at) => (Found::NONE, at),
                Swept::NoMatch => (Found::NONE, haystack.len()),
            },
            (Outcome::Unknown, None) => unreachable_or((Found::NONE, start)),
        };
        let nfa_work = swept_to.saturating_sub(start).saturating_mul(NFA_WORK_PER_BYTE);
        (found, attempt.work.saturating_add(nfa_work))
    }
}

impl HybridSearch<'_> {
    /// `queue` has the candidates of the best prefilter.
    fn search(
        &self,
        haystack: &[u8],
        mut at: usize,
        goal: Goal,
        queue: &mut CandidateQueue,
    ) -> Option<Span> {
        let last_start = haystack.len().checked_sub(self.min_len as usize)?;
        let last_start = if self.is_anchored { 0 } else { last_start };
        if queue.lacks(self.required, Isa::detect(), haystack, at) {
            return None;
        }
        let mut budget = AttemptBudget::against_nfa(at);
        let Some(prefilter) = self.stretches.filter(|_| vectors_pay(haystack, at)) else {
            let queue = if self.stretches.is_none() { queue } else { &mut Default::default() };
            return self
                .try_starts(haystack, at..=last_start, goal, queue, &mut budget)
                .into_match();
        };

        loop {
            let candidate = queue.next_candidate(prefilter, Isa::detect(), haystack, at)?;
            let starts = prefilter.starts(self.letters, haystack, at, candidate, goal);
            let last = if starts.is_first_enough { starts.first } else { starts.last };
            let start_queue = &mut CandidateQueue::default();
            at = match self.try_starts(
                haystack,
                starts.first..=last,
                goal,
                start_queue,
                &mut budget,
            ) {
                Swept::Match(found) => return Some(found),
                Swept::Idle(at) => self.letters.align(haystack, at.max(starts.last + 1)),
                Swept::NoMatch => return None,
            };
        }
    }

    /// Looks for the first match that starts in `range`, though it may find a later one.
    fn try_starts(
        &self,
        haystack: &[u8],
        range: RangeInclusive<usize>,
        goal: Goal,
        queue: &mut CandidateQueue,
        budget: &mut AttemptBudget,
    ) -> Swept<Span> {
        let (mut start, last) = range.into_inner();
        let finder =
            self.starts.filter(|_| start + MIN_FILTERED <= last && vectors_pay(haystack, start));
        // A match usually starts where its stretch does, so that place is tried without asking the finder.
        let filtered_from = start + usize::from(self.stretches.is_some());
        while start <= last {
            if let Some(finder) = finder.filter(|_| start >= filtered_from) {
                // The finder is kept from reading on, far past the range.
                let seen = haystack.get(..last + finder.reach()).unwrap_or(haystack);
                let Some(candidate) = queue.first_from(finder, Isa::detect(), seen, start) else {
                    return Swept::Idle(last + 1);
                };
                start = self.letters.align(haystack, candidate);
                if start > last {
                    return Swept::Idle(last + 1);
                }
            }
            let attempt = self.attempt(haystack, start, goal);
            if let Outcome::Match(end) = attempt.outcome() {
                return Swept::Match(Span { start, end });
            }
            budget.spend(attempt.work);
            if let Some(finder) = finder {
                queue.note_false(finder, haystack, start);
            }
            let is_decided = matches!(attempt.outcome(), Outcome::NoMatch);
            start = match self.nfa {
                Some(nfa)
                    if !is_decided || !(self.is_anchored || budget.is_keeping_up_at(start)) =>
                {
                    let until = MaybePosition::some(budget.pause_from(start));
                    match nfa.sweep(haystack, start, goal, until) {
                        Swept::Idle(at) => at,
                        swept => return swept,
                    }
                }
                _ if !is_decided => return unreachable_or(Swept::NoMatch),
                _ => self.next_different(haystack, start, last),
            };
        }
        Swept::Idle(start)
    }

    /// The next start after that of a failed attempt, from which the DFA does not just repeat that one.
    ///
    /// In `[a-z]+@`, the attempt from the second letter of a word is in the same state after that letter
    /// as the attempt from the first, and so fails too.
    #[inline(always)]
    fn next_different(&self, haystack: &[u8], failed: usize, last: usize) -> usize {
        let mut start = self.next_place(haystack, failed);
        // In a partial DFA, one state may stand for several whose futures differ in what is left out.
        let Some(dfa) = self.dfa.filter(|dfa| Target::IS_HOSTED && dfa.is_complete()) else {
            return start;
        };
        let after_first = |start| {
            let (letter, len) = self.letters.after(haystack, start);
            (dfa.step(dfa.start(self.letters.behind(haystack, start).index()), letter), letter, len)
        };
        let (mut state, ..) = after_first(failed);
        while start < last.min(haystack.len()) && state > FINAL {
            let (anew, letter, len) = after_first(start);
            state = dfa.step(state, letter);
            if state != anew || state <= FINAL {
                break;
            }
            start += len;
        }
        start
    }

    /// The place after the letter at `at`. After the end of the haystack it is one more.
    #[inline(always)]
    fn next_place(&self, haystack: &[u8], at: usize) -> usize {
        at + self.letters.after(haystack, at).1.max(1)
    }

    fn attempt(&self, haystack: &[u8], start: usize, goal: Goal) -> Attempt {
        let mut attempt = Attempt::new(Outcome::Unknown, 0);
        if let (true, Some(shortcut)) = (Target::IS_HOSTED, self.shortcut) {
            attempt = shortcut.attempt(Isa::detect(), haystack, start, goal);
        }
        if let (Outcome::Unknown, Some(dfa)) = (attempt.outcome(), self.dfa) {
            attempt = dfa.shared_attempt(self.letters, haystack, start, goal).after(attempt);
        }
        if let (true, Outcome::Unknown, Some(last)) =
            (Target::IS_HOSTED, attempt.outcome(), self.backtracker)
        {
            attempt = last.attempt(Isa::detect(), haystack, start, goal).after(attempt);
        }
        attempt
    }
}
