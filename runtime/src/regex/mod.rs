//! The `regex` crate's interface, for text and for bytes.
//!
//! The two interfaces differ only in the type of the haystack, so `api/` is compiled twice: as a
//! module of `text` and as one of `bytes`. Each of those has a module `haystack` beside it, with the
//! type and the few operations that differ.

#[macro_use]
mod examples;

pub mod bytes;
#[cfg(feature = "alloc")]
mod template;
pub mod text;

use crate::bitstream::BitProgram;
use crate::captures::Groups;
use crate::search::{Engine, Searcher};

/// The data behind a `Regex`.
///
/// The methods of `Regex` are inlined, and each passes on only the fields that it needs. So the
/// linker can drop the rest, such as the tables for groups in a program that never asks for them.
#[derive(Clone, Copy)]
pub struct RegexParts<'a> {
    pub searcher: &'a dyn Searcher,
    pub groups: &'a Groups<'a>,
    /// For short lines, where it finds a match sooner than `searcher` does.
    pub bit_searcher: Option<&'a BitProgram<'a>>,
    /// The same program, where it finds a match and its groups sooner than the automata do.
    pub bit_tagger: Option<&'a BitProgram<'a>>,
    pub engine: Engine,
    /// The most words of memory that a search, or finding its groups, needs.
    pub scratch_words: u32,
    pub source: &'a str,
}
