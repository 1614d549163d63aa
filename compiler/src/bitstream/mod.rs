//! The programs of the engine for short lines, which works on sets of positions as bit streams.
//!
//! The runtime's `bitstream` module explains the two passes.

mod assembler;
mod program;
mod screen;

pub use program::{BitPlan, bit_program};
