//! Vectors as plain arrays: the fallback, and the definition that the others are tested against.

use core::array::from_fn;

use super::Simd;

/// Vectors on any processor.
#[derive(Clone, Copy, Debug, Default)]
pub struct Portable;

type Bytes = [u8; 16];

#[inline(always)]
fn zip(a: Bytes, b: Bytes, f: impl Fn(u8, u8) -> u8) -> Bytes {
    from_fn(|lane| f(a[lane], b[lane]))
}

impl Simd for Portable {
    type Vector = Bytes;
    type Narrow = Self;
    const LANES: usize = 16;
    const IS_NATIVE: bool = false;
    const HAS_LOOKUP: bool = false;

    methods! {
        fn narrow(self) -> Self { self }
        fn part(self, vector: Bytes, _index: usize) -> Bytes { vector }
        fn splat(self, byte: u8) -> Bytes { [byte; 16] }
        fn repeat(self, bytes: &Bytes) -> Bytes { *bytes }
        fn load(self, bytes: &[u8]) -> Bytes { bytes.first_chunk().copied().unwrap_or_default() }
        fn to_array(self, vector: Bytes) -> Bytes { vector }
        fn and(self, a: Bytes, b: Bytes) -> Bytes { zip(a, b, |a, b| a & b) }
        fn or(self, a: Bytes, b: Bytes) -> Bytes { zip(a, b, |a, b| a | b) }
        fn xor(self, a: Bytes, b: Bytes) -> Bytes { zip(a, b, |a, b| a ^ b) }
        fn and_not(self, a: Bytes, b: Bytes) -> Bytes { zip(a, b, |a, b| a & !b) }
        fn wrapping_add(self, a: Bytes, b: Bytes) -> Bytes { zip(a, b, u8::wrapping_add) }
        fn saturating_sub(self, a: Bytes, b: Bytes) -> Bytes { zip(a, b, u8::saturating_sub) }
        fn shift_left<const BITS: i32>(self, a: Bytes) -> Bytes { a.map(|a| a << BITS) }
        fn shift_right<const BITS: i32>(self, a: Bytes) -> Bytes { a.map(|a| a >> BITS) }
        fn equal(self, a: Bytes, b: Bytes) -> Bytes { zip(a, b, |a, b| 0xFF * u8::from(a == b)) }
        fn greater(self, a: Bytes, b: Bytes) -> Bytes {
            zip(a, b, |a, b| 0xFF * u8::from(a as i8 > b as i8))
        }
        fn lookup(self, table: Bytes, indices: Bytes) -> Bytes {
            indices.map(|index| if index < 0x80 { table[usize::from(index & 15)] } else { 0 })
        }
        fn interleave(self, a: Bytes, b: Bytes) -> [Bytes; 2] {
            [0, 8].map(|first| from_fn(|lane| [a, b][lane % 2][first + lane / 2]))
        }
        fn number_pairs(self, vector: Bytes, radix: u8, scale: u16) -> Bytes {
            let number = |lane: usize| u16::from(vector[lane]) * u16::from(radix) + u16::from(vector[lane + 1]);
            from_fn(|lane| number(lane & !1).wrapping_mul(scale).to_le_bytes()[lane % 2])
        }
        fn next_lanes(self, vector: Bytes) -> Bytes { (u128::from_le_bytes(vector) >> 8).to_le_bytes() }
        fn bitmask(self, vector: Bytes) -> u64 {
            vector.iter().rev().fold(0, |mask, &lane| mask << 1 | u64::from(lane >> 7))
        }
        fn any(self, mask: Bytes) -> bool { u128::from_ne_bytes(mask) != 0 }
    }
}
