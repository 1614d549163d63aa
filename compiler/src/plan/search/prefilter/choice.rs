//! Trying each kind of candidate finder on each split of the pattern.

use kleene_search::generated::{
    CandidateFinder, Prefilter, SecondStage, Skipper, StreamPrefilter, WholeLiteral,
};

use super::classes::ClassTests;
use super::design::FinderDesign;
use super::frequency::Frequencies;
use super::prefixes::{Prefix, PrefixLimits, bytes_by_offset, spelling};
use super::split::{PatternSplit, split_of_branches, splits};
use super::{cost, pairs, probes, teddy};
use crate::dfa::alphabet::Alphabet;
use crate::syntax::sequence::parts;
use crate::syntax::{Node, Tree};
use crate::table::bit_set;
use crate::{Arena, ByteSet};

/// Probes and classes see only the union of the prefixes, so a few will do. They are long, to give a
/// wide choice of rare bytes, but within the 32 offsets that the runtime allows.
const FOR_PROBES: PrefixLimits = PrefixLimits { len: 28, count: 4 };

/// Teddy gains from keeping alternatives apart, until its eight buckets are too full to rule out
/// much. So many prefixes must be short, or they would be slow to compute.
const FOR_TEDDY: PrefixLimits = PrefixLimits { len: 12, count: 100 };

/// The table of pairs has room for many more, and sees only their first five bytes.
const FOR_PAIRS: PrefixLimits = PrefixLimits { len: 5, count: 1000 };

/// Probes see a tail's first [`FOR_PROBES`] bytes, so a split that is a fixed distance into them
/// adds little. The next one comes near their end, with enough overlap for a set of probes.
const MIN_SPLIT_DISTANCE: usize = FOR_PROBES.len - 4;

/// The prefilters that are considered for a pattern.
pub struct Prefilters {
    splits: Vec<PatternSplit>,
    options: Vec<RatedOption>,
    literal: Option<(Vec<u8>, bool)>,
}

struct RatedOption {
    /// An index into `splits`.
    split: usize,
    design: FinderDesign,
    is_exact: bool,
    /// The cycles a byte.
    cost: f64,
}

impl Prefilters {
    pub fn new(tree: &Tree) -> Self {
        let mut prefilters =
            Self { splits: Vec::new(), options: Vec::new(), literal: literal(tree) };
        if tree.properties().is_start_anchored {
            return prefilters;
        }
        let frequencies = Frequencies::new();
        for split in splits(tree, MIN_SPLIT_DISTANCE) {
            prefilters.consider(split, is_product(tree), &frequencies);
            if prefilters.least_cost() < cost::UNBEATABLE {
                return prefilters;
            }
        }
        if prefilters.least_cost() > cost::GOOD {
            if let Some(split) = split_of_branches(tree, &frequencies) {
                prefilters.consider(split, false, &frequencies);
            }
        }
        prefilters
    }

    /// The prefilter that is expected to be fastest, unless none is worth having. Unless the search
    /// `has_quick_sweep`, a slower one is.
    pub fn best<'a>(
        &self,
        has_quick_sweep: bool,
        alphabet: &Alphabet,
        arena: &'a Arena,
    ) -> Option<&'a Prefilter<'a>> {
        let option = self.cheapest(|option| {
            self.is_worthwhile(option) || (!has_quick_sweep && option.cost <= cost::MAX_BEFORE_NFA)
        })?;
        Some(arena.alloc(self.prefilter(option, alphabet, arena)))
    }

    /// The same for a haystack that comes in chunks.
    pub fn for_streams<'a>(
        &self,
        has_assertions: bool,
        arena: &'a Arena,
    ) -> Option<StreamPrefilter<'a>> {
        let option = self.cheapest(|option| self.is_worthwhile(option))?;
        let head = &self.splits[option.split].head;
        let finder = self.finder(option, arena);
        // A watcher keeps no count of its false candidates.
        let second_stage = match finder.second_stage {
            SecondStage::IfNeeded => SecondStage::Always,
            stage => stage,
        };
        let bytes = head.bytes();
        let members: Vec<bool> = (0..=u8::MAX).map(|byte| bytes.contains(byte)).collect();
        Some(StreamPrefilter {
            // A match may end in a later chunk.
            finder: CandidateFinder { min_len: 1, second_stage, ..finder },
            head_bytes: arena.slice(&bit_set(&members)),
            head_len: head.max_len().and_then(|len| u32::try_from(len).ok()),
            has_assertions,
        })
    }

    /// Every prefilter that was considered, however poor.
    pub fn all<'a>(&self, alphabet: &Alphabet, arena: &'a Arena) -> Vec<Prefilter<'a>> {
        self.options.iter().map(|option| self.prefilter(option, alphabet, arena)).collect()
    }

    /// The best finder for the starts of matches that has a skipper.
    pub fn for_skipping<'a>(&self, arena: &'a Arena) -> Option<&'a CandidateFinder<'a>> {
        let option = self.cheapest(|option| {
            self.splits[option.split].head.is_empty() && option.design.skipper != Skipper::None
        })?;
        Some(arena.alloc(self.finder(option, arena)))
    }

    fn is_worthwhile(&self, option: &RatedOption) -> bool {
        match self.splits[option.split].head.is_empty() {
            true => option.cost <= cost::MAX_WITHOUT_HEAD,
            false => option.cost <= cost::MAX_WORTHWHILE,
        }
    }

    fn cheapest(&self, is_allowed: impl Fn(&RatedOption) -> bool) -> Option<&RatedOption> {
        self.options
            .iter()
            .filter(|option| is_allowed(option))
            .min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    fn least_cost(&self) -> f64 {
        self.cheapest(|_| true).map_or(f64::MAX, |option| option.cost)
    }

    fn finder<'a>(&self, option: &RatedOption, arena: &'a Arena) -> CandidateFinder<'a> {
        let split = &self.splits[option.split];
        let spelling = match &split.tails[..] {
            [tail] => spelling(&split.lead, tail),
            _ => Vec::new(),
        };
        option.design.to_runtime(split.min_len(), &spelling, arena)
    }

    fn prefilter<'a>(
        &self,
        option: &RatedOption,
        alphabet: &Alphabet,
        arena: &'a Arena,
    ) -> Prefilter<'a> {
        let split = &self.splits[option.split];
        Prefilter {
            finder: self.finder(option, arena),
            head: split.head.to_runtime(split.lead.len(), alphabet, arena),
            is_exact: option.is_exact,
            literal: match &self.literal {
                &Some((ref bytes, is_caseless)) if split.head.is_empty() && !option.is_exact => {
                    Some(WholeLiteral { bytes: arena.slice(bytes), is_caseless })
                }
                _ => None,
            },
        }
    }

    /// Adds the ways to find the tail of a split. `is_product` is that of the pattern.
    fn consider(&mut self, split: PatternSplit, is_product: bool, frequencies: &Frequencies) {
        // A tail that matches the empty word may begin anywhere.
        if split.min_len() == split.lead.len() {
            return;
        }
        let prefixes = split.prefixes(FOR_PROBES);
        let by_offset = bytes_by_offset(&prefixes);
        if by_offset.is_empty() {
            return;
        }
        let behind =
            prefixes.iter().map(|prefix| prefix.behind).fold(ByteSet::default(), ByteSet::union);
        let classes = ClassTests::new(&by_offset, behind, frequencies);
        let candidate_cycles = cost::of_candidate(split.head.stretches(frequencies));
        let index = self.splits.len();
        let add = |options: &mut Vec<RatedOption>, design: FinderDesign| {
            let is_exact =
                is_product && index == 0 && probes::are_exact(&design.probes, &by_offset, &split);
            let candidate_cycles = if is_exact { cost::EXACT_CANDIDATE } else { candidate_cycles };
            let design = classes.add_to(design, candidate_cycles);
            let cost = cost::of_finder(&design, candidate_cycles);
            options.push(RatedOption { split: index, design, is_exact, cost });
        };

        add(&mut self.options, FinderDesign::empty());
        for design in
            probes::designs(&by_offset, frequencies).into_iter().chain(classes.run_design())
        {
            add(&mut self.options, design);
        }
        if self.least_cost() > cost::UNBEATABLE {
            let prefixes: Vec<Prefix> = split.prefixes(FOR_TEDDY);
            for design in teddy::designs(prefixes, frequencies) {
                add(&mut self.options, design);
            }
        }
        if self.least_cost() > cost::PAIRS {
            if let Some(design) = pairs::design(split.prefixes(FOR_PAIRS), frequencies) {
                add(&mut self.options, design);
            }
        }
        self.splits.push(split);
    }
}

/// The pattern's shortest match and whether its case is ignored, if it is a literal. A class counts
/// as a caseless letter if its ASCII members are the two cases. Any others, such as the Kelvin sign
/// for `k`, are left to an attempt.
fn literal(tree: &Tree) -> Option<(Vec<u8>, bool)> {
    let (mut literal, mut is_caseless, mut has_cased_letter) = (Vec::new(), false, false);
    for part in parts(tree) {
        match part.node() {
            Node::Literal(bytes) => {
                has_cased_letter |= bytes.iter().any(u8::is_ascii_alphabetic);
                literal.extend_from_slice(bytes);
            }
            Node::Class(class) => {
                let members: Vec<u8> = class.single_bytes().bytes().collect();
                let &[upper @ b'A'..=b'Z', lower] = &members[..] else { return None };
                is_caseless = true;
                literal.push(Some(lower).filter(|it| it.eq_ignore_ascii_case(&upper))?);
            }
            _ => return None,
        }
    }
    (!(is_caseless && has_cased_letter)).then_some((literal, is_caseless))
}

/// Whether the matches of a pattern are all the words that have a byte of a given set at each offset.
fn is_product(tree: &Tree) -> bool {
    let is_plain = |node: &Node| match node {
        Node::Class(class) => class.is_single_byte(),
        Node::Look(_) | Node::LookAround(_) | Node::Alternation(_) => false,
        _ => true,
    };
    tree.fixed_len().is_some() && tree.nodes().all(is_plain)
}
