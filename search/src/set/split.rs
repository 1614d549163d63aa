//! A set whose patterns have no small DFA in common. The idea is Hyperscan's.
//!
//! Each pattern is a *member* with automata of its own, and filters name those that are worth an
//! attempt (`filtered.rs`). As for one pattern, a sweep takes over for a while if attempts fall
//! behind. That is the lazy DFA of all the patterns or, without one, each member in turn
//! (`in_turn.rs`).

use super::bits::ones;
use super::filtered::{FilteredSearch, SetFilters, WhenBehind};
use super::in_turn::sweep_in_turn;
use super::member::Member;
use super::tally::{SetCollector, SetFinder, SetPending, Tally};
use crate::search::budget::AttemptBudget;
use crate::search::{Course, Goal, Label, LabelledSpan, MAX_SHORT_LINE, Sweeper, Swept, Trail};
use kleene_runtime::Target;

/// What the filters take to start, and to look past the match, in steps of a DFA.
const START_WORK: usize = 64;
/// The bytes by which the filters and their attempts may fall behind a sweep.
const ALLOWANCE: usize = 512;

/// `WORDS` has room for a bit for each member.
#[derive(Clone, Copy)]
pub struct SplitSet<'a, const WORDS: usize> {
    pub members: &'a [Member<'a>],
    /// The number of members that have a trail.
    pub trails: u32,
    /// Absent on bare metal.
    pub filters: Option<&'a SetFilters<'a>>,
    /// The lazy DFA of the alternation of the patterns, with their labels.
    pub alternation: Option<&'a dyn Sweeper>,
    /// Whether that is the quicker way through a short line, even where the filters find nothing.
    pub sweeps_lines: bool,
}

impl<const WORDS: usize> SetCollector for SplitSet<'_, WORDS> {
    fn collect(&self, haystack: &[u8], at: usize, tally: &mut Tally<'_>) {
        if let Some(bits) =
            self.for_line(haystack, at).and_then(|it| it.matching_patterns(haystack, at))
        {
            return ones(bits.into()).for_each(|index| tally.add_label(Label(index as u32)));
        }
        let budget = &mut AttemptBudget::new(at, 0).with_allowance(haystack.len() - at);
        let mut search = FilteredSearch {
            members: self.members,
            haystack,
            at,
            tally,
            closed: &mut [0; WORDS],
            budget,
            trails: &mut [],
            when_behind: WhenBehind::Settle,
            given_up_at: None,
        };
        match self.filters.filter(|_| Target::IS_HOSTED) {
            Some(filters) => _ = search.run(filters),
            None => (0..self.members.len()).for_each(|index| search.settle(index)),
        }
    }
}

impl<const WORDS: usize> SetFinder for SplitSet<'_, WORDS> {
    fn find(&self, haystack: &[u8], at: usize, pending: &mut SetPending) -> Option<LabelledSpan> {
        let SetPending { budget, swept_until, trails, .. } = pending;
        let trails = trails.get(self.trails);
        let Some(filters) = self.filters.filter(|_| Target::IS_HOSTED) else {
            return sweep_in_turn(self.members, haystack, at, haystack.len(), trails).into_match();
        };
        let log_sweep_cost = if self.alternation.is_some() { 0 } else { self.log_cost_in_turn() };
        let budget =
            budget.get_or_insert(AttemptBudget::new(at, log_sweep_cost).with_allowance(ALLOWANCE));
        budget.spend(START_WORK);
        let turns = TurnTaking { filters, budget, swept_until, trails };
        match self.take_turns(turns, haystack, at, Tally::Leftmost(None)) {
            Tally::Leftmost(found) => found,
            _ => None,
        }
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        if let Some(alternation) = self.for_line(haystack, at) {
            let course = Course::to_end(haystack, at, Goal::Existence);
            return alternation.sweep(haystack, course, &mut Trail::default()).span().is_some();
        }
        let mut tally = Tally::Any(false);
        if let (Some(filters), Some(_), true) = (self.filters, self.alternation, Target::IS_HOSTED)
        {
            // On a short line, even a few attempts take longer than the lazy DFA.
            let allowance = ALLOWANCE.min((haystack.len() - at) / 8);
            let budget = &mut AttemptBudget::new(at, 0).with_allowance(allowance);
            let turns = TurnTaking { filters, budget, swept_until: &mut 0, trails: &mut [] };
            tally = self.take_turns(turns, haystack, at, tally);
        } else {
            self.collect(haystack, at, &mut tally);
        }
        matches!(tally, Tally::Any(true))
    }
}

/// What decides between the filters and the sweep.
struct TurnTaking<'a> {
    filters: &'a SetFilters<'a>,
    budget: &'a mut AttemptBudget,
    swept_until: &'a mut usize,
    trails: &'a mut [Trail],
}

impl<const WORDS: usize> SplitSet<'_, WORDS> {
    /// The lazy DFA, if it is to take all that is left of the haystack.
    #[inline(always)]
    fn for_line(&self, haystack: &[u8], at: usize) -> Option<&dyn Sweeper> {
        self.alternation.filter(|_| {
            Target::IS_HOSTED && self.sweeps_lines && haystack.len() - at <= MAX_SHORT_LINE
        })
    }

    /// Has the filters and the sweep take turns until `tally`, which wants one match, is complete.
    #[inline(always)]
    fn take_turns<'t>(
        &self,
        TurnTaking { filters, budget, swept_until, trails }: TurnTaking<'_>,
        haystack: &[u8],
        mut at: usize,
        mut tally: Tally<'t>,
    ) -> Tally<'t> {
        while at <= haystack.len() {
            if at >= *swept_until {
                let mut search = FilteredSearch {
                    members: self.members,
                    haystack,
                    at,
                    tally: &mut tally,
                    closed: &mut [0; WORDS],
                    budget,
                    trails,
                    when_behind: WhenBehind::GiveUp,
                    given_up_at: None,
                };
                let Err(given_up_at) = search.run(filters) else { break };
                *swept_until = budget.pause_from(given_up_at);
            }
            let last = haystack.len().min(*swept_until);
            let swept = match self.alternation {
                Some(alternation) => {
                    let course = Course { last, ..Course::to_end(haystack, at, tally.goal()) };
                    let end = alternation.sweep(haystack, course, &mut Trail::default());
                    budget.note_sweep(at, last, &end);
                    end.swept
                }
                None => sweep_in_turn(self.members, haystack, at, last, trails),
            };
            let Swept::Idle(next) = swept else {
                swept.into_match().into_iter().for_each(|found| tally.add(found));
                break;
            };
            at = next;
        }
        tally
    }

    /// What sweeping with each member costs, as [`AttemptBudget`] takes it.
    fn log_cost_in_turn(&self) -> u8 {
        let costs = self.members.len().saturating_mul(2).checked_ilog2().unwrap_or(0);
        costs.min(AttemptBudget::MAX_LOG_SWEEP_COST.into()) as u8
    }
}
