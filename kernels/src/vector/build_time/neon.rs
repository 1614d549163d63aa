//! NEON, on little-endian aarch64.

use core::arch::aarch64::*;
use core::mem::transmute;

use crate::vector::Simd;

/// Proof of NEON, which this module is not compiled without.
#[derive(Clone, Copy, Debug, Default)]
pub struct Neon;

impl Simd for Neon {
    type Vector = uint8x16_t;
    type Narrow = Self;
    const LANES: usize = 16;

    methods! {
        fn narrow(self) -> Self { self }
        fn part(self, vector: uint8x16_t, _index: usize) -> uint8x16_t { vector }
        fn load(self, bytes: &[u8]) -> uint8x16_t { self.repeat(bytes.first_chunk().unwrap_or(&[0; 16])) }
    }

    intrinsics! {
        fn repeat(self, bytes: &[u8; 16]) -> uint8x16_t { transmute::<[u8; 16], uint8x16_t>(*bytes) }
        fn to_array(self, vector: uint8x16_t) -> [u8; 16] { transmute::<uint8x16_t, [u8; 16]>(vector) }
        fn splat(self, byte: u8) -> uint8x16_t { vdupq_n_u8(byte) }
        fn and(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vandq_u8(a, b) }
        fn or(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vorrq_u8(a, b) }
        fn xor(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { veorq_u8(a, b) }
        fn and_not(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vbicq_u8(a, b) }
        fn wrapping_add(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vaddq_u8(a, b) }
        fn saturating_sub(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vqsubq_u8(a, b) }
        fn shift_left<const BITS: i32>(self, a: uint8x16_t) -> uint8x16_t { vshlq_n_u8::<BITS>(a) }
        fn shift_right<const BITS: i32>(self, a: uint8x16_t) -> uint8x16_t { vshrq_n_u8::<BITS>(a) }
        fn equal(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vceqq_u8(a, b) }
        fn greater(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            vcgtq_s8(vreinterpretq_s8_u8(a), vreinterpretq_s8_u8(b))
        }
        fn lookup(self, table: uint8x16_t, indices: uint8x16_t) -> uint8x16_t {
            // The instruction gives 0 for every index past 15, not only for those past 127.
            vqtbl1q_u8(table, vandq_u8(indices, vdupq_n_u8(0x8F)))
        }
        fn interleave(self, a: uint8x16_t, b: uint8x16_t) -> [uint8x16_t; 2] { [vzip1q_u8(a, b), vzip2q_u8(a, b)] }
        fn number_pairs(self, vector: uint8x16_t, radix: u8, scale: u16) -> uint8x16_t {
            let pairs = vreinterpretq_u16_u8(vector);
            let numbers = vmlaq_n_u16(vshrq_n_u16::<8>(pairs), vandq_u16(pairs, vdupq_n_u16(0xFF)), radix.into());
            vreinterpretq_u8_u16(vmulq_n_u16(numbers, scale))
        }
        fn next_lanes(self, vector: uint8x16_t) -> uint8x16_t { vextq_u8::<1>(vector, vdupq_n_u8(0)) }
        fn bitmask(self, vector: uint8x16_t) -> u64 {
            // No instruction does this. Each lane keeps its own bit, and lanes `n` and `n + 8`
            // make a 16-bit lane, so that one sum gathers them all.
            let places = self.repeat(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
            let bits = vandq_u8(vcltzq_s8(vreinterpretq_s8_u8(vector)), places);
            vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(bits, vextq_u8::<8>(bits, bits)))).into()
        }
        fn select(self, mask: uint8x16_t, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vbslq_u8(mask, a, b) }
        fn any(self, mask: uint8x16_t) -> bool {
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(mask, mask))) != 0
        }
    }
}
