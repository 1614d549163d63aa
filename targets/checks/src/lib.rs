//! Tests that need no standard library, so that they run on wasm as well as on aarch64.
//!
//! The main suite compares the plain walk with the `regex` crate. These compare what depends on
//! the processor with the plain walk, or with answers that are known.

#![no_std]

mod search;
mod vectors;
mod whole;

pub use vectors::has_vectors;

/// Panics if a check fails.
pub fn run() {
    vectors::operations_agree_with_the_portable_ones();
    whole::kernels_agree_with_the_plain_walk();
    search::prefilters_find_a_match_at_every_place();
    search::many_groups_need_no_allocator();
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
