//! Kernels for short inputs.
//!
//! A loop over a few bytes spends most of its time on its last branch, which the processor
//! mispredicts whenever lengths vary. These kernels have no loop that depends on the input.
//!
//! Generated code calls them with constant data, so the optimiser unrolls the loops that they seem
//! to have, and folds their tables into the instructions. They are not inlined in debug builds,
//! where that would only slow rustc down.

mod ascii;
mod char_masks;
mod fixed;
mod markers;
mod masks;
mod padded;
mod small_table;
mod words;

pub use ascii::{is_ascii, is_plainly_not_ascii};
pub use char_masks::{CHAR_MASK_GROUPS, accepts_by_char_masks};
pub use fixed::{Fixed, Segment};
pub use markers::{Markers, MaskOp};
pub use masks::accepts_by_masks;
pub use padded::Padded;
pub use small_table::SmallTable;
pub use words::WordTable;
