//! Working memory, whose size depends on the pattern alone.

use super::program::NfaProgram;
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

/// Runs `work` on the memory of a Pike VM whose threads carry `width` positions. Its stamps are zeros, or
/// as an earlier machine has left them.
///
/// A large NFA has megabytes, and clearing those would take far longer than a search on a line. So a
/// thread keeps them for its next search.
#[inline(always)]
pub(crate) fn with_pike_words<const STACK: usize, T>(
    nfa: &NfaProgram<'_>,
    width: usize,
    work: impl FnOnce(&mut [usize]) -> T,
) -> T {
    #[cfg(feature = "std")]
    if STACK == 0 {
        std::thread_local! {
            /// The words, and how many of the first of them are stamps.
            static KEPT: core::cell::Cell<(alloc::vec::Vec<usize>, usize)> = Default::default();
        }
        // A thread that is ending has none.
        let (mut words, stamps) = KEPT.try_with(core::cell::Cell::take).unwrap_or_default();
        words.resize(words.len().max(nfa.words(width)), 0);
        let stale = words.get_mut(stamps..nfa.stamp_words()).unwrap_or_default();
        kleene_kernels::meter::count(stale.len());
        stale.fill(0);
        let result = work(&mut words);
        _ = KEPT.try_with(|kept| kept.set((words, nfa.stamp_words())));
        return result;
    }
    with_words::<STACK, _, _>(nfa.words(width), 0, work)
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
