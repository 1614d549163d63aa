//! The smallest allocator that `regex` can run on, so that its module is charged for little else.

use core::alloc::{GlobalAlloc, Layout};
use core::arch::wasm32::memory_grow;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const PAGE: usize = 1 << 16;

#[global_allocator]
static HEAP: Bump = Bump { next: AtomicUsize::new(0), end: AtomicUsize::new(0) };

struct Bump {
    next: AtomicUsize,
    end: AtomicUsize,
}

// SAFETY: there is one thread, and each block is cut once from pages that were added for it.
unsafe impl GlobalAlloc for Bump {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let mut start = self.next.load(Relaxed).next_multiple_of(layout.align());
        if start + layout.size() > self.end.load(Relaxed) {
            let pages = layout.size().div_ceil(PAGE);
            let Some(fresh) = memory_grow::<0>(pages).checked_mul(PAGE) else {
                return core::ptr::null_mut();
            };
            start = fresh;
            self.end.store(start + pages * PAGE, Relaxed);
        }
        self.next.store(start + layout.size(), Relaxed);
        start as *mut u8
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}
