//! The choice of vectors on a target that has none.

use super::{Portable, Scan};

/// The vectors that need no detection.
pub type Baseline = Portable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Portable,
}

pub const LEVELS: &[Level] = &[Level::Portable];

#[inline(always)]
pub fn detect() -> Level {
    Level::Portable
}

#[inline(always)]
pub fn has_lookup(_: Level) -> bool {
    false
}

/// # Safety
/// Nothing is required; the signature is that of the other targets.
#[inline(always)]
pub unsafe fn run<'i, T: Scan<'i>>(_: Level, input: &'i [u8], scan: T) -> T::Output {
    scan.run(Portable, input)
}

#[inline(always)]
pub fn prefetch(_: *const u8) {}
