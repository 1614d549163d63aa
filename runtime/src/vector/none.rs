//! The vectors of a processor that has none.

pub use crate::vector::Portable as Baseline;
