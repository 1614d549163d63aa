//! Nondeterministic automata with ε-moves.

mod automaton;
mod closure;
mod thompson;
mod trie;
pub(crate) mod utf8;

pub use automaton::{
    LookAroundId, NeighbourTable, Nfa, NfaLookAround, NfaState, NfaStateId, Rank, SetId, Tag,
};
pub use closure::{Acceptance, Closure, PathId, Thread};
pub use thompson::{reversed, thompson, thompson_with_tags};
