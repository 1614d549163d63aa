//! Kernels that move from a state over an input of any length.
//!
//! A plain walk waits for one load a byte. Each kernel here shortens that wait, fills it with
//! other work, or avoids the walk.

mod characters;
mod decode;
mod interleave;
mod shuffle;
mod skip;
mod validate;
mod walk;

pub use characters::Pairs;
pub(super) use characters::walk_decoding;
pub(super) use decode::advance_decoding;
pub(super) use interleave::LARGEST_BLOCK;
pub use skip::Loop;
pub(super) use skip::skip;
pub(super) use validate::is_short_utf8;
pub use validate::is_utf8;
pub use walk::{Columns, Packed, Stride, Walk};
