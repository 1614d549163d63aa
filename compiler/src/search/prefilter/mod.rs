//! The choice of a prefilter: where to split the pattern into a head and a tail, and how to look for
//! the tail.
//!
//! ```text
//! tree → splits → the prefixes of each tail → probes, a run and Teddy → the cheapest of them all
//! ```
//!
//! Every prefilter that is considered is correct, so the estimates of cost can only affect speed.

mod choice;
mod cost;
mod frequency;
mod prefixes;
mod probes;
mod split;
mod teddy;

pub use choice::{all, best};
pub(crate) use frequency::Frequencies;
