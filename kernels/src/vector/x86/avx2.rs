//! AVX2.

use core::mem::transmute;

use super::arch::*;
use super::sse::Sse;
use crate::vector::Simd;

/// Proof of AVX2.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(pub(super) ());

/// The smallest page on x86. Memory is mapped and protected in whole pages.
const PAGE: usize = 4096;
/// A masked load takes or leaves bytes in groups of this size.
const GROUP: usize = 4;
/// The number of each group of a vector.
// SAFETY: the two types have the same size, and any bits are a valid vector.
const PLACES: __m256i = unsafe { transmute([0_i32, 1, 2, 3, 4, 5, 6, 7]) };

/// The most bytes that are loaded together.
const MAX_SHORT_LEN: usize = 128;
/// From `MAX_SHORT_LEN - n` on, this has a mask that takes the first `n` bytes.
static TAKEN: [[u8; MAX_SHORT_LEN]; 2] = [[0xFF; MAX_SHORT_LEN], [0; MAX_SHORT_LEN]];

impl Avx2 {
    /// The start of `bytes` in `N` vectors, with no branch on its length but for the empty input.
    ///
    /// Masked loads take every whole group. The up to three bytes after those are gathered one by
    /// one, and fill all the lanes that the masks left out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_short<const N: usize>(self, bytes: &[u8]) -> [__m256i; N] {
        const { assert!(N * Self::LANES <= MAX_SHORT_LEN) };
        let mut vectors = [self.splat(0); N];
        let Some(last) = bytes.len().checked_sub(1) else { return vectors };
        // Where fewer than three bytes are left over, some of these are read in vain.
        let [first, second] = [last - last % GROUP, last - last % GROUP / 2];
        // SAFETY: neither is above `last`.
        let (first, second) =
            unsafe { (*bytes.get_unchecked(first), *bytes.get_unchecked(second)) };
        let tail = i32::from(first) | i32::from(second) << 8 | i32::from(bytes[last]) << 16;
        let whole_len = bytes.len().min(N * Self::LANES) / GROUP * GROUP;

        // About one input in a hundred starts this close to the end of a page.
        if bytes.as_ptr().addr() % PAGE > PAGE - N * Self::LANES {
            rarely();
            for (index, vector) in vectors.iter_mut().enumerate() {
                let start = (index * Self::LANES).min(whole_len);
                let count = (whole_len - start).min(Self::LANES) / GROUP;
                // SAFETY: these groups end by `whole_len`, so they lie in `bytes`. The input starts
                // late in its page, so the vector before it is in that page too.
                *vector = unsafe { self.load_backwards(bytes.as_ptr().add(start), count, tail) };
            }
            return vectors;
        }

        for (index, vector) in vectors.iter_mut().enumerate() {
            let start = index * Self::LANES;
            let mask = self.load_at(TAKEN.as_flattened(), MAX_SHORT_LEN - whole_len + start);
            // SAFETY: `self` is proof of AVX2. The mask selects only groups before `whole_len`,
            // which lie in `bytes`, and all `N` vectors fit in the page in which the input starts.
            *vector = unsafe {
                let loaded = _mm256_maskload_epi32(bytes.as_ptr().wrapping_add(start).cast(), mask);
                self.or(loaded, self.and_not(_mm256_set1_epi32(tail), mask))
            };
        }
        vectors
    }

    /// The `count` groups from `start` on, at most eight, and then copies of `tail`.
    ///
    /// The load's range ends where the groups do, so it starts up to a vector before them, and a
    /// rotation brings them to the front. A copy to the stack would be simpler, but its call to
    /// `memcpy` would make every kernel save registers on its usual path too.
    ///
    /// # Safety
    /// The groups must be readable, and the vector before `start` must be in mapped pages.
    #[cfg_attr(not(debug_assertions), inline(always))]
    unsafe fn load_backwards(self, start: *const u8, count: usize, tail: i32) -> __m256i {
        let address = start.wrapping_add(count * GROUP).wrapping_sub(Self::LANES);
        // SAFETY: `self` is proof of AVX2. The mask selects the last `count` groups of the range,
        // and the caller vouches for those and for the rest.
        unsafe {
            let count = count as i32;
            let mask = _mm256_cmpgt_epi32(PLACES, _mm256_set1_epi32(7 - count));
            let loaded = _mm256_maskload_epi32(address.cast(), mask);
            let filled = self.or(loaded, self.and_not(_mm256_set1_epi32(tail), mask));
            _mm256_permutevar8x32_epi32(filled, _mm256_sub_epi32(PLACES, _mm256_set1_epi32(count)))
        }
    }
}

/// Marks a branch as unlikely.
#[cold]
#[inline]
fn rarely() {}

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
        let [vector] = self.load_short(bytes);
        vector
    }

    #[inline(always)]
    fn load_window(self, bytes: &[u8]) -> [__m256i; 4] {
        let [low, high] = self.load_short(bytes);
        [low, high, self.splat(0), self.splat(0)]
    }

    #[inline(always)]
    fn load_long_window(self, bytes: &[u8]) -> [__m256i; 8] {
        let [a, b, c, d] = match bytes.first_chunk::<128>() {
            Some(all) => [
                self.load(all),
                self.load_at(all, 32),
                self.load_at(all, 64),
                self.load_at(all, 96),
            ],
            None => self.load_short(bytes),
        };
        let zero = self.splat(0);
        [a, b, c, d, zero, zero, zero, zero]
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
        fn number_pairs(self, vector: __m256i, radix: u8, scale: u16) -> __m256i {
            let numbers = _mm256_maddubs_epi16(vector, _mm256_set1_epi16(i16::from_le_bytes([radix, 1])));
            _mm256_mullo_epi16(numbers, _mm256_set1_epi16(scale as i16))
        }
        fn store(self, vector: __m256i, out: &mut [u8]) -> () {
            if let Some(out) = out.first_chunk_mut() {
                *out = transmute::<__m256i, [u8; 32]>(vector);
            }
        }
        fn next_lanes(self, vector: __m256i) -> __m256i {
            _mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<0x81>(vector, vector), vector)
        }
        fn extract_bits(self, bits: u64, mask: u64) -> u64 { _pext_u32(bits as u32, mask as u32).into() }
        fn bitmask(self, vector: __m256i) -> u64 { (_mm256_movemask_epi8(vector) as u32).into() }
    }
}
