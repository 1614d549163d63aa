//! Probes: a place passes if the bytes at a few offsets from it each lie in a range.
//!
//! For `Sherlock Holmes`, two probes might ask for `S` at offset 0 and `H` at offset 9.

use super::blocks::{OffsetTest, skip_blocks};
use super::hits::PackedTested;
use kleene_kernels::vector::{Scan, Simd};
use kleene_kernels::window::{MaskWindow, mask};

/// The least `i8`, as a byte. Adding a probe's bias turns the first byte of its range into this.
const LEAST_SIGNED: u8 = i8::MIN as u8;

/// A test that the byte at `offset` lies in a range, in the form that vectors can test.
///
/// The byte passes if `(byte | fold) + bias`, wrapped and read as an `i8`, is at most `limit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Probe {
    pub offset: u8,
    /// The first byte of the range.
    pub first: u8,
    /// [`CASE_BIT`](Self::CASE_BIT) to let letters of both cases pass, and otherwise 0.
    pub fold: u8,
    pub bias: u8,
    pub limit: u8,
}

impl Probe {
    /// The bit in which the two cases of an ASCII letter differ.
    pub const CASE_BIT: u8 = 0x20;

    pub(super) fn exact(offset: u8, byte: u8) -> Self {
        Self {
            offset,
            first: byte,
            fold: 0,
            bias: LEAST_SIGNED.wrapping_sub(byte),
            limit: LEAST_SIGNED,
        }
    }

    /// The probe for `byte`, whatever its case bit.
    pub(super) fn caseless(offset: u8, byte: u8) -> Self {
        Self { fold: Self::CASE_BIT, ..Self::exact(offset, byte | Self::CASE_BIT) }
    }

    /// Whether only one byte passes.
    #[inline(always)]
    pub fn is_exact(self) -> bool {
        self.fold == 0 && self.limit == LEAST_SIGNED
    }

    /// The places of a window that fail. Those whose offset lies past the window do not.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn failing<S: Simd>(&self, window: MaskWindow<S>) -> u64 {
        let probe = VectorProbe::<S, false>::new(window.simd, self);
        let outside = mask!(window, |bytes| probe.outside(window.simd, bytes));
        outside.wrapping_shr(self.offset.into())
    }
}

/// Skips to the places that pass `N` probes. `EXACT` says that each of them is exact, which allows a
/// cheaper test.
pub(super) struct ProbeScan<'a, const N: usize, const EXACT: bool> {
    pub probes: &'a [Probe; N],
    pub at: usize,
}

impl<const N: usize, const EXACT: bool> Scan<'_> for ProbeScan<'_, N, EXACT> {
    type Output = PackedTested;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8]) -> PackedTested {
        let mut vectors = [VectorProbe::<S, EXACT>::new(simd, &self.probes[0]); N];
        let mut offsets = [0; N];
        for (index, probe) in self.probes.iter().enumerate() {
            vectors[index] = VectorProbe::new(simd, probe);
            offsets[index] = probe.offset;
        }
        skip_blocks(simd, haystack, self.at, offsets, vectors)
    }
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
            first: simd.splat(probe.first),
            fold: simd.splat(probe.fold),
            bias: simd.splat(probe.bias),
            limit: simd.splat(probe.limit),
        }
    }

    /// A comparison that holds in the lanes that fail.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn outside(self, simd: S, bytes: S::Vector) -> S::Vector {
        simd.greater(simd.wrapping_add(simd.or(bytes, self.fold), self.bias), self.limit)
    }
}

impl<S: Simd, const N: usize, const EXACT: bool> OffsetTest<S, N> for [VectorProbe<S, EXACT>; N] {
    const IS_CHEAP: bool = N == 1 || EXACT;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn passing(&self, simd: S, bytes: [S::Vector; N]) -> S::Vector {
        let mut passing = simd.splat(0xFF);
        for (bytes, probe) in bytes.into_iter().zip(*self) {
            passing = match EXACT {
                true => simd.and(passing, simd.equal(bytes, probe.first)),
                false => simd.and_not(passing, probe.outside(simd, bytes)),
            };
        }
        passing
    }

    #[inline(always)]
    fn bits(simd: S, passing: S::Vector) -> u64 {
        simd.bitmask(passing)
    }
}
