//! Quicker or smaller ways to get the plain walk's answer.
//!
//! - [`short`] kernels decide a short input without a loop. Each is compiled for one pattern.
//! - [`long`] kernels move from a state over any input. All patterns share their code, and
//!   [`Tuned`] chooses among them.
//! - [`Rules`] is the smallest form, for bare metal.
//! - [`machine`] serves the `match` back end.

pub mod long;
pub mod machine;
mod rules;
pub mod short;
mod tuned;

pub use rules::{Rules, is_valid};
pub use tuned::Tuned;

/// Keeps the rows of a table from straddling cache lines.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Aligned<T: ?Sized>(pub T);
