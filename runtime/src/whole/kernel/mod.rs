//! *Kernels*: quicker or smaller ways to get the plain matcher's answer.
//!
//! The compiler looks at the shape of each automaton, and emits the data of the kernels that suit
//! it.
//!
//! | Where | For | Idea |
//! |---|---|---|
//! | [`short`] | speed on short inputs | no loop; each pattern gets its own copy of the code |
//! | [`long`] | speed on any input | less waiting for each step's load; all patterns share the code |
//! | [`Tuned`] | | the entry to the `long` kernels |
//! | [`Rules`] | size, on bare metal | range tests in place of a table |
//! | `narrow.rs` | size | the plain walk without a decoder |
//! | [`machine`] | the `match` back end | what its emitted code calls |

pub mod long;
pub mod machine;
mod narrow;
mod rules;
pub mod short;
mod tuned;

pub use rules::{Rules, is_valid};
pub use tuned::Tuned;
