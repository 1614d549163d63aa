//! Skipping the bytes on which a state stays where it is, as the state of `[^"]*` does.

use crate::vector::{Baseline, Simd};

/// Three bytes that leave a state. The fourth is `0x80` if every byte past ASCII does too, or else 0.
pub type Exits = [u8; 4];

/// The first position from `at` on that has one of `exits`, or the end of the haystack.
///
/// Most skips are short, so this uses the vectors that need no detection and can be inlined.
#[inline(always)]
pub fn skip_loop(haystack: &[u8], mut at: usize, exits: Exits) -> usize {
    const LANES: usize = 16;
    let [first, second, third, high_bit] = exits;
    let Some(last_vector) = haystack.len().checked_sub(LANES).filter(|_| Baseline::IS_NATIVE)
    else {
        let stays = |&&byte: &&u8| ![first, second, third].contains(&byte) && byte & high_bit == 0;
        return at + haystack.get(at..).unwrap_or_default().iter().take_while(stays).count();
    };

    let simd = Baseline::default();
    let exits_at = |at: usize| {
        let bytes = simd.load_at(haystack, at);
        let is = |exit: u8| simd.equal(bytes, simd.splat(exit));
        let is_high = simd.and(bytes, simd.splat(high_bit));
        simd.bitmask(simd.or(simd.or(is(first), is(second)), simd.or(is(third), is_high)))
    };
    while at <= last_vector {
        match exits_at(at) {
            0 => at += LANES,
            found => return at + found.trailing_zeros() as usize,
        }
    }
    // The last vector overlaps bytes that are done. One more bit stands for the end.
    let found = (exits_at(last_vector) | 1 << LANES) >> (at - last_vector).min(LANES);
    at + found.trailing_zeros() as usize
}
