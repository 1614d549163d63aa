//! The number of a state.

use core::fmt;

/// A state of a minimal DFA.
///
/// The numbering is canonical: 0 is the dead state, 1 is the start, and the rest follow breadth
/// first, by their smallest symbol. Two patterns for one language number their states alike.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(#[doc(hidden)] pub u32);

impl StateId {
    /// The state from which nothing is accepted.
    pub const DEAD: Self = Self(0);

    /// The state's number.
    #[inline(always)]
    #[must_use]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// Whether this is the dead state.
    #[inline(always)]
    #[must_use]
    pub const fn is_dead(self) -> bool {
        self.0 == 0
    }
}

impl From<StateId> for usize {
    fn from(state: StateId) -> Self {
        state.index()
    }
}

impl From<StateId> for u32 {
    fn from(state: StateId) -> Self {
        state.0
    }
}

// The derived form would bring a panic into firmware.
impl fmt::Debug for StateId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "StateId({})", self.0)
    }
}

impl fmt::Display for StateId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
