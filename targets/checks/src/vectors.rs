//! The target's vectors against the portable definition.

use kleene_runtime::vector::{Baseline, Portable, Simd};

use crate::Random;

/// Whether the kernels run on real vectors.
pub fn has_vectors() -> bool {
    Baseline::IS_NATIVE
}

fn results<S: Simd>(simd: S, a: &[u8; 16], b: &[u8; 16]) -> ([[u8; 16]; 16], u32, bool) {
    let (splat, a, b) = (simd.splat(a[0]), simd.repeat(a), simd.load(b));
    let [low, high] = simd.interleave(a, b);
    let vectors = [
        splat,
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
        simd.select(simd.greater(b, a), a, b),
        simd.next_lanes(a),
        low,
        high,
    ];
    (vectors.map(|vector| simd.to_array(vector)), simd.bitmask(a), simd.any(simd.equal(a, b)))
}

pub fn operations_agree_with_the_portable_ones() {
    let mut random = Random(1);
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| core::array::from_fn(|_| random.below(256) as u8));
        assert_eq!(results(Baseline::default(), &a, &b), results(Portable, &a, &b));
    }
}
