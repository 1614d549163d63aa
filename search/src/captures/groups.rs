//! A pattern's groups: their names, and where their ends are found.
//!
//! Most ends lie at a constant distance from an end of the match or of another group. Only the rest
//! need a *tag*, a position that an automaton records.
//!
//! A lexer's pattern is a long alternation with a group in each branch. Its branches are treated as
//! patterns of their own: a match has the *label* of its branch, and all branches use the same few
//! tags. So the groups that take no part cost nothing.

use super::program::StepProgram;
use super::tagger::Tagger;
use crate::search::{Label, MaybePosition, Span};

/// Where a group lies, in five little-endian numbers of 32 bits. The first is the label of its branch, or
/// [`Groups::ANY_LABEL`]. Then its start and its end each have a *base*, and a signed distance from that.
/// The bases are the start of the match, its end, and the tags.
pub type StoredSlots = [u8; 20];

#[derive(Clone, Copy)]
pub struct Groups<'a> {
    /// The name of each group, the whole match first, each followed by a comma. A name is empty if
    /// there is none. One string costs a program less than a list of them.
    pub names: &'a str,
    /// The number of groups that take part in a match, if it is always the same.
    pub static_len: Option<u32>,
    pub slots: &'a [StoredSlots],
    pub tags: u32,
    /// Absent if there are no tags and no labels.
    pub tagger: Option<&'a dyn Tagger>,
    /// It is tried first, where a match starts or is likely to. The tagger may be the same program.
    pub steps: Option<&'a StepProgram<'a>>,
    /// Whether a match is always the whole haystack, so that the tagger can decide by itself.
    pub is_whole: bool,
    /// Whether a match can start only at the start of the haystack.
    pub is_anchored: bool,
}

impl<'a> Groups<'a> {
    pub const ANY_LABEL: u32 = u32::MAX;
    /// The number of the first tag among the bases.
    pub const FIRST_TAG: usize = 2;

    /// The number of groups, the whole match included.
    #[inline(always)]
    pub const fn count(&self) -> usize {
        self.slots.len()
    }

    /// The number of bases.
    #[inline(always)]
    pub(crate) const fn bases(&self) -> usize {
        Self::FIRST_TAG + self.tags as usize
    }

    /// The span of a group in a match with this label, given the value of each base.
    #[inline(always)]
    pub fn span(
        &self,
        group: usize,
        label: Label,
        base: impl Fn(usize) -> MaybePosition,
    ) -> Option<Span> {
        let slots = self.slots.get(group)?;
        let word = |index: usize| {
            slots[4 * index..].first_chunk().map_or(0, |word| u32::from_le_bytes(*word))
        };
        if word(0) != label.0 && word(0) != Self::ANY_LABEL {
            return None;
        }
        // Not `map`: a build for size does not inline it, and then links a bounds check's panic.
        let [start_base, start_distance, end_base, end_distance] =
            [word(1), word(2), word(3), word(4)];
        let start = base(start_base as usize).get()?;
        let end = base(end_base as usize).get()?;
        Some(Span {
            start: start.wrapping_add_signed(start_distance as i32 as isize),
            end: end.wrapping_add_signed(end_distance as i32 as isize),
        })
    }

    pub fn names(&self) -> GroupNames<'a> {
        GroupNames { rest: self.names, len: self.count() }
    }

    pub fn index_of(&self, name: &str) -> Option<usize> {
        self.names().position(|known| !known.is_empty() && known == name)
    }
}

/// The name of each group, which is empty if it has none.
#[derive(Clone)]
pub struct GroupNames<'a> {
    rest: &'a str,
    len: usize,
}

impl<'a> Iterator for GroupNames<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        // The standard library's `split` links a panic.
        let len = self.rest.bytes().position(|byte| byte == b',')?;
        let name = self.rest.get(..len)?;
        self.rest = self.rest.get(len + 1..)?;
        self.len = self.len.saturating_sub(1);
        Some(name)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}
