//! Skipping the bytes on which a state stays where it is, as the state of `[^"]*` does.

use super::prefilter::{OffsetTest, Tested, skip_blocks};
use kleene_kernels::vector::{Baseline, Isa, Scan, Simd};

/// A skip that gets this far goes on with the widest vectors. It is a multiple of 16.
const MAX_SHORT_SKIP: usize = 128;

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
    let long_from = at + MAX_SHORT_SKIP;
    while at <= last_vector {
        match exits_at(at) {
            0 => at += LANES,
            found => return at + found.trailing_zeros() as usize,
        }
        if at == long_from {
            at = skip_far(haystack, at, exits);
        }
    }
    // The last vector overlaps bytes that are done. One more bit stands for the end.
    let found = (exits_at(last_vector) | 1 << LANES) >> (at - last_vector).min(LANES);
    at + found.trailing_zeros() as usize
}

/// Skips towards the first exit, as far as whole blocks allow.
#[inline(never)]
fn skip_far(haystack: &[u8], at: usize, exits: Exits) -> usize {
    Isa::detect().run_on_widest(haystack, ExitScan { at, exits }).unwrap_or(at)
}

struct ExitScan {
    at: usize,
    exits: Exits,
}

impl Scan<'_> for ExitScan {
    type Output = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8]) -> usize {
        let [first, second, third, high_bit] = self.exits;
        let test = ExitTest::<S>([
            simd.splat(first),
            simd.splat(second),
            simd.splat(third),
            simd.splat(high_bit),
        ]);
        match skip_blocks(simd, haystack, self.at, [0], test).unpack() {
            Tested::Passed(hits) => hits.first(),
            Tested::FailedBefore(at) => at,
            Tested::FailedToEnd => haystack.len(),
        }
    }
}

/// [`Exits`], with each byte in every lane.
struct ExitTest<S: Simd>([S::Vector; 4]);

impl<S: Simd> OffsetTest<S, 1> for ExitTest<S> {
    const IS_CHEAP: bool = true;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn passing(&self, simd: S, [bytes]: [S::Vector; 1]) -> S::Vector {
        let [first, second, third, high_bit] = self.0;
        let is_either = simd.or(simd.equal(bytes, first), simd.equal(bytes, second));
        simd.or(is_either, simd.or(simd.equal(bytes, third), simd.and(bytes, high_bit)))
    }

    #[inline(always)]
    fn bits(simd: S, passing: S::Vector) -> u32 {
        simd.bitmask(passing)
    }
}
