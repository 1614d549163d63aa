//! Not reading to the end of the haystack again for each match.
//!
//! In `,(?![^"]*")`, each comma of a text with no quotation mark is a match only once the end shows
//! it. But a run that comes to the state which an earlier run had at the same position has the same
//! future. Its result is then in the registers that held the earlier result at that position, or is
//! that result itself.
//!
//! So an iterator keeps a few runs that have read far, and takes them again beside each new one. They
//! only move forwards, so that costs a few steps a byte in all.

use core::ops::Range;

use crate::captures::TaggedDfa;
use crate::search::trail::{EarlierRun, EarlierRuns};
use crate::search::{AnyForm, MaybePosition, Neighbour};

/// A run is kept if a later one might read more than so many of its bytes again.
pub const MAX_REREAD: usize = 64;

impl EarlierRun {
    /// Whether a run of this kind from `at` may come to where this one was.
    #[inline(always)]
    pub(super) fn covers(&self, is_attempt: bool, at: usize) -> bool {
        self.is_attempt == is_attempt && self.read_to > at
    }

    /// Keeps a run that has ended, if it has read far past the part of the haystack that was `needed` of
    /// it. It goes first. The others move back as far as the first slot that is empty, or whose run the
    /// search has left behind. If there is none, the oldest is dropped.
    pub(super) fn keep_in(
        self,
        runs: &mut EarlierRuns,
        needed: Range<usize>,
        table: &TaggedDfa<'_, 0>,
    ) {
        if self.read_to.saturating_sub(needed.end) > MAX_REREAD && table.registers <= u64::BITS {
            let mut newer = Some(self);
            for run in runs {
                newer = core::mem::replace(run, newer).filter(|it| it.read_to > needed.start);
                if newer.is_none() {
                    break;
                }
            }
        }
    }

    /// Takes its steps up to `at`, or to its end.
    pub(super) fn advance(&mut self, table: &TaggedDfa<'_, 0>, haystack: &[u8], at: usize) {
        while self.at < at.min(self.read_to) {
            let (letter, len) = table.letters.after_with_characters(haystack, self.at);
            let (holders, ends, position) =
                (&mut self.holders, self.ends, MaybePosition::some(self.at));
            let column = Neighbour::COUNT + letter;
            self.at += len.max(1);
            // A run that has failed has no result for a register to hold.
            if ends[0] == MaybePosition::NONE {
                self.state = table.next.get(self.state as usize, column);
                continue;
            }
            self.state = table.follow::<AnyForm>(self.state as usize, column, |target, source| {
                for (holders, end) in holders.iter_mut().zip(ends) {
                    let holds = source
                        .map_or(end == position, |it| holders.wrapping_shr(it as u32) & 1 != 0);
                    let bit = 1_u64.wrapping_shl(target as u32);
                    *holders = if holds { *holders | bit } else { *holders & !bit };
                }
            }) as u32;
        }
    }

    /// The result of a run that has this one's state and position, with these `registers`. `None` if
    /// the registers that may hold it disagree.
    pub(super) fn result_for(&self, registers: &[MaybePosition]) -> Option<[MaybePosition; 2]> {
        let mut ends = self.ends;
        for (end, holders) in ends.iter_mut().zip(self.holders) {
            if end.get().is_some_and(|end| end < self.at) {
                // Some of the holders may be stale, but the one that counts has been set.
                let is_holder = |index: usize| holders.wrapping_shr(index as u32) & 1 != 0;
                let held = registers.iter().enumerate().filter(|&(index, _)| is_holder(index));
                let mut values = held.filter_map(|(_, value)| value.get());
                let value = values.next()?;
                *end = values.all(|other| other == value).then_some(MaybePosition::some(value))?;
            }
        }
        Some(ends)
    }
}
