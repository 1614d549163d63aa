//! An automaton over codes, and the choice of the kernel that walks it.

use super::layout::CodeTable;
use super::shift::Shift;
use super::skip::{self, Loop, Skip};
use super::stepper::{Stepper, with_stepper};
use super::{interleave, shuffle};
use crate::table::{StateId, Table};
use crate::vector::Isa;

/// A pattern's automaton as the kernels read it. It has the states of the plain table.
#[derive(Clone, Copy, Debug)]
pub struct CodeDfa<'a> {
    pub table: &'a Table<'a>,
    pub transitions: CodeTable<'a>,
    /// For the interleaved kernel: for each code, as a `u16`, a live state that it can lead to. It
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
        with_stepper!(self.transitions, self.table, (StateId::DEAD, codes), |stepper| {
            isa.run(Skip { stepper, loops: self.loops, state, codes })
        })
    }

    /// The state after many codes, by the quickest kernel that reads them all.
    pub(super) fn walk_long(&self, isa: Isa, state: StateId, codes: &[u8]) -> StateId {
        if let CodeTable::Packed(_, Some(columns)) | CodeTable::Columns(columns) = self.transitions
        {
            if let Some(state) = shuffle::advance(columns, isa, state, codes) {
                return state;
            }
        }
        if let CodeTable::Packed(packed, _) = self.transitions {
            return isa.run(Shift { packed, state, items: codes, code: Some });
        }
        with_stepper!(self.transitions, self.table, StateId::DEAD, |stepper| {
            interleave::advance(stepper, self.guesses, state, codes)
        })
    }

    /// The state after a few codes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn walk_short(&self, state: StateId, codes: &[u8]) -> StateId {
        if let CodeTable::Columns(columns) = self.transitions {
            if let Some(state) = shuffle::advance_short(columns, Isa::detect(), state, codes) {
                return state;
            }
        }
        self.walk_serially(state, codes.iter().copied())
    }

    /// The state after `codes`, one step at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn walk_serially(&self, state: StateId, codes: impl Iterator<Item = u8>) -> StateId {
        with_stepper!(self.transitions, self.table, StateId::DEAD, |stepper| {
            stepper.walk(state, codes)
        })
    }

    /// The bytes of data beyond the plain table's.
    pub(crate) const fn size(&self) -> usize {
        self.transitions.size() + self.guesses.len() + size_of_val(self.loops)
    }
}
