//! What describes a table to a person: a regex, a diagram and example words.
//!
//! All three are worked out from the table and never from the pattern's source, so they show what
//! was really compiled. Matching needs nothing in this folder, and a program links only the parts
//! that it calls.
//!
//! The functions behind `to_regex` and `examples` are marked `#[inline]`, though not for speed. It
//! means that they are compiled only in a crate that calls them. Otherwise they would be half of the
//! optimiser's work on this crate, in every user's first release build.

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
pub mod regex;
#[cfg(any(
    feature = "alloc",
    all(feature = "host", any(panic = "unwind", not(feature = "target")))
))]
mod sparse_nfa;
