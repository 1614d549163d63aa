//! An automaton over codes, and the choice of the kernel that walks it.

use super::expand::{self, MIN_EXPANDED_LEN, PaddedCells};
use super::interleave::{self, Guesses};
use super::layout::{Aligned, COLUMN_LEN, CodeTable, Packed};
use super::shift::Shift;
use super::shuffle::{ShortShuffle, Shuffle};
use super::skip::{self, Loop, Skip};
use super::stepper::{ByClass, ByCode, RowsByClass, Stepper, with_stepper};
use crate::table::{StateId, Table, Width, unreachable_or};
use crate::vector::Isa;

/// Skipping takes few steps, so it needs this many codes to repay expanded rows.
const MIN_EXPANDED_SKIP_LEN: usize = 8 * MIN_EXPANDED_LEN;

/// A pattern's automaton as the kernels read it. It has the states of the plain table.
#[derive(Clone, Copy, Debug)]
pub struct CodeDfa<'a> {
    pub table: &'a Table<'a>,
    /// The class of each code.
    pub classes: &'a [u8; 256],
    pub transitions: CodeTable<'a>,
    /// For the interleaved kernel: for each class, as a `u16`, a live state that it can lead to. It
    /// is empty if that kernel is not to be used.
    pub guesses: &'a [u8],
    /// The states that are worth skipping through.
    pub loops: &'a [Loop],
}

impl CodeDfa<'_> {
    /// The state after `codes`: it skips for as long as that pays, and walks the rest.
    pub(crate) fn advance(&self, isa: Isa, state: StateId, codes: &[u8]) -> StateId {
        let (state, rest) = self.skip(isa, state, codes);
        if state.is_dead() { state } else { self.walk_long(isa, state, rest) }
    }

    /// The state that skipping reaches, and the codes that it leaves.
    fn skip<'i>(&self, isa: Isa, state: StateId, codes: &'i [u8]) -> (StateId, &'i [u8]) {
        if self.loops.is_empty() || codes.len() < skip::BLOCK_LEN {
            return (state, codes);
        }
        match self.transitions {
            CodeTable::Packed(rows) if codes.len() >= MIN_EXPANDED_SKIP_LEN => {
                self.skip_expanded(rows, isa, state, codes)
            }
            _ => with_stepper!(self, |stepper| {
                isa.run(Skip { stepper, loops: self.loops, state, codes })
            }),
        }
    }

    /// The state after many codes, by the quickest kernel that reads them all.
    pub(super) fn walk_long(&self, isa: Isa, state: StateId, codes: &[u8]) -> StateId {
        if codes.len() < MIN_EXPANDED_LEN {
            return self.walk_short(isa, state, codes);
        }
        match self.transitions {
            CodeTable::Packed(_) | CodeTable::Columns(_) if isa.has_lookup() => {
                self.shuffle(isa, state, codes)
            }
            CodeTable::Packed(rows) => self.shift(rows, isa, state, codes),
            _ if self.guesses.is_empty() => self.walk_short(isa, state, codes),
            _ => self.interleave(state, codes),
        }
    }

    // These four are not inlined, so that only one of their tables is on the stack at a time.

    #[inline(never)]
    fn skip_expanded<'i>(
        &self,
        rows: &[u64],
        isa: Isa,
        state: StateId,
        codes: &'i [u8],
    ) -> (StateId, &'i [u8]) {
        let rows = expand::rows(RowsByClass { classes: self.classes, rows });
        isa.run(Skip { stepper: Packed(&rows), loops: self.loops, state, codes })
    }

    #[inline(never)]
    fn shuffle(&self, isa: Isa, state: StateId, codes: &[u8]) -> StateId {
        let mut columns = Aligned([[0; COLUMN_LEN]; 256]);
        expand::vectors(self.table, self.classes, &mut columns);
        let reached = isa.run_on(codes, Shuffle { columns: &columns, state });
        reached.unwrap_or_else(|| unreachable_or(StateId::DEAD))
    }

    #[inline(never)]
    fn shift(&self, rows: &[u64], isa: Isa, state: StateId, codes: &[u8]) -> StateId {
        let rows = expand::rows(RowsByClass { classes: self.classes, rows });
        isa.run(Shift { packed: Packed(&rows), state, items: codes, code: Some })
    }

    #[inline(never)]
    fn interleave(&self, state: StateId, codes: &[u8]) -> StateId {
        let Self { table, classes, .. } = *self;
        let guesses = Guesses { classes, states: self.guesses };
        match table.next.width {
            Width::One => {
                let cells = PaddedCells::new(table);
                interleave::advance(ByCode(&cells.columns(classes)), guesses, state, codes)
            }
            Width::Two => {
                interleave::advance(ByClass::<2>::new(classes, table), guesses, state, codes)
            }
            Width::Four => {
                interleave::advance(ByClass::<4>::new(classes, table), guesses, state, codes)
            }
        }
    }

    /// The state after a few codes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn walk_short(&self, isa: Isa, state: StateId, codes: &[u8]) -> StateId {
        if let CodeTable::Columns(columns) = self.transitions {
            let shuffle = ShortShuffle { classes: self.classes, columns, state };
            if let Some(state) = isa.run_on(codes, shuffle) {
                return state;
            }
        }
        self.walk_serially(state, codes.iter().copied())
    }

    /// The state after `codes`, one step at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn walk_serially(&self, state: StateId, codes: impl Iterator<Item = u8>) -> StateId {
        with_stepper!(self, |stepper| stepper.walk(state, codes))
    }

    /// The bytes of data beyond the plain table's.
    pub(crate) const fn size(&self) -> usize {
        self.classes.len() + self.transitions.size() + self.guesses.len() + size_of_val(self.loops)
    }
}
