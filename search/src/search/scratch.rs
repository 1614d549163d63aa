//! Working memory, whose size depends on the pattern alone.

use kleene_runtime::Target;

/// The most bytes of working memory where there is no heap, unless the user raises that.
pub const DEFAULT_STACK_LIMIT: u64 = 16 * 1024;

/// More than this goes on the heap, if there is one. Bare metal has the smaller stack.
const MAX_STACK_BYTES: u64 = if Target::IS_HOSTED { 64 * 1024 } else { DEFAULT_STACK_LIMIT };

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
    assert!(
        bytes_of(words) <= isize::MAX as u64,
        "this pattern needs more working memory than the target can address"
    );
    if bytes_of(words) > MAX_STACK_BYTES && cfg!(feature = "alloc") { 0 } else { words as usize }
}

/// Whether there is a heap for `words`, or else they take at most `stack_limit` bytes.
pub const fn has_room(words: u32, stack_limit: u64) -> bool {
    cfg!(feature = "alloc") || bytes_of(words) <= stack_limit
}

const fn bytes_of(words: u32) -> u64 {
    words as u64 * size_of::<usize>() as u64
}
