//! Up to 10 states: with [`Packed`] transitions a step is one shift, which takes one cycle where a
//! load takes four or five.

use super::layout::Packed;
use super::stepper::Stepper;
use crate::table::{StateId, unreachable_or};
use crate::vector::{Simd, Task};

/// The steps between two tests for the end of the input.
const UNROLLED_STEPS: usize = 8;

/// Finds the state after `items`.
///
/// It uses no vectors. It is a [`Task`] so that it is compiled for each instruction set, because
/// processors with AVX2 also have a quicker shift.
pub(super) struct Shift<'a, T, F> {
    pub packed: Packed<&'a [u64; 256]>,
    pub state: StateId,
    /// Codes, or decoded characters.
    pub items: &'a [T],
    /// The code of an item, which every item has. It gives an `Option` because leaving the loop on
    /// a failed bounds check is cheaper than choosing a default at every step.
    pub code: F,
}

impl<T: Copy, F: Fn(T) -> Option<u8>> Task for Shift<'_, T, F> {
    type Output = StateId;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, _: S) -> StateId {
        let Self { packed, state, items, code } = self;
        let step = |state, &item: &T| Some(packed.step(state, code(item)?));
        let walk = |state, items: &[T]| items.iter().try_fold(state, step);
        let mut blocks = items.chunks_exact(UNROLLED_STEPS);
        let after_blocks = blocks.try_fold(packed.enter(state), walk);
        let after_all = after_blocks.and_then(|state| walk(state, blocks.remainder()));
        packed.leave(after_all.unwrap_or_else(|| unreachable_or(0)))
    }
}
