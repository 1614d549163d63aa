//! An automaton's edges as sets of bytes, for the matchers that decode nothing.
//!
//! A pattern for bytes has such edges already. So, nearly, has a pattern for text whose characters
//! past ASCII are all in one class, such as `[^,]*`. In valid UTF-8 the leading byte can then stand
//! for its whole character, provided that the continuation bytes after it leave the state as it is.

use std::ops::RangeInclusive;

use kleene_runtime::table::Table;

use crate::ByteSet;
use crate::dfa::shape::ByteView;
use crate::dfa::{ClassDfa, StateId};

const FIRST_NON_ASCII: u8 = 0x80;

/// A DFA that reads one byte at a time.
pub struct Bytewise<'a> {
    view: ByteView<'a>,
    /// For each state, whether a character past ASCII leads to it, so that it must pass over
    /// continuation bytes. Empty if the DFA reads no such characters.
    follows_character: Vec<bool>,
}

impl<'a> Bytewise<'a> {
    pub const ASCII: ByteSet = ByteSet([u128::MAX, 0]);
    /// The bytes from `0x80` to `0xBF`.
    const CONTINUATIONS: ByteSet = ByteSet([0, u64::MAX as u128]);

    /// `None` if the pattern tells characters past ASCII apart.
    pub fn new(dfa: &'a ClassDfa, table: &Table<'_>) -> Option<Self> {
        let view = ByteView::new(dfa);
        if table.alphabet.non_ascii.is_none() {
            return Some(Self { view, follows_character: Vec::new() });
        }
        let non_ascii = view.classes[usize::from(FIRST_NON_ASCII)];
        for (_, last, class) in dfa.alphabet.runs() {
            if last >= FIRST_NON_ASCII.into() && class != non_ascii {
                return None;
            }
        }
        let mut follows_character = vec![false; dfa.graph.size()];
        for state in dfa.graph.live_states() {
            follows_character[dfa.step(state, non_ascii).index()] = true;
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
        if !self.assumes_utf8() || !self.follows_character[state.index()] {
            // If this state never meets a continuation byte, it does not matter where one would lead.
            // Leaving them with the leading bytes makes for the fewest ranges.
            return edges;
        }
        if edges.iter().all(|&(next, _)| next != state) {
            edges.push((state, ByteSet::default()));
        }
        for (next, bytes) in &mut edges {
            *bytes = if *next == state {
                bytes.union(Self::CONTINUATIONS)
            } else {
                bytes.minus(Self::CONTINUATIONS)
            };
        }
        edges
    }
}

/// A byte's weight is the sum for those of these ranges that it is in. The inputs that patterns check
/// are mostly printable ASCII, and of that mostly digits and small letters. A digit weighs twice as
/// much as a letter, since there are fewer digits.
const WEIGHTS: [(RangeInclusive<u8>, u32); 3] =
    [(b'0'..=b'9', 7), (b'a'..=b'z', 3), (b' '..=b'~', 1)];

/// A score for how likely a byte of input is to be in `ranges`, so that the likeliest edge can be
/// tested first.
pub fn likelihood(ranges: &[(u8, u8)]) -> u32 {
    let mut score = 0;
    for &(first, last) in ranges {
        for (weighted, weight) in &WEIGHTS {
            let start = u32::from(first.max(*weighted.start()));
            let end = u32::from(last.min(*weighted.end())) + 1;
            score += weight * end.saturating_sub(start);
        }
    }
    score
}
