//! Compiling look-around out of an NFA, so that no later stage has to know of it.
//!
//! One that sees a single symbol is an assertion about a neighbour, like `\b`, and every engine runs
//! those (`neighbours.rs`). In general the NFA is replaced by its product with two things:
//!
//! - a *context*, which has the threads of each look-behind's body, started at every earlier position;
//! - a *condition*, which has the threads of the look-aheads that one path has passed, and which the
//!   rest of the input must meet.
//!
//! A thread of a body has a condition of its own, so look-arounds nest. All these are sets that are
//! nested no deeper than the pattern is, so there are finitely many.

mod conditions;
mod marked;
mod neighbours;
mod product;
mod prospects;
mod tracker;

pub(crate) use marked::MarkedDfa;
pub(crate) use neighbours::with_neighbours;
pub(crate) use product::{Aim, Eliminated, eliminate};
