//! The tables of the quicker walks, which `kleene_kernels::walk` explains.

use std::cmp::Reverse;

use super::cost::{INTERLEAVED, PAIRED_SHUFFLE, SHUFFLE, TABLE_WALK};
use kleene_kernels::cost::Picoseconds;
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

/// With this many states that are not hot, the shuffle kernel is taken to be of no use.
const MANY_COLD_STATES: usize = 24;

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
    pub fn cost(&self, len: usize) -> Picoseconds {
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
        let cold = TABLE_WALK.byte * cold_len as u64;
        let serial = SHUFFLE.of(len - cold_len) + cold;
        if self.hot.is_closed {
            serial.min(PAIRED_SHUFFLE.of(len) + cold)
        } else if self.dfa.guesses.is_empty() || self.dfa.table.next.states > u8::MAX.into() {
            serial
        } else {
            serial.min(INTERLEAVED.of(len))
        }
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
