//! Transitions laid out for walks that are unrolled, in which a step must have no branch.

use kleene_runtime::table::{u16_at, unreachable_or};

/// The transitions of a DFA over bytes with at most 256 states.
#[derive(Clone, Copy, Debug)]
pub struct SmallTable<'a> {
    /// For each byte, as a `u16`, where the column of its class starts in `next`.
    pub columns: &'a [u8],
    /// The columns, each with the next state for every state. They are padded to a length of
    /// 2ⁿ + 255, so that any start masked to n bits, plus any `u8`, is visibly in bounds.
    pub next: &'a [u8],
}

impl SmallTable<'_> {
    /// The state after `byte`.
    #[inline(always)]
    pub(super) fn step(&self, state: u8, byte: u8) -> u8 {
        self.follow(state, self.column(byte))
    }

    /// Where the column for `byte` starts.
    #[inline(always)]
    pub(super) fn column(&self, byte: u8) -> usize {
        u16_at(self.columns, byte.into()).into()
    }

    /// The entry of `state` in the column that starts at `column`.
    #[inline(always)]
    pub(super) fn follow(&self, state: u8, column: usize) -> u8 {
        let mask = self.next.len().wrapping_sub(256);
        match self.next.get(column & mask..).and_then(<[u8]>::first_chunk::<256>) {
            Some(column) => column[usize::from(state)],
            None => unreachable_or(0),
        }
    }
}
