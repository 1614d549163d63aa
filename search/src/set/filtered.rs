//! One search of a split set by its filters.
//!
//! As for a prefilter, each member is split into a head and a tail, and its *triggers* are the ways in
//! which the tail can begin. The filters look for all the triggers at once. At each that they find, its
//! member steps back over its head and makes attempts.
//!
//! Attempts can fail slowly, and often. [`WhenBehind`] says what the search then does.

use core::ops::Range;

use super::bits::{WORD_BITS, has_bit, ones, set_bit};
use super::class_filter::ClassFilter;
use super::gram_filter::GramFilter;
use super::member::{Member, Undecided};
use super::tally::Tally;
use crate::search::budget::AttemptBudget;
use crate::search::{Course, Goal, Trail};
use kleene_kernels::meter;
use kleene_runtime::table::{Width, saturating_usize, unreachable_or};

/// The filters take turns on blocks of the haystack, so that none reads far past the first match.
const FIRST_BLOCK: usize = 64;
const MAX_BLOCK: usize = GramFilter::MAX_PLACES;

/// Triggers do not come in the order of their matches, so an attempt may be for one that will lose.
/// It may read so many bytes, and as many as the search has passed.
const MIN_REACH: usize = 1024;

/// What getting from a filter's hit to a member's automaton takes, in steps of a DFA.
const TRIGGER_WORK: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct SetFilters<'a> {
    /// The first has the first 64 members, and so on.
    pub classes: &'a [ClassFilter<'a>],
    pub grams: Option<GramFilter<'a>>,
    /// The numbers of the *far* members, which have long heads. Each is a little-endian `u32`.
    pub far: &'a [u8],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WhenBehind {
    /// The caller has a sweep of all the members that answers its question.
    GiveUp,
    /// The member at hand is *settled* by one sweep of the haystack, and takes no further part. That
    /// happens once at most for each, so the time is linear in the haystack.
    Settle,
}

/// One search, from `at` on.
pub(super) struct FilteredSearch<'m, 'a, 't> {
    pub members: &'m [Member<'m>],
    pub haystack: &'a [u8],
    pub at: usize,
    pub tally: &'a mut Tally<'t>,
    /// A bit for each member that cannot change the answer any more. At first there is none.
    pub closed: &'a mut [u64],
    pub budget: &'a mut AttemptBudget,
    pub trails: &'a mut [Trail],
    pub when_behind: WhenBehind,
    pub given_up_at: Option<usize>,
}

impl<'m> FilteredSearch<'m, '_, '_> {
    /// Answers the tally's question, or fails with the place at which it has given up.
    pub fn run(&mut self, filters: &SetFilters<'_>) -> Result<(), usize> {
        if !self.budget.is_keeping_up_at(self.at) {
            return Err(self.at);
        }
        let mut block = self.at..self.at.saturating_add(FIRST_BLOCK);
        loop {
            meter::count(block.len());
            let mut is_done = true;
            for (word, filter) in filters.classes.iter().enumerate() {
                is_done &= self.scan_classes(filter, word, block.clone());
            }
            if let Some(filter) = &filters.grams {
                is_done &= self.scan_grams(filter, block.clone());
            }
            if is_done {
                break;
            }
            block = block.end..block.end.saturating_add(MAX_BLOCK.min(2 * block.len()));
        }
        if let Tally::Leftmost(Some(best)) = *self.tally {
            self.try_far_members(filters.far, best.span.start);
        }
        self.given_up_at.map_or(Ok(()), Err)
    }

    /// The place from which on no hit of a filter with this `reach` could change the answer.
    #[inline(always)]
    fn horizon(&self, reach: u8) -> usize {
        let end = self.haystack.len();
        let last = self.tally.last_start(end).filter(|_| self.given_up_at.is_none());
        last.map_or(0, |last| end.min(last + usize::from(reach)) + 1)
    }

    /// Tries the hits in `block`, and tells whether the filter need go no further. `word` is its index,
    /// and so that of its members' bits in `closed`.
    fn scan_classes(&mut self, filter: &ClassFilter<'_>, word: usize, block: Range<usize>) -> bool {
        let mut from = block.start;
        loop {
            let horizon = self.horizon(filter.reach);
            let open = self.closed.get(word).map_or_else(|| unreachable_or(0), |closed| !closed);
            let places = from..block.end.min(horizon);
            let Some((place, hits)) = filter.first_hit(self.haystack, places, open) else {
                return horizon <= block.end || open & filter.unanchored == 0;
            };
            ones(hits).for_each(|bit| self.try_trigger(WORD_BITS * word + bit, place));
            from = place + 1;
        }
    }

    /// The same for the gram filter.
    fn scan_grams(&mut self, filter: &GramFilter<'_>, block: Range<usize>) -> bool {
        let places = block.start..block.end.min(self.horizon(filter.reach));
        filter
            .for_each_trigger(self.haystack, places, |index, start| self.try_trigger(index, start));
        self.horizon(filter.reach) <= block.end
    }

    /// A match of one of these members may start by `start`, and yet have its trigger where the filters
    /// have not looked. Its head then covers `start`.
    fn try_far_members(&mut self, far: &[u8], start: usize) {
        for at in 0..far.len() / Width::Four as usize {
            let index = Width::Four.read(far, at) as usize;
            if let Some((member, last)) = self.open_member(index) {
                let inside = member.letters.letter_start(self.haystack, start).max(self.at);
                self.try_starts(index, member, inside, last);
            }
        }
    }

    /// Looks for a match of a member through its trigger at `place`.
    #[inline(never)]
    fn try_trigger(&mut self, index: usize, place: usize) {
        let Some((member, last)) = self.open_member(index) else { return };
        let tail = place + member.head.map_or(0, |head| head.lead.into());
        let is_too_late = tail.saturating_sub(saturating_usize(member.max_head)) > last
            && member.max_head != u32::MAX;
        let latest = tail.checked_sub(saturating_usize(member.min_head));
        if let Some(latest) = latest.filter(|&latest| latest >= self.at && !is_too_late) {
            if tail <= self.haystack.len()
                && member.letters.letter_start(self.haystack, tail) == tail
            {
                self.try_starts(index, member, tail, last.min(latest));
            }
        }
    }

    /// The member, and the last start at which a match of it could change the answer.
    #[inline(always)]
    fn open_member(&mut self, index: usize) -> Option<(&'m Member<'m>, usize)> {
        if has_bit(self.closed, index) || self.given_up_at.is_some() {
            return None;
        }
        let member = self.members.get(index).or_else(|| unreachable_or(None))?;
        let last = self.tally.last_start_of(member.label, self.haystack.len());
        let last = last.filter(|&last| last >= self.at);
        if last.is_none() {
            set_bit(self.closed, index);
        }
        Some((member, last?))
    }

    /// Makes attempts up to `last`, from as far back as the member's head reaches from `inside`.
    fn try_starts(&mut self, index: usize, member: &Member<'_>, inside: usize, last: usize) {
        let Self { haystack, at, .. } = *self;
        if member.is_anchored {
            return self.settle(index);
        }
        let first =
            member.head.map_or(inside, |head| head.step_back(member.letters, haystack, at, inside));
        self.budget.note_stepping_back(inside - first + TRIGGER_WORK);
        let goal = self.tally.goal();
        let reach = if goal == Goal::Span { MIN_REACH + (inside - at) } else { haystack.len() };
        let course = Course {
            first,
            last,
            goal,
            floor: at,
            limit: haystack.len().min(inside.saturating_add(reach)),
        };
        let is_first_enough = member.head.is_some_and(|head| head.is_loop);
        let decision = match self.budget.is_keeping_up_at(inside) {
            true if first > last => Ok(None),
            true => member.try_starts(haystack, course, is_first_enough, self.budget, self.trails),
            false => Err(Undecided),
        };
        match decision {
            Ok(found) => found.into_iter().for_each(|found| self.tally.add(found)),
            Err(Undecided) if self.when_behind == WhenBehind::GiveUp => {
                self.given_up_at = Some(inside)
            }
            Err(Undecided) => {
                self.settle(index);
                *self.budget = AttemptBudget::new(at, 0).with_allowance(haystack.len() - at);
            }
        }
    }

    pub fn settle(&mut self, index: usize) {
        let Some((member, _)) = self.open_member(index) else { return };
        set_bit(self.closed, index);
        let course = Course::to_end(self.haystack, self.at, self.tally.goal());
        if let Ok(Some(found)) = member.sweep(self.haystack, course, self.trails) {
            self.tally.add(found);
        }
    }
}
