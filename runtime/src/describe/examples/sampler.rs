//! Words of a language, drawn at random.
//!
//! A draw first picks a length to aim for. Up to that length it follows any live edge, and from there
//! on only the edges that lead soonest to a match. So every walk ends in a word, and none is thrown
//! away.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::distances::AcceptanceDistances;
use super::groups::{SymbolGroup, push_symbol, symbol_groups};
use crate::Dfa;
use crate::table::{StateId, Table};

/// However small the automaton, a draw may aim for so many bytes more than the shortest word has.
const MIN_REACH: usize = 256;

/// A group is drawn in proportion to its size, up to this many symbols. With equal odds a loop such
/// as `[a-z]+,` would end after two letters, and with no cap nearly all of `.` would be past ASCII.
const MAX_WEIGHT: usize = 8;

/// Draws the words of one automaton.
pub struct Sampler {
    table: &'static Table<'static>,
    groups: Vec<SizedGroup>,
    distances: AcceptanceDistances,
    /// The same in symbols, and the symbols that a word may have.
    symbol_distances: AcceptanceDistances,
    lengths: RangeInclusive<usize>,
    /// From the least of those lengths back to 0, whether each state can go on from there to a word.
    can_finish: Vec<Vec<bool>>,
    /// A draw aims for fewer than two to this power of bytes more than the shortest word has.
    reach_bits: usize,
}

struct SizedGroup {
    group: SymbolGroup,
    /// The number of its symbols.
    size: usize,
}

impl SizedGroup {
    fn new(group: SymbolGroup) -> Self {
        let size = group.ranges.iter().map(|(first, last)| (last - first) as usize + 1).sum();
        Self { group, size }
    }

    fn weight(&self) -> usize {
        self.size.min(MAX_WEIGHT)
    }

    /// The symbol at `index`, counted through all the ranges.
    fn symbol(&self, index: usize) -> Option<u32> {
        let mut index = index as u32;
        for &(first, last) in &self.group.ranges {
            if index <= last - first {
                return Some(first + index);
            }
            index -= last - first + 1;
        }
        None
    }
}

impl Sampler {
    /// For the words that have one of these numbers of symbols.
    pub fn new(dfa: &Dfa, lengths: RangeInclusive<usize>) -> Self {
        let table = dfa.0.table;
        let groups = symbol_groups(&table.alphabet);
        // No word of a finite language is longer than this, so each of them can be drawn.
        let reach = (dfa.state_count() * char::MAX.len_utf8()).max(MIN_REACH);
        let mut sampler = Self {
            table,
            distances: AcceptanceDistances::new(table, &groups, |group| group.width),
            symbol_distances: AcceptanceDistances::new(table, &groups, |_| 1),
            lengths,
            can_finish: Vec::new(),
            groups: groups.into_iter().map(SizedGroup::new).collect(),
            reach_bits: reach.next_power_of_two().ilog2() as usize,
        };
        for count in (0..*sampler.lengths.start()).rev() {
            let goes_on = |state| {
                let mut next =
                    sampler.groups.iter().map(|it| table.step(StateId(state), it.group.class));
                next.any(|next| sampler.can_finish(next, count + 1))
            };
            let row = (0..table.next.states).map(goes_on).collect();
            sampler.can_finish.push(row);
        }
        sampler
    }

    /// Whether a walk that is in `state` after `count` symbols can end in a word of an allowed length.
    fn can_finish(&self, state: StateId, count: usize) -> bool {
        match self.lengths.start().checked_sub(count + 1) {
            Some(missing) => self.can_finish[missing][state.index()],
            None => self
                .symbol_distances
                .get(state)
                .is_some_and(|rest| count + rest <= *self.lengths.end()),
        }
    }

    /// A word of at most `max_len` bytes, if there is any. `below` gives a number below its argument,
    /// and whichever numbers it gives, the walk ends.
    pub fn draw(&self, max_len: usize, mut below: impl FnMut(usize) -> usize) -> Option<Vec<u8>> {
        let mut state = self.table.start();
        let shortest = self.distances.get(state).filter(|&shortest| shortest <= max_len)?;
        // The order of magnitude is drawn first, so that short words are as common as long ones.
        let goal = match below(self.reach_bits + 1) {
            0 => 0,
            extra_bits => shortest + below(1 << extra_bits),
        };

        // The way to the end that has the fewest bytes need not have the fewest symbols.
        let ends_by_symbols = *self.lengths.end() < usize::MAX;
        let to_end = if ends_by_symbols { &self.symbol_distances } else { &self.distances };
        let (mut word, mut count) = (Vec::new(), 0);
        loop {
            let is_wandering = word.len() < goal || count < *self.lengths.start();
            let may_take = |group: &SymbolGroup| {
                let next = self.table.step(state, group.class);
                let width = if ends_by_symbols { 1 } else { group.width };
                self.distances
                    .get(next)
                    .is_some_and(|rest| word.len() + group.width + rest <= max_len)
                    && self.can_finish(next, count + 1)
                    && (is_wandering
                        || to_end.get(next).map(|rest| width + rest) == to_end.get(state))
            };
            let Some(drawn) = self.draw_group(may_take, &mut below) else {
                // Only where `max_len` and the lengths pull two ways can a walk stop short of a word.
                return (self.table.is_accepting(state) && self.lengths.contains(&count))
                    .then_some(word);
            };
            push_symbol(&mut word, self.table.alphabet.symbols, drawn.symbol(below(drawn.size))?);
            state = self.table.step(state, drawn.group.class);
            count += 1;
        }
    }

    fn draw_group(
        &self,
        may_take: impl Fn(&SymbolGroup) -> bool,
        below: &mut impl FnMut(usize) -> usize,
    ) -> Option<&SizedGroup> {
        let candidates = self.groups.iter().filter(|it| may_take(&it.group));
        let total: usize = candidates.clone().map(SizedGroup::weight).sum();
        let ticket = (total > 0).then(|| below(total))?;
        candidates.flat_map(|group| core::iter::repeat_n(group, group.weight())).nth(ticket)
    }
}
