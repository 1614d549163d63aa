//! Skipping the bytes on which a state of a lexer stays where it is.
//!
//! A loop over bytes mispredicts the end of nearly every name and string. One vector finds that end
//! with no branch on the length. Most runs are short, so these are the vectors that need no
//! detection and can be inlined.

use kleene_kernels::vector::{Baseline, Simd};

const LANES: usize = 16;

/// The bytes of a run, as inclusive ranges.
#[derive(Clone, Copy, Debug)]
pub enum RunBytes<'a> {
    Inside(&'a [(u8, u8)]),
    Outside(&'a [(u8, u8)]),
}

/// The byte at `at`. Unlike `get`, this calls nothing in a debug build.
#[inline(always)]
pub const fn peek(input: &[u8], at: usize) -> Option<u8> {
    if at < input.len() { Some(input[at]) } else { None }
}

#[inline(always)]
pub const fn is_space(input: &[u8], at: usize) -> bool {
    matches!(peek(input, at), Some(b' '))
}

/// The end of the run from `at`, or a place in it that is too near the end of the input for a vector.
/// `bytes` should be a constant, so that the loop over its ranges is unrolled.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_run(input: &[u8], mut at: usize, bytes: RunBytes<'_>) -> usize {
    if !Baseline::IS_NATIVE {
        return at;
    }
    let simd = Baseline::default();
    let (RunBytes::Inside(ranges) | RunBytes::Outside(ranges)) = bytes;
    while let Some(window) = input.get(at..at.wrapping_add(LANES)) {
        let vector = simd.load(window);
        let mut is_inside = simd.splat(0);
        for &(first, last) in ranges {
            let is_in_range = if first == last {
                simd.equal(vector, simd.splat(first))
            } else {
                // This moves the range to the top of the signed bytes, where one comparison covers
                // both its ends.
                let bias = 0x7F_u8.wrapping_sub(last);
                let below = first.wrapping_add(bias).wrapping_sub(1);
                simd.greater(simd.wrapping_add(vector, simd.splat(bias)), simd.splat(below))
            };
            is_inside = simd.or(is_inside, is_in_range);
        }
        let exits = match bytes {
            RunBytes::Inside(_) => simd.bitmask(is_inside) ^ 0xFFFF,
            RunBytes::Outside(_) => simd.bitmask(is_inside),
        };
        if exits != 0 {
            return at + exits.trailing_zeros() as usize;
        }
        at += LANES;
    }
    at
}
