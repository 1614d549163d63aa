//! Tests of a few bytes at fixed offsets, for a vector of places at a time.

use crate::vector::{Simd, prefetch};

/// A byte passes if, with the bits of `fold` set and `bias` added, it is at most `limit` as an `i8`.
/// That makes a range, in both cases if it is one of letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probe {
    pub offset: u8,
    pub fold: u8,
    pub bias: u8,
    pub limit: u8,
}

impl Probe {
    /// Whether only one byte passes.
    #[inline(always)]
    pub fn is_exact(self) -> bool {
        self.fold == 0 && self.limit == 0x80
    }
}

/// A test of `N` bytes.
pub(super) trait Test<S: Simd, const N: usize> {
    fn offsets(&self) -> [u8; N];
    /// A comparison that holds where a place is ruled out.
    fn misses(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector;
}

pub(super) struct Ranges<S: Simd, const N: usize, const EXACT: bool> {
    offsets: [u8; N],
    /// The fold, the bias and the limit; or, if `EXACT`, the byte.
    operands: [[S::Vector; 3]; N],
}

impl<S: Simd, const N: usize, const EXACT: bool> Ranges<S, N, EXACT> {
    #[inline(always)]
    pub fn new(simd: S, probes: [Probe; N]) -> Self {
        let (mut offsets, mut operands) = ([0; N], [[simd.splat(0); 3]; N]);
        for (index, Probe { offset, fold, bias, limit }) in probes.into_iter().enumerate() {
            let first = if EXACT { 0x80_u8.wrapping_sub(bias) } else { fold };
            (offsets[index], operands[index]) =
                (offset, [simd.splat(first), simd.splat(bias), simd.splat(limit)]);
        }
        Self { offsets, operands }
    }
}

impl<S: Simd, const N: usize, const EXACT: bool> Test<S, N> for Ranges<S, N, EXACT> {
    #[inline(always)]
    fn offsets(&self) -> [u8; N] {
        self.offsets
    }

    #[inline(always)]
    fn misses(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector {
        let (mut misses, mut hits) = (simd.splat(0), simd.splat(0xFF));
        for (bytes, [first, bias, limit]) in bytes.into_iter().zip(self.operands) {
            hits = simd.and(hits, simd.equal(bytes, first));
            misses = simd
                .or(misses, simd.greater(simd.wrapping_add(simd.or(bytes, first), bias), limit));
        }
        if EXACT { simd.xor(hits, simd.splat(0xFF)) } else { misses }
    }
}

pub(super) struct Buckets<S: Simd, const N: usize> {
    offsets: [u8; N],
    tables: [[S::Vector; 2]; N],
}

impl<S: Simd, const N: usize> Buckets<S, N> {
    #[inline(always)]
    pub fn new(simd: S, offsets: [u8; N], bytes: &[u8]) -> Self {
        let mut tables = [[simd.splat(0); 2]; N];
        for (table, bytes) in tables.as_flattened_mut().iter_mut().zip(bytes.chunks_exact(16)) {
            *table = simd.repeat(bytes.first_chunk().unwrap_or(&[0; 16]));
        }
        Self { offsets, tables }
    }
}

impl<S: Simd, const N: usize> Test<S, N> for Buckets<S, N> {
    #[inline(always)]
    fn offsets(&self) -> [u8; N] {
        self.offsets
    }

    #[inline(always)]
    fn misses(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector {
        let mut buckets = simd.splat(0xFF);
        for (bytes, [low, high]) in bytes.into_iter().zip(self.tables) {
            buckets = simd.and(buckets, simd.lookup(low, simd.and(bytes, simd.splat(15))));
            buckets = simd.and(buckets, simd.lookup(high, simd.shift_right::<4>(bytes)));
        }
        simd.equal(buckets, simd.splat(0))
    }
}

/// The first place that passes `test`, with all its offsets inside `input`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn scan<S: Simd, const N: usize>(
    simd: S,
    input: &[u8],
    test: impl Test<S, N>,
) -> Option<usize> {
    let offsets = test.offsets().map(|offset| usize::from(offset & 31));
    let mut rest = input;
    // The block is long enough for any offset, so its loads need no checks.
    while let Some(block) = rest.get(..2 * S::LANES + 32) {
        prefetch(rest, 1024);
        let first = test.misses(simd, load(simd, block, 0, offsets));
        let second = test.misses(simd, load(simd, block, S::LANES, offsets));
        if simd.any(simd.xor(simd.and(first, second), simd.splat(0xFF))) {
            let found = hits(simd, first) | hits(simd, second) << S::LANES;
            return Some(input.len() - rest.len() + found.trailing_zeros() as usize);
        }
        rest = &rest[2 * S::LANES..];
    }

    let places = input.len().checked_sub(offsets.into_iter().fold(0, usize::max))?;
    let mut at = input.len() - rest.len();
    let Some(last) = places.checked_sub(S::LANES) else {
        let mut bytes = [simd.splat(0); N];
        for (vector, offset) in bytes.iter_mut().zip(offsets) {
            *vector = simd.load_partial(input.get(offset..offset + places)?);
        }
        return Some(hits(simd, test.misses(simd, bytes)).trailing_zeros() as usize)
            .filter(|&at| at < places);
    };
    while at < places {
        // The last vector goes back over places that have been ruled out.
        at = at.min(last);
        match hits(simd, test.misses(simd, load(simd, input, at, offsets))) {
            0 => at += S::LANES,
            found => return Some(at + found.trailing_zeros() as usize),
        }
    }
    None
}

#[inline(always)]
fn load<S: Simd, const N: usize>(
    simd: S,
    input: &[u8],
    at: usize,
    offsets: [usize; N],
) -> [S::Vector; N] {
    let mut bytes = [simd.splat(0); N];
    for (vector, offset) in bytes.iter_mut().zip(offsets) {
        *vector = simd.load_at(input, at + offset);
    }
    bytes
}

#[inline(always)]
fn hits<S: Simd>(simd: S, misses: S::Vector) -> u64 {
    u64::from(!simd.bitmask(misses)) & ((1 << S::LANES) - 1)
}
