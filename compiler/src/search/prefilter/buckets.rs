//! Spreading a pattern's prefixes over the eight buckets of the shuffle prefilter.

use kleene_runtime::generated::CandidateFinder;

use super::prefixes::Prefix;
use super::{Candidate, Frequencies};
use crate::{Arena, ByteSet};

/// What a bucket allows at one offset: the low halves and the high halves of its bytes.
#[derive(Clone, Copy, Default)]
struct Halves {
    low: u16,
    high: u16,
}

impl Halves {
    fn of(set: ByteSet) -> Self {
        (0..16).fold(Self::default(), |halves, high| {
            match (set.0[high / 8] >> (16 * (high % 8))) as u16 {
                0 => halves,
                low => halves.union(Self { low, high: 1 << high }),
            }
        })
    }

    fn union(self, other: Self) -> Self {
        Self { low: self.low | other.low, high: self.high | other.high }
    }

    fn passed(self) -> ByteSet {
        let mut set = ByteSet::default();
        for high in (0..16).filter(|high| self.high >> high & 1 == 1) {
            set.0[high / 8] |= u128::from(self.low) << (16 * (high % 8));
        }
        set
    }
}

/// The sieves with two, three and four offsets.
pub fn buckets<'a>(
    prefixes: &[Prefix],
    frequencies: &Frequencies,
    arena: &'a Arena,
) -> Vec<Candidate<'a>> {
    let len = prefixes.iter().map(|prefix| prefix.sets.len()).min().unwrap_or(0);
    let chances: Vec<Vec<f64>> = prefixes
        .iter()
        .map(|prefix| prefix.sets[..len].iter().map(|&set| frequencies.of(set)).collect::<Vec<_>>())
        .collect();
    // Each next offset is the one that makes the prefixes, taken one by one, the rarest.
    let (mut offsets, mut so_far) = (Vec::new(), vec![1.0; prefixes.len()]);
    while offsets.len() < len.min(4) {
        let total = |offset: usize| {
            chances
                .iter()
                .zip(&so_far)
                .map(|(chances, so_far)| chances[offset] * so_far)
                .sum::<f64>()
        };
        let unused = (0..len).filter(|offset| !offsets.contains(offset));
        let Some(best) = unused.min_by(|&a, &b| total(a).total_cmp(&total(b))) else { break };
        so_far.iter_mut().zip(&chances).for_each(|(so_far, chances)| *so_far *= chances[best]);
        offsets.push(best);
    }
    let mut order: Vec<usize> = (0..prefixes.len()).collect();
    // Chances are not negative, so their bits are in their order.
    order.sort_by_key(|&index| std::cmp::Reverse(so_far[index].to_bits()));
    let ordered: Vec<&Prefix> = order.into_iter().map(|index| &prefixes[index]).collect();
    let counts = [len.min(2), 3, 4].into_iter().filter(|count| (1..=len).contains(count));
    counts.map(|count| fill(&ordered, &offsets[..count], frequencies, arena)).collect::<Vec<_>>()
}

/// Puts each prefix, the likeliest first, in the bucket that it makes the least likelier to fire.
fn fill<'a>(
    prefixes: &[&Prefix],
    offsets: &[usize],
    frequencies: &Frequencies,
    arena: &'a Arena,
) -> Candidate<'a> {
    let mut buckets = vec![(0.0, vec![Halves::default(); offsets.len()]); 8];
    for prefix in prefixes {
        let halves: Vec<Halves> =
            offsets.iter().map(|&offset| Halves::of(prefix.sets[offset])).collect();
        let used = buckets.iter().position(|bucket| bucket.0 == 0.0).map_or(8, |empty| empty + 1);
        let joined = buckets.iter().take(used).enumerate().map(|(index, (before, old))| {
            let new: Vec<Halves> =
                old.iter().zip(&halves).map(|(old, new)| old.union(*new)).collect();
            let after = joint(new.iter().map(|halves| frequencies.of(halves.passed())));
            (after - before, index, (after, new))
        });
        if let Some((_, index, bucket)) = joined.min_by(|a, b| a.0.total_cmp(&b.0)) {
            buckets[index] = bucket;
        }
    }
    // With one offset, it is tested twice.
    let places = || (0..offsets.len().max(2)).map(|place| place % offsets.len());
    let mut tables = Vec::new();
    for place in places() {
        for half in [|halves: Halves| halves.low, |halves: Halves| halves.high] {
            let allows = |value: u32| {
                buckets
                    .iter()
                    .rev()
                    .fold(0, |bits, bucket| bits << 1 | (half(bucket.1[place]) >> value & 1) as u8)
            };
            tables.extend((0..16).map(allows));
        }
    }
    let finder = CandidateFinder::Teddy {
        offsets: arena.collect(places().map(|place| offsets[place] as u8)),
        tables: arena.slice(&tables),
    };
    let chance: f64 = buckets.iter().map(|bucket| bucket.0).sum();
    Candidate { finder, cycles: 0.03 + 0.06 * places().count() as f64, chance: chance.min(1.0) }
}

/// The chance that all places pass. Neighbouring bytes are not independent, and a rare one gains most.
fn joint(mut chances: impl Iterator<Item = f64>) -> f64 {
    let first = chances.next().unwrap_or(1.0);
    chances.fold(first, |all, chance| all * chance * (1.0 + 0.08 / chance).min(3.0)).min(1.0)
}
