//! The memory that a plan's tables live in.
//!
//! The run-time structures borrow their arrays, which in a user's program are constants. The
//! compiler builds the very same structures by borrowing from an arena.

use bumpalo::Bump;

/// Lends out values for as long as it lives. It never drops them, so they must be `Copy`.
///
/// This wraps `bumpalo` because its methods are inlined at every call, which is slow to compile.
/// These are compiled once for each type.
#[derive(Default)]
pub struct Arena(Bump);

impl Arena {
    pub fn new() -> Self {
        Self::default()
    }

    /// Moves `value` into the arena.
    #[allow(clippy::mut_from_ref, reason = "each call gives new memory")]
    pub fn alloc<T: Copy>(&self, value: T) -> &mut T {
        self.0.alloc(value)
    }

    /// Copies `items` into the arena.
    #[allow(clippy::mut_from_ref, reason = "each call gives new memory")]
    pub fn slice<T: Copy>(&self, items: &[T]) -> &mut [T] {
        self.0.alloc_slice_copy(items)
    }

    /// Collects `items` into the arena.
    pub fn collect<T: Copy>(&self, items: impl Iterator<Item = T>) -> &[T] {
        self.slice(&items.collect::<Vec<_>>())
    }

    /// Copies `text` into the arena.
    pub fn str(&self, text: &str) -> &str {
        self.0.alloc_str(text)
    }
}
