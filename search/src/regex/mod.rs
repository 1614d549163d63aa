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

use crate::captures::Groups;
use crate::search::{Engine, Searcher};
use crate::set::{SetCollector, SetFinder};
use kleene_runtime::Target;

/// The data behind a `Regex`.
///
/// The methods of `Regex` are inlined, and each passes on only the fields that it needs. So the
/// linker can drop the rest, such as the tables for groups in a program that never asks for them.
#[derive(Clone, Copy)]
pub struct RegexParts<'a> {
    pub searcher: &'a dyn Searcher,
    pub groups: &'a Groups<'a>,
    /// Bounds on the length of a haystack that has a match. `u32::MAX` as the second is no bound.
    pub min_len: u32,
    pub max_len: u32,
    pub engine: Engine,
    /// The most words of memory that a search, or finding its groups, needs.
    pub scratch_words: u32,
    pub source: &'a str,
}

impl RegexParts<'_> {
    /// Whether the length of a haystack allows a match. This test costs less than a call.
    #[inline(always)]
    fn may_fit(&self, haystack: &[u8]) -> bool {
        let len = if haystack.len() < u32::MAX as usize { haystack.len() as u32 } else { u32::MAX };
        !Target::IS_HOSTED || (len >= self.min_len) & (len <= self.max_len)
    }
}

/// The data behind a `RegexSet`. As for a `Regex`, the linker drops the fields that are not used.
#[derive(Clone, Copy)]
pub struct SetParts<'a> {
    pub finder: &'a dyn SetFinder,
    pub collector: &'a dyn SetCollector,
    pub patterns: &'a [&'a str],
}
