//! One pattern of a split set.

use crate::search::budget::AttemptBudget;
use crate::search::{Course, Head, Label, LabelledSpan, LetterMap, Starts, Sweepers, Swept, Trail};

#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub label: Label,
    pub sweepers: Sweepers<'a>,
    pub letters: &'a LetterMap<'a>,
    /// Absent if the tail is the whole pattern.
    pub head: Option<Head<'a>>,
    /// Bounds on the bytes of the head. `u32::MAX` as the second is no bound.
    pub min_head: u32,
    pub max_head: u32,
    /// Whether a match can start only at the start of the haystack.
    pub is_anchored: bool,
    /// If it has a look-around and may read far, the number of its trail.
    pub trail: Option<u32>,
}

/// The question could not be answered within the limit or the budget.
pub(super) struct Undecided;

/// A member's match in a course, if it has one. It may be one that starts later.
pub(super) type Decision = Result<Option<LabelledSpan>, Undecided>;

impl Member<'_> {
    /// Decides by one sweep.
    pub(super) fn sweep(
        &self,
        haystack: &[u8],
        mut course: Course,
        trails: &mut [Trail],
    ) -> Decision {
        // Such a member runs only until the search has left the start, so it may read all that it
        // needs.
        if self.is_anchored {
            course.limit = haystack.len();
            if course.first > 0 {
                return Ok(None);
            }
        }
        let end =
            self.with_trail(trails, |trail| self.sweepers.sweeps.sweep(haystack, course, trail));
        if course.has_cut(haystack, end.read_to) {
            Err(Undecided)
        } else {
            Ok(self.labelled(end.swept))
        }
    }

    /// Decides by attempts. If the first is enough, there is only one.
    pub(super) fn try_starts(
        &self,
        haystack: &[u8],
        course: Course,
        is_first_enough: bool,
        budget: &mut AttemptBudget,
        trails: &mut [Trail],
    ) -> Decision {
        let starts = Starts { first: course.first, last: course.last, is_first_enough };
        let swept = self.with_trail(trails, |trail| {
            budget.try_starts(self.letters, haystack, starts, true, |start| {
                let attempt = Course { first: start, last: start, ..course };
                let end = self.sweepers.attempt(haystack, attempt, trail);
                (!course.has_cut(haystack, end.read_to)).then_some(end)
            })
        });
        match swept {
            Swept::Idle(next) if next <= course.last => Err(Undecided),
            _ => Ok(self.labelled(swept)),
        }
    }

    /// The members for which `trails` has no room start afresh each time.
    #[inline(always)]
    fn with_trail<T>(&self, trails: &mut [Trail], work: impl FnOnce(&mut Trail) -> T) -> T {
        let trail = match self.trail.and_then(|number| trails.get_mut(number as usize)) {
            Some(trail) => trail,
            None => &mut Trail::default(),
        };
        work(trail)
    }

    #[inline(always)]
    fn labelled(&self, swept: Swept<LabelledSpan>) -> Option<LabelledSpan> {
        Some(LabelledSpan { label: self.label, ..swept.into_match()? })
    }
}
