//! One DFA for all the patterns of a set, and the scans over it.

use super::tally::Tally;
use crate::search::{Label, LabelledSpan, LetterMap, Span};
use kleene_runtime::table::{StateId, Transitions, Width};

const DEAD: usize = StateId::DEAD.index();

/// A sweep looks for a chance to stop each time that it has read so many bytes.
const LAP_LEN: usize = 64;

/// A DFA whose states say which patterns have matched. As in any search, they do so one letter late.
///
/// | States | Meaning |
/// |---|---|
/// | 0 | dead |
/// | up to `last_final` | a match, after which no other can follow |
/// | up to `last_match` | the other matches |
/// | up to `last_idle` | no match is under way |
#[derive(Clone, Copy, Debug)]
pub struct LabelledTable<'a> {
    pub letters: &'a LetterMap<'a>,
    pub next: Transitions<'a>,
    /// The state in which a scan starts, for each neighbour that it may have behind it.
    pub starts: &'a [u8],
    pub last_final: u32,
    pub last_match: u32,
    pub last_idle: u32,
    /// Numbers of `label_width`. Those at `state - 1` and `state` are the indices between which the
    /// labels of that state lie, further on.
    pub labels: &'a [u8],
    pub label_width: Width,
}

/// The last match that an attempt has passed.
#[derive(Clone, Copy)]
struct LastMatch {
    /// The state that signalled it, or the dead one if there was none.
    state: usize,
    end: usize,
    read_to: usize,
}

impl LabelledTable<'_> {
    /// The match that starts at `start` and ends by `limit`, in a table that is anchored and
    /// leftmost-first, and how far it has read.
    #[inline(always)]
    pub(super) fn attempt(
        &self,
        haystack: &[u8],
        start: usize,
        limit: usize,
    ) -> (Option<LabelledSpan>, usize) {
        let LastMatch { state, end, read_to } = match self.next.narrow() {
            Some(next) => Self { next, ..*self }.last_match_from(haystack, start, limit),
            None => self.last_match_from(haystack, start, limit),
        };
        let label = state.checked_sub(1).map(|index| self.label_at(self.number_at(index)));
        (label.map(|label| LabelledSpan { label, span: Span { start, end } }), read_to)
    }

    #[inline(always)]
    fn last_match_from(&self, haystack: &[u8], mut at: usize, limit: usize) -> LastMatch {
        let mut state = self.start(haystack, at);
        let mut last = LastMatch { state: DEAD, end: at, read_to: at };
        loop {
            let (letter, len) = self.letters.after(haystack, at);
            state = self.next.get_by_column(state, letter);
            // The end of the haystack always leads to one of these states.
            if state <= self.last_final as usize {
                return match state {
                    DEAD => LastMatch { read_to: at, ..last },
                    _ => LastMatch { state, end: at, read_to: at },
                };
            }
            if state <= self.last_match as usize {
                last = LastMatch { state, end: at, read_to: at };
                if at >= limit {
                    return last;
                }
            }
            at += len;
        }
    }

    /// Adds the matches from `at` on to `tally`, in a table that follows all patterns from all starts.
    /// It may stop early at a place where no match is under way, and then gives that.
    pub(super) fn sweep(
        &self,
        haystack: &[u8],
        mut at: usize,
        tally: &mut Tally<'_>,
    ) -> Option<usize> {
        let mut state = self.start(haystack, at);
        let mut last_added = DEAD;
        loop {
            let lap_end = at.saturating_add(LAP_LEN);
            while at < lap_end {
                let (letter, len) = self.letters.after(haystack, at);
                state = self.next.get_by_column(state, letter);
                at += len;
                if state > self.last_match as usize || (state == last_added && state != DEAD) {
                    continue;
                }
                let labels = self.number_at(state.checked_sub(1)?)..self.number_at(state);
                labels.for_each(|index| tally.add_label(self.label_at(index)));
                if state <= self.last_final as usize || tally.last_start(at).is_none() {
                    return None;
                }
                last_added = state;
            }
            if state > self.last_match as usize && state <= self.last_idle as usize {
                return Some(at);
            }
        }
    }

    #[inline(always)]
    fn start(&self, haystack: &[u8], at: usize) -> usize {
        self.next.width.read(self.starts, self.letters.behind(haystack, at).index()) as usize
    }

    #[inline(always)]
    fn number_at(&self, index: usize) -> usize {
        self.label_width.read(self.labels, index) as usize
    }

    #[inline(always)]
    fn label_at(&self, index: usize) -> Label {
        Label(self.label_width.read(self.labels, index))
    }
}
