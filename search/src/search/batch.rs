//! Whether an iterator looks for many matches at once.
//!
//! That pays where they lie close together. The iterator's *credit* rises with each match that comes
//! soon after the last, and with each window that has many.

use super::attempt::Span;
use super::borders::BorderDfa;
use super::dense::dense_matches;
use super::searcher::Pending;
use super::tables::DfaTables;
use kleene_kernels::window::WINDOW_LEN;

/// Matches are close if each ends within so many bytes of the last. A step for each of those bytes then
/// costs about as much as a search of its own for the match.
const CLOSE_STRIDE: usize = 12;
/// With fewer matches than this in a window, a search for each is the quicker.
const PAR: i8 = (WINDOW_LEN / CLOSE_STRIDE) as i8;
/// Windows are tried from this credit on.
const MIN_CREDIT: i8 = 3;
/// The most that good windows can save up against bad ones.
const MAX_CREDIT: i8 = 32;
/// Once that is spent, so many further close matches must be seen.
const PENALTY: i8 = 12;

impl Pending {
    #[inline(always)]
    pub(super) fn wants_batch(&self) -> bool {
        self.batch_credit >= MIN_CREDIT
    }

    /// Takes note of what a search from `at` has found by itself.
    #[inline(always)]
    pub(super) fn note_single(&mut self, at: usize, found: Option<Span>) {
        let is_close = found.is_some_and(|span| span.end - at <= CLOSE_STRIDE);
        let credit = self.batch_credit;
        self.batch_credit = if is_close { credit.saturating_add(1) } else { credit.min(0) };
    }

    /// Finds the matches in the window at `at`, and keeps all but the first. None may be empty.
    #[inline(always)]
    pub(super) fn batch(
        &mut self,
        tables: &DfaTables<'_>,
        borders: Option<&BorderDfa<'_>>,
        haystack: &[u8],
        at: usize,
    ) -> Option<Span> {
        match borders {
            Some(borders) => self.matches = borders.matches(haystack, at),
            None => dense_matches(&tables.forward, tables.letters, haystack, at, &mut self.matches),
        }
        let gain = self.matches.firsts.count_ones() as i8 - PAR;
        let credit = self.batch_credit.saturating_add(gain).min(MAX_CREDIT);
        self.batch_credit = if credit < MIN_CREDIT { -PENALTY } else { credit };
        self.matches.pop()
    }
}
