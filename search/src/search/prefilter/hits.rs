//! What a prefilter's tests find.

use core::num::NonZeroU64;

use crate::search::position::MaybePosition;
use kleene_kernels::window::first_bits;

/// Some places that have passed a test. All others before the last of them have failed it.
#[derive(Clone, Copy, Debug)]
pub(in crate::search) struct Hits {
    /// The place that bit 0 of `mask` stands for.
    base: usize,
    mask: NonZeroU64,
}

impl Hits {
    /// `None` if `mask` is empty.
    #[inline(always)]
    pub fn new(base: usize, mask: u64) -> Option<Self> {
        Some(Self { base, mask: NonZeroU64::new(mask)? })
    }

    #[inline(always)]
    pub fn first(self) -> usize {
        self.base + self.mask.trailing_zeros() as usize
    }

    /// Those before `end`, if there are any.
    #[inline(always)]
    pub fn before(self, end: usize) -> Option<Self> {
        Self::new(self.base, self.mask.get() & first_bits(end.saturating_sub(self.base)))
    }

    /// Those from `at` on, if there are any.
    #[inline(always)]
    pub fn not_before(self, at: usize) -> Option<Self> {
        Self::new(self.base, self.mask.get() & !first_bits(at.saturating_sub(self.base)))
    }
}

/// What came of testing some places.
#[derive(Clone, Copy)]
pub(in crate::search) enum Tested {
    Passed(Hits),
    /// All have failed, and this is the first place that is yet to be tested.
    FailedBefore(usize),
    /// All have failed, and no place is left.
    FailedToEnd,
}

/// A [`Tested`] in two words, which are returned in registers. The enum would go through memory, and that
/// costs a search with many candidates a sixth of its speed.
#[derive(Clone, Copy)]
pub(in crate::search) struct PackedTested {
    base: MaybePosition,
    mask: u64,
}

impl PackedTested {
    pub const FAILED_TO_END: Self = Self { base: MaybePosition::NONE, mask: 0 };

    /// `mask` has a bit for each place from `base` on that has passed, and is not empty.
    #[inline(always)]
    pub fn passed(base: usize, mask: u64) -> Self {
        debug_assert!(mask != 0);
        Self { base: MaybePosition::some(base), mask }
    }

    #[inline(always)]
    pub fn failed_before(next: usize) -> Self {
        Self { base: MaybePosition::some(next), mask: 0 }
    }

    #[inline(always)]
    pub fn unpack(self) -> Tested {
        let Some(base) = self.base.get() else { return Tested::FailedToEnd };
        match Hits::new(base, self.mask) {
            Some(hits) => Tested::Passed(hits),
            None => Tested::FailedBefore(base),
        }
    }
}
