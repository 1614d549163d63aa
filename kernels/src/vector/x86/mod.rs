//! The choice between SSE2, SSSE3, AVX2 and AVX-512.

mod avx2;
#[cfg(avx512)]
#[clippy::msrv = "1.89"]
mod avx512;
mod level;
mod sse;

#[cfg(target_arch = "x86")]
use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as arch;

use avx2::Avx2;
pub use level::{
    BEST_UNOPTIMISED, EXPECTS_LOOKUP, FALLBACKS, Level, detect, has_fast_extract, has_lookup,
    has_permute,
};
use sse::Sse;

use super::{Portable, Scan, wide_portable};

/// The vectors that need no detection.
pub type Baseline = Sse<false>;

/// # Safety
/// The processor must have `level`.
#[inline(always)]
pub unsafe fn run<'i, T: Scan<'i>>(level: Level, input: &'i [u8], scan: T) -> T::Output {
    #[target_feature(enable = "ssse3")]
    unsafe fn ssse3<'i, T: Scan<'i>>(input: &'i [u8], scan: T) -> T::Output {
        scan.run(Sse::<true>(()), input)
    }

    // Where the level is found at run time, this one is rare, and must not crowd its callers.
    #[cfg_attr(feature = "std", cold, inline(never))]
    #[cfg_attr(not(feature = "std"), inline(always))]
    fn sse2<'i, T: Scan<'i>>(input: &'i [u8], scan: T) -> T::Output {
        scan.run(Baseline::default(), input)
    }

    // The first test is the same as in `detect`, so that the optimiser merges the two.
    if level >= Level::Avx2 {
        // SAFETY: the caller vouches for the level.
        unsafe { avx(level, input, scan) }
    } else if level == Level::Ssse3 {
        // SAFETY: as above.
        unsafe { ssse3(input, scan) }
    } else if cfg!(feature = "portable") && level == Level::WidePortable {
        wide_portable::run(input, scan)
    } else if cfg!(feature = "portable") && level == Level::Portable {
        scan.run(Portable, input)
    } else {
        sse2(input, scan)
    }
}

/// [`run`] for AVX2 and above, where the level is found at run time. Where the build fixes the level
/// there is only one copy anyway, and tests want them all.
///
/// # Safety
/// The processor must have `level`.
#[inline(always)]
pub unsafe fn try_run<'i, T: Scan<'i>>(
    level: Level,
    input: &'i [u8],
    scan: T,
) -> Option<T::Output> {
    if cfg!(any(feature = "portable", not(feature = "std"))) {
        // SAFETY: the caller vouches for the level.
        Some(unsafe { run(level, input, scan) })
    } else if level >= Level::Avx2 {
        // SAFETY: as above.
        Some(unsafe { avx(level, input, scan) })
    } else {
        None
    }
}

/// # Safety
/// The processor must have `level`, which must be [`Level::Avx2`] or above.
#[inline(always)]
#[cfg_attr(not(avx512), allow(unused_variables, reason = "there is then one choice"))]
unsafe fn avx<'i, T: Scan<'i>>(level: Level, input: &'i [u8], scan: T) -> T::Output {
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    unsafe fn avx2<'i, T: Scan<'i>>(input: &'i [u8], scan: T) -> T::Output {
        scan.run(Avx2(()), input)
    }

    #[cfg(avx512)]
    #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,bmi1,bmi2,popcnt")]
    unsafe fn avx512<'i, T: Scan<'i>>(input: &'i [u8], scan: T) -> T::Output {
        scan.run(avx512::Avx512(()), input)
    }

    #[cfg(avx512)]
    if T::IS_WIDE && level == Level::Avx512 {
        // SAFETY: the caller vouches for the level.
        return unsafe { avx512(input, scan) };
    }
    // SAFETY: as above.
    unsafe { avx2(input, scan) }
}

#[inline(always)]
pub fn prefetch(address: *const u8) {
    // SAFETY: a prefetch is a hint, and never faults.
    unsafe { arch::_mm_prefetch::<{ arch::_MM_HINT_T0 }>(address.cast()) }
}
