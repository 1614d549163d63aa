//! The tags of one match.

use super::{Groups, UNSET};
use crate::bitstream::{BitProgram, Outcome};
use crate::search::{Searcher, Span};
use crate::table::TUNED;
use crate::vector::Isa;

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

    /// Finds the first match from `at` on, and its tags, none of which may be set yet.
    #[inline(always)]
    pub fn search(
        &mut self,
        haystack: &[u8],
        at: usize,
        searcher: &dyn Searcher,
        program: Option<&BitProgram<'_>>,
    ) -> Option<Span> {
        if let Some(program) = program.filter(|_| TUNED && at == 0) {
            match self.search_short_line(haystack, program) {
                Outcome::Match => return Some(self.whole()),
                Outcome::NoMatch => return None,
                Outcome::Unknown => {}
            }
        }
        let whole = match self.groups.is_whole {
            true => (at == 0).then_some(Span { start: 0, end: haystack.len() })?,
            false => searcher.find(haystack, at, None)?,
        };
        self.fill(haystack, whole).then_some(whole)
    }

    /// [`search`](Self::search) with tags that may be left from an earlier match.
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline(never))]
    pub fn search_again(
        &mut self,
        haystack: &[u8],
        at: usize,
        searcher: &dyn Searcher,
        program: Option<&BitProgram<'_>>,
    ) -> Option<Span> {
        // A tagger writes every tag, but a program only those that its match passes.
        if TUNED && program.is_some() {
            self.bases = [UNSET; 2 + INLINE];
        } else {
            self.bases[0] = UNSET;
        }
        self.search(haystack, at, searcher, program)
    }

    #[inline(always)]
    fn search_short_line(&mut self, haystack: &[u8], program: &BitProgram<'_>) -> Outcome {
        #[cfg(feature = "alloc")]
        if !self.rest.is_empty() {
            return self.search_short_line_with_rest(haystack, program);
        }
        program.search(Isa::detect(), haystack, &mut self.bases)
    }

    /// A program writes to one slice, so the tags are gathered in one and then dealt out.
    #[cfg(feature = "alloc")]
    #[cold]
    fn search_short_line_with_rest(
        &mut self,
        haystack: &[u8],
        program: &BitProgram<'_>,
    ) -> Outcome {
        let mut bases = [UNSET; 2 + BitProgram::MAX_TAGS];
        let outcome = program.search(Isa::detect(), haystack, &mut bases);
        for (ours, found) in self.bases.iter_mut().chain(&mut self.rest).zip(bases) {
            *ours = found;
        }
        outcome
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
