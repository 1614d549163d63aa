//! The cost model: what a prefilter is expected to take, in processor cycles for each byte.
//!
//! That is the cycles of its finder, plus the chance that a place is a candidate times the cycles
//! that a candidate takes. All candidates are taken to be false, since a match costs much the same
//! with any prefilter. The numbers are rough, and need only rank the choices. A prefilter that does
//! badly on a real haystack steps aside at run time.

use kleene_search::generated::{Buckets, Probe, SecondStage, Skipper};

use super::design::FinderDesign;

/// The DFA alone takes about five cycles a byte, and more where it has to find starts as well.
pub const MAX_WORTHWHILE: f64 = 6.0;
/// A finder that is expected to be slower is still far quicker on text of another script. With no head
/// to step back over, it costs little before it steps aside.
pub const MAX_WITHOUT_HEAD: f64 = 16.0;
/// A lazy DFA may have to make a state for each byte, and the NFA is always about as slow.
pub const MAX_BEFORE_NFA: f64 = 32.0;
/// No finder does much better than this, so others need not be looked for.
pub const UNBEATABLE: f64 = 0.07;
/// With one as good as this, splitting each branch by itself is not worth its build time.
pub const GOOD: f64 = 0.2;
/// The table of pairs takes about this much.
pub const PAIRS: f64 = 1.8;

/// The cycles for a candidate that needs no attempt.
pub const EXACT_CANDIDATE: f64 = 10.0;
/// The cycles that a class adds to the test of a window.
pub const CLASS_TEST: f64 = 7.0;
/// The places that one window tests, about.
const WINDOW_PLACES: i32 = 56;

/// The cycles for one false candidate, given the expected length of each stage of the head.
pub fn of_candidate(stretches: Vec<f64>) -> f64 {
    /// A short attempt, which ends in a mispredicted branch.
    const ATTEMPT_CYCLES: f64 = 45.0;
    /// The loop that steps back over a stage ends in another.
    const STAGE_CYCLES: f64 = 25.0;
    /// Each byte of a head is stepped back over, and then read by the DFA.
    const HEAD_BYTE_CYCLES: f64 = 10.0;

    let stages = stretches.into_iter().map(|stretch| STAGE_CYCLES + HEAD_BYTE_CYCLES * stretch);
    ATTEMPT_CYCLES + stages.sum::<f64>()
}

pub fn of_finder(design: &FinderDesign, candidate_cycles: f64) -> f64 {
    /// A mispredicted branch, and setting the loop up again.
    const LEAVING_CYCLES: f64 = 45.0;

    // Each has the loop's branch, and a load and a test for each offset.
    let skipping = match design.skipper {
        Skipper::None => of_window(design) / f64::from(WINDOW_PLACES),
        Skipper::Bytes(count) => 0.015 + 0.015 * f64::from(count),
        Skipper::Ranges(count) => 0.015 + 0.035 * f64::from(count),
        Skipper::Teddy(count) => 0.02 + 0.055 * f64::from(count),
        Skipper::LowTeddy(count) => 0.02 + 0.028 * f64::from(count),
        Skipper::Run => 0.22,
    };
    let leaving = match design.skipper {
        Skipper::None => LEAVING_CYCLES / 2.0 * windows_with_hits(design.chance),
        _ if design.second_stage == SecondStage::Always => {
            (LEAVING_CYCLES + of_window(design)) * windows_with_hits(design.skipper_chance)
        }
        _ => LEAVING_CYCLES * windows_with_hits(design.skipper_chance),
    };
    skipping + leaving + design.chance * candidate_cycles
}

/// The cycles for all the tests on one window.
fn of_window(design: &FinderDesign) -> f64 {
    /// The call, and loading the window.
    const ENTRY_CYCLES: f64 = 20.0;
    const PROBE_CYCLES: f64 = 4.0;

    let lookups = (design.classes.len() + design.teddy.len()) / Buckets::TEDDY_RECORD_LEN;
    let pairs = if design.pairs.is_empty() { 0.0 } else { 0.8 * PAIRS * f64::from(WINDOW_PLACES) };
    ENTRY_CYCLES + PROBE_CYCLES * design.probes.len() as f64 + CLASS_TEST * lookups as f64 + pairs
}

/// For each byte, the windows in which some place passes a test with this chance.
pub fn windows_with_hits(chance: f64) -> f64 {
    (1.0 - (1.0 - chance.min(1.0)).powi(WINDOW_PLACES)) / f64::from(WINDOW_PLACES)
}

/// The chance that a place passes `probe`, given that it has passed those of `passed`. `alone` is
/// its chance otherwise.
///
/// Nearby bytes are not independent: a digit is likelier beside a digit, and one letter of a word
/// beside another. The strongest such link takes its share of the chance that is left.
pub fn chance_of_next_probe(probe: Probe, alone: f64, passed: &[Probe]) -> f64 {
    /// The link between probes for the same range. It is strong even if the range is rare, and however
    /// far apart they are, because bytes of one sort come together.
    const SAME_RANGE_LINK: f64 = 0.3;
    /// However strong the link, a further probe still rules out most of what it would have.
    const MAX_LINK: f64 = 0.4;

    let mut strongest: f64 = 0.0;
    for earlier in passed {
        let distance = f64::from(earlier.offset.abs_diff(probe.offset));
        let link = match earlier.bias == probe.bias && earlier.limit == probe.limit {
            true => SAME_RANGE_LINK * (1.0 + 1.0 / distance) / 2.0,
            false => (chance_of_next_offset(alone) - alone).max(0.0) / distance,
        };
        strongest = strongest.max(link);
    }
    alone + (1.0 - alone) * strongest.min(MAX_LINK)
}

/// The chance that a place passes a bucket at one more offset, if a byte alone has this chance.
pub fn chance_of_next_offset(alone: f64) -> f64 {
    /// Once part of a word has been seen, the next part is likelier by this much.
    const BONUS: f64 = 0.08;
    /// But a rare byte stays rare: it becomes at most this many times likelier.
    const MAX_FACTOR: f64 = 3.0;

    (alone + BONUS).min(alone * MAX_FACTOR).min(1.0)
}

/// The chance that `len` bytes in a row are in a set, if one byte has the chance `alone`.
pub fn chance_of_run(alone: f64, len: usize) -> f64 {
    /// Bytes of one sort come together, so a run is likely to go on even if it was unlikely to start.
    const MIN_CHANCE_TO_GO_ON: f64 = 0.6;

    alone * alone.max(MIN_CHANCE_TO_GO_ON).powi(len as i32 - 1)
}
