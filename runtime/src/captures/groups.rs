//! A pattern's groups: their names, and where their ends are found.
//!
//! Most ends lie at a constant distance from an end of the match or of another group. Only the rest
//! need a *tag*, a position that an automaton records.

use core::panic::RefUnwindSafe;

use crate::search::{Label, Span};

/// A tag that was never passed.
pub const UNSET: usize = usize::MAX;

/// Finds the tags of a match.
pub trait Tagger: Sync + RefUnwindSafe {
    /// Writes the tags from `first` on to `out`, as many as fit, and gives the label of the pattern
    /// that matches `span`, if any does.
    fn tag(&self, haystack: &[u8], span: Span, first: usize, out: &mut [usize]) -> Option<Label>;
}

#[derive(Clone, Copy)]
pub struct Groups<'a> {
    /// The name of each group, the whole match first. It is empty if there is none.
    pub names: &'a [&'a str],
    /// The number of groups that take part in a match, if it is always the same.
    pub static_len: Option<u32>,
    /// For each group's start and end: a base as a `u32`, and a distance from it as an `i32`. The
    /// bases are the start of the match, its end, and then the tags.
    pub slots: &'a [u8],
    pub tags: u32,
    /// Absent if there are no tags.
    pub tagger: Option<&'a dyn Tagger>,
    /// Whether a match is always the whole haystack, so that the tagger can decide by itself.
    pub is_whole: bool,
}

impl Groups<'_> {
    /// The bytes of `slots` that each group takes.
    const GROUP_SIZE: usize = 16;

    /// The span of a group, given the value of each base.
    #[inline(always)]
    pub fn span(&self, group: usize, base: impl Fn(usize) -> usize) -> Option<Span> {
        let slots = self
            .slots
            .get(group.checked_mul(Self::GROUP_SIZE)?..)?
            .first_chunk::<{ Groups::GROUP_SIZE }>()?;
        let word = |index: usize| {
            slots[4 * index..].first_chunk().map_or(0, |word| u32::from_le_bytes(*word))
        };
        // Not `map`: a build for size does not inline it, and then links a bounds check's panic.
        let [start_base, start_distance, end_base, end_distance] =
            [word(0), word(1), word(2), word(3)];
        // A match passes both bases or neither, but the caller may have had room for only one.
        let start = base(start_base as usize);
        let end = base(end_base as usize);
        if start == UNSET || end == UNSET {
            return None;
        }
        Some(Span {
            start: start.wrapping_add_signed(start_distance as i32 as isize),
            end: end.wrapping_add_signed(end_distance as i32 as isize),
        })
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| !known.is_empty() && *known == name)
    }
}
