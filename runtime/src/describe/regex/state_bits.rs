//! A set of states as a bit set.

use alloc::vec;
use alloc::vec::Vec;

use crate::describe::sparse_nfa::LiveState;

const WORD_BITS: usize = u64::BITS as usize;

/// A set of the states of one automaton. Only sets of the same automaton may be compared.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StateBits(Vec<u64>);

impl StateBits {
    /// The empty set, for an automaton with `state_count` states.
    pub fn new(state_count: usize) -> Self {
        Self(vec![0; state_count.div_ceil(WORD_BITS)])
    }

    pub fn insert(&mut self, state: LiveState) {
        let index = state.index();
        self.0[index / WORD_BITS] |= 1 << (index % WORD_BITS);
    }

    pub fn insert_all(&mut self, other: &Self) {
        for (word, other_word) in self.0.iter_mut().zip(&other.0) {
            *word |= other_word;
        }
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        // This is called for every pair of states. In the unoptimised macro, `zip` and `all` here
        // add about a sixth to the whole cost of rebuilding a typical regex.
        let words = self.0.as_slice();
        let other_words = other.0.as_slice();
        let mut index = 0;
        while index < words.len() && words[index] & !other_words[index] == 0 {
            index += 1;
        }
        index == words.len()
    }

    /// The members, in ascending order.
    pub fn states(&self) -> Vec<LiveState> {
        let mut states = Vec::new();
        for (index, &word) in self.0.iter().enumerate() {
            let mut bits = word;
            while bits != 0 {
                states.push(LiveState::new(index * WORD_BITS + bits.trailing_zeros() as usize));
                bits &= bits - 1;
            }
        }
        states
    }
}
