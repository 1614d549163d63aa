//! A set whose patterns have no small DFA in common. The idea is Hyperscan's.
//!
//! Each pattern is a *member* with automata of its own, and filters name those that are worth an attempt
//! (`filtered.rs`). As for one pattern, a sweep takes over for a while if attempts fall behind. That is the
//! lazy DFA of all the patterns or, without one, each member in turn (`in_turn.rs`).

use super::filtered::{FilteredSearch, SetFilters};
use super::in_turn::sweep_in_turn;
use super::member::Member;
use super::tally::{SetCollector, SetFinder, SetPending, Tally};
use crate::search::budget::AttemptBudget;
use crate::search::{Course, Goal, LabelledSpan, Sweeper, Swept, Trail};
use kleene_runtime::Target;

/// What the filters take to start, and to look past the match, in steps of a DFA.
const START_WORK: usize = 64;
/// The bytes by which the filters and their attempts may fall behind a sweep.
const ALLOWANCE: usize = 512;

/// `WORDS` has room for a bit for each member.
#[derive(Clone, Copy)]
pub struct SplitSet<'a, const WORDS: usize> {
    pub members: &'a [Member<'a>],
    /// Bare metal has neither of these.
    pub filters: Option<&'a SetFilters<'a>>,
    /// For the alternation of the patterns, with their labels.
    pub floor: Option<&'a dyn Sweeper>,
}

impl<const WORDS: usize> SetCollector for SplitSet<'_, WORDS> {
    fn collect(&self, haystack: &[u8], at: usize, tally: &mut Tally<'_>) {
        let budget = &mut AttemptBudget::new(at, 0).with_allowance(haystack.len() - at);
        let closed = &mut [0; WORDS];
        let mut search =
            FilteredSearch::new(self.members, haystack, at, tally, closed, budget, &mut []);
        match self.filters.filter(|_| Target::IS_HOSTED) {
            Some(filters) => _ = search.run(filters),
            None => (0..self.members.len()).for_each(|index| search.settle(index)),
        }
    }
}

impl<const WORDS: usize> SetFinder for SplitSet<'_, WORDS> {
    fn find(
        &self,
        haystack: &[u8],
        mut at: usize,
        pending: &mut SetPending,
    ) -> Option<LabelledSpan> {
        let SetPending { budget, swept_until, trails, .. } = pending;
        let Some(filters) = self.filters.filter(|_| Target::IS_HOSTED) else {
            return sweep_in_turn(self.members, haystack, at, haystack.len(), trails).into_match();
        };
        let log_sweep_cost = if self.floor.is_some() { 0 } else { self.log_cost_in_turn() };
        let budget =
            budget.get_or_insert(AttemptBudget::new(at, log_sweep_cost).with_allowance(ALLOWANCE));
        while at <= haystack.len() {
            if at >= *swept_until {
                budget.spend(START_WORK);
                let (mut tally, closed) = (Tally::Leftmost(None), &mut [0; WORDS]);
                let outcome = FilteredSearch::new(
                    self.members,
                    haystack,
                    at,
                    &mut tally,
                    closed,
                    budget,
                    trails,
                )
                .run(filters);
                match (outcome, tally) {
                    (Err(given_up_at), _) => *swept_until = budget.pause_from(given_up_at),
                    (Ok(()), Tally::Leftmost(found)) => return found,
                    (Ok(()), _) => return None,
                }
            }
            let last = haystack.len().min(*swept_until);
            let swept = match self.floor {
                Some(floor) => {
                    let course = Course { last, ..Course::to_end(haystack, at, Goal::Span) };
                    let end = floor.sweep(haystack, course, &mut Trail::default());
                    budget.note_sweep(at, last, &end);
                    end.swept
                }
                None => sweep_in_turn(self.members, haystack, at, last, trails),
            };
            let Swept::Idle(next) = swept else { return swept.into_match() };
            at = next;
        }
        None
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        let mut tally = Tally::Any(false);
        self.collect(haystack, at, &mut tally);
        matches!(tally, Tally::Any(true))
    }
}

impl<const WORDS: usize> SplitSet<'_, WORDS> {
    /// What sweeping with each member costs, as [`AttemptBudget`] takes it.
    fn log_cost_in_turn(&self) -> u8 {
        let costs = self.members.len().saturating_mul(2).checked_ilog2().unwrap_or(0);
        costs.min(AttemptBudget::MAX_LOG_SWEEP_COST.into()) as u8
    }
}
