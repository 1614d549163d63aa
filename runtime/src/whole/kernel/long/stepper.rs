//! One step over a code, in each layout of the transitions.
//!
//! A kernel is written once over the [`Stepper`] trait, and compiled for each layout with that
//! layout's sizes as constants. [`with_stepper!`] picks the copy to run.

use super::layout::{Packed, WideColumn};
use crate::table::{StateId, Table, byte_at, u16_at, unreachable_or};

/// A transition function in a form that suits an inner loop.
pub(super) trait Stepper: Copy {
    /// A state as the loop holds it.
    type RawState: Copy;

    /// The raw form of a state.
    fn enter(self, state: StateId) -> Self::RawState;
    /// The state after `code`.
    fn step(self, state: Self::RawState, code: u8) -> Self::RawState;
    /// The inverse of [`enter`](Self::enter).
    fn leave(self, state: Self::RawState) -> StateId;

    /// Whether two raw states stand for the same one.
    #[inline(always)]
    fn is_same(self, a: Self::RawState, b: Self::RawState) -> bool {
        self.leave(a) == self.leave(b)
    }

    /// The state after `codes`, one step at a time.
    #[inline(always)]
    fn walk(self, state: StateId, codes: impl Iterator<Item = u8>) -> StateId {
        let mut state = self.enter(state);
        for code in codes {
            state = self.step(state, code);
            // This test is free, because the next step is waiting for its load anyway.
            if self.leave(state).is_dead() {
                break;
            }
        }
        self.leave(state)
    }
}

/// Evaluates `$body` with `$stepper` bound to the [`Stepper`] that reads a `CodeDfa` by class. It is
/// a macro because a closure cannot be generic.
macro_rules! with_stepper {
    ($dfa:expr, |$stepper:ident| $body:expr) => {{
        use $crate::table::Width;
        use $crate::whole::kernel::long::layout::{CodeTable, Packed};
        use $crate::whole::kernel::long::stepper::{ByClass, RowsByClass};

        macro_rules! by_class {
            ($width:literal) => {{
                let $stepper = ByClass::<$width>::new($dfa.classes, $dfa.table);
                $body
            }};
        }
        match ($dfa.transitions, $dfa.table.next.width) {
            (CodeTable::Packed(rows), _) => {
                let $stepper = Packed(RowsByClass { classes: $dfa.classes, rows });
                $body
            }
            (_, Width::One) => by_class!(1),
            (_, Width::Two) => by_class!(2),
            (_, Width::Four) => by_class!(4),
        }
    }};
}
pub(super) use with_stepper;

/// Stops the optimiser from unrolling the loop that calls this. An unrolled loop is followed by a
/// second loop for the remainder, which on a short input is a second branch to mispredict.
#[inline(always)]
pub(super) fn keep_rolled() {
    core::hint::black_box(());
}

/// The lowest field of a packed row.
const FIELD: u64 = (1 << Packed::BITS) - 1;

/// A way to find the [`Packed`] row of a code.
pub(super) trait Rows: Copy {
    fn row(self, code: u8) -> u64;
}

/// The rows as a pattern stores them.
#[derive(Clone, Copy)]
pub(super) struct RowsByClass<'a> {
    pub classes: &'a [u8; 256],
    pub rows: &'a [u64],
}

impl Rows for RowsByClass<'_> {
    #[inline(always)]
    fn row(self, code: u8) -> u64 {
        let class = self.classes[code as usize] as usize;
        if class < self.rows.len() { self.rows[class] } else { unreachable_or(0) }
    }
}

/// The rows once they are expanded.
impl Rows for &[u64; 256] {
    #[inline(always)]
    fn row(self, code: u8) -> u64 {
        self[code as usize]
    }
}

impl<R: Rows> Stepper for Packed<R> {
    /// The state is in the lowest field, and the rest of the row is left above it. A shift
    /// instruction ignores those bits, so masking them off costs nothing.
    type RawState = u64;

    #[inline(always)]
    fn enter(self, state: StateId) -> u64 {
        u64::from(state.0) * u64::from(Packed::BITS)
    }

    #[inline(always)]
    fn step(self, state: u64, code: u8) -> u64 {
        self.0.row(code) >> (state & FIELD)
    }

    #[inline(always)]
    fn leave(self, state: u64) -> StateId {
        StateId((state & FIELD) as u32 / Packed::BITS)
    }

    #[inline(always)]
    fn is_same(self, a: u64, b: u64) -> bool {
        (a ^ b) & FIELD == 0
    }

    /// These steps do not wait, so a test for the dead state would not be free, and there is none.
    #[inline(always)]
    fn walk(self, state: StateId, codes: impl Iterator<Item = u8>) -> StateId {
        let mut state = self.enter(state);
        for code in codes {
            state = self.step(state, code);
            keep_rolled();
        }
        self.leave(state)
    }
}

/// The expanded form of one-byte cells: the column of each code.
#[derive(Clone, Copy)]
pub(super) struct ByCode<'a>(pub &'a [&'a WideColumn; 256]);

impl Stepper for ByCode<'_> {
    /// It is below 256, but as a `u8` it would be widened again at every step.
    type RawState = usize;

    #[inline(always)]
    fn enter(self, state: StateId) -> usize {
        state.index() & 0xFF
    }

    #[inline(always)]
    fn step(self, state: usize, code: u8) -> usize {
        byte_at(self.0[usize::from(code)], state).into()
    }

    #[inline(always)]
    fn leave(self, state: usize) -> StateId {
        StateId(state as u32)
    }
}

/// The plain table's transitions, with the width of a cell in the type.
#[derive(Clone, Copy)]
pub(super) struct ByClass<'a, const WIDTH: usize> {
    classes: &'a [u8; 256],
    states: usize,
    cells: &'a [u8],
}

impl<'a, const WIDTH: usize> ByClass<'a, WIDTH> {
    #[inline(always)]
    pub fn new(classes: &'a [u8; 256], table: &Table<'a>) -> Self {
        Self { classes, states: table.next.states as usize, cells: table.next.cells }
    }
}

impl<const WIDTH: usize> Stepper for ByClass<'_, WIDTH> {
    type RawState = usize;

    #[inline(always)]
    fn enter(self, state: StateId) -> usize {
        state.index()
    }

    #[inline(always)]
    fn step(self, state: usize, code: u8) -> usize {
        let column = usize::from(self.classes[usize::from(code)]).wrapping_mul(self.states);
        let cell = column.wrapping_add(state);
        match WIDTH {
            1 => byte_at(self.cells, cell).into(),
            2 => u16_at(self.cells, cell).into(),
            _ => match self.cells.get(cell.wrapping_mul(4)..).and_then(<[u8]>::first_chunk) {
                Some(bytes) => u32::from_le_bytes(*bytes) as usize,
                None => unreachable_or(0),
            },
        }
    }

    #[inline(always)]
    fn leave(self, state: usize) -> StateId {
        StateId(state as u32)
    }
}
