//! The programs of the engine for short lines, which works on sets of positions as bit streams.
//!
//! The runtime's `bitstream` module explains the two passes.

mod assembler;
mod choice;
mod program;
mod screen;

pub use choice::{beats_searcher, beats_tagger};
pub use program::bit_program;
