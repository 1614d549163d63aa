//! Matching whole inputs: all that `dfa!` needs at run time, beside the table and the vectors.
//!
//! Start with `plain.rs`, the walk that defines every answer. [`kernel`] has quicker or smaller
//! ways to the same answers, and the other files are the public types.

pub(crate) mod debug;
mod dfa;
pub mod kernel;
mod mismatch;
mod plain;
mod prefix;
mod run;
mod run_time;
mod stream;

pub use dfa::{Dfa, Parts};
pub use mismatch::Mismatch;
pub(crate) use mismatch::MismatchCause;
pub use plain::Cursor;
pub use run::{Run, Step};
pub use run_time::RunTimePattern;
pub use stream::{Status, Stream};
