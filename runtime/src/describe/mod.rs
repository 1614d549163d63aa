//! What describes a table to a person: a regex, a diagram and examples.

pub mod dot;
#[cfg(feature = "alloc")]
mod edge_lists;
#[cfg(feature = "alloc")]
pub mod examples;
#[cfg(feature = "alloc")]
pub mod regex;
