//! The target's vectors against the portable definition.

#[path = "../../../tests/oracle/src/operations.rs"]
mod operations;

use kleene_kernels::vector::{Baseline, Isa, Portable, Simd, Task};
use operations::Operations;

use crate::Random;

/// Whether the kernels run on real vectors.
pub fn has_vectors() -> bool {
    Baseline::IS_NATIVE
}

pub fn operations_agree_with_the_portable_ones() {
    let mut random = Random(1);
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| core::array::from_fn(|_| random.below(256) as u8));
        assert_eq!(Isa::detect().run(Operations(a, b)), Operations(a, b).run(Portable));
    }
}
