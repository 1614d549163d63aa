//! What the runs of a pattern with look-around leave for later ones, so that an iterator does not read
//! the same text again for each match. `look_around/` keeps it up.

use super::position::MaybePosition;
use kleene_runtime::Target;

/// A position whose context is known.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checkpoint {
    pub(crate) at: usize,
    pub(crate) context: u32,
}

/// A run that has read far past its match, with its result, taken again as far as `at`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EarlierRun {
    /// Whether it is of the automaton for attempts, and not of that for sweeps.
    pub is_attempt: bool,
    /// Whether it stopped because no match was under way.
    pub is_idle: bool,
    /// The start and the end of its match, if it had one.
    pub ends: [MaybePosition; 2],
    pub read_to: usize,
    pub at: usize,
    pub state: u32,
    /// For each of the `ends`, a bit for each register that holds it.
    pub holders: [u64; 2],
}

/// One is needed for each state in which runs read on. A look-ahead that counts quotation marks needs
/// two, and attempts and sweeps each need their own. Bare metal keeps three, to save stack.
pub(crate) type EarlierRuns = [Option<EarlierRun>; if Target::IS_HOSTED { 6 } else { 3 }];

#[derive(Clone, Copy, Debug, Default)]
pub struct Trail {
    pub(crate) checkpoint: Checkpoint,
    pub(crate) earlier_runs: EarlierRuns,
}
