//! One step over a code, in each layout of the transitions.
//!
//! A kernel is written once over the [`Stepper`] trait, and compiled for each layout with that
//! layout's sizes as constants. [`with_stepper!`] picks the copy to run.

use super::layout::Packed;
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

/// Evaluates `$body` with `$stepper` bound to the [`Stepper`] for a `CodeTable` and its plain
/// table. It is a macro because a closure cannot be generic.
///
/// `$malformed` is the value in a release build if the columns are shorter than their stride says.
macro_rules! with_stepper {
    ($transitions:expr, $table:expr, $malformed:expr, |$stepper:ident| $body:expr) => {{
        use $crate::table::{Width, unreachable_or};
        use $crate::whole::kernel::long::layout::{CodeTable, Stride};
        use $crate::whole::kernel::long::stepper::{ByClass, ByCode};

        macro_rules! by_code {
            ($columns:expr, $stride:expr) => {{
                let next = $columns.next.0.first_chunk();
                match next.map(ByCode::<{ $stride as usize }, { $stride.table_len() }>) {
                    Some($stepper) => $body,
                    None => unreachable_or($malformed),
                }
            }};
        }
        macro_rules! by_class {
            ($classes:expr, $width:literal) => {{
                let $stepper = ByClass::<$width>::new($classes, $table);
                $body
            }};
        }
        match $transitions {
            CodeTable::Packed($stepper, _) => $body,
            CodeTable::Columns(columns) => match columns.stride {
                Stride::S16 => by_code!(columns, Stride::S16),
                Stride::S32 => by_code!(columns, Stride::S32),
                Stride::S64 => by_code!(columns, Stride::S64),
                Stride::S128 => by_code!(columns, Stride::S128),
            },
            CodeTable::Classes(classes) => match $table.next.width {
                Width::One => by_class!(classes, 1),
                Width::Two => by_class!(classes, 2),
                Width::Four => by_class!(classes, 4),
            },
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

impl Stepper for Packed<'_> {
    /// The state is in the lowest field, and the rest of the row is left above it. A shift
    /// instruction ignores those bits, so masking them off costs nothing.
    type RawState = u64;

    #[inline(always)]
    fn enter(self, state: StateId) -> u64 {
        u64::from(state.0) * u64::from(Self::BITS)
    }

    #[inline(always)]
    fn step(self, state: u64, code: u8) -> u64 {
        let Self(rows) = self;
        match rows.0[8 * usize::from(code)..].first_chunk() {
            Some(row) => u64::from_le_bytes(*row) >> (state & FIELD),
            None => unreachable_or(0),
        }
    }

    #[inline(always)]
    fn leave(self, state: u64) -> StateId {
        StateId((state & FIELD) as u32 / Self::BITS)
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

/// The table of `Columns`, with its sizes in the type so that no index needs a check.
#[derive(Clone, Copy)]
pub(super) struct ByCode<'a, const STRIDE: usize, const LEN: usize>(pub &'a [u8; LEN]);

impl<const STRIDE: usize, const LEN: usize> Stepper for ByCode<'_, STRIDE, LEN> {
    /// It is below 256, but as a `u8` it would be widened again at every step.
    type RawState = usize;

    #[inline(always)]
    fn enter(self, state: StateId) -> usize {
        state.index() & 0xFF
    }

    #[inline(always)]
    fn step(self, state: usize, code: u8) -> usize {
        let column = &self.0[STRIDE * usize::from(code)..][..256];
        byte_at(column, state).into()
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
