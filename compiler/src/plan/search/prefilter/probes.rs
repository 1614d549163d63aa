//! Choosing probes: the few offsets at which a tail's bytes are rarest, and a range for each.

use kleene_search::generated::{Probe, Skipper};

use super::cost;
use super::design::FinderDesign;
use super::frequency::Frequencies;
use super::split::PatternSplit;
use crate::byte_set::{ByteSet, bias_and_limit};

/// The runtime has a loop for each number of probes up to this.
const MAX_PROBES: usize = 3;

const CASE_BIT: u8 = Probe::CASE_BIT;

/// A probe, and the chance that a place passes it.
#[derive(Clone, Copy)]
struct RatedProbe {
    probe: Probe,
    chance: f64,
}

/// The finders with one, two and three probes, given the bytes that can occur at each offset. Each
/// has the probes of the one before it, and the probe that then rules out the most.
pub fn designs(by_offset: &[ByteSet], frequencies: &Frequencies) -> Vec<FinderDesign> {
    let mut unused: Vec<RatedProbe> = (0..)
        .zip(by_offset)
        .filter_map(|(offset, &set)| tightest_probe(offset, set, frequencies))
        .collect();
    let mut design = FinderDesign::empty();
    let mut designs = Vec::new();
    while design.probes.len() < MAX_PROBES {
        let chosen = &design.probes;
        let chances =
            unused.iter().map(|next| cost::chance_of_next_probe(next.probe, next.chance, chosen));
        let rarest = chances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        let Some((index, next_chance)) = rarest else { break };
        let RatedProbe { probe, chance } = unused.remove(index);
        design.probes.push(probe);
        design.span = design.span.max(usize::from(probe.offset) + 1);
        design.accounted.push((probe.offset.into(), chance));
        design.chance *= next_chance;
        design.skipper_chance = design.chance;
        let count = design.probes.len() as u8;
        design.skipper = match design.probes.iter().all(|probe| probe.is_exact()) {
            true => Skipper::Bytes(count),
            false => Skipper::Ranges(count),
        };
        designs.push(design.clone());
    }
    designs
}

/// Whether the probes test every byte of a tail, and pass just the bytes that can occur there.
pub fn are_exact(probes: &[Probe], by_offset: &[ByteSet], split: &PatternSplit) -> bool {
    let is_exact = |probe: &Probe| {
        let passes =
            |byte: u8| (byte | probe.fold).wrapping_add(probe.bias) as i8 <= probe.limit as i8;
        let set = by_offset[usize::from(probe.offset)];
        (0..=u8::MAX).all(|byte| passes(byte) == set.contains(byte))
    };
    probes.len() == split.min_len() && probes.iter().all(is_exact)
}

/// The probe that passes all of `set` and as little else as it can. `None` if the set is empty.
fn tightest_probe(offset: u8, set: ByteSet, frequencies: &Frequencies) -> Option<RatedProbe> {
    let ranges = set.ranges();
    let rate = |fold: u8, range: (u8, u8), passing: ByteSet| {
        let [bias, limit] = bias_and_limit(range);
        RatedProbe {
            probe: Probe { offset, first: range.0, fold, bias, limit },
            chance: frequencies.of(passing),
        }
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
