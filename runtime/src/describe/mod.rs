//! What describes a table to a person: a regex, a diagram and example words.
//!
//! All three are worked out from the table and never from the pattern's source, so they show what
//! was really compiled. Matching needs nothing in this folder, and a program links only the parts
//! that it calls.

pub mod dot;
#[cfg(feature = "alloc")]
pub mod examples;
#[cfg(feature = "alloc")]
pub mod regex;
#[cfg(feature = "alloc")]
mod sparse_nfa;
