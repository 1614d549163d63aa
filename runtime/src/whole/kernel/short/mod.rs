//! Kernels for short inputs, whose cost is otherwise a mispredicted branch at the loop's end.
//!
//! Generated code calls them with constant data, so the optimiser unrolls their loops and folds
//! their tables into the instructions. They are not inlined in debug builds, where that would only
//! slow the compiler.

mod char_masks;
mod fixed;
mod masks;
mod padded;
mod words;

use crate::table::byte_at;
use crate::vector::zero_padded;

pub use char_masks::accepts_by_char_masks;
pub use fixed::{Fixed, Segment};
pub use masks::{Markers, Op, accepts_by_masks};
pub use padded::{Narrow, Padded};
pub use words::Words;

/// Whether `input` is ASCII, with fewer branches than the standard library takes on a short one.
#[inline]
pub fn is_ascii(input: &[u8]) -> bool {
    match input.len() {
        ..=16 => zero_padded(input, 0, 16) & HIGH_BITS == 0,
        _ => input.is_ascii(),
    }
}

/// Whether three samples show that `input` is not ASCII. A branch on this resolves long before one
/// on a vector test, so it costs less when it is mispredicted.
#[inline(always)]
pub fn is_plainly_not_ascii(input: &[u8]) -> bool {
    let samples = [0, input.len() / 2, input.len().wrapping_sub(1)].map(|at| byte_at(input, at));
    (samples[0] | samples[1] | samples[2]) >= 0x80
}

const HIGH_BITS: u128 = u128::from_le_bytes([0x80; 16]);
