//! The choice of a prefilter: where to split the pattern into a head and a tail, and how to look for
//! the tail.
//!
//! ```text
//! tree → splits → the prefixes of each tail → probes, Teddy or pairs, and classes → the cheapest
//! ```
//!
//! Every prefilter that is considered is correct, so the estimates of cost can only affect speed.

mod choice;
mod classes;
mod cost;
mod design;
mod frequency;
mod head;
mod pairs;
mod prefixes;
mod probes;
mod required;
mod split;
mod surroundings;
mod teddy;
mod trigger;

pub use choice::Prefilters;
pub(crate) use frequency::Frequencies;
pub(crate) use required::required_byte;
pub use surroundings::Surroundings;
pub(crate) use trigger::{Gram, TriggerChooser, TriggerTest, Triggers};
