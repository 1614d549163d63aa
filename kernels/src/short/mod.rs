//! Kernels for short inputs.
//!
//! A loop over a few bytes spends most of its time on its last branch, which the processor
//! mispredicts whenever lengths vary. These kernels have no loop that depends on the input.
//!
//! Generated code calls them with constant data, so the optimiser unrolls the loops that they seem
//! to have, and folds their tables into the instructions. They are not inlined in debug builds,
//! where that would only slow rustc down.

mod ascii;
mod fixed;
mod padded;
mod small_table;
mod words;

pub use ascii::is_ascii;
pub use fixed::{Fixed, Segment};
pub use padded::Padded;
pub use small_table::SmallTable;
pub use words::WordTable;
