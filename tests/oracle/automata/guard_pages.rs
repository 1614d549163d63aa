//! Inputs that touch unmapped memory at either end, so that a read past them faults.
#![allow(unsafe_code, reason = "there is no safe way to unmap a page")]

use crate::kernels::{long_subjects, short_subjects};

/// Writable memory between two pages that cannot be read. It is never unmapped.
pub struct Guarded(&'static mut [u8]);

impl Guarded {
    pub fn new() -> Self {
        // A multiple of every page size in use.
        const PAGE: usize = 1 << 16;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        // SAFETY: the mapping is new, and the slice is its middle third, made readable and writable.
        unsafe {
            let start = libc::mmap(std::ptr::null_mut(), 3 * PAGE, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(start, libc::MAP_FAILED);
            let middle = start.byte_add(PAGE);
            assert_eq!(libc::mprotect(middle, PAGE, libc::PROT_READ | libc::PROT_WRITE), 0);
            Self(std::slice::from_raw_parts_mut(middle.cast(), PAGE))
        }
    }

    /// Calls `check` on a copy of `input` against each guard.
    pub fn at_both_ends(&mut self, input: &[u8], check: impl Fn(&[u8])) {
        for start in [0, self.0.len() - input.len()] {
            let copy = &mut self.0[start..][..input.len()];
            copy.copy_from_slice(input);
            check(copy);
        }
    }
}

#[test]
fn no_kernel_reads_outside_its_input() {
    let mut memory = Guarded::new();
    for subject in short_subjects().into_iter().chain(long_subjects()) {
        for input in subject.inputs(10, (0..70).chain([130, 1300])) {
            memory.at_both_ends(&input, |input| _ = subject.check_kernels(input));
        }
    }
}

#[test]
fn no_prefilter_reads_outside_its_haystack() {
    let mut memory = Guarded::new();
    for (subject, example) in crate::prefilters::prefiltered_subjects() {
        let variants = subject.variants();
        for len in (0..100).chain([128, 160]) {
            for haystack in [" ".repeat(len), " ".repeat(len) + example] {
                memory.at_both_ends(haystack.as_bytes(), |haystack| {
                    subject.check_variants(&variants, haystack)
                });
            }
        }
    }
}
