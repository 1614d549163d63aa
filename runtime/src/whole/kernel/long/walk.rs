//! Layouts of the transition function over codes, and the choice of a kernel for each.

use super::{interleave, shuffle};
use crate::table::{StateId, Table, Width, byte_at, u16_at};
use crate::vector::{Isa, Simd, Task};
use crate::whole::kernel::{Aligned, Tuned};

/// The transition function over codes.
#[derive(Clone, Copy, Debug)]
pub enum Walk<'a> {
    /// Up to 10 states. A language with long words has columns too, for the shuffle kernel.
    Packed(Packed<'a>, Option<Columns<'a>>),
    /// Up to 128 states.
    Columns(Columns<'a>),
    /// The class of each code, for the table's own transitions.
    Classes(&'a [u8; 256]),
}

/// For each code a `u64` with all the next states, six bits each. A state is its own field's
/// offset, so a step is `row >> state`, and the load does not wait for the state.
#[derive(Clone, Copy, Debug)]
pub struct Packed<'a>(pub &'a Aligned<[u8; 2048]>);

/// `next[code][state]`, followed by padding that lets any `u8` be the state.
#[derive(Clone, Copy, Debug)]
pub struct Columns<'a> {
    pub stride: Stride,
    pub next: &'a Aligned<[u8]>,
}

/// The length of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    S16 = 16,
    S32 = 32,
    S64 = 64,
    S128 = 128,
}

/// Stops the optimiser from unrolling the loop that calls this. Unrolled, a short loop has a second
/// end to mispredict.
#[inline(always)]
pub(super) fn keep_rolled() {
    core::hint::black_box(());
}

/// A transition function in a form that suits an inner loop.
pub(super) trait Stepper: Copy {
    type State: Copy;

    fn enter(self, state: StateId) -> Self::State;
    fn step(self, state: Self::State, code: u8) -> Self::State;
    fn leave(self, state: Self::State) -> StateId;

    #[inline(always)]
    fn is_same(self, a: Self::State, b: Self::State) -> bool {
        self.leave(a) == self.leave(b)
    }

    /// One walk. While a step waits for its load, the test for the dead state is free.
    #[inline(always)]
    fn walk(self, state: StateId, codes: impl Iterator<Item = u8>) -> StateId {
        let mut state = self.enter(state);
        for code in codes {
            state = self.step(state, code);
            if self.leave(state).is_dead() {
                break;
            }
        }
        self.leave(state)
    }
}

/// Evaluates `$body` with `$stepper` bound to the layout's own type, or gives the dead state for a
/// forged table.
macro_rules! with_stepper {
    ($walk:expr, $table:expr, $forged:expr, |$stepper:ident| $body:expr) => {{
        macro_rules! by_code {
            ($columns:expr, $stride:literal) => {
                match $columns.next.0.first_chunk().map(ByCode::<$stride, { 255 * $stride + 256 }>)
                {
                    Some($stepper) => $body,
                    None => $forged,
                }
            };
        }
        macro_rules! by_class {
            ($classes:expr, $width:literal) => {{
                let $stepper = ByClass::<$width>::new($classes, $table);
                $body
            }};
        }
        match $walk {
            Walk::Packed($stepper, _) => $body,
            Walk::Columns(columns) => match columns.stride {
                Stride::S16 => by_code!(columns, 16),
                Stride::S32 => by_code!(columns, 32),
                Stride::S64 => by_code!(columns, 64),
                Stride::S128 => by_code!(columns, 128),
            },
            Walk::Classes(classes) => match $table.next.width {
                Width::One => by_class!(classes, 1),
                Width::Two => by_class!(classes, 2),
                Width::Four => by_class!(classes, 4),
            },
        }
    }};
}
pub(super) use with_stepper;

impl Walk<'_> {
    /// One walk, for a short input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::whole::kernel) fn serial(
        self,
        table: &Table<'_>,
        state: StateId,
        codes: impl Iterator<Item = u8>,
    ) -> StateId {
        with_stepper!(self, table, StateId::DEAD, |stepper| stepper.walk(state, codes))
    }

    /// The quickest kernel for a short input of codes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::whole::kernel) fn short(
        self,
        table: &Table<'_>,
        state: StateId,
        codes: &[u8],
    ) -> StateId {
        match self {
            Self::Columns(columns) => {
                shuffle::advance::<false>(columns, Isa::detect(), state, codes)
            }
            _ => None,
        }
        .unwrap_or_else(|| self.serial(table, state, codes.iter().copied()))
    }

    /// The quickest kernel for this layout.
    pub(in crate::whole::kernel) fn advance(
        self,
        tuned: &Tuned<'_>,
        isa: Isa,
        state: StateId,
        codes: &[u8],
    ) -> StateId {
        if let Self::Packed(_, Some(columns)) | Self::Columns(columns) = self {
            if let Some(state) = shuffle::advance::<true>(columns, isa, state, codes) {
                return state;
            }
        }
        if let Self::Packed(packed, _) = self {
            return isa.run(Shift { packed, state, units: codes, code: Some });
        }
        with_stepper!(self, tuned.table, StateId::DEAD, |stepper| {
            interleave::advance(stepper, tuned.guesses, state, codes)
        })
    }

    pub(in crate::whole::kernel) const fn size(self) -> usize {
        match self {
            Self::Packed(packed, None) => packed.0.0.len(),
            Self::Packed(packed, Some(columns)) => packed.0.0.len() + columns.next.0.len(),
            Self::Columns(columns) => columns.next.0.len(),
            Self::Classes(classes) => classes.len(),
        }
    }
}

impl Packed<'_> {
    pub const MAX_STATES: usize = 10;
    pub const BITS: u32 = 6;
}

impl Stepper for Packed<'_> {
    /// Only the low six bits count. The shift instruction ignores the others.
    type State = u64;

    #[inline(always)]
    fn enter(self, state: StateId) -> u64 {
        u64::from(state.0) * u64::from(Self::BITS)
    }

    #[inline(always)]
    fn step(self, state: u64, code: u8) -> u64 {
        let row = self.0.0[8 * usize::from(code)..].first_chunk();
        row.map_or(0, |row| u64::from_le_bytes(*row)) >> (state & 63)
    }

    #[inline(always)]
    fn leave(self, state: u64) -> StateId {
        StateId((state & 63) as u32 / Self::BITS)
    }

    #[inline(always)]
    fn is_same(self, a: u64, b: u64) -> bool {
        (a ^ b) & 63 == 0
    }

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

/// The packed-shift kernel. It uses no vectors, but BMI2's shift comes with them.
pub(super) struct Shift<'a, T, F> {
    pub packed: Packed<'a>,
    pub state: StateId,
    pub units: &'a [T],
    pub code: F,
}

impl<T: Copy, F: Fn(T) -> Option<u8>> Task for Shift<'_, T, F> {
    type Output = StateId;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, _: S) -> StateId {
        let Self { packed, state, units, code } = self;
        // Only a forged table lacks a code. Leaving on it is cheaper than a default.
        let step = |state, &unit: &T| Some(packed.step(state, code(unit)?));
        let mut blocks = units.chunks_exact(8);
        let state =
            blocks.try_fold(packed.enter(state), |state, block| block.iter().try_fold(state, step));
        let state = state.and_then(|state| blocks.remainder().iter().try_fold(state, step));
        packed.leave(state.unwrap_or(0))
    }
}

/// [`Columns`] with its dimensions in the type, so that no index needs a check.
#[derive(Clone, Copy)]
pub(super) struct ByCode<'a, const STRIDE: usize, const LEN: usize>(pub &'a [u8; LEN]);

impl<const STRIDE: usize, const LEN: usize> Stepper for ByCode<'_, STRIDE, LEN> {
    /// Below 256. As a `u8` it would be widened again at every step.
    type State = usize;

    #[inline(always)]
    fn enter(self, state: StateId) -> usize {
        state.index() & 0xFF
    }

    #[inline(always)]
    fn step(self, state: usize, code: u8) -> usize {
        byte_at(&self.0[STRIDE * usize::from(code)..][..256], state).into()
    }

    #[inline(always)]
    fn leave(self, state: usize) -> StateId {
        StateId(state as u32)
    }
}

/// The table's own transitions, with the width in the type.
#[derive(Clone, Copy)]
pub(super) struct ByClass<'a, const WIDTH: usize> {
    classes: &'a [u8; 256],
    states: usize,
    next: &'a [u8],
}

impl<'a, const WIDTH: usize> ByClass<'a, WIDTH> {
    #[inline(always)]
    pub fn new(classes: &'a [u8; 256], table: &Table<'a>) -> Self {
        Self { classes, states: table.next.states as usize, next: table.next.cells }
    }
}

impl<const WIDTH: usize> Stepper for ByClass<'_, WIDTH> {
    type State = usize;

    #[inline(always)]
    fn enter(self, state: StateId) -> usize {
        state.index()
    }

    #[inline(always)]
    fn step(self, state: usize, code: u8) -> usize {
        let column = usize::from(self.classes[usize::from(code)]).wrapping_mul(self.states);
        let cell = column.wrapping_add(state);
        match WIDTH {
            1 => byte_at(self.next, cell).into(),
            2 => u16_at(self.next, cell).into(),
            _ => {
                let bytes = self.next.get(cell.wrapping_mul(4)..).and_then(<[u8]>::first_chunk);
                bytes.map_or(0, |bytes| u32::from_le_bytes(*bytes) as usize)
            }
        }
    }

    #[inline(always)]
    fn leave(self, state: usize) -> StateId {
        StateId(state as u32)
    }
}
