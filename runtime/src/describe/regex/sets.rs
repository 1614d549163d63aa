//! The sets of symbols that terms are made of. Each is a union of the table's classes, is stored
//! once, and has an estimate of its length as text.

use alloc::vec::Vec;

use super::fold::CaseFold;
use super::fuel::Fuel;
use super::speller::ClassSpeller;
use crate::describe::memo::Memo;
use crate::describe::sparse_nfa::SparseNfa;
use crate::table::{ClassId, ClassMap};

/// The fuel for finding a set, besides one step for each of its classes.
const LOOKUP_STEPS: usize = 2;

/// The most edges that are looked at to guess whether a DFA ignores case. A wrong guess only makes
/// the estimates worse, so a huge automaton need not be read in full.
const MAX_SAMPLED_EDGES: usize = 10_000;

/// A set of [`ClassSets`]. Ids are given out in order of arrival.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClassSetId(u32);

impl ClassSetId {
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

struct ClassSet {
    /// In ascending order.
    classes: Vec<ClassId>,
    len: usize,
    is_letter: bool,
}

/// Every set that a term has used so far.
pub struct ClassSets<'a> {
    pub speller: ClassSpeller<'a>,
    /// Whether the answer is likely to stand under `(?i)`, where `[Aa]` takes one character.
    is_caseless: bool,
    sets: Vec<ClassSet>,
    ids: Memo<Vec<ClassId>, ClassSetId>,
}

impl<'a> ClassSets<'a> {
    pub fn new(speller: ClassSpeller<'a>, alphabet: &ClassMap<'_>, dfa: &SparseNfa) -> Self {
        Self {
            speller,
            is_caseless: ignores_ascii_case(alphabet, dfa),
            sets: Vec::new(),
            ids: Memo::new(),
        }
    }

    /// The set of the sorted `classes`.
    pub fn intern(&mut self, classes: &[ClassId], fuel: &mut Fuel) -> ClassSetId {
        fuel.spend(LOOKUP_STEPS + classes.len());
        let id = self.ids.get_or_insert(classes.to_vec(), ClassSetId(self.sets.len() as u32));
        if id.index() < self.sets.len() {
            return id;
        }
        fuel.spend(self.speller.estimate_steps());
        let (len, is_letter) = (self.estimate_len(classes), self.speller.is_letter(classes));
        self.sets.push(ClassSet { classes: classes.to_vec(), len, is_letter });
        id
    }

    fn estimate_len(&self, classes: &[ClassId]) -> usize {
        if self.is_caseless {
            for fold in CaseFold::ALL {
                if let Some(text) = self.speller.spell_folded(classes, fold) {
                    return text.chars().count();
                }
            }
        }
        self.speller.estimate_len(classes)
    }

    /// How many sets there are.
    pub fn count(&self) -> usize {
        self.sets.len()
    }

    /// The classes of a set, in ascending order.
    pub fn classes(&self, set: ClassSetId) -> &[ClassId] {
        &self.sets[set.index()].classes
    }

    /// About how many characters a set takes.
    pub fn len(&self, set: ClassSetId) -> usize {
        self.sets[set.index()].len
    }

    /// Whether a set is one letter, in one case or in all.
    pub fn is_letter(&self, set: ClassSetId) -> bool {
        self.sets[set.index()].is_letter
    }

    /// The classes that are in either set, in ascending order.
    pub fn union(&self, a: ClassSetId, b: ClassSetId) -> Vec<ClassId> {
        let mut classes = [self.classes(a), self.classes(b)].concat();
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    pub fn intersect(&self, a: ClassSetId, b: ClassSetId) -> bool {
        let b = self.classes(b);
        self.classes(a).iter().any(|class| b.binary_search(class).is_ok())
    }

    pub fn is_subset(&self, small: ClassSetId, large: ClassSetId) -> bool {
        let large = self.classes(large);
        self.classes(small).iter().all(|class| large.binary_search(class).is_ok())
    }
}

/// Whether every ASCII letter that the DFA reads is in one class with its other case.
fn ignores_ascii_case(alphabet: &ClassMap<'_>, dfa: &SparseNfa) -> bool {
    let sampled_edges = || dfa.edges.iter().flatten().take(MAX_SAMPLED_EDGES);
    (b'a'..=b'z').all(|letter| {
        let lower = alphabet.byte_class(letter);
        let upper = alphabet.byte_class(letter.to_ascii_uppercase());
        lower == upper || !sampled_edges().any(|edge| edge.class == lower || edge.class == upper)
    })
}
