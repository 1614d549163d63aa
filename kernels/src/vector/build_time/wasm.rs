//! WebAssembly's simd128. A module cannot ask for it at run time, so the build decides.

use core::arch::wasm32::*;
use core::mem::transmute;

use crate::vector::Simd;

/// Proof of simd128, which this module is not compiled without.
#[derive(Clone, Copy, Debug, Default)]
pub struct Simd128;

impl Simd for Simd128 {
    type Vector = v128;
    type Narrow = Self;
    const LANES: usize = 16;

    methods! {
        fn narrow(self) -> Self { self }
        fn part(self, vector: v128, _index: usize) -> v128 { vector }
        fn load(self, bytes: &[u8]) -> v128 { self.repeat(bytes.first_chunk().unwrap_or(&[0; 16])) }
    }

    intrinsics! {
        fn repeat(self, bytes: &[u8; 16]) -> v128 { transmute::<[u8; 16], v128>(*bytes) }
        fn to_array(self, vector: v128) -> [u8; 16] { transmute::<v128, [u8; 16]>(vector) }
        fn splat(self, byte: u8) -> v128 { u8x16_splat(byte) }
        fn and(self, a: v128, b: v128) -> v128 { v128_and(a, b) }
        fn or(self, a: v128, b: v128) -> v128 { v128_or(a, b) }
        fn xor(self, a: v128, b: v128) -> v128 { v128_xor(a, b) }
        fn and_not(self, a: v128, b: v128) -> v128 { v128_andnot(a, b) }
        fn wrapping_add(self, a: v128, b: v128) -> v128 { u8x16_add(a, b) }
        fn saturating_sub(self, a: v128, b: v128) -> v128 { u8x16_sub_sat(a, b) }
        fn shift_left<const BITS: i32>(self, a: v128) -> v128 { u8x16_shl(a, BITS as u32) }
        fn shift_right<const BITS: i32>(self, a: v128) -> v128 { u8x16_shr(a, BITS as u32) }
        fn equal(self, a: v128, b: v128) -> v128 { u8x16_eq(a, b) }
        fn greater(self, a: v128, b: v128) -> v128 { i8x16_gt(a, b) }
        fn lookup(self, table: v128, indices: v128) -> v128 {
            // The instruction gives 0 for every index past 15, not only for those past 127.
            u8x16_swizzle(table, v128_and(indices, u8x16_splat(0x8F)))
        }
        fn interleave(self, a: v128, b: v128) -> [v128; 2] {
            [
                u8x16_shuffle::<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(a, b),
                u8x16_shuffle::<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(a, b),
            ]
        }
        fn number_pairs(self, vector: v128, radix: u8, scale: u16) -> v128 {
            let first = u16x8_mul(v128_and(vector, u16x8_splat(0xFF)), u16x8_splat(radix.into()));
            u16x8_mul(u16x8_add(first, u16x8_shr(vector, 8)), u16x8_splat(scale))
        }
        fn next_lanes(self, vector: v128) -> v128 {
            let zeros = u8x16_splat(0);
            u8x16_shuffle::<1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16>(vector, zeros)
        }
        fn bitmask(self, vector: v128) -> u64 { u8x16_bitmask(vector).into() }
        fn select(self, mask: v128, a: v128, b: v128) -> v128 { v128_bitselect(a, b, mask) }
        fn any(self, mask: v128) -> bool { v128_any_true(mask) }
    }
}
