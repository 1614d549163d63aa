//! Up to 10 states, on a processor with no vector lookup: a step is one shift, which takes one cycle
//! where a load takes four or five.
//!
//! The *row* of a code is a `u64` with a field of six bits for every state. State `n` is written as
//! `6 * n`, which is where its own field starts. So `row >> state` brings the next state down to the
//! low six bits. The row depends only on the code, so its load does not wait for the step before.

use super::steps::TableSteps;
use kleene_runtime::table::StateId;

/// The width of a field, which must hold any distance by which a `u64` can be shifted.
const BITS: u32 = 6;
const FIELD: u64 = (1 << BITS) - 1;
/// The fields that fit in a row. The dead state takes one.
pub(super) const MAX_STATES: u32 = u64::BITS / BITS;
/// Fewer codes do not repay building the rows.
pub(super) const MIN_LEN: usize = 256;

/// The state after `codes`.
#[inline(never)]
pub(super) fn advance(steps: TableSteps<'_>, state: StateId, codes: &[u8]) -> StateId {
    let mut rows = [0_u64; 256];
    for (class, row) in rows.iter_mut().enumerate().take(steps.next.letters()) {
        for from in 0..steps.next.states.min(MAX_STATES) {
            let to = steps.next.get(from as usize, class);
            *row |= u64::from(to * BITS) << (from * BITS);
        }
    }
    // The rest of the row is left above the state. A shift instruction ignores those bits, so
    // masking them off costs nothing.
    let mut shifted = u64::from(state.0) * u64::from(BITS);
    for &code in codes {
        shifted = rows[steps.class(code)] >> (shifted & FIELD);
    }
    StateId((shifted & FIELD) as u32 / BITS)
}
