//! Building the table of pairs, for more prefixes than Teddy can tell apart.

use kleene_search::generated::Buckets;

use super::design::FinderDesign;
use super::frequency::Frequencies;
use super::prefixes::Prefix;
use crate::ByteSet;

const BUCKETS: usize = u8::BITS as usize;
const OFFSETS: usize = Buckets::PAIR_OFFSETS;

/// With fewer prefixes, Teddy does as well, and the table's 16 KB would be wasted.
const MIN_PREFIXES: usize = 3 * BUCKETS;

/// A set of up to so many bytes counts as a letter of a word, and a larger one as a class.
const MAX_LETTER_BYTES: u32 = 4;

/// The pairs that a bucket allows at one offset: for each low nibble of the second byte, the first bytes.
type PairSet = [ByteSet; 16];

pub fn design(mut prefixes: Vec<Prefix>, frequencies: &Frequencies) -> Option<FinderDesign> {
    for prefix in &mut prefixes {
        prefix.sets.resize(OFFSETS + 1, ByteSet::ALL);
    }
    // A prefix with classes lets much pass, and would spoil a bucket of words. Those go together.
    prefixes.sort_by_cached_key(|prefix| {
        let are_letters = prefix.sets.iter().map(|set| set.count() <= MAX_LETTER_BYTES);
        (are_letters.collect::<Vec<_>>(), prefix.sets.iter().map(|set| set.0).collect::<Vec<_>>())
    });
    prefixes.dedup_by(|a, b| a.sets == b.sets);
    if prefixes.len() < MIN_PREFIXES {
        return None;
    }

    let mut table = vec![u8::MAX; OFFSETS * Buckets::PAIR_ENTRIES];
    let mut chance = 0.0;
    for (bucket, members) in prefixes.chunks(prefixes.len().div_ceil(BUCKETS)).enumerate() {
        let mut of_all_pairs = 1.0;
        for offset in 0..OFFSETS {
            let pairs = pairs_at(members, offset);
            of_all_pairs *= chance_of(&pairs, frequencies);
            for (nibble, firsts) in pairs.into_iter().enumerate() {
                for first in firsts.bytes() {
                    let entry = nibble << 8 | usize::from(first);
                    table[OFFSETS * entry + (OFFSETS - 1 - offset)] &= !(1 << bucket);
                }
            }
        }
        // The pairs overlap, so each byte has been counted about twice.
        chance += of_all_pairs.sqrt() * of_all_pairs.sqrt().sqrt().sqrt();
    }
    Some(FinderDesign {
        pairs: table,
        span: OFFSETS + 1,
        chance: chance.min(1.0),
        ..FinderDesign::empty()
    })
}

fn pairs_at(prefixes: &[Prefix], offset: usize) -> PairSet {
    let mut pairs = PairSet::default();
    for prefix in prefixes {
        for (nibble, firsts) in (0..).zip(&mut pairs) {
            let with_nibble = with_low_nibble(nibble);
            if with_nibble.minus(prefix.sets[offset + 1]) != with_nibble {
                *firsts = firsts.union(prefix.sets[offset]);
            }
        }
    }
    pairs
}

fn chance_of(pairs: &PairSet, frequencies: &Frequencies) -> f64 {
    let of_nibble = |(nibble, &firsts): (u32, &ByteSet)| {
        frequencies.of(firsts) * frequencies.of(ByteSet([with_low_nibble(nibble).0[0], 0]))
    };
    (0..).zip(pairs).map(of_nibble).sum::<f64>().min(1.0)
}

fn with_low_nibble(nibble: u32) -> ByteSet {
    const LOW_NIBBLE_ZERO: u128 = 0x0001_0001_0001_0001_0001_0001_0001_0001;
    ByteSet([LOW_NIBBLE_ZERO << nibble; 2])
}
