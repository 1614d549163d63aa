//! Words that start as zeros, and that all threads may read and write.

use core::cell::UnsafeCell;
use core::sync::atomic::AtomicU32;

/// In a `static`, this is `[AtomicU32; N]`. rustc checks such an array element by element, which takes
/// a tenth of a second for a megabyte. It checks an array of plain numbers at once.
#[repr(C)]
pub struct SharedWords<const N: usize>(UnsafeCell<[u32; N]>, [AtomicU32; 0]);

// SAFETY: The words can be reached only as atomics.
unsafe impl<const N: usize> Sync for SharedWords<N> {}

impl<const N: usize> SharedWords<N> {
    pub const fn zeroed() -> Self {
        Self(UnsafeCell::new([0; N]), [])
    }

    pub fn words(&self) -> &[AtomicU32] {
        // SAFETY: An `AtomicU32` has the size and the values of a `u32`, and the empty array gives this
        // struct its alignment. The cell allows writing through a shared reference.
        unsafe { core::slice::from_raw_parts(self.0.get().cast(), N) }
    }
}
