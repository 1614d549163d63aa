//! The *kernels* of the [`kleene`](https://docs.rs/kleene) crate: quicker or smaller ways to the answers
//! of the runtime's plain walk. Its interface is not stable.
//!
//! The compiler looks at the shape of each automaton, and emits the data of the kernels that suit it.
//!
//! | Where | For | Idea |
//! |---|---|---|
//! | [`masks`] | speed at any length | all positions at once, with arithmetic on bit masks |
//! | [`walk`] | speed where the masks do not suit, and in a stream | less waiting for each step's load |
//! | `general.rs` | | the choice between those two, by the input's length |
//! | [`text`] | | UTF-8, for both |
//! | [`short`] | speed on languages of short words | no loop; each pattern gets its own copy of the code |
//! | `rules.rs`, `small_walks.rs` | size, on bare metal | range tests in place of a table, or a walk for one form of it |
//! | [`run`], [`window`] | the search too | the end of one run of a set of bytes, and all its runs in 64 bytes |
//! | [`cost`] | | the unit in which they are compared |
//! | [`vector`] | | vector instructions behind one safe trait; all of the library's `unsafe` code is there, but for one cast in `shared_words.rs` |
#![doc(hidden)]
#![no_std]

#[cfg(test)]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod byte_test;
pub mod cost;
mod general;
pub mod masks;
pub mod meter;
mod rules;
pub mod run;
#[cfg(target_has_atomic = "32")]
#[allow(unsafe_code)]
mod shared_words;
pub mod short;
mod small_walks;
pub mod text;
#[allow(unsafe_code)]
pub mod vector;
pub mod walk;
pub mod window;

/// Every name of this crate that generated code uses.
pub mod generated {
    pub use crate::general::GeneralKernel;
    pub use crate::masks::*;
    pub use crate::rules::{Rules, is_valid};
    pub use crate::run::{ByteRanges, Exits, run_end, skip_run};
    #[cfg(target_has_atomic = "32")]
    pub use crate::shared_words::SharedWords;
    pub use crate::short::*;
    pub use crate::small_walks::{accepts_decoded, accepts_narrow};
    pub use crate::text::TextCodes;
    pub use crate::vector::Isa;
    pub use crate::walk::*;
}
