//! The order in which a method takes the states of a GNFA.
//!
//! Every order gives a regex for the same language, but their lengths can differ exponentially,
//! and no quick way to find the best is known. These are heuristics.

use alloc::vec::Vec;

use super::gnfa::Gnfa;
use super::term::TermPool;
use crate::describe::sparse_nfa::LiveState;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EliminationOrder {
    /// From the accepting end: loops apart, a state is taken after those that it leads to.
    Backward,
    /// The state of least [weight](Gnfa::weight) first, as weighed before any is taken.
    Lightest,
    /// Every other state first, then every other one of the rest, and so on. A chain of `n` states
    /// then nests only about `log n` deep.
    Balanced,
}

impl EliminationOrder {
    /// The states in this order. It relies on the GNFA's being numbered in postorder.
    pub fn states(self, gnfa: &Gnfa, terms: &TermPool<'_>) -> Vec<LiveState> {
        let mut states: Vec<LiveState> = (0..gnfa.state_count()).map(LiveState::new).collect();
        states.sort_by_cached_key(|&state| match self {
            Self::Backward => state.0.into(),
            Self::Lightest => gnfa.weight(state, terms),
            Self::Balanced => state.0.trailing_ones().into(),
        });
        states
    }
}
