//! Matching whole inputs: all that `dfa!` needs at run time, beside the table and the vectors.

pub(crate) mod debug;
mod dfa;
pub mod kernel;
mod mismatch;
mod stream;

pub use dfa::{Dfa, Parts};
pub use mismatch::Mismatch;
pub use stream::{Run, Status, Step, Stream};
