//! Which instructions this processor has, and whether its `pext` is worth using.
//!
//! Under `std` the processor is asked, once. Without `std`, the build's target features decide
//! which instructions there are. They say nothing of speed, so `pext` always needs the processor's
//! own word.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::arch;

/// Each level has all that those before it have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Level {
    Portable,
    /// For tests.
    WidePortable,
    Sse2,
    Ssse3,
    /// AVX2, BMI1, BMI2 and POPCNT.
    Avx2,
    /// The same instructions, and so the same copy of each kernel, where `pext` is known to be fast.
    Avx2FastPext,
    /// AVX-512 F, BW, VL and VBMI.
    Avx512,
}

/// The levels that tests run below the best one. `Avx2` would only repeat what `Avx2FastPext` does.
pub const FALLBACKS: &[Level] =
    &[Level::Portable, Level::WidePortable, Level::Sse2, Level::Ssse3, Level::Avx2FastPext];

/// A build that is not optimised leaves AVX-512 out.
pub const BEST_UNOPTIMISED: Level = Level::Avx2FastPext;

/// The level that the build's target features guarantee.
const COMPILED: Level = if cfg!(all(
    avx512,
    target_feature = "avx512vbmi",
    target_feature = "avx512vl",
    target_feature = "bmi1",
    target_feature = "bmi2",
    target_feature = "popcnt"
)) {
    Level::Avx512
} else if cfg!(all(
    target_feature = "avx2",
    target_feature = "bmi1",
    target_feature = "bmi2",
    target_feature = "popcnt"
)) {
    Level::Avx2
} else if cfg!(target_feature = "ssse3") {
    Level::Ssse3
} else {
    Level::Sse2
};

/// Where the processor is asked, it all but surely has SSSE3.
pub const EXPECTS_LOOKUP: bool = cfg!(any(feature = "std", target_feature = "ssse3"));

static DETECTED: LevelCache = LevelCache::new();

#[inline(always)]
pub fn detect() -> Level {
    if cfg!(feature = "std") && COMPILED < Level::Avx2 {
        DETECTED.get(ask_processor)
    } else {
        COMPILED
    }
}

#[inline(always)]
pub fn has_lookup(level: Level) -> bool {
    level >= Level::Ssse3 || (cfg!(feature = "portable") && level == Level::WidePortable)
}

#[inline(always)]
pub fn has_fast_extract(level: Level) -> bool {
    if COMPILED == Level::Avx2 && level == Level::Avx2 {
        // In such a build `detect` is a constant, and has not asked the processor.
        return DETECTED.get(ask_processor) >= Level::Avx2FastPext;
    }
    level >= Level::Avx2FastPext || (cfg!(feature = "portable") && level == Level::WidePortable)
}

#[inline(always)]
pub fn has_permute(level: Level) -> bool {
    (cfg!(avx512) && level == Level::Avx512)
        || (cfg!(feature = "portable") && level == Level::WidePortable)
}

/// A level that is found only once. Threads that race to find it all store the same value.
///
/// Reading it takes one load and one branch, where the standard library's cache takes several.
struct LevelCache(AtomicU8);

impl LevelCache {
    /// Detection never gives the portable level, so it is free to mean that none is known yet.
    const UNKNOWN: Level = Level::Portable;

    const fn new() -> Self {
        Self(AtomicU8::new(Self::UNKNOWN as u8))
    }

    #[inline(always)]
    fn stored(&self) -> Level {
        // SAFETY: `Level` is represented as a `u8`, and nothing but a `Level` is ever stored.
        unsafe { core::mem::transmute::<u8, Level>(self.0.load(Relaxed)) }
    }

    /// Nearly every processor has AVX2, so only that case is inlined into each matcher.
    #[inline(always)]
    fn get(&self, ask: impl FnOnce() -> Level) -> Level {
        let level = self.stored();
        if level >= Level::Avx2 { level } else { self.get_below_avx2(ask) }
    }

    #[cold]
    #[inline(never)]
    fn get_below_avx2(&self, ask: impl FnOnce() -> Level) -> Level {
        if self.stored() == Self::UNKNOWN {
            self.0.store(ask() as u8, Relaxed);
        }
        self.stored()
    }
}

fn ask_processor() -> Level {
    match instructions() {
        Level::Avx2 if is_pext_fast() => Level::Avx2FastPext,
        level => level,
    }
}

#[cfg(feature = "std")]
fn instructions() -> Level {
    use std::is_x86_feature_detected as has;

    if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("popcnt") {
        let has_avx512 =
            has!("avx512f") && has!("avx512bw") && has!("avx512vl") && has!("avx512vbmi");
        if cfg!(avx512) && has_avx512 { Level::Avx512 } else { Level::Avx2 }
    } else if has!("ssse3") {
        Level::Ssse3
    } else {
        Level::Sse2
    }
}

#[cfg(not(feature = "std"))]
fn instructions() -> Level {
    COMPILED
}

/// AMD ran `pext` in microcode, at several cycles for each bit of the mask, until this family. That
/// covers Excavator (0x15), Zen 1 and 2 (0x17), and Hygon's version of Zen 1 (0x18).
const ZEN_3_FAMILY: u32 = 0x19;

fn is_pext_fast() -> bool {
    // Neither an SGX enclave nor Miri can run `cpuid`.
    if cfg!(any(target_env = "sgx", miri)) {
        return false;
    }
    #[allow(unused_unsafe, reason = "later compilers know that this is safe")]
    // SAFETY: every processor with SSE2 has `cpuid`, and both of these leaves.
    let (vendor, version) = unsafe { (arch::__cpuid(0), arch::__cpuid(1)) };
    let name = [vendor.ebx, vendor.edx, vendor.ecx].map(u32::to_le_bytes);
    let is_amd_design = matches!(name.as_flattened(), b"AuthenticAMD" | b"HygonGenuine");
    let base_family = (version.eax >> 8) & 0xF;
    let extended_family = (version.eax >> 20) & 0xFF;
    !is_amd_design || base_family + extended_family >= ZEN_3_FAMILY
}

#[cfg(test)]
mod tests {
    use super::{Level, LevelCache};

    #[test]
    fn the_processor_is_asked_only_once_whatever_its_level() {
        let processors: [fn() -> Level; 5] = [
            || Level::Sse2,
            || Level::Ssse3,
            || Level::Avx2,
            || Level::Avx2FastPext,
            || Level::Avx512,
        ];
        for ask in processors {
            let cache = LevelCache::new();
            assert_eq!(cache.get(ask), ask());
            assert_eq!(cache.get(|| panic!("the processor was asked again")), ask());
        }
    }
}
