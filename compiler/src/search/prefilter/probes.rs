//! Choosing probes: the few offsets at which a tail's bytes are rarest, and a range for each.

use kleene_runtime::generated::{CandidateFinder, Probe};

use super::cost::{self, RatedFinder};
use super::frequency::Frequencies;
use crate::Arena;
use crate::byte_set::{ByteSet, bias_and_limit};

/// The runtime has a loop for each number of probes up to this.
pub const MAX_PROBES: usize = 3;

/// The bit in which the two cases of an ASCII letter differ.
const CASE_BIT: u8 = 0x20;

/// A probe, and the chance that a place passes it.
#[derive(Clone, Copy)]
struct RatedProbe {
    probe: Probe,
    chance: f64,
}

/// The finders with one, two and three probes, given the bytes that can occur at each offset. Each
/// has the probes of the one before it, and the probe that then rules out the most.
pub fn finders<'a>(
    by_offset: &[ByteSet],
    frequencies: &Frequencies,
    arena: &'a Arena,
) -> Vec<RatedFinder<'a>> {
    let mut unused: Vec<RatedProbe> = (0..)
        .zip(by_offset)
        .filter_map(|(offset, &set)| tightest_probe(offset, set, frequencies))
        .collect();
    let mut chosen = Vec::new();
    let mut chance = 1.0;
    let mut finders = Vec::new();
    while chosen.len() < MAX_PROBES {
        let chances =
            unused.iter().map(|next| cost::chance_of_next_probe(next.probe, next.chance, &chosen));
        let rarest = chances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        let Some((index, next_chance)) = rarest else { break };
        chosen.push(unused.remove(index).probe);
        chance *= next_chance;

        let probes = arena.slice(&chosen);
        let finder = if probes.iter().all(|probe| probe.is_exact()) {
            CandidateFinder::Bytes(probes)
        } else {
            CandidateFinder::Ranges(probes)
        };
        finders.push(RatedFinder { finder, cycles: cost::of_probes(probes), chance });
    }
    finders
}

/// The probe that passes all of `set` and as little else as it can. `None` if the set is empty.
fn tightest_probe(offset: u8, set: ByteSet, frequencies: &Frequencies) -> Option<RatedProbe> {
    let ranges = set.ranges();
    let rate = |fold: u8, range: (u8, u8), passing: ByteSet| {
        let [bias, limit] = bias_and_limit(range);
        RatedProbe { probe: Probe { offset, fold, bias, limit }, chance: frequencies.of(passing) }
    };

    let first = ranges.first()?.0;
    let last = ranges.last()?.1;
    let plain = rate(0, (first, last), ByteSet::range(first, last));

    let (first, last) = folded_hull(&ranges);
    let folded = rate(CASE_BIT, (first, last), folding_into(ByteSet::range(first, last)));
    Some(if folded.chance < plain.chance { folded } else { plain })
}

/// The least and the greatest of the bytes in `ranges`, once each has had its case bit set.
fn folded_hull(ranges: &[(u8, u8)]) -> (u8, u8) {
    let mut least = u8::MAX;
    let mut greatest = u8::MIN;
    for &(first, last) in ranges {
        for byte in first..=last {
            least = least.min(byte | CASE_BIT);
            greatest = greatest.max(byte | CASE_BIT);
        }
    }
    (least, greatest)
}

/// The bytes that are in `set` once their case bit has been set.
fn folding_into(set: ByteSet) -> ByteSet {
    /// In either half of a [`ByteSet`], the bytes that have the case bit.
    const WITH_CASE_BIT: u128 = 0xFFFF_FFFF_0000_0000_FFFF_FFFF_0000_0000;
    ByteSet(set.0.map(|half| {
        let folded = half & WITH_CASE_BIT;
        folded | folded >> CASE_BIT
    }))
}
