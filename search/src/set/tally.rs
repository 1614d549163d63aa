//! What is asked of a set, and what it has answered so far.

use core::panic::RefUnwindSafe;

use super::bits::{has_bit, set_bit};
use super::trails::Trails;
use crate::search::budget::AttemptBudget;
use crate::search::{Goal, Label, LabelledSpan, Pending, Span};

/// What one search of a set's iterator has learnt that is of use to the next.
#[derive(Clone, Debug, Default)]
pub struct SetPending {
    /// That of a joint set's searcher.
    pub(super) joint: Pending,
    /// Those of a split set: what its filters have spent, up to where its lazy DFA has taken over
    /// from them, and the trails of its members with look-around.
    pub(super) budget: Option<AttemptBudget>,
    pub(super) swept_until: usize,
    pub(super) trails: Trails,
}

/// Searches for the alternation of a set's patterns, as a [`Searcher`](crate::search::Searcher) does.
pub trait SetFinder: Sync + RefUnwindSafe {
    fn find(&self, haystack: &[u8], at: usize, pending: &mut SetPending) -> Option<LabelledSpan>;

    fn is_match(&self, haystack: &[u8], at: usize) -> bool;
}

/// Tells a tally of the patterns that match from `at` on, until it wants no more.
pub trait SetCollector: Sync + RefUnwindSafe {
    fn collect(&self, haystack: &[u8], at: usize, tally: &mut Tally<'_>);
}

/// A question, with its answer for the matches that have been added.
#[derive(Debug)]
pub enum Tally<'a> {
    /// Whether any pattern matches.
    Any(bool),
    /// The lowest pattern that matches.
    First(Option<Label>),
    /// A bit for each pattern that matches, and the number of the others.
    All { bits: &'a mut [u64], missing: usize },
    /// The match that starts first and, of several such, that of the lowest pattern.
    Leftmost(Option<LabelledSpan>),
}

impl Tally<'_> {
    /// What must be known of a match.
    #[inline(always)]
    pub(super) fn goal(&self) -> Goal {
        if matches!(self, Self::Leftmost(_)) { Goal::Span } else { Goal::Existence }
    }

    /// The last start at which a match could change the answer, if any could. It is `end` if the start
    /// does not matter.
    #[inline(always)]
    pub(super) fn last_start(&self, end: usize) -> Option<usize> {
        match self {
            Self::Any(true) | Self::First(Some(Label::FIRST)) | Self::All { missing: 0, .. } => {
                None
            }
            Self::Leftmost(Some(best)) => Some(best.span.start),
            _ => Some(end),
        }
    }

    /// [`last_start`](Self::last_start) for the matches of one pattern.
    #[inline(always)]
    pub(super) fn last_start_of(&self, label: Label, end: usize) -> Option<usize> {
        match self {
            Self::First(Some(first)) if label >= *first => None,
            Self::All { bits, .. } if has_bit(bits, label.index()) => None,
            Self::Leftmost(Some(best)) if label >= best.label => best.span.start.checked_sub(1),
            _ => self.last_start(end),
        }
    }

    /// Takes note of a match. Its span is read only if that is the [`goal`](Self::goal).
    #[inline(always)]
    pub(super) fn add(&mut self, found: LabelledSpan) {
        let start = found.span.start;
        if self.last_start_of(found.label, start).is_none_or(|last| start > last) {
            return;
        }
        match self {
            Self::Any(has_match) => *has_match = true,
            Self::First(first) => *first = Some(found.label),
            Self::All { bits, missing } => {
                set_bit(bits, found.label.index());
                *missing -= 1;
            }
            Self::Leftmost(best) => *best = Some(found),
        }
    }

    /// [`add`](Self::add) for a match whose span is not known.
    #[inline(always)]
    pub(super) fn add_label(&mut self, label: Label) {
        debug_assert_eq!(self.goal(), Goal::Existence);
        self.add(LabelledSpan { label, span: Span { start: 0, end: 0 } });
    }
}
