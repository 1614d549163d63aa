//! Tests that need no standard library, so that they run on wasm as well as on aarch64.
//!
//! The main suite compares the plain walk with the `regex` crate. These compare what depends on
//! the processor with the plain walk.

#![no_std]

mod vectors;
mod whole;

pub use vectors::has_vectors;

/// Panics if a check fails.
pub fn run() {
    vectors::operations_agree_with_the_portable_ones();
    whole::kernels_agree_with_the_plain_walk();
}

/// A xorshift generator.
struct Random(u32);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        self.0 as usize % bound
    }
}
