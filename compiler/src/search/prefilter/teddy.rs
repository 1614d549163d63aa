//! Building Teddy's tables: choosing its offsets, and spreading a tail's prefixes over its buckets.
//!
//! At each offset, a bucket allows some low nibbles and some high nibbles, and so every byte that
//! combines one with the other. It also allows every combination of those bytes across its offsets.
//! So a bucket passes more than the prefixes in it, and least so if they are alike.

use kleene_runtime::generated::CandidateFinder;

use super::cost::{self, RatedFinder};
use super::frequency::Frequencies;
use super::prefixes::{Prefix, common_len};
use crate::{Arena, ByteSet};

/// A set of buckets is one byte.
const BUCKETS: usize = u8::BITS as usize;

/// The runtime has a loop for each number of offsets from the first of these to the second.
const MIN_OFFSETS: usize = 2;
const MAX_OFFSETS: usize = 4;

/// The values of a nibble.
const NIBBLES: usize = 16;

/// A finder for each number of offsets that the prefixes are long enough for.
pub fn finders<'a>(
    prefixes: &[Prefix],
    frequencies: &Frequencies,
    arena: &'a Arena,
) -> Vec<RatedFinder<'a>> {
    let (offsets, chances) = rarest_offsets(prefixes, frequencies);
    if offsets.is_empty() {
        return Vec::new();
    }
    // The likeliest prefixes go first, while they can still have buckets to themselves.
    let mut likeliest_first: Vec<(&Prefix, f64)> = prefixes.iter().zip(chances).collect();
    likeliest_first.sort_by(|a, b| b.1.total_cmp(&a.1));

    let mut finders = Vec::new();
    for count in offsets.len().min(MIN_OFFSETS)..=offsets.len() {
        let offsets = &offsets[..count];
        let mut buckets = Vec::new();
        for (prefix, _) in &likeliest_first {
            let nibbles: Vec<Nibbles> =
                offsets.iter().map(|&offset| Nibbles::of(prefix.sets[offset])).collect();
            add_to_best_bucket(&mut buckets, &nibbles, frequencies);
        }
        finders.push(finder(&buckets, offsets, arena));
    }
    finders
}

/// The best offsets to test, in order, and the chance that a place has each prefix's bytes at all of
/// them. Each next offset is the one that makes the sum of those chances least.
fn rarest_offsets(prefixes: &[Prefix], frequencies: &Frequencies) -> (Vec<usize>, Vec<f64>) {
    let len = common_len(prefixes);
    let at_offset: Vec<Vec<f64>> = (0..len)
        .map(|offset| prefixes.iter().map(|prefix| frequencies.of(prefix.sets[offset])).collect())
        .collect();
    let mut offsets = Vec::new();
    let mut chances = vec![1.0; prefixes.len()];
    while offsets.len() < MAX_OFFSETS {
        let sum_with = |offset: usize| -> f64 {
            chances.iter().zip(&at_offset[offset]).map(|(so_far, here)| so_far * here).sum()
        };
        let unused = (0..len).filter(|offset| !offsets.contains(offset));
        let sums = unused.map(|offset| (offset, sum_with(offset)));
        let Some((best, _)) = sums.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        offsets.push(best);
        for (so_far, here) in chances.iter_mut().zip(&at_offset[best]) {
            *so_far *= here;
        }
    }
    (offsets, chances)
}

/// Puts a prefix in the bucket whose chance it raises least, which may be a new one.
fn add_to_best_bucket(buckets: &mut Vec<Bucket>, prefix: &[Nibbles], frequencies: &Frequencies) {
    // Empty buckets are all alike, so it is enough to offer one.
    let has_empty_bucket = buckets.last().is_some_and(|last| last.chance == 0.0);
    if !has_empty_bucket && buckets.len() < BUCKETS {
        buckets.push(Bucket { by_offset: vec![Nibbles::default(); prefix.len()], chance: 0.0 });
    }
    let choices = buckets.iter().enumerate().map(|(index, bucket)| {
        let joined = bucket.with(prefix, frequencies);
        (joined.chance - bucket.chance, index, joined)
    });
    if let Some((_, index, joined)) = choices.min_by(|a, b| a.0.total_cmp(&b.0)) {
        buckets[index] = joined;
    }
}

/// The buckets in the runtime's format.
fn finder<'a>(buckets: &[Bucket], offsets: &[usize], arena: &'a Arena) -> RatedFinder<'a> {
    // The runtime has no loop for a lone offset, so that is tested twice.
    let count = offsets.len().max(MIN_OFFSETS);
    let mut tested = Vec::new();
    let mut tables = Vec::new();
    for index in (0..offsets.len()).cycle().take(count) {
        tested.push(offsets[index] as u8);
        tables.extend(table(buckets.iter().map(|bucket| bucket.by_offset[index].low)));
        tables.extend(table(buckets.iter().map(|bucket| bucket.by_offset[index].high)));
    }
    let chance: f64 = buckets.iter().map(|bucket| bucket.chance).sum();
    RatedFinder {
        finder: CandidateFinder::Teddy {
            offsets: arena.slice(&tested),
            tables: arena.slice(&tables),
        },
        cycles: cost::of_teddy(count),
        chance: chance.min(1.0),
    }
}

/// The set of buckets that allow each nibble, given the set of nibbles that each bucket allows.
fn table(by_bucket: impl Iterator<Item = u16>) -> [u8; NIBBLES] {
    let mut table = [0; NIBBLES];
    for (bucket, allowed) in by_bucket.enumerate() {
        for (nibble, buckets) in table.iter_mut().enumerate() {
            if allowed & (1 << nibble) != 0 {
                *buckets |= 1 << bucket;
            }
        }
    }
    table
}

struct Bucket {
    /// What it allows at each of the tested offsets.
    by_offset: Vec<Nibbles>,
    /// The chance that it passes a place.
    chance: f64,
}

impl Bucket {
    fn with(&self, prefix: &[Nibbles], frequencies: &Frequencies) -> Self {
        let by_offset: Vec<Nibbles> =
            self.by_offset.iter().zip(prefix).map(|(old, new)| old.union(*new)).collect();
        let chances = by_offset.iter().map(|nibbles| frequencies.of(nibbles.bytes()));
        Self { chance: cost::chance_of_bucket(chances), by_offset }
    }
}

/// A set of low nibbles and a set of high nibbles, with a bit for each value.
///
/// A [`ByteSet`] has the same 16 bits of low nibbles for each high nibble, with eight such rows in
/// each of its halves.
#[derive(Clone, Copy, Default)]
struct Nibbles {
    low: u16,
    high: u16,
}

impl Nibbles {
    /// The nibbles that occur in the bytes of `set`.
    fn of(set: ByteSet) -> Self {
        let mut nibbles = Self::default();
        for high in 0..NIBBLES {
            let row = (set.0[high / 8] >> (NIBBLES * (high % 8))) as u16;
            if row != 0 {
                nibbles.low |= row;
                nibbles.high |= 1 << high;
            }
        }
        nibbles
    }

    fn union(self, other: Self) -> Self {
        Self { low: self.low | other.low, high: self.high | other.high }
    }

    /// Every byte that is made of one of the high nibbles and one of the low.
    fn bytes(self) -> ByteSet {
        let mut set = ByteSet::default();
        for high in 0..NIBBLES {
            if self.high & (1 << high) != 0 {
                set.0[high / 8] |= u128::from(self.low) << (NIBBLES * (high % 8));
            }
        }
        set
    }
}
