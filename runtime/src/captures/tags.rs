//! The tags of one match.

use super::{Groups, UNSET};
use crate::search::{Searcher, Span};

/// Enough for 16 groups, however they lie.
const INLINE: usize = 32;

#[derive(Clone)]
pub struct Tags {
    pub groups: &'static Groups<'static>,
    /// The match's start and end, and then the first tags.
    bases: [usize; 2 + INLINE],
    /// Any further tags.
    #[cfg(feature = "alloc")]
    rest: alloc::boxed::Box<[usize]>,
}

impl Tags {
    /// The tags of no match.
    #[inline(always)]
    pub fn new(groups: &'static Groups<'static>) -> Self {
        Self {
            groups,
            bases: [UNSET; 2 + INLINE],
            #[cfg(feature = "alloc")]
            rest: match (groups.tags as usize).saturating_sub(INLINE) {
                0 => alloc::boxed::Box::default(),
                len => alloc::vec![UNSET; len].into(),
            },
        }
    }

    #[inline(always)]
    pub fn whole(&self) -> Span {
        Span { start: self.bases[0], end: self.bases[1] }
    }

    /// Finds the first match from `at` on, and its tags.
    #[inline(always)]
    pub fn search(&mut self, searcher: &dyn Searcher, haystack: &[u8], at: usize) -> Option<Span> {
        self.bases[0] = UNSET;
        let whole = match self.groups.is_whole {
            true => (at == 0).then_some(Span { start: 0, end: haystack.len() })?,
            false => searcher.find(haystack, at, None)?,
        };
        self.fill(haystack, whole).then_some(whole)
    }

    /// Finds the tags of `whole`. False if it is not a match.
    #[inline(always)]
    pub fn fill(&mut self, haystack: &[u8], whole: Span) -> bool {
        let [start, end, tags @ ..] = &mut self.bases;
        if let Some(tagger) = self.groups.tagger {
            if tagger.tag(haystack, whole, 0, tags).is_none() {
                return false;
            }
            #[cfg(feature = "alloc")]
            if !self.rest.is_empty() {
                tagger.tag(haystack, whole, INLINE, &mut self.rest);
            }
        }
        (*start, *end) = (whole.start, whole.end);
        true
    }

    /// The span of a group. Without a heap, a tag past the inline ones is found again from
    /// `haystack`, if that is at hand.
    #[inline(always)]
    pub fn span(&self, group: usize, haystack: Option<&[u8]>) -> Option<Span> {
        let base = |base: usize| {
            self.bases.get(base).copied().unwrap_or_else(|| self.far_tag(base - 2, haystack))
        };
        // After a failed search the tags are stale, and only the match's start says so.
        self.groups.span(group, base).filter(|_| self.whole().start != UNSET)
    }

    /// A tag that is past the inline ones.
    #[cold]
    fn far_tag(&self, tag: usize, haystack: Option<&[u8]>) -> usize {
        #[cfg(feature = "alloc")]
        if let Some(&value) = self.rest.get(tag - INLINE) {
            return value;
        }
        let mut value = [UNSET];
        if let (Some(tagger), Some(haystack)) = (self.groups.tagger, haystack) {
            tagger.tag(haystack, self.whole(), tag, &mut value);
        }
        value[0]
    }
}
