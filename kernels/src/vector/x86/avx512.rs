//! AVX-512 with VBMI. The processors from before VBMI slow their clocks for such wide vectors.
//!
//! Its comparisons give masks, which are spread over a vector here as the trait asks. The optimiser
//! takes that out again wherever the vector only goes on to [`Simd::bitmask`].

use core::mem::transmute;

use super::arch::*;
use super::sse::Sse;
use crate::vector::Simd;

/// Proof of AVX-512 F, BW, VL and VBMI, and of all that [`Avx2`](super::Avx2) is.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(pub(super) ());

/// For each lane, the number of the next.
static NEXT_LANES: [u8; 64] = {
    let mut lanes = [0; 64];
    let mut lane = 0;
    while lane < lanes.len() {
        lanes[lane] = lane as u8 + 1;
        lane += 1;
    }
    lanes
};

impl Simd for Avx512 {
    type Vector = __m512i;
    type Narrow = Sse<true>;
    const LANES: usize = 64;
    const HAS_EXTRACT: bool = true;

    methods! {
        fn narrow(self) -> Sse<true> { Sse(()) }
        fn to_array(self, vector: __m512i) -> [u8; 16] { self.narrow().to_array(self.part(vector, 0)) }
        fn load_partial(self, bytes: &[u8]) -> __m512i { self.load_over(self.splat(0), bytes, u64::MAX) }
        fn load_window(self, bytes: &[u8]) -> [__m512i; 4] {
            [self.load_partial(bytes), self.splat(0), self.splat(0), self.splat(0)]
        }
        fn load_long_window(self, bytes: &[u8]) -> [__m512i; 8] {
            let mut vectors = [self.splat(0); 8];
            let (first, second) = bytes.split_at(bytes.len().min(Self::LANES));
            (vectors[0], vectors[1]) = (self.load_partial(first), self.load_partial(second));
            vectors
        }
    }

    #[inline(always)]
    fn load_over(self, vector: __m512i, bytes: &[u8], lanes: u64) -> __m512i {
        // An empty slice may point at no page, and it takes the processor 40 ns to see that this is
        // no fault.
        let start = if bytes.is_empty() { NEXT_LANES.as_ptr() } else { bytes.as_ptr() };
        // SAFETY: `self` is proof of the instructions. The mask selects only bytes of the slice, and
        // AVX-512 neither reads the others nor faults on them.
        unsafe {
            let taken = _bzhi_u64(lanes, bytes.len().min(Self::LANES) as u32);
            _mm512_mask_loadu_epi8(vector, taken, start.cast())
        }
    }

    intrinsics! {
        fn part(self, vector: __m512i, index: usize) -> __m128i {
            transmute::<__m512i, [__m128i; 4]>(vector)[index % 4]
        }
        fn splat(self, byte: u8) -> __m512i { _mm512_set1_epi8(byte as i8) }
        fn repeat(self, bytes: &[u8; 16]) -> __m512i { _mm512_broadcast_i32x4(self.narrow().repeat(bytes)) }
        fn load(self, bytes: &[u8]) -> __m512i {
            transmute::<[u8; 64], __m512i>(*bytes.first_chunk().unwrap_or(&[0; 64]))
        }
        fn store(self, vector: __m512i, out: &mut [u8]) -> () {
            if let Some(out) = out.first_chunk_mut() {
                *out = transmute::<__m512i, [u8; 64]>(vector);
            }
        }
        fn and(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn xor(self, a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn and_not(self, a: __m512i, b: __m512i) -> __m512i { _mm512_andnot_si512(b, a) }
        fn wrapping_add(self, a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi8(a, b) }
        fn saturating_sub(self, a: __m512i, b: __m512i) -> __m512i { _mm512_subs_epu8(a, b) }
        fn shift_left<const BITS: i32>(self, a: __m512i) -> __m512i {
            self.and(_mm512_sll_epi16(a, _mm_cvtsi32_si128(BITS)), self.splat(0xFF << BITS))
        }
        fn shift_right<const BITS: i32>(self, a: __m512i) -> __m512i {
            self.and(_mm512_srl_epi16(a, _mm_cvtsi32_si128(BITS)), self.splat(0xFF >> BITS))
        }
        fn equal(self, a: __m512i, b: __m512i) -> __m512i { _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b)) }
        fn greater(self, a: __m512i, b: __m512i) -> __m512i { _mm512_movm_epi8(_mm512_cmpgt_epi8_mask(a, b)) }
        fn lookup(self, table: __m512i, indices: __m512i) -> __m512i { _mm512_shuffle_epi8(table, indices) }
        fn permute(self, table: __m512i, indices: __m512i) -> __m512i { _mm512_permutexvar_epi8(indices, table) }
        // A permutation takes six bits of an index. The table repeats, so the upper two do not matter.
        fn by_low_nibble(self, table: __m512i, bytes: __m512i) -> __m512i { self.permute(table, bytes) }
        fn by_high_nibble(self, table: __m512i, bytes: __m512i) -> __m512i {
            self.permute(table, _mm512_srli_epi16::<4>(bytes))
        }
        fn translate(self, table: &[u8; 256], bytes: __m512i) -> Option<__m512i> {
            let low = _mm512_permutex2var_epi8(self.load(table), bytes, self.load_at(table, 64));
            let high = _mm512_permutex2var_epi8(self.load_at(table, 128), bytes, self.load_at(table, 192));
            Some(_mm512_mask_blend_epi8(_mm512_movepi8_mask(bytes), low, high))
        }
        fn interleave(self, a: __m512i, b: __m512i) -> [__m512i; 2] {
            [_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)]
        }
        fn number_pairs(self, vector: __m512i, radix: u8, scale: u16) -> __m512i {
            let numbers = _mm512_maddubs_epi16(vector, _mm512_set1_epi16(i16::from_le_bytes([radix, 1])));
            _mm512_mullo_epi16(numbers, _mm512_set1_epi16(scale as i16))
        }
        fn next_lanes(self, vector: __m512i) -> __m512i {
            _mm512_maskz_permutexvar_epi8(u64::MAX >> 1, self.load(&NEXT_LANES), vector)
        }
        fn extract_bits(self, bits: u64, mask: u64) -> u64 { _pext_u64(bits, mask) }
        fn bitmask(self, vector: __m512i) -> u64 { _mm512_movepi8_mask(vector) }
    }
}
