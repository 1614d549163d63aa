//! The choice of vectors where the build decides, which is on all processors but x86.

// `neon.rs` views bytes as wider lanes, whose order is different on a big-endian processor.
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod neon;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod wasm;

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub use neon::Neon as Baseline;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
pub use wasm::Simd128 as Baseline;

#[cfg(not(any(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    all(target_arch = "wasm32", target_feature = "simd128")
)))]
pub use super::Portable as Baseline;
use super::{Portable, Scan, Simd, wide_portable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Portable,
    /// For tests.
    WidePortable,
    Baseline,
}

/// The levels that tests run below the best one.
pub const FALLBACKS: &[Level] = &[Level::Portable, Level::WidePortable];

pub const BEST_UNOPTIMISED: Level = Level::Baseline;

pub const EXPECTS_LOOKUP: bool = Baseline::HAS_LOOKUP;

#[inline(always)]
pub fn detect() -> Level {
    if Baseline::IS_NATIVE { Level::Baseline } else { Level::Portable }
}

#[inline(always)]
pub fn has_lookup(level: Level) -> bool {
    (Baseline::HAS_LOOKUP && level == Level::Baseline) || has_fast_extract(level)
}

#[inline(always)]
pub fn has_fast_extract(level: Level) -> bool {
    has_permute(level)
}

#[inline(always)]
pub fn has_permute(level: Level) -> bool {
    cfg!(feature = "portable") && level == Level::WidePortable
}

/// # Safety
/// Nothing is required; the signature is that of x86.
#[inline(always)]
pub unsafe fn run<'i, T: Scan<'i>>(level: Level, input: &'i [u8], scan: T) -> T::Output {
    match level {
        Level::WidePortable if cfg!(feature = "portable") => wide_portable::run(input, scan),
        Level::Portable if cfg!(feature = "portable") => scan.run(Portable, input),
        _ => scan.run(Baseline::default(), input),
    }
}

/// # Safety
/// Nothing is required; the signature is that of x86.
#[inline(always)]
pub unsafe fn try_run<'i, T: Scan<'i>>(
    level: Level,
    input: &'i [u8],
    scan: T,
) -> Option<T::Output> {
    // SAFETY: `run` requires nothing.
    Some(unsafe { run(level, input, scan) })
}

#[inline(always)]
pub fn prefetch(_: *const u8) {}
