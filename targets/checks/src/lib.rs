//! Tests that need no standard library, so that they run on wasm as well as under QEMU.
//!
//! The main suite compares the plain walk with the `regex` crate. These compare what depends on
//! the processor with the plain walk, or with answers that are known.

#![no_std]

mod search;
mod types;
mod vectors;
mod whole;

pub use vectors::has_vectors;

/// Panics if a check fails.
pub fn run() {
    vectors::operations_agree_with_the_portable_ones();
    whole::kernels_agree_with_the_plain_walk();
    search::prefilters_find_a_match_at_every_place();
    search::many_groups_need_no_allocator();
    search::locations_keep_every_group();
    search::a_large_set_reports_its_matches();
}

/// Copies an input to places of its choice, and calls a check on each copy.
pub type Placer<'a> = dyn FnMut(&[u8], &dyn Fn(&[u8])) + 'a;

/// Runs what each macro emits on inputs of every short length, wherever `place` puts them. Panics
/// if an answer is wrong.
pub fn run_on_copies(place: &mut Placer<'_>) {
    whole::kernels_are_right_on_copies(place);
    search::searches_are_right_on_copies(place);
    types::types_are_right_on_copies(place);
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
