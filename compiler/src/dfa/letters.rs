//! The letters that the subset construction reads: a class, and how it looks to the assertions.
//!
//! A letter is normally just a class. Over bytes, a Unicode word boundary depends on bytes further
//! away, so each class comes in nine letters, one for each thing that the characters ahead and
//! behind might be; [`boundaries`](super::boundaries) then works out which are the true ones.

use regex_syntax::hir::LookSet;

use super::{ClassDfa, Graph, boundaries};
use crate::dfa::alphabet::Alphabet;
use crate::look::{self, Kind};
use crate::{Budget, Exceeded, SymbolSet, Symbols};

#[derive(Clone, Copy, Debug)]
pub struct Letter {
    /// Its kind as seen from before it.
    pub ahead: Kind,
    /// Its kind as seen from after it.
    pub behind: Kind,
}

#[derive(Clone)]
pub struct Letters {
    pub alphabet: Alphabet,
    pub is_annotated: bool,
    pub letters: Vec<Letter>,
    /// The letters in each of the sets.
    pub of_set: Vec<Vec<u32>>,
    /// The kind before the first symbol.
    pub edge: Kind,
}

impl Letters {
    pub fn new(
        symbols: Symbols,
        sets: &[SymbolSet],
        looks: LookSet,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let kinds = look::kinds(looks, symbols);
        let all: Vec<&SymbolSet> = sets.iter().chain(kinds.iter().map(|kind| &kind.0)).collect();
        let (alphabet, mut unions) = Alphabet::partition(symbols, &all, budget)?;
        let mut class_kinds = vec![Kind::OTHER; alphabet.class_count()];
        for (classes, &(_, kind)) in unions.drain(sets.len()..).zip(&kinds) {
            for class in classes {
                class_kinds[class.index()] = class_kinds[class.index()].with(kind);
            }
        }

        let is_annotated = symbols == Symbols::Bytes && looks.contains_word_unicode();
        let guesses: &[Kind] = if is_annotated { &boundaries::KINDS } else { &[Kind::OTHER] };
        let mut letters = Vec::new();
        for kind in class_kinds {
            for &ahead in guesses {
                let letter =
                    |&behind| Letter { ahead: kind.with(ahead), behind: kind.with(behind) };
                letters.extend(guesses.iter().map(letter));
            }
        }
        let each = guesses.len().pow(2) as u32;
        let of_set = unions.iter().map(|classes| {
            classes
                .iter()
                .flat_map(|class| (0..each).map(|n| u32::from(class.0) * each + n))
                .collect::<Vec<_>>()
        });
        let edge = if looks.is_empty() { Kind::OTHER } else { Kind::EDGE };
        Ok(Self { alphabet, is_annotated, letters, of_set: of_set.collect::<Vec<_>>(), edge })
    }

    /// The kinds that a next letter can have.
    pub fn aheads(&self) -> Vec<Kind> {
        let mut aheads: Vec<Kind> = self.letters.iter().map(|letter| letter.ahead).collect();
        aheads.sort_by_key(|&kind| kind);
        aheads.dedup();
        aheads
    }

    /// The DFA over symbols for a graph over these letters.
    pub fn into_dfa(self, graph: Graph, budget: &mut Budget) -> Result<ClassDfa, Exceeded> {
        if self.is_annotated {
            boundaries::resolve(&super::minimize::hopcroft(&graph, budget)?, &self.alphabet, budget)
        } else {
            Ok(ClassDfa { alphabet: self.alphabet, graph })
        }
    }
}
