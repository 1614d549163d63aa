//! Choosing an instruction set, and running an algorithm on it.

use super::native;
use super::task::{Scan, Task, WithoutInput};

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isa(native::Level);

impl Isa {
    /// Whether [`has_lookup`](Self::has_lookup) is true on this target's processors, but for x86
    /// ones from before SSSE3.
    pub const EXPECTS_LOOKUP: bool = native::EXPECTS_LOOKUP;

    /// The best one. On x86 under `std` it is found at run time, and otherwise at compile time.
    #[inline(always)]
    pub fn detect() -> Self {
        #[cfg(all(debug_assertions, feature = "portable", feature = "std"))]
        if let Some(setting) = super::setting::CHOSEN.get() {
            return setting.isa;
        }
        // Unless a test chooses, it gets what a user's debug build has, and so takes the same stack.
        if cfg!(all(debug_assertions, feature = "portable")) {
            return Self(native::detect().min(native::BEST_UNOPTIMISED));
        }
        Self(native::detect())
    }

    /// Whether [`Simd::lookup`](super::Simd::lookup) is one instruction.
    #[inline(always)]
    pub fn has_lookup(self) -> bool {
        native::has_lookup(self.0)
    }

    /// Whether [`Simd::extract_bits`](super::Simd::extract_bits) takes only a few cycles.
    #[inline(always)]
    pub fn has_fast_extract(self) -> bool {
        native::has_fast_extract(self.0)
    }

    /// Whether the vectors have 64 lanes, and [`Simd::permute`](super::Simd::permute) is one
    /// instruction.
    #[inline(always)]
    pub fn has_permute(self) -> bool {
        native::has_permute(self.0)
    }

    /// All of them from the portable one to the best, for tests.
    pub fn available() -> impl Iterator<Item = Self> {
        let best = native::detect();
        let lower = native::FALLBACKS.iter().copied().filter(move |&level| level < best);
        lower.chain([best]).map(Self)
    }

    #[inline(always)]
    pub fn run<T: Task>(self, task: T) -> T::Output {
        self.run_on(&[], WithoutInput(task))
    }

    #[inline(always)]
    pub fn run_on<'i, T: Scan<'i>>(self, input: &'i [u8], scan: T) -> T::Output {
        // SAFETY: an `Isa` never holds a level above the detected one.
        unsafe { native::run(self.0, input, scan) }
    }

    /// [`run_on`](Self::run_on) for a scan that the caller can do without. To keep builds quick and
    /// small, x86's instruction sets below AVX2 get no copy, and give `None`.
    #[inline(always)]
    pub fn try_run_on<'i, T: Scan<'i>>(self, input: &'i [u8], scan: T) -> Option<T::Output> {
        // SAFETY: an `Isa` never holds a level above the detected one.
        unsafe { native::try_run(self.0, input, scan) }
    }
}

/// Asks for `bytes[at]` to be brought into the cache. `at` may be out of bounds.
#[inline(always)]
pub fn prefetch(bytes: &[u8], at: usize) {
    native::prefetch(bytes.as_ptr().wrapping_add(at));
}
