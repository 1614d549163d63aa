//! Searching with look-around that sees more than one symbol.
//!
//! The compiler has made the look-around part of the automaton, which leaves two things to do here. A
//! run must start in the state for the text behind it, which [`Contexts`] finds. And a run may have to
//! read past a match before it knows that it is one, so the ends of a match are tags.

mod contexts;
mod dfa_runner;
mod earlier_runs;
mod runner;
mod search;

pub use contexts::Contexts;
pub use dfa_runner::DfaRunner;
pub use earlier_runs::MAX_REREAD;
pub use runner::{NfaRunner, Runner};
pub use search::LookAroundSweeper;
