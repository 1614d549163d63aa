//! The backtracker's program, and where it is worth using. `kleene-search`'s `backtrack` module says
//! what it is for.

mod assembler;
mod cost;
mod guard;
mod plan;
mod writer;

pub use plan::{BacktrackPlan, backtracker};
