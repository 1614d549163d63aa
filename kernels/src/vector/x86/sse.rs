//! SSE2 and SSSE3, which differ only in `lookup`.

use core::mem::transmute;

use super::arch::*;
use crate::vector::{Portable, Simd};

/// Proof of SSE2, which this module is not compiled without, and perhaps of SSSE3.
#[derive(Clone, Copy, Debug)]
pub struct Sse<const SSSE3: bool>(pub(super) ());

impl Default for Sse<false> {
    #[inline(always)]
    fn default() -> Self {
        Self(())
    }
}

/// The lookup of SSE2. It is so long that its copies would outweigh the kernels that use it.
#[inline(never)]
fn look_up_each(table: [u8; 16], indices: [u8; 16]) -> [u8; 16] {
    Portable.lookup(table, indices)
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
                self.repeat(&look_up_each(self.to_array(table), self.to_array(indices)))
            }
        }
        fn interleave(self, a: __m128i, b: __m128i) -> [__m128i; 2] {
            [_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)]
        }
        fn number_pairs(self, vector: __m128i, radix: u8, scale: u16) -> __m128i {
            let first = _mm_mullo_epi16(_mm_and_si128(vector, _mm_set1_epi16(0xFF)), _mm_set1_epi16(radix.into()));
            _mm_mullo_epi16(_mm_add_epi16(first, _mm_srli_epi16::<8>(vector)), _mm_set1_epi16(scale as i16))
        }
        fn next_lanes(self, vector: __m128i) -> __m128i { _mm_srli_si128::<1>(vector) }
        fn bitmask(self, vector: __m128i) -> u64 { (_mm_movemask_epi8(vector) as u32).into() }
    }
}
