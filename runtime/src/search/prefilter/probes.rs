//! Tests of a few bytes at fixed offsets, for a vector of places at a time.

use crate::vector::{Scan, Simd};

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
trait Test<S: Simd, const N: usize> {
    /// The vectors that are tested between two branches.
    const UNROLL: usize;

    /// A comparison that holds where a place passes.
    fn hits(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector;
    /// The places that pass, in an input of up to 64 bytes. Those that overhang it may be among them.
    fn hits_in_window(&self, simd: S, window: [S::Vector; 4], offsets: [usize; N]) -> u64;
}

/// Finds the first place that passes the probes. If `EXACT`, each is for one byte.
pub(super) struct Probes<'a, const N: usize, const EXACT: bool>(pub &'a [Probe; N]);

/// For each probe the fold, the bias and the limit; or, if `EXACT`, the byte.
struct Ranges<S: Simd, const N: usize, const EXACT: bool>([[S::Vector; 3]; N]);

impl<const N: usize, const EXACT: bool> Scan<'_> for Probes<'_, N, EXACT> {
    type Output = Option<usize>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> Option<usize> {
        let mut operands = [[simd.splat(0); 3]; N];
        for (operands, &Probe { fold, bias, limit, .. }) in operands.iter_mut().zip(self.0) {
            let first = if EXACT { 0x80_u8.wrapping_sub(bias) } else { fold };
            *operands = [simd.splat(first), simd.splat(bias), simd.splat(limit)];
        }
        scan(simd, input, offsets(self.0), Ranges::<S, N, EXACT>(operands))
    }
}

#[inline(always)]
fn offsets<const N: usize>(probes: &[Probe; N]) -> [u8; N] {
    probes.map(|probe| probe.offset)
}

impl<S: Simd, const N: usize, const EXACT: bool> Ranges<S, N, EXACT> {
    /// `hits`, less the lanes of `bytes` that fail one probe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn narrow(
        simd: S,
        hits: S::Vector,
        bytes: S::Vector,
        [first, bias, limit]: [S::Vector; 3],
    ) -> S::Vector {
        if EXACT {
            simd.and(hits, simd.equal(bytes, first))
        } else {
            simd.and_not(hits, simd.greater(simd.wrapping_add(simd.or(bytes, first), bias), limit))
        }
    }
}

impl<S: Simd, const N: usize, const EXACT: bool> Test<S, N> for Ranges<S, N, EXACT> {
    const UNROLL: usize = if N == 1 || (EXACT && N == 2) { 4 } else { 2 };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hits(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector {
        let mut hits = simd.splat(0xFF);
        for (bytes, operands) in bytes.into_iter().zip(self.0) {
            hits = Self::narrow(simd, hits, bytes, operands);
        }
        hits
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hits_in_window(&self, simd: S, window: [S::Vector; 4], offsets: [usize; N]) -> u64 {
        let mut places = u64::MAX;
        for (operands, offset) in self.0.into_iter().zip(offsets) {
            let mut mask = 0;
            for (index, bytes) in window.into_iter().enumerate().take(64 / S::LANES) {
                let hits = Self::narrow(simd, simd.splat(0xFF), bytes, operands);
                mask |= u64::from(simd.bitmask(hits)) << (index * S::LANES);
            }
            places &= mask >> offset;
        }
        places
    }
}

/// Finds the first place that one bucket allows at all the offsets.
pub(super) struct Buckets<'a, const N: usize>(pub &'a [u8; N], pub &'a [u8]);

struct Halves<S: Simd, const N: usize>([[S::Vector; 2]; N]);

impl<const N: usize> Scan<'_> for &Buckets<'_, N> {
    type Output = Option<usize>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> Option<usize> {
        let Some(bytes) = self.1.get(..32 * N).filter(|_| S::HAS_LOOKUP) else {
            // The filter fires at once, and soon steps aside.
            return (!input.is_empty()).then_some(0);
        };
        let mut tables = [[simd.splat(0); 2]; N];
        for (table, bytes) in tables.as_flattened_mut().iter_mut().zip(bytes.chunks_exact(16)) {
            *table = simd.repeat(bytes.first_chunk().unwrap_or(&[0; 16]));
        }
        scan(simd, input, *self.0, Halves::<S, N>(tables))
    }
}

impl<S: Simd, const N: usize> Test<S, N> for Halves<S, N> {
    const UNROLL: usize = 2;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hits(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector {
        let mut buckets = simd.splat(0xFF);
        for (bytes, [low, high]) in bytes.into_iter().zip(self.0) {
            buckets = simd.and(buckets, simd.lookup(low, simd.and(bytes, simd.splat(15))));
            buckets = simd.and(buckets, simd.lookup(high, simd.shift_right::<4>(bytes)));
        }
        simd.xor(simd.equal(buckets, simd.splat(0)), simd.splat(0xFF))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hits_in_window(&self, simd: S, window: [S::Vector; 4], offsets: [usize; N]) -> u64 {
        // A copy, with room to load from any offset.
        let mut copy = [0; 96];
        for (index, part) in copy.chunks_exact_mut(16).take(4).enumerate() {
            let vector = simd.part(window[index * 16 / S::LANES], index % (S::LANES / 16));
            part.copy_from_slice(&simd.narrow().to_array(vector));
        }
        let mut places = 0;
        for at in (0..64 / S::LANES).map(|index| index * S::LANES) {
            places |=
                u64::from(simd.bitmask(self.hits(simd, load(simd, &copy, at, offsets)))) << at;
        }
        places
    }
}

/// Apart from `scan`, so that it is not compiled again for each test and instruction set.
#[inline(always)]
fn bounded<const N: usize>(offsets: [u8; N]) -> [usize; N] {
    offsets.map(|offset| usize::from(offset & 31))
}

/// The first place that passes `test`, with all its offsets inside `input`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn scan<S: Simd, const N: usize, T: Test<S, N>>(
    simd: S,
    input: &[u8],
    offsets: [u8; N],
    test: T,
) -> Option<usize> {
    let offsets = bounded(offsets);
    let places = input.len().checked_sub(offsets.into_iter().fold(0, usize::max))?;
    if input.len() <= 64 {
        let first = test.hits_in_window(simd, simd.load_window(input), offsets).trailing_zeros();
        return Some(first as usize).filter(|&first| first < places);
    }

    // The first vector is on its own, so that the first offset's loads are aligned after it.
    let found = simd.bitmask(test.hits(simd, load(simd, input, 0, offsets)));
    if found != 0 {
        return Some(found.trailing_zeros() as usize);
    }
    let mut rest =
        input.get(S::LANES - (input.as_ptr() as usize).wrapping_add(offsets[0]) % S::LANES..)?;
    // A block is long enough for any offset, so its loads need no checks.
    while let Some(block) = rest.get(..T::UNROLL * S::LANES + 32) {
        let (mut hits, mut any) = ([simd.splat(0); 4], simd.splat(0));
        for (index, hits) in hits.iter_mut().enumerate().take(T::UNROLL) {
            *hits = test.hits(simd, load(simd, block, index * S::LANES, offsets));
            any = simd.or(any, *hits);
        }
        if simd.any(any) {
            let mut found = 0;
            for (index, hits) in hits.into_iter().enumerate().take(T::UNROLL) {
                found |= u128::from(simd.bitmask(hits)) << (index * S::LANES);
            }
            return Some(input.len() - rest.len() + found.trailing_zeros() as usize);
        }
        rest = &rest[T::UNROLL * S::LANES..];
    }
    let mut at = input.len() - rest.len();
    while at < places {
        // The last vector goes back over places that have been ruled out.
        at = at.min(places.checked_sub(S::LANES)?);
        match simd.bitmask(test.hits(simd, load(simd, input, at, offsets))) {
            0 => at += S::LANES,
            found => return Some(at + found.trailing_zeros() as usize),
        }
    }
    None
}

#[cfg_attr(not(debug_assertions), inline(always))]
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
