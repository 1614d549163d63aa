//! The cost model: what a prefilter is expected to take, in processor cycles for each byte.
//!
//! That is the cycles of its finder, plus the chance that a place is a candidate times the cycles
//! that a candidate takes. All candidates are taken to be false, since a match costs much the same
//! with any prefilter. The numbers are rough, and need only rank the choices. A prefilter that does
//! badly on a real haystack steps aside at run time.

use kleene_runtime::generated::{CandidateFinder, Probe};

use super::frequency::Frequencies;
use super::split::HeadSummary;

/// The DFA alone takes about seven cycles a byte, and a prefilter must promise to beat that.
pub const MAX_WORTHWHILE: f64 = 6.0;

/// A finder, with what it is expected to cost.
pub struct RatedFinder<'a> {
    pub finder: CandidateFinder<'a>,
    /// The cycles that it takes for each byte that it passes over.
    pub cycles: f64,
    /// The chance that it takes a place for a candidate.
    pub chance: f64,
}

/// The cycles for one false candidate.
pub fn of_false_candidate(head: &HeadSummary, frequencies: &Frequencies) -> f64 {
    /// A mispredicted branch, a short run of the DFA, and a new start of the finder.
    const CANDIDATE_CYCLES: f64 = 60.0;
    /// The loop that steps back over a head ends in another mispredicted branch.
    const HEAD_CYCLES: f64 = 30.0;
    /// Each byte of a head is stepped back over, and then read by the DFA.
    const HEAD_BYTE_CYCLES: f64 = 10.0;
    /// Stretches end even if a head allows every byte. With this they are at most 50 bytes long.
    const MIN_CHANCE_TO_END: f64 = 0.02;

    if head.is_empty() {
        return CANDIDATE_CYCLES;
    }
    // The length of a stretch of the head's bytes has a geometric distribution.
    let chance_to_end = 1.0 + MIN_CHANCE_TO_END - frequencies.of(head.bytes);
    let mut stretch = 1.0 / chance_to_end;
    if let Some(max_len) = head.max_len {
        stretch = stretch.min(max_len as f64);
    }
    CANDIDATE_CYCLES + (HEAD_CYCLES + HEAD_BYTE_CYCLES * stretch)
}

/// The cycles a byte for these probes.
pub fn of_probes(probes: &[Probe]) -> f64 {
    /// The loop's branch, which a block of several vectors shares.
    const LOOP_CYCLES: f64 = 0.01;
    /// A load and a comparison for each vector.
    const EXACT_PROBE_CYCLES: f64 = 0.03;
    /// A fold and a bias as well. If one probe needs them, all pay for them.
    const RANGE_PROBE_CYCLES: f64 = 0.05;

    let are_exact = probes.iter().all(|probe| probe.is_exact());
    let each = if are_exact { EXACT_PROBE_CYCLES } else { RANGE_PROBE_CYCLES };
    LOOP_CYCLES + each * probes.len() as f64
}

/// The chance that a place passes `probe`, given that it has passed those of `passed`. `alone` is
/// its chance otherwise.
///
/// Nearby bytes are not independent: a digit is likelier beside a digit, and one letter of a word
/// beside another. The strongest such link takes its share of the chance that is left.
pub fn chance_of_next_probe(probe: Probe, alone: f64, passed: &[Probe]) -> f64 {
    /// The link between adjacent probes for the same range. It is strong even if the range is rare,
    /// because bytes of one sort come together.
    const SAME_RANGE_LINK: f64 = 0.3;
    /// The link between other adjacent probes, as a multiple of the chance alone.
    const OTHER_RANGE_FACTOR: f64 = 3.0;
    /// However strong the link, a further probe still rules out most of what it would have.
    const MAX_LINK: f64 = 0.4;

    let mut strongest: f64 = 0.0;
    for earlier in passed {
        let is_same_range = earlier.bias == probe.bias && earlier.limit == probe.limit;
        let if_adjacent = if is_same_range { SAME_RANGE_LINK } else { alone * OTHER_RANGE_FACTOR };
        let distance = earlier.offset.abs_diff(probe.offset);
        strongest = strongest.max(if_adjacent / f64::from(distance));
    }
    alone + (1.0 - alone) * strongest.min(MAX_LINK)
}

/// The cycles a byte for Teddy with so many offsets.
pub fn of_teddy(offsets: usize) -> f64 {
    /// Turning the sets of buckets into hits, and the loop's branch.
    const LOOP_CYCLES: f64 = 0.03;
    /// A load, and a lookup of each nibble.
    const OFFSET_CYCLES: f64 = 0.06;

    LOOP_CYCLES + OFFSET_CYCLES * offsets as f64
}

/// The chance that a place passes a bucket at all its offsets, given the chance at each.
pub fn chance_of_bucket(mut chances: impl Iterator<Item = f64>) -> f64 {
    /// Once part of a word has been seen, the next part is likelier by this much.
    const BONUS: f64 = 0.08;
    /// But a rare byte stays rare: it becomes at most this many times likelier.
    const MAX_FACTOR: f64 = 3.0;

    let mut all = chances.next().unwrap_or(1.0);
    for chance in chances {
        let factor = (1.0 + BONUS / chance).min(MAX_FACTOR);
        all = all * chance * factor;
    }
    all.min(1.0)
}

/// The cycles a byte for finding a run: the lookups in a set, on windows that overlap.
pub const RUN_CYCLES: f64 = 0.35;

/// The chance that `len` bytes in a row are in a set, if one byte has the chance `alone`.
pub fn chance_of_run(alone: f64, len: usize) -> f64 {
    /// Bytes of one sort come together, so a run is likely to go on even if it was unlikely to start.
    const MIN_CHANCE_TO_GO_ON: f64 = 0.6;

    alone * alone.max(MIN_CHANCE_TO_GO_ON).powi(len as i32 - 1)
}
