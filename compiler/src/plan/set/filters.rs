//! The filters of a split set, in the format of `kleene-search`.

use kleene_runtime::generated::Width;
use kleene_search::generated::{ClassFilter, GramFilter, SetFilters};

use crate::plan::search::prefilter::{Gram, TriggerTest, Triggers};
use crate::table::{cells, indexed_lists, width_for};
use crate::{Arena, ByteSet};

/// After each match, the filters read on for as far as the longest head that is at most this.
const MAX_NEAR_HEAD: usize = 48;

/// `members` must begin with those that have classes.
pub fn filters<'a>(members: &[Triggers], arena: &'a Arena) -> &'a SetFilters<'a> {
    let mut classes = Vec::new();
    let mut grams = Vec::new();
    let mut far = Vec::new();
    for (member, triggers) in (0..).zip(members) {
        let near_head = triggers.max_head.filter(|&len| len <= MAX_NEAR_HEAD);
        if near_head.is_none() {
            far.push(member);
        }
        let head = near_head.unwrap_or(0) as u8;
        match &triggers.test {
            &TriggerTest::Classes { sets, is_anchored } => {
                classes.push(ClassEntry { sets, is_anchored, head });
            }
            TriggerTest::Grams(all) => {
                grams.extend(all.iter().map(|gram| GramEntry { member, gram, head }));
            }
        }
    }
    let classes = classes.chunks(u64::BITS as usize).map(|chunk| class_filter(chunk, arena));
    arena.alloc(SetFilters {
        classes: arena.collect(classes),
        grams: (!grams.is_empty()).then(|| gram_filter(&grams, arena)),
        far: cells(&far, Width::Four, arena),
    })
}

struct ClassEntry {
    sets: [ByteSet; ClassFilter::OFFSETS],
    is_anchored: bool,
    /// The most bytes of its member's head, or 0 if that member is far.
    head: u8,
}

struct GramEntry<'g> {
    member: u32,
    gram: &'g Gram,
    head: u8,
}

fn class_filter<'a>(members: &[ClassEntry], arena: &'a Arena) -> ClassFilter<'a> {
    const ENTRY_LEN: usize = size_of::<u64>();
    let table = arena.alloc([0; ClassFilter::OFFSETS * 256 * ENTRY_LEN]);
    let mut unanchored = 0;
    for (bit, ClassEntry { sets, is_anchored, .. }) in members.iter().enumerate() {
        unanchored |= u64::from(!is_anchored) << bit;
        for (offset, set) in sets.iter().enumerate() {
            for byte in set.bytes() {
                table[ENTRY_LEN * (256 * offset + usize::from(byte)) + bit / 8] |= 1 << (bit % 8);
            }
        }
    }
    let reach = members.iter().map(|member| member.head).max().unwrap_or(0);
    ClassFilter { table, unanchored, reach }
}

fn gram_filter<'a>(grams: &[GramEntry<'_>], arena: &'a Arena) -> GramFilter<'a> {
    let mut words = vec![0; GramFilter::WORDS];
    let mut buckets = vec![Vec::new(); GramFilter::WORDS];
    let mut triggers = Vec::new();
    for (number, &GramEntry { member, gram, .. }) in (0..).zip(grams) {
        for spelling in spellings(gram.last_three) {
            let word = GramFilter::word_of(spelling);
            words[word] |= gram.first_bits;
            if buckets[word].last() != Some(&number) {
                buckets[word].push(number);
            }
        }
        let (mask, value) = common_bits(&gram.trigger);
        triggers.extend(mask.into_iter().chain(value).chain(member.to_le_bytes()));
        triggers.push(gram.offset as u8);
    }
    let buckets = indexed_lists(&buckets);
    let width = width_for(buckets.iter().copied().max().unwrap_or(0));
    GramFilter {
        table: cells(&words, Width::Four, arena).try_into().expect("it has `WORDS` words"),
        buckets: cells(&buckets, width, arena),
        width,
        triggers: arena.slice(&triggers),
        reach: grams.iter().map(|entry| entry.head + entry.gram.offset as u8).max().unwrap_or(0),
    }
}

/// Each gram that ends in a byte of each set, with zero as its first.
fn spellings(last_three: [ByteSet; 3]) -> Vec<u32> {
    let mut grams = vec![0];
    for set in last_three {
        let append = |byte: u8| grams.iter().map(move |gram| gram >> 8 | u32::from(byte) << 24);
        grams = set.bytes().flat_map(append).collect();
    }
    grams
}

/// For each set, a mask of the bits in which all its members agree, and the values of those bits.
fn common_bits(sets: &[ByteSet]) -> ([u8; GramFilter::COMPARED], [u8; GramFilter::COMPARED]) {
    let mut mask = [0; GramFilter::COMPARED];
    let mut value = [0; GramFilter::COMPARED];
    for (offset, set) in sets.iter().enumerate().take(GramFilter::COMPARED) {
        let ranges = set.ranges();
        let sample = ranges.first().map_or(0, |&(first, _)| first);
        let differing = ranges.into_iter().fold(0, |differing, (first, last)| {
            // Within a range, every bit up to the highest in which its ends differ takes both values.
            let within = u8::MAX.checked_shr((first ^ last).leading_zeros()).unwrap_or(0);
            differing | within | (first ^ sample)
        });
        mask[offset] = !differing;
        value[offset] = sample & !differing;
    }
    (mask, value)
}
