//! The head of a split, as the stages over which the runtime steps back.

use kleene_search::generated::{Head, LetterMap};

use super::frequency::Frequencies;
use super::prefixes::encodings;
use crate::dfa::alphabet::Alphabet;
use crate::syntax::{Node, Repeat, Tree};
use crate::table::bit_set;
use crate::{Arena, ByteSet, SymbolSet, Symbols};

/// Each stage costs a mispredicted branch, so the earliest parts of a long head share one.
const MAX_STAGES: usize = 4;

/// The least chance that a byte ends a stretch. It keeps the expected length finite where a stage
/// allows every byte.
const MIN_CHANCE_TO_END: f64 = 0.000_01;

/// What is true of all the words that a head matches.
#[derive(Clone)]
pub struct HeadSummary {
    /// From the last to the first.
    stages: Vec<Stage>,
    is_loop: bool,
    is_optional: bool,
}

/// Up to so many of the symbols that occur in some parts of the pattern.
#[derive(Clone)]
struct Stage {
    parts: Vec<Tree>,
    /// The bytes of those symbols, and perhaps more.
    bytes: ByteSet,
    /// The bound in bytes, and in characters.
    max_bytes: Option<usize>,
    max_chars: Option<usize>,
}

impl HeadSummary {
    pub const EMPTY: Self = Self { stages: Vec::new(), is_loop: false, is_optional: true };

    pub fn is_empty(&self) -> bool {
        self.stages.is_empty()
    }

    /// The most bytes that it can have, if there is a bound.
    pub fn max_len(&self) -> Option<usize> {
        self.stages.iter().try_fold(0, |len, stage| sum(Some(len), stage.max_bytes))
    }

    /// The bytes that it can have.
    pub fn bytes(&self) -> ByteSet {
        self.stages.iter().fold(ByteSet::default(), |bytes, stage| bytes.union(stage.bytes))
    }

    /// Appends a part of the pattern.
    pub fn push(&mut self, part: &Tree) {
        let properties = part.properties();
        self.is_loop = self.is_empty() && self.is_optional && is_loop(part);
        self.is_optional &= properties.min_len == 0 && !properties.looks.any;
        if properties.max_len == Some(0) {
            return;
        }
        let stage = Stage::of(part);
        match self.stages.first_mut() {
            Some(last) if last.covers(&stage) || stage.covers(last) => last.absorb(stage, sum),
            _ => self.stages.insert(0, stage),
        }
        if self.stages.len() > MAX_STAGES {
            let first = self.stages.remove(MAX_STAGES);
            self.stages[MAX_STAGES - 1].absorb(first, sum);
        }
    }

    /// A head that allows all that either does.
    pub fn union(mut self, other: Self) -> Self {
        for (index, stage) in other.stages.into_iter().enumerate() {
            match self.stages.get_mut(index) {
                Some(ours) => ours.absorb(stage, |a, b| a.zip(b).map(|(a, b)| a.max(b))),
                None => self.stages.push(stage),
            }
        }
        Self { is_loop: false, is_optional: false, ..self }
    }

    /// The expected length of the stretch that each stage steps back over. It has a geometric
    /// distribution.
    pub fn stretches(&self, frequencies: &Frequencies) -> Vec<f64> {
        let stretch = |stage: &Stage| {
            let others = ByteSet([!stage.bytes.0[0], 0]);
            let unbounded = 1.0 / (MIN_CHANCE_TO_END + frequencies.of(others));
            stage.max_chars.map_or(unbounded, |max| unbounded.min(max as f64))
        };
        self.stages.iter().map(stretch).collect()
    }

    pub fn to_runtime<'a>(
        &self,
        lead: usize,
        alphabet: &Alphabet,
        arena: &'a Arena,
    ) -> Option<Head<'a>> {
        if self.is_empty() {
            return None;
        }
        let samples = alphabet.representatives();
        let is_of_chars = alphabet.symbols == Symbols::Chars;
        let invalid_letters = if is_of_chars { LetterMap::BEHIND_INVALID.len() } else { 0 };
        let mut stages = Vec::new();
        for stage in &self.stages {
            let max = if is_of_chars { stage.max_chars } else { stage.max_bytes };
            let max = max.and_then(|max| u16::try_from(max).ok()).unwrap_or(Head::UNBOUNDED);
            let mut letters = stage.letters(alphabet, &samples);
            // Then the runtime goes straight to where the search started.
            if max == Head::UNBOUNDED && !letters.contains(&false) && !self.is_loop {
                stages.clear();
                break;
            }
            letters.resize(samples.len() + 1 + invalid_letters, false);
            stages.extend(max.to_le_bytes());
            stages.extend(bit_set(&letters));
        }
        // Over bytes, a stretch of a class's bytes need not be a stretch of its characters.
        let is_loop = self.is_loop
            && (is_of_chars || self.stages[0].parts.iter().all(has_only_short_classes));
        Some(Head {
            stages: arena.slice(&stages),
            lead: lead as u8,
            is_loop,
            is_optional: self.is_optional,
        })
    }
}

impl Stage {
    fn of(part: &Tree) -> Self {
        let mut bytes = ByteSet::default();
        for node in part.nodes() {
            match node {
                Node::Literal(literal) => literal.iter().for_each(|&byte| bytes.insert(byte)),
                Node::Class(class) => {
                    bytes = encodings(class).into_iter().flatten().fold(bytes, ByteSet::union);
                }
                _ => {}
            }
        }
        let max_bytes = part.properties().max_len;
        Self { parts: vec![part.clone()], bytes, max_bytes, max_chars: part.fold(max_chars) }
    }

    /// Whether joining `other` to this stage lets the two step back little further than apart.
    fn covers(&self, other: &Self) -> bool {
        let is_unbounded = self.max_bytes.is_none();
        self.bytes == other.bytes || (is_unbounded && other.bytes.minus(self.bytes).count() == 0)
    }

    /// Takes in the symbols of another stage. `bound` gives the new bound from the two.
    fn absorb(&mut self, other: Self, bound: fn(Option<usize>, Option<usize>) -> Option<usize>) {
        self.parts.extend(other.parts);
        self.bytes = self.bytes.union(other.bytes);
        self.max_bytes = bound(self.max_bytes, other.max_bytes);
        self.max_chars = bound(self.max_chars, other.max_chars);
    }

    /// For each class of the alphabet, of which `samples` has a symbol, whether the stage allows it.
    fn letters(&self, alphabet: &Alphabet, samples: &[u32]) -> Vec<bool> {
        let mut letters = vec![false; samples.len()];
        if alphabet.symbols == Symbols::Bytes {
            for byte in self.bytes.bytes() {
                letters[alphabet.class(byte.into()).index()] = true;
            }
            return letters;
        }
        for node in self.parts.iter().flat_map(Tree::nodes) {
            match node {
                Node::Literal(literal) => {
                    for set in SymbolSet::sequence(literal, Symbols::Chars) {
                        letters[alphabet.class(set.points()[0]).index()] = true;
                    }
                }
                Node::Class(class) => {
                    for (is_allowed, &sample) in letters.iter_mut().zip(samples) {
                        *is_allowed |= class.set.contains(sample);
                    }
                }
                _ => {}
            }
        }
        letters
    }
}

fn sum(a: Option<usize>, b: Option<usize>) -> Option<usize> {
    a?.checked_add(b?)
}

/// The most characters in a word of `tree`, given those of its children.
fn max_chars(tree: &Tree, children: Vec<Option<usize>>) -> Option<usize> {
    match tree.node() {
        Node::Literal(bytes) => Some(SymbolSet::sequence(bytes, Symbols::Chars).len()),
        Node::Class(_) => Some(1),
        Node::Repeat(repeat) => children[0]?.checked_mul(repeat.max? as usize),
        Node::Alternation(_) => {
            children.into_iter().try_fold(0, |most, chars| Some(most.max(chars?)))
        }
        _ => children.into_iter().try_fold(0, |all, chars| sum(Some(all), chars)),
    }
}

/// Whether `part` repeats one class without bound.
fn is_loop(part: &Tree) -> bool {
    let Node::Repeat(Repeat { max: None, body, .. }) = part.node() else { return false };
    matches!(body.node(), Node::Class(_))
}

fn has_only_short_classes(part: &Tree) -> bool {
    part.nodes().all(|node| !matches!(node, Node::Class(class) if !class.is_single_byte()))
}
