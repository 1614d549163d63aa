//! The tables of the quicker walks, which `kleene_kernels::walk` explains, and rough
//! counts of the instructions that those take.

use std::cmp::Reverse;

use kleene_kernels::generated::{CodeDfa, Loop};

use super::codes::CodeView;
use super::hot::HotChoice;
use crate::arena::Arena;
use crate::byte_set::ByteSet;
use crate::dfa::StateId;
use crate::table::u16_bytes;

/// If no word has more bytes than this, the interleaved kernel would hardly get started, and its
/// guesses are left out.
const MAX_SHORT_WORD: u32 = 1000;

/// Getting to the kernel, and the mispredicted branch at its end.
const SET_UP_COST: usize = 200;
/// The costs of ten bytes. A step through the table is few instructions, but it waits as long as
/// these take.
const TABLE_COST: usize = 170;
const SHUFFLE_COST: usize = 58;
const PAIRED_SHUFFLE_COST: usize = 23;
const INTERLEAVED_COST: usize = 32;
/// The set-up of the two kernels for long inputs.
const PAIRED_SHUFFLE_SET_UP_COST: usize = 3000;
const INTERLEAVED_SET_UP_COST: usize = 12_000;

/// With this many states that are not hot, the shuffle kernel is taken to be of no use.
const MANY_COLD_STATES: usize = 24;

/// The cost of `len` bytes with no data but the plain table.
pub fn table_walk_cost(len: usize) -> usize {
    SET_UP_COST / 2 + TABLE_COST * len / 10
}

/// A pattern's walks.
pub struct Walks<'a> {
    pub dfa: &'a CodeDfa<'a>,
    hot: HotChoice,
}

impl<'a> Walks<'a> {
    /// `longest` bounds the length of a word, if anything does.
    pub fn new(view: &CodeView<'_, 'a>, longest: Option<u32>, arena: &'a Arena) -> Self {
        let loops = if longest.is_none() { self_loops(view) } else { Vec::new() };
        let looping: Vec<StateId> = loops.iter().map(|&(state, _)| state).collect();
        let hot = HotChoice::new(&view.dfa.graph, &looping);
        let has_long_words = longest.is_none_or(|longest| longest > MAX_SHORT_WORD);
        let guesses = if has_long_words && !hot.is_closed { guesses(view) } else { Vec::new() };
        let dfa = CodeDfa {
            table: view.table,
            classes: arena.alloc(view.classes),
            hot: hot.store(view, arena),
            guesses: arena.slice(&guesses),
            loops: arena.collect(loops.into_iter().take(Loop::MAX).map(exit_test)),
            idempotent: view.text_codes().idempotent,
        };
        Self { dfa: arena.alloc(dfa), hot }
    }

    /// The cost of an input of `len` bytes.
    pub fn cost(&self, len: usize) -> usize {
        let cold_states = self.dfa.table.next.states as usize - 1 - self.hot.states.len();
        let cold_len = if self.hot.is_closed {
            // A run meets each of these at most once.
            len.min(cold_states * 2 / 3)
        } else if self.hot.states.is_empty() {
            len
        } else {
            // The more cold states there are, the likelier the run is to be among them.
            len * cold_states.min(MANY_COLD_STATES) / MANY_COLD_STATES
        };
        let serial = (TABLE_COST * cold_len + SHUFFLE_COST * (len - cold_len)) / 10;
        let long = if self.hot.is_closed {
            PAIRED_SHUFFLE_SET_UP_COST + (TABLE_COST * cold_len + PAIRED_SHUFFLE_COST * len) / 10
        } else if self.dfa.guesses.is_empty() || self.dfa.table.next.states > u8::MAX.into() {
            serial
        } else {
            INTERLEAVED_SET_UP_COST + INTERLEAVED_COST * len / 10
        };
        SET_UP_COST + serial.min(long)
    }
}

/// For each class, a live state that it can lead to, or the dead state if there is none. A number
/// that does not fit in a `u16` is cut short, which only makes it a wrong guess.
fn guesses(view: &CodeView<'_, '_>) -> Vec<u8> {
    u16_bytes((0..=view.idle_class()).map(|class| {
        let mut targets = view.dfa.graph.live_states().map(|state| view.step(state, class));
        targets.find(|next| !next.is_dead()).unwrap_or(StateId::DEAD).0 as u16
    }))
}

/// The states that lead to themselves and the codes on which they do, those with the most first.
fn self_loops(view: &CodeView<'_, '_>) -> Vec<(StateId, ByteSet)> {
    let graph = &view.dfa.graph;
    let idle_codes = view.codes[view.idle_class()];
    let mut loops = Vec::new();
    for state in graph.live_states() {
        let mut stays = None;
        for (next, codes) in graph.row(state).iter().zip(&view.codes) {
            if next.0 == state.0 {
                stays = Some(codes.union(stays.unwrap_or(idle_codes)));
            }
        }
        if let Some(stays) = stays {
            loops.push((state, stays));
        }
    }
    loops.sort_by_key(|(_, stays)| Reverse(stays.count()));
    loops
}

/// The vector test for a state that loops on the codes in `stays`.
fn exit_test((state, stays): (StateId, ByteSet)) -> Loop {
    let high_stays = stays.has_all_past_ascii();
    let exceptions = if high_stays { ByteSet::ALL.minus(stays) } else { stays };
    Loop { state: state.0, exceptions: exceptions.ascii_table(), high_stays }
}
