//! Working memory, whose size depends on the pattern alone.

/// More than this goes on the heap, if there is one.
const MAX_STACK_BYTES: u64 = 64 * 1024;

/// Runs `work` on `len` words that start as `blank`: on the stack, or if `STACK` is 0, on the heap.
#[inline(always)]
pub(crate) fn with_words<const STACK: usize, W: Copy, T>(
    len: usize,
    blank: W,
    work: impl FnOnce(&mut [W]) -> T,
) -> T {
    #[cfg(feature = "alloc")]
    if STACK == 0 {
        return work(&mut alloc::vec![blank; len]);
    }
    work([blank; STACK].get_mut(..len).unwrap_or_default())
}

/// The words to put on the stack for an engine that needs `words`: all of them, or none.
pub const fn stack_words(words: u32) -> usize {
    let bytes = words as u64 * size_of::<usize>() as u64;
    assert!(
        bytes <= isize::MAX as u64,
        "this pattern needs more working memory than the target can address"
    );
    if bytes > MAX_STACK_BYTES && cfg!(feature = "alloc") { 0 } else { words as usize }
}
