//! The memory that a plan's tables live in.

use bumpalo::Bump;

/// Lends out values for as long as it lives. It never drops them, so they are `Copy`.
///
/// `bumpalo`'s methods are always inlined, which is slow to compile. These are compiled once a type.
#[derive(Default)]
pub struct Arena(Bump);

impl Arena {
    pub fn new() -> Self {
        Self::default()
    }

    #[allow(clippy::mut_from_ref, reason = "each call gives new memory")]
    pub fn alloc<T: Copy>(&self, value: T) -> &mut T {
        self.0.alloc(value)
    }

    #[allow(clippy::mut_from_ref, reason = "each call gives new memory")]
    pub fn slice<T: Copy>(&self, items: &[T]) -> &mut [T] {
        self.0.alloc_slice_copy(items)
    }

    pub fn collect<T: Copy>(&self, items: impl Iterator<Item = T>) -> &[T] {
        self.slice(&items.collect::<Vec<_>>())
    }

    pub fn str(&self, text: &str) -> &str {
        self.0.alloc_str(text)
    }
}
