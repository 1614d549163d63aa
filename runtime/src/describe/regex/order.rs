//! The order in which a method takes the states of a GNFA.
//!
//! Every order gives a regex for the same language, but their lengths can differ exponentially,
//! and no quick way to find the best is known. These are heuristics.

use crate::describe::sparse_nfa::LiveState;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EliminationOrder {
    /// From the accepting end: loops apart, a state is taken after those that it leads to.
    Backward,
    /// The state of least [`weight`] first.
    Lightest,
    /// Every other state first, then every other one of the rest, and so on. A chain of `n` states
    /// then nests only about `log n` deep.
    Balanced,
}

impl EliminationOrder {
    /// A key that is lower for the states that are taken earlier. It relies on the GNFA's being
    /// numbered in postorder. Only [`Lightest`](Self::Lightest) asks for the state's weight.
    pub fn priority(self, state: LiveState, weight: impl FnOnce() -> u64) -> u64 {
        match self {
            Self::Backward => state.0.into(),
            Self::Lightest => weight(),
            Self::Balanced => state.0.trailing_ones().into(),
        }
    }
}

/// Delgado and Morais's weight of a state: how much the terms grow in all if it is eliminated. The
/// arguments are the lengths of the terms that lead in, of those that lead out, and of its loop.
///
/// Elimination makes an edge of each way in, the loop and each way out. So a term that leads in is
/// written once for each way out, where it stood once before, and likewise the others.
pub fn weight(incoming: &[usize], outgoing: &[usize], loop_len: usize) -> u64 {
    let growth = |lens: &[usize], copies: usize| {
        let total: u64 = lens.iter().map(|&len| len as u64).sum();
        total.saturating_mul(copies.saturating_sub(1) as u64)
    };
    let pairs = incoming.len().saturating_mul(outgoing.len());
    growth(incoming, outgoing.len())
        .saturating_add(growth(outgoing, incoming.len()))
        .saturating_add(growth(&[loop_len], pairs))
}
