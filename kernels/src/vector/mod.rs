//! Byte vectors. All the `unsafe` code of the library is in this module, but for `shared_words.rs`.
//!
//! An algorithm is written once, as a [`Task`] or a [`Scan`] over the [`Simd`] trait, and an [`Isa`]
//! runs it on the best vectors that the processor has. A value of a type that implements [`Simd`]
//! is proof that the processor has its instructions, so the methods are safe.
//!
//! # Loads stay in the input
//!
//! **No load can fault on a page that the input is not in**, and no lane ever holds a byte from outside
//! the input.
//!
//! - On every processor, a vector is made from an array that safe code took out of a slice. An
//!   input that is shorter than a vector goes through [`zero_padded`], which is safe code too.
//! - The exceptions are x86's masked loads of a short input. AVX-512 promises that a lane which is masked
//!   out does not fault. With AVX2, masking is not enough, since some processors and emulators may fault on it all the same. So near the
//!   end of a page, that load's range is moved back until it ends inside the input.
//! - [`prefetch`] may name any address. It is a hint, not a load, and cannot fault.

/// Defines methods that are always inlined, as [`Task`] requires.
macro_rules! methods {
    ($(fn $name:ident $(<const $n:ident: $t:ty>)? ($($args:tt)*) -> $out:ty $body:block)*) => {
        $(#[inline(always)] fn $name $(<const $n: $t>)? ($($args)*) -> $out $body)*
    };
}

/// Like `methods!`, for bodies that call intrinsics on registers. One that takes a pointer does not
/// belong here: it needs an `unsafe` block with a reason of its own.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! intrinsics {
    ($(fn $name:ident $(<const $n:ident: $t:ty>)? ($($args:tt)*) -> $out:ty $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "later compilers know that some of these are safe")]
        fn $name $(<const $n: $t>)? ($($args)*) -> $out {
            // SAFETY: `self` is proof of the instruction set, and these bodies use no raw pointers.
            unsafe { $body }
        }
    )*};
}

#[cfg(not(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2")))]
#[path = "build_time/mod.rs"]
mod native;
#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
#[path = "x86/mod.rs"]
mod native;

mod classify;
mod columns;
mod isa;
mod padding;
mod portable;
mod setting;
mod simd;
mod task;
mod wide_portable;
mod words;

pub use classify::{FOUR_BYTES, THREE_BYTES, char_starts, decode_every_lane, leads_from, row_bits};
pub use columns::{ColumnList, ColumnMap, ColumnWindow, NarrowColumn, WideColumn};
pub use isa::{Isa, prefetch};
pub use native::Baseline;
pub use padding::zero_padded;
pub use portable::Portable;
pub use setting::{VectorSetting, are_vectors_slow};
pub use simd::Simd;
pub use task::{Scan, Task};
pub use words::{carrying_add, keep_scalar};
