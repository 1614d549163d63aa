//! A set whose patterns have small DFAs in common.
//!
//! The searcher of their alternation, with its prefilter, says where the next match is. A labelled DFA
//! then says whose it is.

use super::labelled::LabelledTable;
use super::tally::{SetCollector, SetFinder, SetPending, Tally};
use crate::search::{Course, Goal, LabelledSpan, MAX_SHORT_LINE, Searcher, Span};
use kleene_runtime::Target;
use kleene_runtime::table::unreachable_or;

/// The attempt where the last match has ended may read so many bytes. The searcher is quicker at more.
const MAX_FIRST_ATTEMPT: usize = 256;

#[derive(Clone, Copy)]
pub struct JointFinder<'a> {
    pub searcher: &'a dyn Searcher,
    /// Anchored and leftmost-first.
    pub attempts: LabelledTable<'a>,
}

impl SetFinder for JointFinder<'_> {
    fn find(&self, haystack: &[u8], at: usize, pending: &mut SetPending) -> Option<LabelledSpan> {
        let pending = &mut pending.joint;
        let span = match pending.matches.pop() {
            Some(span) => span,
            None => {
                // Where matches lie side by side, as tokens do, this one attempt is all the work.
                let reach = if Target::IS_HOSTED { MAX_FIRST_ATTEMPT } else { usize::MAX };
                let course = Course {
                    limit: at.saturating_add(reach),
                    ..Course::to_end(haystack, at, Goal::Span)
                };
                let next = match self.attempts.attempt(course.seen(haystack), at, usize::MAX) {
                    (_, read_to) if Target::IS_HOSTED && course.has_cut(haystack, read_to) => at,
                    (Some(found), _) => return Some(found),
                    (None, _) => self.attempts.letters.next_boundary(haystack, at + 1),
                };
                self.searcher.find(haystack, next, Some(pending)).span()?
            }
        };
        self.owner(haystack, span)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        self.searcher.is_match(haystack, at)
    }
}

impl JointFinder<'_> {
    /// Whose match `span` is.
    #[inline(never)]
    fn owner(&self, haystack: &[u8], span: Span) -> Option<LabelledSpan> {
        self.attempts.attempt(haystack, span.start, span.end).0.or_else(|| unreachable_or(None))
    }
}

#[derive(Clone, Copy)]
pub struct JointCollector<'a> {
    pub searcher: &'a dyn Searcher,
    /// It follows all patterns from all starts.
    pub sweeps: LabelledTable<'a>,
}

impl SetCollector for JointCollector<'_> {
    fn collect(&self, haystack: &[u8], mut at: usize, tally: &mut Tally<'_>) {
        loop {
            // On a short line, sweeping it all costs less than first asking the searcher. In a longer
            // one, the sweep is not idle again before the end of that match, so nothing is read a
            // third time.
            if Target::IS_HOSTED && haystack.len().saturating_sub(at) > MAX_SHORT_LINE {
                let Some(next) = self.searcher.find(haystack, at, None).span() else { return };
                at = next.start;
            }
            let Some(idle_at) = self.sweeps.sweep(haystack, at, tally) else { return };
            at = idle_at;
        }
    }
}
