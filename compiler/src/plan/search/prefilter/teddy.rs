//! Building Teddy's tables: choosing its offsets, and spreading a tail's prefixes over its buckets.
//!
//! At each offset, a bucket allows some low nibbles and some high nibbles, and so every byte that
//! combines one with the other. It also allows every combination of those bytes across its offsets.
//! So a bucket passes more than the prefixes in it, and least so if they are alike.

use kleene_search::generated::{SecondStage, Skipper};

use super::cost;
use super::design::FinderDesign;
use super::frequency::Frequencies;
use super::prefixes::Prefix;
use crate::ByteSet;

/// A set of buckets is one byte.
const BUCKETS: usize = u8::BITS as usize;

/// The values of a nibble.
const NIBBLES: usize = 16;

/// The most offsets that a finder tests.
const MAX_OFFSETS: usize = 6;

/// An offset that passes more than this share of the places is not worth its tables.
const MAX_PASSED: f64 = 0.8;

/// A second stage that would leave more than this share of the candidates is never turned on.
const MAX_LEFT: f64 = 0.25;

/// Prefixes are put in buckets, or parted between them, by so many of their first bytes.
const DECIDING_OFFSETS: usize = 6;

/// A prefix shares a bucket while there are empty ones only if it widens that by at most so many
/// times its own width.
const SIMILAR: f64 = 8.0;

/// What a bucket allows at each offset.
type Bucket = Vec<Nibbles>;

/// The finders for each of the search's loops, with and without more offsets in a second stage.
pub fn designs(mut prefixes: Vec<Prefix>, frequencies: &Frequencies) -> Vec<FinderDesign> {
    drop_covered(&mut prefixes);
    part_inexact_prefixes(&mut prefixes);
    let buckets = buckets(&prefixes);
    let full = Chances::new(&buckets, Nibbles::bytes, |bytes| frequencies.of(bytes));
    // The bytes with the same low nibbles are in the script that the pattern asks for.
    let is_of_script = prefixes.iter().all(|prefix| prefix.sets.iter().any(|set| set.0[0] == 0));
    let low = Chances::new(
        &buckets,
        |nibbles| Nibbles { high: u16::MAX, ..nibbles }.bytes(),
        |bytes| if is_of_script { frequencies.in_any_script(bytes) } else { frequencies.of(bytes) },
    );

    let mut designs = Vec::new();
    // Each design has the tables of all its offsets, since a search can turn the second stage on.
    let mut add = |skipper, count: usize, chances: &Chances, offsets: &[usize]| {
        let Some(skipped) = offsets.get(..count) else { return };
        let skipper_chance = if count == 0 { 1.0 } else { chances.of_any(skipped) };
        let design = FinderDesign { skipper, skipper_chance, ..with_tables(&buckets, offsets) };
        let accounted =
            |offsets: &[usize]| offsets.iter().map(|&at| (at, full.union[at])).collect();
        let chance = full.of_any(offsets);
        if count > 0 {
            let second_stage = if chance < MAX_LEFT * skipper_chance {
                SecondStage::IfNeeded
            } else {
                SecondStage::Never
            };
            designs.push(FinderDesign {
                second_stage,
                chance: skipper_chance,
                accounted: accounted(skipped),
                ..design.clone()
            });
        }
        designs.push(FinderDesign {
            second_stage: SecondStage::Always,
            chance,
            accounted: accounted(offsets),
            ..design
        });
    };
    let offsets = full.rarest_offsets();
    for count in [1, 2, 3] {
        add(Skipper::Teddy(count), count.into(), &full, &offsets);
    }
    if !offsets.is_empty() {
        add(Skipper::None, 0, &full, &offsets);
    }
    let offsets = low.rarest_offsets();
    for count in [4, 6] {
        add(Skipper::LowTeddy(count), count.into(), &low, &offsets);
    }
    designs
}

/// A design with the tables of these offsets.
fn with_tables(buckets: &[Bucket], offsets: &[usize]) -> FinderDesign {
    let mut design = FinderDesign::empty();
    for &offset in offsets {
        design.teddy.push(offset as u8);
        design.teddy.extend(table(buckets.iter().map(|bucket| bucket[offset].low)));
        design.teddy.extend(table(buckets.iter().map(|bucket| bucket[offset].high)));
        design.span = design.span.max(offset + 1);
    }
    design
}

/// Drops each prefix that begins with a shorter one, or that allows no more than another does.
fn drop_covered(prefixes: &mut Vec<Prefix>) {
    prefixes.sort_by_key(|prefix| prefix.sets.len());
    let mut kept: Vec<Prefix> = Vec::new();
    for prefix in prefixes.drain(..) {
        let covers = |old: &Prefix| {
            old.sets.iter().zip(&prefix.sets).all(|(old, new)| new.minus(*old).count() == 0)
        };
        if !kept.iter().any(covers) {
            kept.push(prefix);
        }
    }
    *prefixes = kept;
}

/// While there are buckets to spare, parts a prefix in two where one of its sets is not the product of
/// its nibbles. `[<&]` would let `,` and `6` pass too.
fn part_inexact_prefixes(prefixes: &mut Vec<Prefix>) {
    for offset in 0..DECIDING_OFFSETS {
        let mut index = 0;
        while index < prefixes.len() && prefixes.len() < BUCKETS {
            if let Some(set) = prefixes[index].sets.get_mut(offset) {
                let part = Nibbles::largest_first_product(*set);
                let rest = std::mem::replace(set, part).minus(part);
                if rest.count() > 0 {
                    let mut other = prefixes[index].clone();
                    other.sets[offset] = rest;
                    prefixes.push(other);
                }
            }
            index += 1;
        }
    }
}

/// Puts each prefix in the bucket that it widens least, which may be a new one. Past its end, a prefix
/// allows every byte.
fn buckets(prefixes: &[Prefix]) -> Vec<Bucket> {
    let len = prefixes.iter().map(|prefix| prefix.sets.len()).max().unwrap_or(0);
    let width = |a: &Bucket, b: &Bucket| -> f64 {
        a.iter()
            .zip(b)
            .take(DECIDING_OFFSETS)
            .map(|(a, b)| f64::from(a.union(*b).count()))
            .product()
    };
    let mut buckets: Vec<Bucket> = Vec::new();
    for (index, prefix) in prefixes.iter().enumerate() {
        let mut new: Bucket = prefix.sets.iter().map(|&set| Nibbles::of(set)).collect();
        new.resize(len, Nibbles::of(ByteSet::ALL));
        let widenings = buckets.iter().map(|old| width(old, &new) - width(old, old)).enumerate();
        let has_bucket_to_itself = buckets.len() + (prefixes.len() - index) <= BUCKETS;
        match widenings.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((best, widening))
                if buckets.len() == BUCKETS
                    || (!has_bucket_to_itself && widening <= SIMILAR * width(&new, &new)) =>
            {
                for (old, new) in buckets[best].iter_mut().zip(new) {
                    *old = old.union(new);
                }
            }
            _ => buckets.push(new),
        }
    }
    buckets
}

/// For each offset, the chance that a byte passes there.
struct Chances {
    by_bucket: Vec<Vec<f64>>,
    /// The bytes that have those chances.
    passed: Vec<Vec<ByteSet>>,
    /// In any bucket.
    union: Vec<f64>,
}

impl Chances {
    fn new(
        buckets: &[Bucket],
        passed: fn(Nibbles) -> ByteSet,
        chance: impl Fn(ByteSet) -> f64,
    ) -> Self {
        let len = buckets.first().map_or(0, Vec::len);
        let passed: Vec<Vec<ByteSet>> =
            buckets.iter().map(|bucket| bucket.iter().copied().map(passed).collect()).collect();
        let by_bucket =
            passed.iter().map(|sets| sets.iter().copied().map(&chance).collect()).collect();
        let in_any = |offset: usize| {
            passed.iter().map(|sets| sets[offset]).fold(ByteSet::default(), ByteSet::union)
        };
        let union = (0..len).map(|offset| chance(in_any(offset))).collect();
        Self { by_bucket, passed, union }
    }

    /// The best offsets to test, in order. The next is always the one that then rules out the most, and
    /// one that rules out hardly anything is left out.
    fn rarest_offsets(&self) -> Vec<usize> {
        let mut unused: Vec<usize> = (0..self.union.len()).collect();
        let mut so_far = vec![1.0; self.by_bucket.len()];
        let mut offsets = Vec::new();
        while offsets.len() < MAX_OFFSETS {
            let sum_with = |offset: usize| -> f64 {
                so_far
                    .iter()
                    .zip(&self.by_bucket)
                    .map(|(so_far, bucket)| so_far * bucket[offset])
                    .sum()
            };
            let sums = unused.iter().map(|&offset| sum_with(offset)).enumerate();
            let Some((best, sum)) = sums.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            if sum > MAX_PASSED * so_far.iter().sum::<f64>() {
                break;
            }
            let offset = unused.remove(best);
            for (so_far, bucket) in so_far.iter_mut().zip(&self.by_bucket) {
                *so_far *= bucket[offset];
            }
            offsets.push(offset);
        }
        offsets
    }

    /// The chance that a place passes some bucket at all these offsets.
    fn of_any(&self, offsets: &[usize]) -> f64 {
        let of_all = |chances: &Vec<f64>| {
            let later =
                offsets[1..].iter().map(|&offset| cost::chance_of_next_offset(chances[offset]));
            chances[offsets[0]] * later.product::<f64>()
        };
        // Buckets that allow the same bytes at the first offset pass no more places than have those.
        let mut groups: Vec<(ByteSet, f64)> = Vec::new();
        for (chances, passed) in self.by_bucket.iter().zip(&self.passed) {
            let first = offsets[0];
            match groups.iter_mut().find(|group| group.0 == passed[first]) {
                Some((_, sum)) => *sum = chances[first].min(*sum + of_all(chances)),
                None => groups.push((passed[first], of_all(chances))),
            }
        }
        groups.iter().map(|group| group.1).sum::<f64>().min(of_all(&self.union))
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
            let row = Self::row(set, high);
            if row != 0 {
                nibbles.low |= row;
                nibbles.high |= 1 << high;
            }
        }
        nibbles
    }

    /// The part of `set` whose high nibbles have the same low ones as its first byte's has.
    fn largest_first_product(set: ByteSet) -> ByteSet {
        let mut rows =
            (0..NIBBLES).map(|high| (high, Self::row(set, high))).filter(|&(_, row)| row != 0);
        let Some((first, low)) = rows.next() else { return set };
        let alike = rows.filter(|&(_, row)| row == low).map(|(high, _)| 1 << high);
        Self { low, high: alike.fold(1 << first, |all, high| all | high) }.bytes()
    }

    /// The low nibbles that `set` has with a high one.
    fn row(set: ByteSet, high: usize) -> u16 {
        (set.0[high / 8] >> (NIBBLES * (high % 8))) as u16
    }

    /// The number of bytes that it allows.
    fn count(self) -> u32 {
        self.low.count_ones() * self.high.count_ones()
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
