//! An independent check of an emitted table.
//!
//! The DFA of each operand is compared with its derivative NFA, which shares the parser and the
//! alphabet with the main pipeline but none of its constructions. The result of each operator is
//! compared with its operands. In the last of these steps, the automaton that is read back from the
//! table stands in for the result. A comparison that fails gives a word as its witness.

mod compare;
mod derivative;
mod factors;
mod lockstep;
mod promises;
mod read_back;
mod remainders;
mod search_tree;
mod verify;

pub use derivative::DerivativeNfa;
pub use verify::{fault, resolve_verified, verify};
