//! A pattern's groups: their names, and where their ends are found.
//!
//! Most ends lie at a constant distance from an end of the match or of another group. Only the rest
//! need a *tag*, a position that an automaton records.

use core::panic::RefUnwindSafe;

use super::Span;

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
    /// The span of a group in the match `whole`, given the value of each tag.
    #[inline(always)]
    pub fn span(&self, group: usize, whole: Span, tag: impl Fn(usize) -> usize) -> Option<Span> {
        let slots = self.slots.get(group.checked_mul(16)?..)?.first_chunk::<16>()?;
        let slot = |slot: u64| {
            let base = match slot as u32 {
                0 => whole.start,
                1 => whole.end,
                base => tag(base as usize - 2),
            };
            (base != UNSET).then(|| base.wrapping_add_signed((slot >> 32) as i32 as isize))
        };
        let slots = u128::from_le_bytes(*slots);
        Some(Span { start: slot(slots as u64)?, end: slot((slots >> 64) as u64)? })
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.names.iter().position(|known| !known.is_empty() && *known == name)
    }
}
