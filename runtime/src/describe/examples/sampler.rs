//! Words of a language, drawn at random.
//!
//! A draw first picks a length to aim for. Up to that length it follows any live edge, and from there
//! on only the edges that lead soonest to a match. So every walk ends in a word, and none is thrown
//! away.

use alloc::vec::Vec;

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
    pub fn new(dfa: &Dfa) -> Self {
        let table = dfa.0.table;
        let groups = symbol_groups(&table.alphabet);
        // No word of a finite language is longer than this, so each of them can be drawn.
        let reach = (dfa.state_count() * char::MAX.len_utf8()).max(MIN_REACH);
        Self {
            table,
            distances: AcceptanceDistances::new(table, &groups),
            groups: groups.into_iter().map(SizedGroup::new).collect(),
            reach_bits: reach.next_power_of_two().ilog2() as usize,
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

        let mut word = Vec::new();
        loop {
            let room =
                if word.len() < goal { max_len - word.len() } else { self.distances.get(state)? };
            // There is always room for the shortest ending, so only an accepting state has no group.
            let Some(drawn) = self.draw_group(state, room, &mut below) else {
                return Some(word);
            };
            push_symbol(&mut word, self.table.alphabet.symbols, drawn.symbol(below(drawn.size))?);
            state = self.table.step(state, drawn.group.class);
        }
    }

    /// One of the groups with which a word can go on from `state`, and end within `room` bytes.
    fn draw_group(
        &self,
        state: StateId,
        room: usize,
        below: &mut impl FnMut(usize) -> usize,
    ) -> Option<&SizedGroup> {
        let candidates = self.groups.iter().filter(|SizedGroup { group, .. }| {
            let rest = self.distances.get(self.table.step(state, group.class));
            rest.is_some_and(|rest| group.width + rest <= room)
        });
        let total: usize = candidates.clone().map(SizedGroup::weight).sum();
        let ticket = (total > 0).then(|| below(total))?;
        candidates.flat_map(|group| core::iter::repeat_n(group, group.weight())).nth(ticket)
    }
}
