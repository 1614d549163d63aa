//! Counting the steps of a search, so that a test can show it to be linear without a clock.
//!
//! Only the library's own tests count, in a debug build.

#[cfg(all(debug_assertions, feature = "portable", feature = "std"))]
std::thread_local! {
    static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) };
}

/// Records that so many letters have been read, or bytes tested.
#[inline(always)]
pub fn count(_steps: usize) {
    #[cfg(all(debug_assertions, feature = "portable", feature = "std"))]
    STEPS.set(STEPS.get() + _steps);
}

/// The steps that this thread has taken so far, if this build counts them.
pub fn steps() -> Option<usize> {
    #[cfg(all(debug_assertions, feature = "portable", feature = "std"))]
    return Some(STEPS.get());
    #[cfg(not(all(debug_assertions, feature = "portable", feature = "std")))]
    None
}
