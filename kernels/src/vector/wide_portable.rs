//! Four portable vectors as one, so that any processor can test the kernels' logic for 64 lanes.

use core::array::from_fn;

use super::{Portable, Scan, Simd};

/// It claims the abilities of AVX-512, so that the kernels take the same paths.
#[derive(Clone, Copy)]
struct WidePortable;

/// It is not inlined, or its large frame would be part of every dispatch.
#[inline(never)]
pub fn run<'i, T: Scan<'i>>(input: &'i [u8], scan: T) -> T::Output {
    scan.run(WidePortable, input)
}

type Part = [u8; 16];
type WideBytes = [Part; 4];

#[inline(always)]
fn zip(a: WideBytes, b: WideBytes, operation: impl Fn(Portable, Part, Part) -> Part) -> WideBytes {
    from_fn(|index| operation(Portable, a[index], b[index]))
}

fn from_lanes(lane: impl Fn(usize) -> u8) -> WideBytes {
    from_fn(|part| from_fn(|index| lane(16 * part + index)))
}

impl Simd for WidePortable {
    type Vector = WideBytes;
    type Narrow = Portable;
    const LANES: usize = 64;
    const HAS_EXTRACT: bool = true;

    methods! {
        fn narrow(self) -> Portable { Portable }
        fn part(self, vector: WideBytes, index: usize) -> Part { vector[index % 4] }
        fn splat(self, byte: u8) -> WideBytes { [[byte; 16]; 4] }
        fn repeat(self, bytes: &Part) -> WideBytes { [*bytes; 4] }
        fn load(self, bytes: &[u8]) -> WideBytes { self.load_partial(bytes.get(..Self::LANES).unwrap_or_default()) }
        fn load_partial(self, bytes: &[u8]) -> WideBytes { from_lanes(|lane| bytes.get(lane).copied().unwrap_or(0)) }
        fn to_array(self, vector: WideBytes) -> Part { vector[0] }
        fn store(self, vector: WideBytes, out: &mut [u8]) -> () {
            if let Some(out) = out.get_mut(..Self::LANES) {
                out.copy_from_slice(vector.as_flattened());
            }
        }
        fn and(self, a: WideBytes, b: WideBytes) -> WideBytes { zip(a, b, Portable::and) }
        fn or(self, a: WideBytes, b: WideBytes) -> WideBytes { zip(a, b, Portable::or) }
        fn xor(self, a: WideBytes, b: WideBytes) -> WideBytes { zip(a, b, Portable::xor) }
        fn and_not(self, a: WideBytes, b: WideBytes) -> WideBytes { zip(a, b, Portable::and_not) }
        fn wrapping_add(self, a: WideBytes, b: WideBytes) -> WideBytes { zip(a, b, Portable::wrapping_add) }
        fn saturating_sub(self, a: WideBytes, b: WideBytes) -> WideBytes { zip(a, b, Portable::saturating_sub) }
        fn shift_left<const BITS: i32>(self, a: WideBytes) -> WideBytes { a.map(|a| Portable.shift_left::<BITS>(a)) }
        fn shift_right<const BITS: i32>(self, a: WideBytes) -> WideBytes { a.map(|a| Portable.shift_right::<BITS>(a)) }
        fn equal(self, a: WideBytes, b: WideBytes) -> WideBytes { zip(a, b, Portable::equal) }
        fn greater(self, a: WideBytes, b: WideBytes) -> WideBytes { zip(a, b, Portable::greater) }
        fn lookup(self, table: WideBytes, indices: WideBytes) -> WideBytes { zip(table, indices, Portable::lookup) }
        fn translate(self, table: &[u8; 256], bytes: WideBytes) -> Option<WideBytes> {
            Some(bytes.map(|part| part.map(|byte| table[usize::from(byte)])))
        }
        fn interleave(self, a: WideBytes, b: WideBytes) -> [WideBytes; 2] {
            from_fn(|half| zip(a, b, |simd, a, b| simd.interleave(a, b)[half]))
        }
        fn number_pairs(self, vector: WideBytes, radix: u8, scale: u16) -> WideBytes {
            vector.map(|part| Portable.number_pairs(part, radix, scale))
        }
        fn next_lanes(self, vector: WideBytes) -> WideBytes { self.load_partial(&vector.as_flattened()[1..]) }
        fn bitmask(self, vector: WideBytes) -> u64 {
            vector.iter().rev().fold(0, |mask, &part| mask << 16 | Portable.bitmask(part))
        }
    }
}
