//! What describes a table to a person: a regex, a diagram and example words. `schema` has
//! the form in which the macro hands over a JSON Schema.
//!
//! All three are worked out from the table and never from the pattern's source, so they show what
//! was really compiled. Matching needs nothing in this folder, and a program links only the parts
//! that it calls.

pub mod dot;
#[cfg(any(
    feature = "alloc",
    all(feature = "host", any(panic = "unwind", not(feature = "target")))
))]
pub mod examples;
#[cfg(any(
    feature = "alloc",
    all(feature = "host", any(panic = "unwind", not(feature = "target")))
))]
mod memo;
#[cfg(any(
    feature = "alloc",
    all(feature = "host", any(panic = "unwind", not(feature = "target")))
))]
pub mod regex;
pub mod schema;
#[cfg(any(
    feature = "alloc",
    all(feature = "host", any(panic = "unwind", not(feature = "target")))
))]
mod sparse_nfa;
