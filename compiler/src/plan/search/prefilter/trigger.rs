//! The choice of a pattern's *triggers*, by which the filters of a split set find it.
//!
//! Each split of the pattern is rated for both filters, in cycles a byte. The gram filter takes any number
//! of patterns at no further cost, but needs three bytes in a row that have few spellings. The class filter
//! takes any pattern, but each 64 of them cost another pass.

use std::collections::HashMap;

use kleene_search::generated::{ClassFilter, GramFilter, Head};

use super::cost;
use super::frequency::Frequencies;
use super::head::HeadSummary;
use super::prefixes::{Prefix, PrefixLimits, bytes_by_offset};
use super::split::{PatternSplit, split_of_branches, splits};
use crate::dfa::alphabet::Alphabet;
use crate::syntax::Tree;
use crate::{Arena, ByteSet};

/// Long prefixes leave the widest choice of grams. Where they are so many that they get merged, short ones
/// stay apart, and may do better.
const LONG: PrefixLimits = PrefixLimits { len: GramFilter::COMPARED, count: 40 };
const SHORT: PrefixLimits = PrefixLimits { len: 5, count: 100 };

/// A split that is fewer fixed bytes than this after the last one has no new grams to offer.
const MIN_SPLIT_DISTANCE: usize = 3;

/// The most spellings of a gram's last three bytes.
const MAX_SPELLINGS: u32 = 1000;

/// The cycles in which a gram is found, and its triggers are compared.
const GRAM_HIT_CYCLES: f64 = 40.0;
/// The cycles a byte that a place in a class filter is charged, since even one starts a pass.
const CLASS_SLOT_CYCLES: f64 = 0.2;
/// An anchored trigger is tested once in a haystack, which is taken to be a line of so many bytes.
const LINE_LEN: f64 = 50.0;
/// What many patterns of a set have in common is likely to be in its haystacks. So each earlier pattern
/// with the same trigger adds this much to its chance.
const CHANCE_OF_SHARED: f64 = 0.0002;
/// However rare its letters, a trigger is a word that the haystacks are expected to have.
const MIN_CHANCE: f64 = 0.000_02;
/// With a choice as cheap as this, no others are looked at.
const GOOD_ENOUGH: f64 = 0.005;
/// With none cheaper than this, even short prefixes and the branches are looked at.
const POOR: f64 = 0.03;

/// How one pattern is found.
pub struct Triggers {
    pub test: TriggerTest,
    head: HeadSummary,
    lead: usize,
    /// Bounds on the bytes of the head.
    pub min_head: usize,
    pub max_head: Option<usize>,
}

pub enum TriggerTest {
    /// For each way in which the tail can begin, one at an even offset and one at an odd.
    Grams(Vec<Gram>),
    /// The bytes that are allowed at each offset, and whether that can only be at the haystack's start.
    Classes { sets: [ByteSet; ClassFilter::OFFSETS], is_anchored: bool },
}

/// A trigger, and the four of its bytes that the filter looks for.
pub struct Gram {
    pub trigger: Vec<ByteSet>,
    /// Where in the trigger the second of the four lies.
    pub offset: usize,
    /// A bit for the low five bits of each byte that can be the first.
    pub first_bits: u32,
    /// The other three, without their case.
    pub last_three: [ByteSet; 3],
}

impl Gram {
    fn is_found_with(&self, other: &Self) -> bool {
        let place = |gram: &Self| (gram.offset, gram.first_bits, gram.last_three);
        place(self) == place(other)
    }

    /// Widens the trigger, so that it allows what that of `other` does too.
    fn absorb(&mut self, other: &Self) {
        let both = self.trigger.iter().zip(&other.trigger);
        self.trigger = both.map(|(&ours, &theirs)| ours.union(theirs)).collect();
    }
}

impl Triggers {
    pub fn head<'a>(&self, alphabet: &Alphabet, arena: &'a Arena) -> Option<Head<'a>> {
        self.head.to_runtime(self.lead, alphabet, arena)
    }
}

/// Chooses for the patterns of one set in turn.
pub struct TriggerChooser {
    frequencies: Frequencies,
    /// How many patterns have each trigger so far.
    uses: HashMap<Vec<[u128; 2]>, u32>,
}

impl TriggerChooser {
    pub fn new() -> Self {
        Self { frequencies: Frequencies::new(), uses: HashMap::new() }
    }

    pub fn choose(&mut self, tree: &Tree) -> Triggers {
        let is_anchored = tree.properties().is_start_anchored;
        let whole = PatternSplit {
            head: HeadSummary::EMPTY,
            lead: Vec::new(),
            tails: vec![vec![tree.clone()]],
        };
        let mut best = self.rate(whole, 0, is_anchored);
        for split in splits(tree, MIN_SPLIT_DISTANCE).into_iter().skip(1) {
            if best.0 > GOOD_ENOUGH {
                let tail_len = split.min_len() - split.lead.len();
                let min_head = tree.properties().min_len.saturating_sub(tail_len);
                best = cheaper(best, self.rate(split, min_head, false));
            }
        }
        if best.0 > POOR {
            if let Some(split) = split_of_branches(tree, &self.frequencies) {
                best = cheaper(best, self.rate(split, 0, false));
            }
        }

        let (_, triggers) = best;
        match &triggers.test {
            TriggerTest::Grams(grams) => grams.iter().for_each(|gram| self.note_use(&gram.trigger)),
            TriggerTest::Classes { sets, .. } => self.note_use(sets),
        }
        triggers
    }

    /// The cheaper test for a split, and its cost.
    fn rate(&self, split: PatternSplit, min_head: usize, is_anchored: bool) -> (f64, Triggers) {
        let candidate_cycles = cost::of_candidate(split.head.stretches(&self.frequencies));
        let prefixes = split.prefixes(LONG);

        let by_offset = bytes_by_offset(&prefixes);
        let sets = std::array::from_fn(|offset| set_at(&by_offset, offset));
        let of_each_place = CLASS_SLOT_CYCLES + self.chance_of(&sets) * candidate_cycles;
        let class_cost = if is_anchored { of_each_place / LINE_LEN } else { of_each_place };
        let class_cost = class_cost + self.chance_from_sharing(&sets) * candidate_cycles;
        let mut best = (class_cost, TriggerTest::Classes { sets, is_anchored });
        if let Some(grams) = self.grams(&prefixes, candidate_cycles) {
            best = cheaper(best, grams);
        }
        if best.0 > POOR && prefixes.len() > 1 {
            if let Some(grams) = self.grams(&split.prefixes(SHORT), candidate_cycles) {
                best = cheaper(best, grams);
            }
        }

        let (cost, test) = best;
        let PatternSplit { head, lead, .. } = split;
        (cost, Triggers { test, lead: lead.len(), min_head, max_head: head.max_len(), head })
    }

    /// The best grams of each prefix, if each has them, and their cost.
    fn grams(&self, prefixes: &[Prefix], candidate_cycles: f64) -> Option<(f64, TriggerTest)> {
        let mut grams: Vec<(f64, Gram)> = Vec::new();
        // An assertion can leave a prefix with an empty set, and then no match has it.
        for prefix in prefixes.iter().filter(|prefix| !prefix.sets.contains(&ByteSet::default())) {
            let chances: Vec<f64> = prefix.sets.iter().map(|&set| self.chance_of(&[set])).collect();
            for first_offset in 0..GramFilter::STRIDE {
                let (hit_chance, gram) = best_gram(prefix, &chances, first_offset)?;
                match grams.iter_mut().find(|(_, known)| known.is_found_with(&gram)) {
                    Some((_, known)) => known.absorb(&gram),
                    None => grams.push((hit_chance, gram)),
                }
            }
        }
        let cost_of = |(hit_chance, Gram { trigger, .. }): &(f64, Gram)| {
            let chance = MIN_CHANCE + self.chance_of(trigger) + self.chance_from_sharing(trigger);
            hit_chance * GRAM_HIT_CYCLES + chance * candidate_cycles
        };
        let cost = grams.iter().map(cost_of).sum::<f64>() / GramFilter::STRIDE as f64;
        Some((cost, TriggerTest::Grams(grams.into_iter().map(|(_, gram)| gram).collect())))
    }

    fn chance_of(&self, sets: &[ByteSet]) -> f64 {
        sets.iter().map(|&set| cost::chance_of_next_offset(self.frequencies.of(set))).product()
    }

    fn chance_from_sharing(&self, trigger: &[ByteSet]) -> f64 {
        CHANCE_OF_SHARED * f64::from(self.uses.get(&key(trigger)).copied().unwrap_or(0))
    }

    fn note_use(&mut self, trigger: &[ByteSet]) {
        *self.uses.entry(key(trigger)).or_default() += 1;
    }
}

/// The gram that is least likely to be found, be it spelled out or by a collision, and that chance.
/// Its offset is a multiple of the stride past `first_offset`. `chances` has that of each set of the prefix.
fn best_gram(
    Prefix { sets, behind, .. }: &Prefix,
    chances: &[f64],
    first_offset: usize,
) -> Option<(f64, Gram)> {
    let rated = (first_offset..sets.len()).step_by(GramFilter::STRIDE).filter_map(|offset| {
        let first_bits = low_five_bits(offset.checked_sub(1).map_or(*behind, |at| sets[at]));
        let last_three = [0, 1, 2].map(|index| without_case(set_at(sets, offset + index)));
        let spellings: u32 = last_three.iter().map(|set| set.count()).product();
        let bits_set = f64::from(spellings) * f64::from(first_bits.count_ones());
        let by_collision = bits_set / (GramFilter::WORDS as f64 * f64::from(u32::BITS));
        let by_spelling: f64 = chances.iter().take(offset + 3).skip(offset.max(1) - 1).product();
        let gram = (offset, first_bits, last_three);
        (spellings <= MAX_SPELLINGS).then_some((by_spelling + by_collision, gram))
    });
    let (chance, (offset, first_bits, last_three)) = rated.reduce(cheaper)?;
    Some((chance, Gram { trigger: sets.clone(), offset, first_bits, last_three }))
}

fn key(trigger: &[ByteSet]) -> Vec<[u128; 2]> {
    trigger.iter().map(|set| set.0).collect()
}

/// The one of lower cost, or else the first.
fn cheaper<T>(first: (f64, T), second: (f64, T)) -> (f64, T) {
    if second.0 < first.0 { second } else { first }
}

/// Past the end of a prefix, any byte may come.
fn set_at(sets: &[ByteSet], offset: usize) -> ByteSet {
    sets.get(offset).copied().unwrap_or(ByteSet::ALL)
}

/// The members, with the bit that tells a small letter from its capital cleared.
fn without_case(set: ByteSet) -> ByteSet {
    const WITHOUT_CASE_BIT: u128 = 0x0000_0000_FFFF_FFFF_0000_0000_FFFF_FFFF;
    ByteSet(set.0.map(|half| (half | half >> 32) & WITHOUT_CASE_BIT))
}

fn low_five_bits(ByteSet([lower, upper]): ByteSet) -> u32 {
    let both = lower | upper;
    (both | both >> 32 | both >> 64 | both >> 96) as u32
}
