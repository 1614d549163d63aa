//! The bound on the work of rebuilding a regex.
//!
//! Work is counted in steps and not timed, so that every machine gives the same answer. Each
//! operation spends a number of steps roughly in proportion to its running time. Those prices
//! decide where an attempt on a large automaton gives up, so changing one can change which regex is
//! found, though never its language.

/// The steps taken so far, and how far the present attempt may go.
#[derive(Debug)]
pub struct Fuel {
    spent: u64,
    limit: u64,
}

impl Fuel {
    /// The steps of all attempts together, which take a few seconds in an unoptimised build.
    const TOTAL: u64 = 12_000_000;
    /// The steps after which any answer is good enough, and no shorter one is sought.
    const PATIENCE: u64 = 1_000_000;

    pub fn new() -> Self {
        Self { spent: 0, limit: Self::TOTAL }
    }

    /// Starts an attempt that may take `steps`, or as many as are left.
    pub fn start_attempt(&mut self, steps: u64) {
        self.limit = self.spent.saturating_add(steps).min(Self::TOTAL);
    }

    pub fn spend(&mut self, steps: usize) {
        self.spent = self.spent.saturating_add(steps as u64);
    }

    /// Spends `steps`, and gives `None` if the present attempt must give up.
    pub fn try_spend(&mut self, steps: usize) -> Option<()> {
        self.spend(steps);
        (!self.is_exhausted()).then_some(())
    }

    /// Whether the present attempt must give up.
    pub fn is_exhausted(&self) -> bool {
        self.spent > self.limit
    }

    /// Whether it is still worth looking for a shorter answer.
    pub fn is_patient(&self) -> bool {
        self.spent < Self::PATIENCE
    }
}
