//! *Kernels*: quicker or smaller ways to get the plain matcher's answer.
//!
//! The compiler looks at the shape of each automaton, and emits the data of the kernels that suit
//! it.
//!
//! | Where | For | Idea |
//! |---|---|---|
//! | [`masks`] | speed at any length | all positions at once, with arithmetic on bit masks |
//! | [`walk`] | speed where the masks do not suit, and in a stream | less waiting for each step's load |
//! | [`Tuned`] | | the choice between those two |
//! | [`text`] | | UTF-8, for both |
//! | [`short`] | speed on languages of short words | no loop; each pattern gets its own copy of the code |
//! | [`Rules`] | size, on bare metal | range tests in place of a table |
//! | [`NarrowTable`] | size, and streams on bare metal | the plain walk without a decoder |
//! | [`machine`] | the `match` back end | what its emitted code calls |

pub mod machine;
pub mod masks;
mod narrow;
mod rules;
pub mod short;
pub mod text;
mod tuned;
pub mod walk;

pub use narrow::NarrowTable;
pub use rules::{Rules, is_valid};
pub use tuned::Tuned;
