//! The two things, besides the pattern and the input, that decide which code a search runs: the
//! instruction set, and whether its vectors are slow.
//!
//! Both are fixed in a program. The library's own tests, in a debug build, choose them for each thread,
//! so that one build runs the code of every processor and of both profiles.

use super::isa::Isa;

/// In a debug build each vector operation is a call, and a loop over bytes is often the quicker. The
/// library's own tests, which turn `portable` on, want the vectors unless they say otherwise.
const ARE_VECTORS_SLOW: bool = cfg!(all(debug_assertions, not(feature = "portable")));

/// Whether to prefer a loop over bytes wherever the vectors would not skip whole blocks.
#[inline(always)]
pub fn are_vectors_slow() -> bool {
    #[cfg(all(debug_assertions, feature = "portable", feature = "std"))]
    if let Some(setting) = CHOSEN.get() {
        return setting.are_vectors_slow;
    }
    ARE_VECTORS_SLOW
}

/// An instruction set, and whether its vectors count as slow.
#[derive(Clone, Copy, Debug)]
pub struct VectorSetting {
    pub(super) isa: Isa,
    are_vectors_slow: bool,
}

#[cfg(all(debug_assertions, feature = "portable", feature = "std"))]
std::thread_local! {
    pub(super) static CHOSEN: core::cell::Cell<Option<VectorSetting>> =
        const { core::cell::Cell::new(None) };
}

impl VectorSetting {
    /// Whether this build lets a test choose.
    const CAN_BE_CHOSEN: bool = cfg!(all(debug_assertions, feature = "portable", feature = "std"));

    /// That of a user's debug build, if this build can run it.
    pub fn of_debug_build() -> Option<Self> {
        Self::CAN_BE_CHOSEN.then_some(Self { isa: Isa::detect(), are_vectors_slow: true })
    }

    /// Each instruction set as in a release build, and then the debug build. A build that does not let
    /// a test choose has only its own.
    pub fn all() -> impl Iterator<Item = Self> {
        let isas = Isa::available().filter(|&isa| Self::CAN_BE_CHOSEN || isa == Isa::detect());
        isas.map(|isa| Self { isa, are_vectors_slow: ARE_VECTORS_SLOW })
            .chain(Self::of_debug_build())
    }

    /// Runs `work` with this setting.
    pub fn apply<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(all(debug_assertions, feature = "portable", feature = "std"))]
        let outer = CHOSEN.replace(Some(self));
        debug_assert!(self.isa == Isa::detect() && self.are_vectors_slow == are_vectors_slow());
        let result = work();
        #[cfg(all(debug_assertions, feature = "portable", feature = "std"))]
        CHOSEN.set(outer);
        result
    }
}
