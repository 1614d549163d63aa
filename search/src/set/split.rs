//! A set whose patterns have no small DFA in common. The idea is Hyperscan's.
//!
//! Each pattern is a *member* with automata of its own. As for a prefilter, it is split into a head and
//! a tail, and its *triggers* are the ways in which the tail can begin. The filters look for all the
//! triggers at once. At each that they find, its member steps back over its head and makes attempts.
//!
//! Attempts can fail slowly, and often. Once they have cost as much as a search of the haystack would,
//! the member at hand makes that search instead, and takes no further part. That happens once
//! at most for each, so the time is linear in the haystack.

use core::ops::Range;

use super::bits::{WORD_BITS, has_bit, ones, set_bit};
use super::class_filter::ClassFilter;
use super::gram_filter::GramFilter;
use super::tally::{SetCollector, SetFinder, SetMatch, Tally};
use crate::search::{Attempter, Goal, Head, Label, LetterMap, Pending};
use kleene_runtime::Target;
use kleene_runtime::table::{Width, saturating_usize, unreachable_or};

/// The filters take turns on blocks of the haystack, so that none reads far past the first match.
const FIRST_BLOCK: usize = 64;
const MAX_BLOCK: usize = GramFilter::MAX_PLACES;

/// The cost of starting an attempt, in steps of a DFA.
const ATTEMPT_WORK: usize = 8;

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub label: Label,
    pub searcher: &'a dyn Attempter,
    pub letters: &'a LetterMap<'a>,
    /// Absent if the tail is the whole pattern.
    pub head: Option<Head<'a>>,
    /// Bounds on the bytes of the head. `u32::MAX` as the second is no bound.
    pub min_head: u32,
    pub max_head: u32,
    /// Whether a match can start only at the start of the haystack.
    pub is_anchored: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct SetFilters<'a> {
    /// The first has the first 64 members, and so on.
    pub classes: &'a [ClassFilter<'a>],
    pub grams: Option<GramFilter<'a>>,
    /// The numbers of the *far* members, which have long heads. Each is a little-endian `u32`.
    pub far: &'a [u8],
}

/// `WORDS` has room for a bit for each member.
#[derive(Clone, Copy)]
pub struct SplitSet<'a, const WORDS: usize> {
    pub members: &'a [Member<'a>],
    /// Without them, as on bare metal, each member is settled in turn.
    pub filters: Option<&'a SetFilters<'a>>,
}

impl<const WORDS: usize> SetCollector for SplitSet<'_, WORDS> {
    fn collect(&self, haystack: &[u8], at: usize, tally: &mut Tally<'_>) {
        let Self { members, filters } = *self;
        let budget = haystack.len().saturating_sub(at);
        SplitSearch { members, haystack, at, tally, closed: &mut [0; WORDS], budget }.run(filters);
    }
}

impl<const WORDS: usize> SetFinder for SplitSet<'_, WORDS> {
    fn find(&self, haystack: &[u8], at: usize, _: &mut Pending) -> Option<SetMatch> {
        let mut tally = Tally::Leftmost(None);
        self.collect(haystack, at, &mut tally);
        if let Tally::Leftmost(found) = tally { found } else { None }
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        let mut tally = Tally::Any(false);
        self.collect(haystack, at, &mut tally);
        matches!(tally, Tally::Any(true))
    }
}

/// One search, from `at` on.
struct SplitSearch<'m, 'a, 't> {
    members: &'m [Member<'m>],
    haystack: &'a [u8],
    at: usize,
    tally: &'a mut Tally<'t>,
    /// A bit for each member that cannot change the answer any more.
    closed: &'a mut [u64],
    /// The work that attempts may still take before a member is settled.
    budget: usize,
}

impl<'m> SplitSearch<'m, '_, '_> {
    fn run(&mut self, filters: Option<&SetFilters<'_>>) {
        let Some(filters) = filters.filter(|_| Target::IS_HOSTED) else {
            return (0..self.members.len()).for_each(|index| self.settle(index));
        };
        let mut block = self.at..self.at.saturating_add(FIRST_BLOCK);
        loop {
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
    }

    /// The place from which on no hit of a filter with this `reach` could change the answer.
    #[inline(always)]
    fn horizon(&self, reach: u8) -> usize {
        let end = self.haystack.len();
        self.tally.last_start(end).map_or(0, |last| end.min(last + usize::from(reach)) + 1)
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
        if has_bit(self.closed, index) {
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
        let Member { label, searcher, letters, head, .. } = *member;
        if member.is_anchored || self.budget == 0 {
            return self.settle(index);
        }
        let mut start =
            head.map_or(inside, |head| head.step_back(letters, self.haystack, self.at, inside));
        self.budget = self.budget.saturating_sub(inside - start);
        while start <= last {
            if self.budget == 0 {
                return self.settle(index);
            }
            let (found, work) = searcher.attempt_at(self.haystack, start, self.tally.goal());
            self.budget = self.budget.saturating_sub(work.saturating_add(ATTEMPT_WORK));
            if let Some(span) = found.span() {
                return self.tally.add(SetMatch { label, span });
            }
            if head.is_some_and(|head| head.is_loop) {
                return;
            }
            start += letters.after(self.haystack, start).1.max(1);
        }
    }

    fn settle(&mut self, index: usize) {
        let Some((&Member { label, searcher, is_anchored, .. }, _)) = self.open_member(index)
        else {
            return;
        };
        set_bit(self.closed, index);
        if !is_anchored {
            self.budget = self.haystack.len().saturating_sub(self.at);
        }
        if self.tally.goal() == Goal::Span {
            if let Some(span) = searcher.find(self.haystack, self.at, None).span() {
                self.tally.add(SetMatch { label, span });
            }
        } else if searcher.is_match(self.haystack, self.at) {
            self.tally.add_label(label);
        }
    }
}
