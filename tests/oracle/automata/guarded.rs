//! Memory between two unmapped pages, so that a read past either end faults. The checks on other
//! processors and the fuzz targets include this file too.
#![allow(unsafe_code, reason = "there is no safe way to unmap a page")]

/// Writable memory between two pages that cannot be read. It is never freed.
pub struct Guarded(pub &'static mut [u8]);

impl Guarded {
    /// A multiple of every page size in use.
    pub const LEN: usize = 1 << 16;

    pub fn new() -> Self {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let len = Self::LEN;
        // SAFETY: the mapping is new, and the slice is its middle third, made readable and writable.
        unsafe {
            let start = libc::mmap(std::ptr::null_mut(), 3 * len, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(start, libc::MAP_FAILED);
            let middle = start.byte_add(len);
            assert_eq!(libc::mprotect(middle, len, libc::PROT_READ | libc::PROT_WRITE), 0);
            Self(std::slice::from_raw_parts_mut(middle.cast(), len))
        }
    }

    /// Calls `check` on a copy of `input` that starts just after an unmapped page, and on one that
    /// ends just before another.
    pub fn at_both_ends(&mut self, input: &[u8], check: impl Fn(&[u8])) {
        for start in [0, Self::LEN - input.len()] {
            let copy = &mut self.0[start..][..input.len()];
            copy.copy_from_slice(input);
            check(copy);
        }
    }
}
