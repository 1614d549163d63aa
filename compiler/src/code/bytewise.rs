//! An automaton's edges as sets of bytes, for the matchers that decode nothing.
//!
//! That also serves a text pattern such as `[^,]*`, whose characters past ASCII are all in one
//! class. On valid UTF-8, a leading byte can stand for its character if continuation bytes move
//! no state.

use kleene_runtime::table::Table;

use crate::ByteSet;
use crate::dfa::shape::ByteView;
use crate::dfa::{ClassDfa, StateId};

pub struct Bytewise<'a> {
    view: ByteView<'a>,
    /// For each state, whether a character past ASCII leads to it. Empty if none is ever read.
    follows_character: Vec<bool>,
}

impl<'a> Bytewise<'a> {
    pub const ASCII: ByteSet = ByteSet([u128::MAX, 0]);
    const CONTINUATIONS: ByteSet = ByteSet([0, u64::MAX as u128]);

    /// `None` if the pattern tells characters past ASCII apart.
    pub fn new(dfa: &'a ClassDfa, table: &Table<'_>) -> Option<Self> {
        let (view, mut follows_character) = (ByteView::new(dfa), Vec::new());
        if table.alphabet.non_ascii.is_some() {
            let class = view.classes[0x80];
            if dfa.alphabet.runs().any(|run| run.1 >= 0x80 && run.2 != class) {
                return None;
            }
            follows_character = vec![false; dfa.graph.size()];
            for state in dfa.graph.live_states() {
                follows_character[dfa.step(state, class).index()] = true;
            }
        }
        Some(Self { view, follows_character })
    }

    /// Whether the edges are right only for valid UTF-8.
    pub fn assumes_utf8(&self) -> bool {
        !self.follows_character.is_empty()
    }

    /// The live states that `state` leads to, and the bytes that lead to each.
    pub fn edges(&self, state: StateId) -> Vec<(StateId, ByteSet)> {
        let mut edges = self.view.edges(state);
        // Other states meet no continuation byte, and their ranges are fewest as they are.
        if self.follows_character.get(state.index()) == Some(&true) {
            if edges.iter().all(|edge| edge.0 != state) {
                edges.push((state, ByteSet::default()));
            }
            for (next, set) in &mut edges {
                let update = if *next == state { ByteSet::union } else { ByteSet::minus };
                *set = update(*set, Self::CONTINUATIONS);
            }
        }
        edges
    }
}

/// How often a byte of these ranges is likely to be met, so that they can be tested early.
pub fn likelihood(ranges: &[(u8, u8)]) -> u32 {
    let weights = [(b'0', b'9', 7), (b'a', b'z', 3), (b' ', b'~', 1)];
    let mut sum = 0;
    for &(first, last) in ranges {
        for (from, to, weight) in weights {
            sum += weight * (u32::from(last.min(to)) + 1).saturating_sub(first.max(from).into());
        }
    }
    sum
}
