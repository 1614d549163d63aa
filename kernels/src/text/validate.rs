//! UTF-8 validation with vectors.
//!
//! Whether a byte is right depends only on the three before it. So four loads, each one byte after
//! the other, put all that is needed to judge a byte in one lane. A byte is wrong if:
//!
//! - it is a continuation byte where none is due, or is not one where one is;
//! - it is `0xC0`, `0xC1`, or `0xF5` or more, which UTF-8 never uses;
//! - it is a second byte that makes an overlong form, a surrogate, or a number past U+10FFFF.

use super::split::split_near;
use crate::vector::{Isa, Simd, Task};

/// The bytes that are judged together, and are passed over together if they are ASCII.
const BLOCK_LEN: usize = 64;
/// The bytes before a block that are needed to judge it.
const CONTEXT_LEN: usize = 3;
const JUDGED_LEN: usize = CONTEXT_LEN + BLOCK_LEN;

/// Whether `input` is valid UTF-8.
pub fn is_utf8(isa: Isa, input: &[u8]) -> bool {
    if input.len() < BLOCK_LEN { is_short_utf8(input) } else { isa.run(Validate(input)) }
}

/// [`is_utf8`] without vectors, which is quicker on less than a block.
#[inline]
pub fn is_short_utf8(input: &[u8]) -> bool {
    core::str::from_utf8(input).is_ok()
}

struct Validate<'a>(&'a [u8]);

impl Task for Validate<'_> {
    type Output = bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S) -> bool {
        let Self(input) = self;
        if !S::IS_NATIVE {
            return is_short_utf8(input);
        }
        // The windows do not judge the first three bytes, nor whether the last character is whole.
        // A cut moves back by up to three bytes, so one at six leaves at least three in the head.
        let (head, _) = split_near(input, 2 * CONTEXT_LEN);
        let (_, last_char) = split_near(input, input.len().saturating_sub(1));
        if !is_short_utf8(head) || !is_short_utf8(last_char) {
            return false;
        }
        // The last window overlaps the one before it, so that no bytes are left over.
        let Some(last_window) = input.last_chunk() else { return is_short_utf8(input) };
        let mut errors = window_errors(simd, last_window);
        let mut rest = input;
        while let Some(window) = rest.first_chunk() {
            errors = simd.or(errors, window_errors(simd, window));
            rest = &rest[BLOCK_LEN..];
        }
        simd.bitmask(errors) == 0
    }
}

/// A vector with a high bit set if any byte of the block at the end of `window` is wrong.
#[cfg_attr(not(debug_assertions), inline(always))]
fn window_errors<S: Simd>(simd: S, window: &[u8; JUDGED_LEN]) -> S::Vector {
    let mut seen = simd.load(window);
    for index in 0..BLOCK_LEN / S::LANES {
        seen = simd.or(seen, simd.load_at(window, CONTEXT_LEN + index * S::LANES));
    }
    let mut errors = simd.splat(0);
    let is_ascii = simd.bitmask(seen) == 0;
    if is_ascii {
        return errors;
    }
    for index in 0..BLOCK_LEN / S::LANES {
        let at = CONTEXT_LEN + index * S::LANES;
        let byte = simd.load_at(window, at);
        let previous = simd.load_at(window, at - 1);

        // A continuation byte is due if a character that is long enough began one to three bytes
        // ago.
        let mut is_due = at_least(simd, previous, 0xC0);
        is_due = simd.or(is_due, at_least(simd, simd.load_at(window, at - 2), 0xE0));
        is_due = simd.or(is_due, at_least(simd, simd.load_at(window, at - 3), 0xF0));
        let is_continuation = simd.greater(simd.splat(0xC0), byte);
        errors = simd.or(errors, simd.xor(is_due, is_continuation));

        let is_c0_or_c1 = simd.equal(simd.or(byte, simd.splat(1)), simd.splat(0xC1));
        errors = simd.or(errors, simd.or(is_c0_or_c1, at_least(simd, byte, 0xF5)));

        // The byte after `0xE0` must be above `0x9F`, and the byte after `0xED` must not. The same
        // goes for `0xF0` and `0xF4` with `0x8F`. Either way, each byte rules out one of the two.
        for (bound, needs_above, needs_below) in [(0x9F, 0xE0, 0xED), (0x8F, 0xF0, 0xF4)] {
            let is_above = simd.greater(byte, simd.splat(bound));
            let ruled_out = simd.select(is_above, simd.splat(needs_below), simd.splat(needs_above));
            errors = simd.or(errors, simd.equal(previous, ruled_out));
        }
    }
    errors
}

/// Sets the high bit of the lanes that are at least `bound`, which must itself be at least `0x80`.
#[inline(always)]
fn at_least<S: Simd>(simd: S, bytes: S::Vector, bound: u8) -> S::Vector {
    simd.saturating_sub(bytes, simd.splat(bound - 0x80))
}
