//! A position that may be absent.

use core::fmt;

use super::branchless::choose;

/// An `Option<usize>` for a position in a haystack, in one word.
///
/// Registers, tags and results are copied in the hottest loops, where an `Option` would take twice the
/// room. No slice is long enough for `usize::MAX` to be a position, so that stands for none. A
/// caller gets the value as an `Option`, and so cannot take that marker for a position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct MaybePosition(usize);

impl MaybePosition {
    pub const NONE: Self = Self(usize::MAX);

    #[inline(always)]
    pub const fn some(at: usize) -> Self {
        Self(at)
    }

    #[inline(always)]
    pub const fn get(self) -> Option<usize> {
        if self.0 == Self::NONE.0 { None } else { Some(self.0) }
    }

    /// Whether there is a position, and `at` is at it or past it.
    #[inline(always)]
    pub(crate) const fn is_reached_at(self, at: usize) -> bool {
        at >= self.0
    }

    /// `limit`, or this position if there is one before that.
    #[inline(always)]
    pub(crate) fn at_most(self, limit: usize) -> usize {
        self.0.min(limit)
    }

    /// Becomes `at` if `condition` holds, without a branch.
    #[inline(always)]
    pub(crate) fn set_if(&mut self, condition: bool, at: usize) {
        self.0 = choose(condition, at, self.0);
    }

    /// For the stacks of the Pike VM and of the step program, which hold other words too, and only ever
    /// copy these.
    #[inline(always)]
    pub(crate) const fn to_word(self) -> usize {
        self.0
    }

    /// The inverse of [`to_word`](Self::to_word).
    #[inline(always)]
    pub(crate) const fn from_word(word: usize) -> Self {
        Self(word)
    }
}

impl From<Option<usize>> for MaybePosition {
    #[inline(always)]
    fn from(at: Option<usize>) -> Self {
        at.map_or(Self::NONE, Self)
    }
}

/// The standard library's `Debug` for an `Option` links a panic.
impl fmt::Debug for MaybePosition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.get() {
            Some(at) => write!(f, "Some({at})"),
            None => f.write_str("None"),
        }
    }
}
