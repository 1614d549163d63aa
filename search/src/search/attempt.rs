//! The words for an *attempt*: looking for a match that starts at one given place.

/// What the caller needs to know. The less that is, the sooner a search can stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Both ends of the leftmost-first match.
    Span,
    /// The first position at which any match ends. The start in the result means nothing.
    EarliestEnd,
    /// Whether there is a match. Neither end of the result means anything.
    Existence,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A match ends here.
    Match(usize),
    NoMatch,
    /// The engine gave up, and another must decide.
    Unknown,
}

/// An [`Outcome`], and what it took. It is packed into two words so that it is returned in registers.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    end: usize,
    /// In steps of a DFA.
    pub work: usize,
}

impl Attempt {
    /// No slice is long enough for either of these to be a position.
    const NO_MATCH: usize = usize::MAX;
    const UNKNOWN: usize = usize::MAX - 1;

    #[inline(always)]
    pub(super) fn new(outcome: Outcome, work: usize) -> Self {
        let end = match outcome {
            Outcome::Match(end) => end,
            Outcome::NoMatch => Self::NO_MATCH,
            Outcome::Unknown => Self::UNKNOWN,
        };
        Self { end, work }
    }

    #[inline(always)]
    pub fn outcome(self) -> Outcome {
        match self.end {
            Self::NO_MATCH => Outcome::NoMatch,
            Self::UNKNOWN => Outcome::Unknown,
            end => Outcome::Match(end),
        }
    }

    /// This attempt, with the work of an earlier one that had no answer.
    #[inline(always)]
    pub(super) fn after(self, earlier: Self) -> Self {
        Self { work: self.work + earlier.work, ..self }
    }
}
