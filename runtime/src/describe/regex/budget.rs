//! Bounds on work. Steps are counted, not timed, so every machine gives the same answer.

/// The steps taken so far, and how far the present attempt may go.
#[derive(Debug)]
pub struct Budget {
    spent: usize,
    limit: usize,
}

impl Budget {
    /// The steps of all attempts together.
    const TOTAL: usize = 12_000_000;
    /// The steps that may be spent on improving an answer.
    const PATIENCE: usize = 600_000;

    #[inline]
    pub fn new() -> Self {
        Self { spent: 0, limit: Self::TOTAL }
    }

    /// Starts an attempt that may take `steps`.
    #[inline]
    pub fn allow(&mut self, steps: usize) {
        self.limit = self.spent.saturating_add(steps).min(Self::TOTAL);
    }

    #[inline(always)]
    pub fn spend(&mut self, steps: usize) {
        self.spent = self.spent.saturating_add(steps);
    }

    #[inline(always)]
    pub fn is_exhausted(&self) -> bool {
        self.spent > self.limit
    }

    /// Whether it is still worth looking for a shorter answer.
    #[inline]
    pub fn is_patient(&self) -> bool {
        self.spent < Self::PATIENCE
    }
}
