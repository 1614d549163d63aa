//! Every vector operation, to compare instruction sets by. The checks on other processors, which
//! have no `std`, include this file.

use kleene_kernels::vector::{Simd, Task};

/// Two vectors, each the same 16 bytes in all its parts.
#[derive(Clone, Copy, Debug)]
pub struct Operations(pub [u8; 16], pub [u8; 16]);

impl Task for Operations {
    /// The first and the last part of each resulting vector, and the other results.
    type Output = ([[[u8; 16]; 2]; 20], u64, bool);

    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let (a, b) = (simd.repeat(&self.0), simd.load([self.1; 4].as_flattened()));
        let [low, high] = simd.interleave(a, b);
        let mut stored = [0; 64];
        simd.store(b, &mut stored);
        let tripled = core::array::from_fn(|byte| (3 * byte) as u8);
        let results = [
            simd.splat(self.0[0]),
            simd.and(a, b),
            simd.or(a, b),
            simd.xor(a, b),
            simd.and_not(a, b),
            simd.wrapping_add(a, b),
            simd.saturating_sub(a, b),
            simd.shift_left::<3>(a),
            simd.shift_right::<5>(a),
            simd.equal(a, b),
            simd.greater(a, b),
            simd.lookup(a, b),
            simd.by_low_nibble(a, b),
            simd.by_high_nibble(a, b),
            simd.translate(&tripled, b).unwrap_or(simd.wrapping_add(b, simd.wrapping_add(b, b))),
            simd.select(simd.greater(b, a), a, b),
            simd.number_pairs(a, self.1[0] % 128, 0x1234),
            simd.load(&stored),
            low,
            high,
        ];
        let parts = |v| [simd.to_array(v), simd.narrow().to_array(simd.part(v, S::LANES / 16 - 1))];
        let bits = simd.extract_bits(simd.bitmask(a) >> (S::LANES - 16), simd.bitmask(b) & 0xFFFF);
        let counting: [u8; 65] =
            core::array::from_fn(|lane| ((lane + 1) * usize::from(lane < S::LANES)) as u8);
        let equal = simd.equal(simd.next_lanes(simd.load(&counting)), simd.load(&counting[1..]));
        assert_eq!(simd.bitmask(equal).count_ones() as usize, S::LANES);
        (results.map(parts), bits, simd.any(simd.equal(a, b)))
    }
}
