//! Inputs that touch unmapped memory at either end, so that a read past them faults.
//!
//! Most processors ignore the masked-out lanes of a load even on an unmapped page. QEMU does not,
//! so `targets/run x86` repeats these tests under it.

#[path = "guarded.rs"]
mod guarded;

use guarded::Guarded;
use kleene_kernels::vector::{Isa, Scan, Simd};

use crate::kernels::{long_subjects, short_subjects};
use crate::masks::mask_subjects;

/// Gives the lanes that `load_partial`, `load_window` and `load_long_window` make of an input.
struct ShortLoads;

impl Scan<'_> for ShortLoads {
    type Output = [Vec<u8>; 3];

    fn run<S: Simd>(self, simd: S, input: &[u8]) -> [Vec<u8>; 3] {
        let lanes = |vectors: &[S::Vector]| {
            let mut lanes = Vec::new();
            for &vector in vectors {
                for index in 0..S::LANES / 16 {
                    lanes.extend(simd.narrow().to_array(simd.part(vector, index)));
                }
            }
            lanes
        };
        let partial = simd.load_partial(&input[..input.len().min(S::LANES)]);
        let window = simd.load_window(&input[..input.len().min(64)]);
        let long_window = simd.load_long_window(input);
        [lanes(&[partial]), lanes(&window[..64 / S::LANES]), lanes(&long_window[..128 / S::LANES])]
    }
}

#[test]
fn short_loads_give_the_input_and_nothing_else_wherever_it_lies_in_a_page() {
    let memory = Guarded::new().0;
    // No byte is zero, and none is like any that is near it.
    for (at, byte) in memory.iter_mut().enumerate() {
        *byte = 1 + (at % 255) as u8;
    }
    for len in 0..=128 {
        let after_a_guard = 0..4;
        let across_mapped_pages = 4096 - 130..=4096;
        let before_a_guard = Guarded::LEN - 130..=Guarded::LEN - len;
        for start in after_a_guard.chain(across_mapped_pages).chain(before_a_guard) {
            let input = &memory[start..][..len];
            for isa in Isa::available() {
                for lanes in isa.run_on(input, ShortLoads) {
                    let (loaded, padding) = lanes.split_at(len.min(lanes.len()));
                    let is_right = input.starts_with(loaded)
                        && padding.iter().all(|lane| *lane == 0 || input.contains(lane));
                    assert!(is_right, "{isa:?} loads {input:?} at {start} as {lanes:?}");
                }
            }
        }
    }
}

#[test]
fn no_kernel_reads_outside_its_input() {
    let mut memory = Guarded::new();
    for subject in short_subjects() {
        for input in subject.inputs(10, 0..70) {
            memory.at_both_ends(&input, |input| _ = subject.check_kernels(input));
        }
    }
    for subject in mask_subjects() {
        for input in subject.inputs(10, [5, 70, 127, 130, 255, 300]) {
            memory.at_both_ends(&input, |input| _ = subject.check_kernels(input));
        }
    }
    for subject in long_subjects() {
        // The last two lengths are enough for the kernels that work on large blocks.
        for input in subject.inputs(10, (0..70).chain([130, 1300, 5400])) {
            memory.at_both_ends(&input, |input| _ = subject.check_kernels(input));
        }
    }
}

#[test]
fn the_walk_of_64_lanes_reads_only_its_input() {
    let mut memory = Guarded::new();
    for len in 0..140 {
        memory.at_both_ends(&b"kleene".repeat(24)[..len], |input| {
            crate::permute::check_walk(9, input)
        });
    }
}

#[test]
fn no_prefilter_reads_outside_its_haystack() {
    let mut memory = Guarded::new();
    for (subject, example) in crate::prefilters::prefiltered_subjects() {
        let variants = subject.variants();
        for len in (0..100).chain([128, 160, 353, 416]) {
            for haystack in [" ".repeat(len), " ".repeat(len) + example] {
                memory.at_both_ends(haystack.as_bytes(), |haystack| {
                    subject.check_variants(&variants, haystack)
                });
            }
        }
    }
}

#[test]
fn no_step_program_reads_outside_its_line() {
    let mut memory = Guarded::new();
    let (pattern, matching) = crate::step_program::TYPICAL[0];
    let subject = crate::step_program::subject(pattern);
    let padded = format!("{matching:>140}");
    for start in 0..=padded.len() {
        memory.at_both_ends(&padded.as_bytes()[start..], |line| {
            _ = crate::step_program::is_answered(&subject, line)
        });
    }
}
