//! Finding the end of a *run*: a stretch of bytes that are all in one set.
//!
//! A loop over bytes mispredicts the end of nearly every name and string. One vector finds that end with no
//! branch on the length. Most runs are short, so they start with the vectors that need no detection and can
//! be inlined.

pub use crate::byte_test::{AsciiTable, ByteRanges, ByteTest, Exits};
use crate::vector::{Baseline, Isa, Scan, Simd};
use crate::window::{MaskWindow, WINDOW_LEN};

const LANES: usize = 16;
/// A run that gets this far goes on with the widest vectors. It is a multiple of [`LANES`].
const MAX_SHORT_RUN: usize = 128;
/// The vectors of a long run that are tested with one branch.
const BLOCK_VECTORS: usize = 4;

/// The end of the run from `at`, or a place in it that is too near the end of the input for a vector. This
/// is for a caller that has its own way through the last bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_run(input: &[u8], mut at: usize, test: impl ByteTest) -> usize {
    let simd = Baseline::default();
    while let Some(bytes) = input.get(at..at.wrapping_add(LANES)).filter(|_| Baseline::IS_NATIVE) {
        match simd.bitmask(test.outsiders(simd, simd.load(bytes))) {
            0 => at += LANES,
            found => return at + found.trailing_zeros() as usize,
        }
    }
    at
}

/// The first position from `at` on whose byte fails `test`, or the end of the input.
#[inline(always)]
pub fn run_end(input: &[u8], mut at: usize, test: impl ByteTest) -> usize {
    if !Baseline::IS_NATIVE {
        return end_by_bytes(input, at, test);
    }
    let simd = Baseline::default();
    let Some(last_vector) = input.len().checked_sub(LANES) else {
        // One more bit stands for the end.
        let found = simd.bitmask(test.outsiders(simd, simd.load_partial(input))) | 1 << input.len();
        return at + (found >> at.min(input.len())).trailing_zeros() as usize;
    };
    let long_from = at + MAX_SHORT_RUN;
    while at <= last_vector {
        match simd.bitmask(test.outsiders(simd, simd.load_at(input, at))) {
            0 if at == long_from => return long_run_end(input, at, test),
            0 => at += LANES,
            found => return at + found.trailing_zeros() as usize,
        }
    }
    // The last vector overlaps bytes that are done.
    let found = simd.bitmask(test.outsiders(simd, simd.load_at(input, last_vector))) | 1 << LANES;
    at + (found >> (at - last_vector).min(LANES)).trailing_zeros() as usize
}

/// [`run_end`] with the best vectors of this processor, for a run that is likely to be long.
#[inline(never)]
pub fn long_run_end(input: &[u8], at: usize, test: impl ByteTest) -> usize {
    Isa::detect().run_on(input, LongRunScan { at, test })
}

/// [`run_end`] with no vectors.
#[inline(always)]
pub fn end_by_bytes(input: &[u8], mut at: usize, test: impl ByteTest) -> usize {
    while at < input.len() && test.contains(input[at]) {
        at += 1;
    }
    at
}

struct LongRunScan<T> {
    at: usize,
    test: T,
}

impl<T: ByteTest> Scan<'_> for LongRunScan<T> {
    type Output = usize;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> usize {
        let Self { mut at, test } = self;
        if !S::IS_NATIVE || (T::NEEDS_LOOKUP && !S::HAS_LOOKUP) {
            return end_by_bytes(input, at, test);
        }
        // These steps only ask whether the run goes on, and a window then finds its end.
        while let Some(block) = input.get(at..at.wrapping_add(BLOCK_VECTORS * S::LANES)) {
            let mut outsiders = simd.splat(0);
            for bytes in block.chunks_exact(S::LANES) {
                outsiders = simd.or(outsiders, test.outsiders(simd, simd.load(bytes)));
            }
            if simd.bitmask(outsiders) != 0 {
                break;
            }
            // From the second step on, no load straddles two lines of the cache.
            at += block.len() - block.as_ptr().addr() % S::LANES;
        }
        loop {
            match MaskWindow::load(simd, input.get(at..).unwrap_or_default()).outsiders(test) {
                0 => at += WINDOW_LEN,
                found => return at + found.trailing_zeros() as usize,
            }
        }
    }
}
