//! A pattern's groups: their names, and where their ends are found.
//!
//! Most ends lie at a constant distance from an end of the match or of another group. Only the rest
//! need a *tag*, a position that an automaton records.

use core::panic::RefUnwindSafe;

use crate::search::Span;

/// A tag that was never passed.
pub const UNSET: usize = usize::MAX;

/// Finds the tags of a match.
pub trait Tagger: Sync + RefUnwindSafe {
    /// Writes the tags from `first` on to `out`, as many as fit. False if `span` is not a match.
    fn tag(&self, haystack: &[u8], span: Span, first: usize, out: &mut [usize]) -> bool;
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
    /// The span of a group, given the value of each base.
    #[inline(always)]
    pub fn span(&self, group: usize, base: impl Fn(usize) -> usize) -> Option<Span> {
        let slots = self.slots.get(group.checked_mul(16)?..)?.first_chunk::<16>()?;
        let word =
            |at: usize| slots[at..].first_chunk().map_or(0, |word| u32::from_le_bytes(*word));
        // A group's two bases are passed together or not at all.
        let start = Some(base(word(0) as usize)).filter(|&start| start != UNSET)?;
        let shift = |base: usize, at| base.wrapping_add_signed(word(at) as i32 as isize);
        Some(Span { start: shift(start, 4), end: shift(base(word(8) as usize), 12) })
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| !known.is_empty() && *known == name)
    }
}
