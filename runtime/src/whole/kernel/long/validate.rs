//! UTF-8 validation. Whether a byte is right depends only on the three before it.

use crate::vector::{Isa, Simd, Task};

/// Whether `input` is valid UTF-8.
pub fn is_utf8(isa: Isa, input: &[u8]) -> bool {
    if input.len() < 64 { is_short_utf8(input) } else { isa.run(Validate(input)) }
}

#[inline]
pub fn is_short_utf8(input: &[u8]) -> bool {
    core::str::from_utf8(input).is_ok()
}

struct Validate<'a>(&'a [u8]);

impl Task for Validate<'_> {
    type Output = bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S) -> bool {
        const BLOCK: usize = 64;
        let input = self.0;
        if !S::IS_NATIVE {
            return is_short_utf8(input);
        }
        // The windows below check every byte but the first three, and not that the last character
        // is whole. The two ends are checked on their own.
        let (head, tail) =
            (crate::table::utf8::split_near(input, 6).0, input.len().saturating_sub(1));
        if !is_short_utf8(head) || !is_short_utf8(crate::table::utf8::split_near(input, tail).1) {
            return false;
        }
        let Some(last) = input.last_chunk::<{ BLOCK + 3 }>() else { return is_short_utf8(input) };
        let (mut rest, mut errors) = (input, window_errors(simd, last));
        while let Some(window) = rest.first_chunk::<{ BLOCK + 3 }>() {
            errors = simd.or(errors, window_errors(simd, window));
            rest = &rest[BLOCK..];
        }
        simd.bitmask(errors) == 0
    }
}

/// A vector with a high bit set if any of the last 64 bytes of `window` is wrong.
#[cfg_attr(not(debug_assertions), inline(always))]
fn window_errors<S: Simd>(simd: S, window: &[u8; 67]) -> S::Vector {
    let mut any = simd.load(window);
    for index in 0..64 / S::LANES {
        any = simd.or(any, simd.load_at(window, 3 + index * S::LANES));
    }
    let mut errors = simd.splat(0);
    if simd.bitmask(any) == 0 {
        return errors;
    }
    for at in (0..64 / S::LANES).map(|index| index * S::LANES) {
        let (previous, byte) = (simd.load_at(window, at + 2), simd.load_at(window, at + 3));
        let mut must_continue = at_least(simd, previous, 0xC0);
        must_continue = simd.or(must_continue, at_least(simd, simd.load_at(window, at + 1), 0xE0));
        must_continue = simd.or(must_continue, at_least(simd, simd.load_at(window, at), 0xF0));
        errors = simd.or(errors, simd.xor(must_continue, simd.greater(simd.splat(0xC0), byte)));

        let overlong_pair = simd.equal(simd.or(byte, simd.splat(1)), simd.splat(0xC1));
        errors = simd.or(errors, simd.or(overlong_pair, at_least(simd, byte, 0xF5)));

        // Four leading bytes restrict the next: one of each pair to above a bound, one to below it.
        for (bound, needs_above, needs_below) in [(0x9F, 0xE0, 0xED), (0x8F, 0xF0, 0xF4)] {
            let is_above = simd.greater(byte, simd.splat(bound));
            let barred = simd.select(is_above, simd.splat(needs_below), simd.splat(needs_above));
            errors = simd.or(errors, simd.equal(previous, barred));
        }
    }
    errors
}

/// Sets the high bit of the lanes that are at least `bound`, itself at least `0x80`.
#[inline(always)]
fn at_least<S: Simd>(simd: S, bytes: S::Vector, bound: u8) -> S::Vector {
    simd.saturating_sub(bytes, simd.splat(bound - 0x80))
}
