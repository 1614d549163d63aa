//! Probes: a place passes if the bytes at a few offsets from it each lie in a range.
//!
//! For `Sherlock Holmes`, two probes might ask for `S` at offset 0 and `H` at offset 9.

use super::offsets::{MAX_BLOCK_VECTORS, OffsetTest, first_hit};
use super::window::{WINDOW_LEN, WINDOW_VECTORS};
use crate::vector::{Isa, Scan, Simd};

/// The least `i8`, as a byte. Adding a probe's bias turns the first byte of its range into this.
const LEAST_SIGNED: u8 = i8::MIN as u8;

/// A test that the byte at `offset` lies in a range, in the form that vectors can test.
///
/// The byte passes if `(byte | fold) + bias`, wrapped and read as an `i8`, is at most `limit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probe {
    pub offset: u8,
    /// `0x20` to let letters of both cases pass, and otherwise 0.
    pub fold: u8,
    pub bias: u8,
    pub limit: u8,
}

impl Probe {
    /// Whether only one byte passes.
    #[inline(always)]
    pub fn is_exact(self) -> bool {
        self.fold == 0 && self.limit == LEAST_SIGNED
    }
}

/// The first place in `input` that passes all the probes. `EXACT` says that each of them is exact,
/// which allows a cheaper test.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find<const EXACT: bool>(isa: Isa, input: &[u8], probes: &[Probe]) -> Option<usize> {
    debug_assert!(matches!(probes.len(), 1..=3));
    match probes.len() {
        1 => isa.run_on(input, ProbeScan::<1, EXACT>(probes.first_chunk()?)),
        2 => isa.run_on(input, ProbeScan::<2, EXACT>(probes.first_chunk()?)),
        3 => isa.run_on(input, ProbeScan::<3, EXACT>(probes.first_chunk()?)),
        _ => None,
    }
}

struct ProbeScan<'a, const N: usize, const EXACT: bool>(&'a [Probe; N]);

impl<const N: usize, const EXACT: bool> Scan<'_> for ProbeScan<'_, N, EXACT> {
    type Output = Option<usize>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> Option<usize> {
        let mut vectors = [VectorProbe::<S, EXACT>::new(simd, &self.0[0]); N];
        for (vector, probe) in vectors.iter_mut().zip(self.0) {
            *vector = VectorProbe::new(simd, probe);
        }
        first_hit(simd, input, offsets(self.0), vectors)
    }
}

/// This is a function of its own so that its closure is not compiled again for each instruction set.
#[inline(always)]
fn offsets<const N: usize>(probes: &[Probe; N]) -> [u8; N] {
    probes.map(|probe| probe.offset)
}

/// A probe, with its operands copied to every lane.
#[derive(Clone, Copy)]
struct VectorProbe<S: Simd, const EXACT: bool> {
    /// The first byte of the range, which is all that an exact probe needs.
    first: S::Vector,
    fold: S::Vector,
    bias: S::Vector,
    limit: S::Vector,
}

impl<S: Simd, const EXACT: bool> VectorProbe<S, EXACT> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new(simd: S, probe: &Probe) -> Self {
        debug_assert!(!EXACT || probe.is_exact());
        Self {
            first: simd.splat(LEAST_SIGNED.wrapping_sub(probe.bias)),
            fold: simd.splat(probe.fold),
            bias: simd.splat(probe.bias),
            limit: simd.splat(probe.limit),
        }
    }

    /// `hits`, without the lanes in which `bytes` fails this probe.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn keep_passing(self, simd: S, hits: S::Vector, bytes: S::Vector) -> S::Vector {
        if EXACT {
            return simd.and(hits, simd.equal(bytes, self.first));
        }
        let biased = simd.wrapping_add(simd.or(bytes, self.fold), self.bias);
        simd.and_not(hits, simd.greater(biased, self.limit))
    }
}

impl<S: Simd, const N: usize, const EXACT: bool> OffsetTest<S, N> for [VectorProbe<S, EXACT>; N] {
    /// The cheapest tests take the longest blocks, or the branch would be much of their cost.
    const BLOCK_VECTORS: usize = if N == 1 || (EXACT && N == 2) { MAX_BLOCK_VECTORS } else { 2 };

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hits(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector {
        let mut hits = simd.splat(0xFF);
        for (bytes, probe) in bytes.into_iter().zip(*self) {
            hits = probe.keep_passing(simd, hits, bytes);
        }
        hits
    }

    /// Each probe tests the whole window, and a shift of the resulting mask applies its offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn hits_in_window(
        &self,
        simd: S,
        window: [S::Vector; WINDOW_VECTORS],
        offsets: [usize; N],
    ) -> u64 {
        let mut places = u64::MAX;
        for (probe, offset) in (*self).into_iter().zip(offsets) {
            let mut passing = 0;
            for (index, bytes) in window.into_iter().enumerate().take(WINDOW_LEN / S::LANES) {
                let hits = probe.keep_passing(simd, simd.splat(0xFF), bytes);
                passing |= u64::from(simd.bitmask(hits)) << (index * S::LANES);
            }
            places &= passing >> offset;
        }
        places
    }
}
