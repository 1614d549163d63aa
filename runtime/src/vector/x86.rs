//! SSE2, SSSE3 and AVX2.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;
use core::mem::transmute;

use super::{Portable, Scan, Simd};

/// The vectors that need no detection.
pub type Baseline = Sse<false>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Portable,
    Sse2,
    Ssse3,
    /// With BMI1, BMI2 and POPCNT, which came no later.
    Avx2,
}

pub const LEVELS: &[Level] = &[Level::Portable, Level::Sse2, Level::Ssse3, Level::Avx2];

const COMPILED: Level = if cfg!(all(
    target_feature = "avx2",
    target_feature = "bmi1",
    target_feature = "bmi2",
    target_feature = "popcnt"
)) {
    Level::Avx2
} else if cfg!(target_feature = "ssse3") {
    Level::Ssse3
} else {
    Level::Sse2
};

#[cfg(not(feature = "std"))]
#[inline(always)]
pub fn detect() -> Level {
    COMPILED
}

#[cfg(feature = "std")]
#[inline(always)]
pub fn detect() -> Level {
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};
    use std::is_x86_feature_detected as has;

    // One load and one branch, where the standard library's cache takes several.
    static CACHE: AtomicU8 = AtomicU8::new(0);

    #[cold]
    #[inline(never)]
    fn ask() -> Level {
        let level = if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt") {
            Level::Avx2
        } else if has!("ssse3") {
            Level::Ssse3
        } else {
            Level::Sse2
        };
        CACHE.store(level as u8, Relaxed);
        level
    }

    if COMPILED == Level::Avx2 || CACHE.load(Relaxed) == Level::Avx2 as u8 {
        Level::Avx2
    } else {
        ask()
    }
}

#[inline(always)]
pub fn has_lookup(level: Level) -> bool {
    level >= Level::Ssse3
}

/// # Safety
/// The processor must have `level`.
#[inline(always)]
pub unsafe fn run<'i, T: Scan<'i>>(level: Level, input: &'i [u8], scan: T) -> T::Output {
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    unsafe fn avx2<'i, T: Scan<'i>>(input: &'i [u8], scan: T) -> T::Output {
        scan.run(Avx2(()), input)
    }

    #[target_feature(enable = "ssse3")]
    unsafe fn ssse3<'i, T: Scan<'i>>(input: &'i [u8], scan: T) -> T::Output {
        scan.run(Sse::<true>(()), input)
    }

    match level {
        // SAFETY: the caller vouches for the level.
        Level::Avx2 => unsafe { avx2(input, scan) },
        // SAFETY: as above.
        Level::Ssse3 => unsafe { ssse3(input, scan) },
        Level::Portable if cfg!(feature = "portable") => scan.run(Portable, input),
        Level::Sse2 | Level::Portable => scan.run(Baseline::default(), input),
    }
}

#[inline(always)]
pub fn prefetch(address: *const u8) {
    // SAFETY: a prefetch is a hint, and never faults.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) }
}

/// Proof of SSE2, which this module is not compiled without, and perhaps of SSSE3.
#[derive(Clone, Copy, Debug)]
pub struct Sse<const SSSE3: bool>(());

impl Default for Baseline {
    #[inline(always)]
    fn default() -> Self {
        Self(())
    }
}

impl<const SSSE3: bool> Simd for Sse<SSSE3> {
    type Vector = __m128i;
    type Narrow = Self;
    const LANES: usize = 16;
    const HAS_LOOKUP: bool = SSSE3;

    methods! {
        fn narrow(self) -> Self { self }
        fn part(self, vector: __m128i, _index: usize) -> __m128i { vector }
        fn load(self, bytes: &[u8]) -> __m128i { self.repeat(bytes.first_chunk().unwrap_or(&[0; 16])) }
    }

    intrinsics! {
        fn splat(self, byte: u8) -> __m128i { _mm_set1_epi8(byte as i8) }
        fn repeat(self, bytes: &[u8; 16]) -> __m128i { transmute::<[u8; 16], __m128i>(*bytes) }
        fn to_array(self, vector: __m128i) -> [u8; 16] { transmute::<__m128i, [u8; 16]>(vector) }
        fn and(self, a: __m128i, b: __m128i) -> __m128i { _mm_and_si128(a, b) }
        fn or(self, a: __m128i, b: __m128i) -> __m128i { _mm_or_si128(a, b) }
        fn xor(self, a: __m128i, b: __m128i) -> __m128i { _mm_xor_si128(a, b) }
        fn and_not(self, a: __m128i, b: __m128i) -> __m128i { _mm_andnot_si128(b, a) }
        fn wrapping_add(self, a: __m128i, b: __m128i) -> __m128i { _mm_add_epi8(a, b) }
        fn saturating_sub(self, a: __m128i, b: __m128i) -> __m128i { _mm_subs_epu8(a, b) }
        fn shift_left<const BITS: i32>(self, a: __m128i) -> __m128i {
            self.and(_mm_slli_epi16::<BITS>(a), self.splat(0xFF << BITS))
        }
        fn shift_right<const BITS: i32>(self, a: __m128i) -> __m128i {
            self.and(_mm_srli_epi16::<BITS>(a), self.splat(0xFF >> BITS))
        }
        fn equal(self, a: __m128i, b: __m128i) -> __m128i { _mm_cmpeq_epi8(a, b) }
        fn greater(self, a: __m128i, b: __m128i) -> __m128i { _mm_cmpgt_epi8(a, b) }
        fn lookup(self, table: __m128i, indices: __m128i) -> __m128i {
            if SSSE3 {
                _mm_shuffle_epi8(table, indices)
            } else {
                self.repeat(&Portable.lookup(self.to_array(table), self.to_array(indices)))
            }
        }
        fn interleave(self, a: __m128i, b: __m128i) -> [__m128i; 2] {
            [_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)]
        }
        fn next_lanes(self, vector: __m128i) -> __m128i { _mm_srli_si128::<1>(vector) }
        fn bitmask(self, vector: __m128i) -> u32 { _mm_movemask_epi8(vector) as u32 }
    }
}

/// Proof of AVX2.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Simd for Avx2 {
    type Vector = __m256i;
    type Narrow = Sse<true>;
    const LANES: usize = 32;
    const HAS_EXTRACT: bool = true;

    methods! {
        fn narrow(self) -> Sse<true> { Sse(()) }
        fn to_array(self, vector: __m256i) -> [u8; 16] { self.narrow().to_array(self.part(vector, 0)) }
    }

    #[inline(always)]
    fn load_partial(self, bytes: &[u8]) -> __m256i {
        self.load_window(bytes)[0]
    }

    /// No branch depends on the length: masked loads take the whole groups of four bytes, and the
    /// last group is gathered by hand.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_window(self, bytes: &[u8]) -> [__m256i; 4] {
        let mut vectors = [self.splat(0); 4];
        let Some(last) = bytes.len().checked_sub(1) else { return vectors };
        let byte = |at: usize| i32::from(bytes.get(at.min(last)).copied().unwrap_or(0));
        let first = last & !3;
        let tail = byte(first) | byte(first + 1) << 8 | byte(first + 2) << 16 | byte(last) << 24;
        for (vector, skipped) in vectors.iter_mut().zip([0, 8]) {
            // SAFETY: `self` is proof of AVX2. The mask selects the groups before `first`, which
            // lie inside `bytes`, and the instruction does not access the others.
            *vector = unsafe {
                let groups = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
                let groups = _mm256_add_epi32(groups, _mm256_set1_epi32(skipped));
                let mask =
                    _mm256_cmpgt_epi32(_mm256_set1_epi32((first / 4).min(16) as i32), groups);
                let address = bytes.as_ptr().cast::<i32>().wrapping_add(skipped as usize);
                let whole = _mm256_maskload_epi32(address, mask);
                self.or(whole, self.and_not(_mm256_set1_epi32(tail), mask))
            };
        }
        vectors
    }

    intrinsics! {
        fn part(self, vector: __m256i, index: usize) -> __m128i {
            if index == 0 { _mm256_castsi256_si128(vector) } else { _mm256_extracti128_si256::<1>(vector) }
        }
        fn splat(self, byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
        fn repeat(self, bytes: &[u8; 16]) -> __m256i {
            _mm256_broadcastsi128_si256(self.narrow().repeat(bytes))
        }
        fn load(self, bytes: &[u8]) -> __m256i {
            transmute::<[u8; 32], __m256i>(*bytes.first_chunk().unwrap_or(&[0; 32]))
        }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn xor(self, a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn and_not(self, a: __m256i, b: __m256i) -> __m256i { _mm256_andnot_si256(b, a) }
        fn wrapping_add(self, a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi8(a, b) }
        fn saturating_sub(self, a: __m256i, b: __m256i) -> __m256i { _mm256_subs_epu8(a, b) }
        fn shift_left<const BITS: i32>(self, a: __m256i) -> __m256i {
            self.and(_mm256_slli_epi16::<BITS>(a), self.splat(0xFF << BITS))
        }
        fn shift_right<const BITS: i32>(self, a: __m256i) -> __m256i {
            self.and(_mm256_srli_epi16::<BITS>(a), self.splat(0xFF >> BITS))
        }
        fn equal(self, a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(a, b) }
        fn greater(self, a: __m256i, b: __m256i) -> __m256i { _mm256_cmpgt_epi8(a, b) }
        fn lookup(self, table: __m256i, indices: __m256i) -> __m256i { _mm256_shuffle_epi8(table, indices) }
        fn interleave(self, a: __m256i, b: __m256i) -> [__m256i; 2] {
            [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)]
        }
        fn next_lanes(self, vector: __m256i) -> __m256i {
            _mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<0x81>(vector, vector), vector)
        }
        fn extract_bits(self, bits: u32, mask: u32) -> u32 { _pext_u32(bits, mask) }
        fn bitmask(self, vector: __m256i) -> u32 { _mm256_movemask_epi8(vector) as u32 }
    }
}
