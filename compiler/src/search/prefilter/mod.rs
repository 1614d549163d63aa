//! The choice of a prefilter: where to split the pattern, and what to test of the second part.
//!
//! Each candidate gets a cost in cycles a byte, from its instructions and from how often general
//! byte frequencies say that it will fire.

mod buckets;
mod frequency;
mod prefixes;

use frequency::Frequencies;
use kleene_runtime::generated::{CandidateFinder, Head, Prefilter, Probe};
use prefixes::{Bounds, Prefix, encodings, prefixes};

use crate::Arena;
use crate::byte_set::{ByteSet, bias_and_limit};
use crate::syntax::sequence::parts;
use crate::syntax::{Node, Repeat, Tree};

/// The plain scan takes about seven cycles a byte. A prefilter that proves slower steps aside at run time.
const MAX_COST: f64 = 6.0;
const MAX_SPLITS: usize = 12;
const PROBED: Bounds = Bounds { len: 28, count: 4 };
const BUCKETED: Bounds = Bounds { len: 8, count: 100 };

/// A finder, the cycles that it takes a byte, and how often it fires.
struct Candidate<'a> {
    finder: CandidateFinder<'a>,
    cycles: f64,
    chance: f64,
}

pub fn best<'a>(tree: &Tree, arena: &'a Arena) -> Option<Prefilter<'a>> {
    let (cost, prefilter) = all(tree, arena).into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
    (cost <= MAX_COST).then_some(prefilter)
}

/// Every prefilter that is right for the pattern, with its cost.
pub fn all<'a>(tree: &Tree, arena: &'a Arena) -> Vec<(f64, Prefilter<'a>)> {
    let (parts, frequencies, mut prefilters) = (unrolled(tree), Frequencies::new(), Vec::new());
    // What is known of the first part, and how far it is since the last split if that is fixed.
    let (mut bytes, mut max_len, mut since_split) = (ByteSet::default(), Some(0_usize), None);
    let mut splits = 0;
    for (index, part) in parts.iter().enumerate() {
        if since_split.is_none_or(|len| len >= PROBED.len - 4) {
            let head = (max_len != Some(0)).then(|| Head {
                bytes: arena
                    .alloc(std::array::from_fn(|at| bytes.0[at / 16].to_le_bytes()[at % 16])),
                max_len: max_len.and_then(|len| len.try_into().ok()),
                is_loop: index == 1 && is_ascii_loop(&parts[0]),
            });
            // A false candidate costs a mispredicted branch, a call, and the scans around it.
            let stretch = (1.0 / (1.02 - frequencies.of(bytes)))
                .min(max_len.map_or(f64::MAX, |len| len as f64));
            let vain = 60.0 + head.map_or(0.0, |_| 30.0 + 10.0 * stretch);
            // The last rounds of a repeat are at a fixed distance from what follows it.
            let last_rounds = index.checked_sub(1).and_then(|before| last_rounds(&parts[before]));
            let second: Vec<&Tree> = last_rounds.iter().chain(parts[index..].iter()).collect();
            for Candidate { finder, cycles, chance } in candidates(&second, &frequencies, arena) {
                prefilters.push((cycles + chance * vain, Prefilter { finder, head }));
            }
            (since_split, splits) = (Some(0), splits + 1);
            if splits == MAX_SPLITS {
                break;
            }
        }
        since_split = since_split.zip(part.fixed_len()).map(|(so_far, len)| so_far + len);
        max_len = max_len.zip(part.properties().max_len).and_then(|(a, b)| a.checked_add(b));
        if index + 1 < parts.len() {
            bytes = bytes.union(all_bytes(part));
        }
    }
    prefilters
}

/// The spine, with the first round of each repeated group written out, so that it can be split.
fn unrolled(tree: &Tree) -> Vec<Tree> {
    let mut unrolled = Vec::new();
    for part in parts(tree) {
        match part.node() {
            Node::Repeat(repeat)
                if repeat.min > 0
                    && part.fixed_len().is_none()
                    && parts(&repeat.body).len() > 1 =>
            {
                unrolled.extend(parts(&repeat.body).into_iter().cloned());
                let (min, max) = (repeat.min - 1, repeat.max.map(|max| max - 1));
                unrolled.extend(repeated(repeat, min, max));
            }
            _ => unrolled.push(part.clone()),
        }
    }
    unrolled
}

/// The rounds that a repeat must end with, if they have a fixed length and the repeat has not.
fn last_rounds(part: &Tree) -> Option<Tree> {
    let Node::Repeat(repeat) = part.node() else { return None };
    let rounds = repeat.min.min(4);
    if repeat.body.fixed_len().is_none() || part.fixed_len().is_some() {
        return None;
    }
    repeated(repeat, rounds, Some(rounds))
}

/// The same repeat with other counts, or `None` if they allow no round.
fn repeated(repeat: &Repeat, min: u32, max: Option<u32>) -> Option<Tree> {
    (max != Some(0)).then(|| Tree::new(Node::Repeat(Repeat { min, max, ..repeat.clone() })))
}

/// Whether `part` repeats a class of ASCII characters without bound.
fn is_ascii_loop(part: &Tree) -> bool {
    let Node::Repeat(Repeat { max: None, body: sub, .. }) = part.node() else { return false };
    matches!(sub.node(), Node::Class(_)) && all_bytes(sub).0[1] == 0
}

/// The bytes that occur in any word.
fn all_bytes(tree: &Tree) -> ByteSet {
    let sets = tree.nodes().flat_map(|node| match node {
        Node::Literal(literal) => {
            literal.iter().map(|&byte| ByteSet::single(byte)).collect::<Vec<_>>()
        }
        Node::Class(class) => encodings(class).concat(),
        _ => Vec::new(),
    });
    sets.fold(ByteSet::default(), ByteSet::union)
}

fn candidates<'a>(
    parts: &[&Tree],
    frequencies: &Frequencies,
    arena: &'a Arena,
) -> Vec<Candidate<'a>> {
    let places = places(&prefixes(parts, PROBED));
    if places.is_empty() {
        return Vec::new();
    }
    let mut candidates = probes(&places, frequencies, arena);
    if places.len() >= 4 {
        let set = places.iter().copied().fold(ByteSet::default(), ByteSet::union);
        // Bytes of one kind come in runs, so each further one is likelier than the first.
        let chance =
            frequencies.of(set) * frequencies.of(set).max(0.6).powi(places.len() as i32 - 1);
        let finder =
            CandidateFinder::Run { set: arena.alloc(set.tables()), len: places.len() as u8 };
        candidates.push(Candidate { finder, cycles: 0.35, chance });
    }
    candidates.extend(buckets::buckets(&prefixes(parts, BUCKETED), frequencies, arena));
    candidates
}

/// The bytes at each offset that every word has.
fn places(prefixes: &[Prefix]) -> Vec<ByteSet> {
    let len = prefixes.iter().map(|prefix| prefix.sets.len()).min().unwrap_or(0);
    let at = |offset: usize| {
        prefixes.iter().fold(ByteSet::default(), |set, prefix| set.union(prefix.sets[offset]))
    };
    (0..len).map(at).collect::<Vec<_>>()
}

fn probes<'a>(
    places: &[ByteSet],
    frequencies: &Frequencies,
    arena: &'a Arena,
) -> Vec<Candidate<'a>> {
    let tightest = |(&set, offset): (&ByteSet, u8)| {
        let hull = |fold: u8| {
            let folded = || {
                set.ranges()
                    .into_iter()
                    .flat_map(|(a, b)| {
                        if a ^ b < 0x20 || fold == 0 {
                            vec![a, b]
                        } else {
                            (a..=b).collect::<Vec<_>>()
                        }
                    })
                    .map(|byte| byte | fold)
            };
            let (first, last) = (folded().min()?, folded().max()?);
            let mut passed = ByteSet::range(first, last);
            if fold != 0 {
                // The bytes of the range that have the bit, and the same without it.
                passed = ByteSet(passed.0.map(|bits| bits & CASE_BIT | (bits & CASE_BIT) >> 32));
            }
            let [bias, limit] = bias_and_limit((first, last));
            Some((frequencies.of(passed), Probe { offset, fold, bias, limit }))
        };
        [hull(0), hull(0x20)].into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let mut unused: Vec<(f64, Probe)> = places.iter().zip(0..).filter_map(tightest).collect();
    let (mut chosen, mut chance, mut candidates) = (Vec::<Probe>::new(), 1.0, Vec::new());
    while chosen.len() < 3 {
        // A byte says less when one near it has passed, and least when that was the same test.
        let given_chosen = |&(alone, probe): &(f64, Probe)| {
            let correlation = |old: &Probe| match old.offset.abs_diff(probe.offset) {
                distance if (old.bias, old.limit) == (probe.bias, probe.limit) => {
                    0.3 / f64::from(distance)
                }
                distance => alone * 3.0 / f64::from(distance),
            };
            alone + (1.0 - alone) * chosen.iter().map(correlation).fold(0.0, f64::max).min(0.4)
        };
        match (0..unused.len())
            .min_by(|&a, &b| given_chosen(&unused[a]).total_cmp(&given_chosen(&unused[b])))
        {
            Some(best) => {
                chance *= given_chosen(&unused[best]);
                chosen.push(unused.remove(best).1);
            }
            None => break,
        }
        let probes = arena.slice(&chosen);
        let (finder, each) = match chosen.iter().all(|probe| probe.is_exact()) {
            true => (CandidateFinder::Bytes(probes), 0.03),
            false => (CandidateFinder::Ranges(probes), 0.05),
        };
        candidates.push(Candidate { finder, cycles: 0.01 + each * chosen.len() as f64, chance });
    }
    candidates
}

/// In half of a [`ByteSet`], the bytes that have the bit `0x20`.
const CASE_BIT: u128 = 0xFFFF_FFFF_0000_0000_FFFF_FFFF_0000_0000;
