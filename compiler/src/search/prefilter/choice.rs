//! Trying each kind of candidate finder on each split of the pattern.

use kleene_runtime::generated::{CandidateFinder, Prefilter};

use super::cost::{self, RatedFinder};
use super::frequency::Frequencies;
use super::prefixes::{PrefixLimits, bytes_by_offset, prefixes};
use super::{probes, split, teddy};
use crate::syntax::Tree;
use crate::{Arena, ByteSet};

/// Probes and runs see only the union of the prefixes, so a few will do. They are long, to give a
/// wide choice of rare bytes, but within the 32 offsets that the runtime allows.
const FOR_PROBES: PrefixLimits = PrefixLimits { len: 28, count: 4 };

/// Teddy gains from keeping alternatives apart, until its eight buckets are too full to rule out
/// much. So many prefixes must be short, or they would be slow to compute.
const FOR_TEDDY: PrefixLimits = PrefixLimits { len: 8, count: 100 };

/// Probes see a tail's first [`FOR_PROBES`] bytes, so a split that is a fixed distance into them
/// adds little. The next one comes near their end, with enough overlap for a set of probes.
const MIN_SPLIT_DISTANCE: usize = FOR_PROBES.len - 4;

/// Probes can test every byte of a shorter run, and are cheaper.
const MIN_RUN_LEN: usize = probes::MAX_PROBES + 1;

/// The prefilter that is expected to be fastest, unless none is worth having.
pub fn best<'a>(tree: &Tree, arena: &'a Arena) -> Option<Prefilter<'a>> {
    let (cost, prefilter) = all(tree, arena).into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
    (cost <= cost::MAX_WORTHWHILE).then_some(prefilter)
}

/// Every prefilter that is considered for the pattern, after its cost in cycles a byte.
pub fn all<'a>(tree: &Tree, arena: &'a Arena) -> Vec<(f64, Prefilter<'a>)> {
    let frequencies = Frequencies::new();
    let mut prefilters = Vec::new();
    for split in split::splits(tree, MIN_SPLIT_DISTANCE) {
        let head = split.head.to_runtime(arena);
        let candidate_cycles = cost::of_false_candidate(&split.head, &frequencies);
        for RatedFinder { finder, cycles, chance } in finders(&split.tail, &frequencies, arena) {
            prefilters.push((cycles + chance * candidate_cycles, Prefilter { finder, head }));
        }
    }
    prefilters
}

/// The ways to find where the sequence `tail` may begin.
fn finders<'a>(tail: &[Tree], frequencies: &Frequencies, arena: &'a Arena) -> Vec<RatedFinder<'a>> {
    let by_offset = bytes_by_offset(&prefixes(tail, FOR_PROBES));
    if by_offset.is_empty() {
        // The tail may match the empty word, and so may begin anywhere.
        return Vec::new();
    }
    let mut finders = probes::finders(&by_offset, frequencies, arena);
    if by_offset.len() >= MIN_RUN_LEN {
        finders.push(run_finder(&by_offset, frequencies, arena));
    }
    finders.extend(teddy::finders(&prefixes(tail, FOR_TEDDY), frequencies, arena));
    finders
}

/// Looks for as many bytes in a row as there are offsets, each of which is allowed at some offset.
fn run_finder<'a>(
    by_offset: &[ByteSet],
    frequencies: &Frequencies,
    arena: &'a Arena,
) -> RatedFinder<'a> {
    let set = by_offset.iter().copied().fold(ByteSet::default(), ByteSet::union);
    let len = by_offset.len();
    RatedFinder {
        finder: CandidateFinder::Run { set: arena.alloc(set.tables()), len: len as u8 },
        cycles: cost::RUN_CYCLES,
        chance: cost::chance_of_run(frequencies.of(set), len),
    }
}
