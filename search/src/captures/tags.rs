//! Where the tags of one match are kept.

use super::groups::Groups;
use crate::search::{Checkpoint, Label, MaybePosition, Searcher, Span};
use kleene_runtime::Target;

/// Enough bases for most patterns. To clear and copy all that fit would slow a search on a line by an eighth.
const FEW_BASES: usize = Groups::FIRST_TAG + 10;

/// The bases that a `Captures` holds in line: enough for 16 groups, however they lie.
pub const CAPTURES_BASES: usize = Groups::FIRST_TAG + 32;

/// The bases that a `CaptureLocations` holds in line. It has no haystack in which to find further tags
/// again, so without a heap it needs room for all that a pattern may have, which is enough for 64 groups.
pub const LOCATIONS_BASES: usize =
    if cfg!(feature = "alloc") { CAPTURES_BASES } else { Groups::FIRST_TAG + 128 };

/// `BASES` is the most bases that it holds in line.
#[derive(Clone)]
pub struct Tags<const BASES: usize = CAPTURES_BASES> {
    pub groups: &'static Groups<'static>,
    /// Absent if there is no match. The bases then mean nothing.
    label: Option<Label>,
    bases: Bases<BASES>,
}

/// The value of each base: the match's start, its end, and then its tags.
#[derive(Clone)]
enum Bases<const BASES: usize> {
    Few([MaybePosition; FEW_BASES]),
    /// Without a heap, these may be only the first.
    Many([MaybePosition; BASES]),
    #[cfg(feature = "alloc")]
    OnHeap(alloc::boxed::Box<[MaybePosition]>),
}

impl<const BASES: usize> Tags<BASES> {
    /// The tags of no match.
    #[inline(always)]
    pub fn new(groups: &'static Groups<'static>) -> Self {
        #[cfg(feature = "alloc")]
        if groups.bases() > BASES {
            let bases = Bases::OnHeap(alloc::vec![MaybePosition::NONE; groups.bases()].into());
            return Self { groups, label: None, bases };
        }
        Self { groups, label: None, bases: Bases::Many([MaybePosition::NONE; BASES]) }
    }

    /// Has `find` write the bases and, if it finds a match, gives what `keep` makes of them. Each way
    /// calls `keep` itself, so that the few bases are all that it copies.
    #[inline(always)]
    pub fn found_by<T>(
        groups: &'static Groups<'static>,
        find: impl FnOnce(&mut [MaybePosition]) -> Option<Label>,
        keep: impl FnOnce(Self) -> T,
    ) -> Option<T> {
        if !Target::IS_HOSTED || groups.bases() > FEW_BASES {
            return Self::many_found_by(groups, find, keep);
        }
        let mut bases = [MaybePosition::NONE; FEW_BASES];
        let label = Some(find(&mut bases)?);
        Some(keep(Self { groups, label, bases: Bases::Few(bases) }))
    }

    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline(never))]
    fn many_found_by<T>(
        groups: &'static Groups<'static>,
        find: impl FnOnce(&mut [MaybePosition]) -> Option<Label>,
        keep: impl FnOnce(Self) -> T,
    ) -> Option<T> {
        let mut tags = Self::new(groups);
        tags.label = Some(find(tags.bases.as_mut_slice())?);
        Some(keep(tags))
    }

    /// Finds the first match from `at` on, with tags that may be left from an earlier match.
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline(never))]
    pub fn search_again(
        &mut self,
        haystack: &[u8],
        at: usize,
        searcher: &dyn Searcher,
    ) -> Option<Span> {
        self.label = None;
        let at = self.groups.first_place(searcher, haystack, at)?;
        self.label = self.groups.search(searcher, haystack, at, self.bases.as_mut_slice());
        self.whole()
    }

    /// The match, if there is one.
    #[inline(always)]
    pub fn whole(&self) -> Option<Span> {
        self.label?;
        let [start, end] = self.bases.as_slice().first_chunk()?;
        Some(Span { start: start.get()?, end: end.get()? })
    }

    /// The span of a group. Without a heap, a tag past the inline ones is found again from
    /// `haystack`, if that is at hand.
    #[inline(always)]
    pub fn span(&self, group: usize, haystack: Option<&[u8]>) -> Option<Span> {
        let bases = self.bases.as_slice();
        let base = |base: usize| match bases.get(base) {
            Some(&position) => position,
            None if cfg!(feature = "alloc") => MaybePosition::NONE,
            None => self.far_tag(base - Groups::FIRST_TAG, haystack),
        };
        self.groups.span(group, self.label?, base)
    }

    /// A tag that is past the inline ones.
    #[cold]
    #[inline(never)]
    fn far_tag(&self, tag: usize, haystack: Option<&[u8]>) -> MaybePosition {
        let mut value = [MaybePosition::NONE];
        if let (Some(tagger), Some(haystack), Some(whole)) =
            (self.groups.tagger, haystack, self.whole())
        {
            tagger.tag(haystack, Checkpoint::default(), whole, tag, &mut value);
        }
        value[0]
    }
}

impl<const BASES: usize> Bases<BASES> {
    #[inline(always)]
    fn as_slice(&self) -> &[MaybePosition] {
        match self {
            Self::Few(bases) => bases,
            Self::Many(bases) => bases,
            #[cfg(feature = "alloc")]
            Self::OnHeap(bases) => bases,
        }
    }

    #[inline(always)]
    fn as_mut_slice(&mut self) -> &mut [MaybePosition] {
        match self {
            Self::Few(bases) => bases,
            Self::Many(bases) => bases,
            #[cfg(feature = "alloc")]
            Self::OnHeap(bases) => bases,
        }
    }
}
