//! The letters that the subset construction reads: a class, and how it looks to the assertions.
//!
//! A letter is normally just a class. Over bytes, a Unicode word boundary depends on bytes further
//! away. There each class comes in nine letters, one for each *guess* at what the characters ahead
//! and behind are, and [`boundaries`](super::boundaries) then works out which guesses are true.

use super::alphabet::{Alphabet, ClassId};
use crate::syntax::{LookSet, named_set};
use crate::{Budget, Exceeded, Neighbour, SymbolSet, Symbols};

/// What a character may be guessed to be, in the order of the letters.
pub const GUESSES: [Neighbour; 3] = [Neighbour::WORD, Neighbour::OTHER, Neighbour::INVALID];

#[derive(Clone, Copy, Debug)]
pub struct Letter {
    /// What an assertion just before the letter sees ahead.
    pub ahead: Neighbour,
    /// What an assertion just after the letter sees behind.
    pub behind: Neighbour,
}

#[derive(Clone)]
pub struct Letters {
    pub alphabet: Alphabet,
    /// Whether each class has a letter for each pair of [`GUESSES`].
    pub has_guesses: bool,
    pub letters: Vec<Letter>,
    /// The letters in each of the NFA's sets.
    pub of_set: Vec<Vec<u32>>,
    /// What an assertion sees at an end of the input. With no assertion it is like any symbol, which
    /// saves the automaton from telling its start apart.
    pub edge: Neighbour,
}

impl Letters {
    /// `neighbours` is empty unless the NFA has [its own](crate::nfa::Nfa::neighbours).
    pub fn new(
        symbols: Symbols,
        sets: &[SymbolSet],
        looks: LookSet,
        neighbours: &[(SymbolSet, Neighbour)],
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let mut visible = visible_sets(looks, symbols);
        visible.extend_from_slice(neighbours);
        let all: Vec<&SymbolSet> = sets.iter().chain(visible.iter().map(|(set, _)| set)).collect();
        let (alphabet, mut classes_of_set) = Alphabet::partition(symbols, &all, budget)?;
        let mut neighbours = vec![Neighbour::OTHER; alphabet.class_count()];
        for (classes, &(_, neighbour)) in classes_of_set.drain(sets.len()..).zip(&visible) {
            for class in classes {
                neighbours[class.index()] = neighbour;
            }
        }

        let letters = neighbours.into_iter().map(|it| Letter { ahead: it, behind: it }).collect();
        let ids = |classes: &Vec<ClassId>| classes.iter().map(|class| class.0.into()).collect();
        let of_set = classes_of_set.iter().map(ids).collect();
        let edge = if looks.any { Neighbour::EDGE } else { Neighbour::OTHER };
        let plain = Self { alphabet, has_guesses: false, letters, of_set, edge };
        let needs_guesses = symbols == Symbols::Bytes && looks.unicode_word;
        Ok(if needs_guesses { plain.with_guesses() } else { plain })
    }

    /// A letter for each of these and each pair of [`GUESSES`].
    #[must_use]
    pub fn with_guesses(self) -> Self {
        let mut letters = Vec::new();
        for Letter { ahead: known, .. } in self.letters {
            // A class that the assertions can tell apart by itself is ASCII, and needs no guess.
            let seen = |guess| if known == Neighbour::OTHER { guess } else { known };
            for ahead in GUESSES {
                letters.extend(
                    GUESSES.map(|behind| Letter { ahead: seen(ahead), behind: seen(behind) }),
                );
            }
        }
        let per_letter = GUESSES.len().pow(2) as u32;
        let guessed = |&letter: &u32| letter * per_letter..(letter + 1) * per_letter;
        let of_set = self.of_set.iter().map(|set| set.iter().flat_map(guessed).collect()).collect();
        Self { has_guesses: true, letters, of_set, ..self }
    }

    /// The letters that stand for symbols, and not for the end of the input. There must be an assertion.
    pub fn symbols(&self) -> impl Iterator<Item = usize> {
        (0..self.count()).filter(|&letter| self.letters[letter].ahead != self.edge)
    }

    pub fn count(&self) -> usize {
        self.letters.len()
    }

    /// All that an assertion can see ahead where a letter follows.
    pub fn aheads(&self) -> Vec<Neighbour> {
        let is_seen = |ahead: &Neighbour| self.letters.iter().any(|letter| letter.ahead == *ahead);
        Neighbour::ALL.into_iter().filter(is_seen).collect()
    }

    /// The letters as an automaton that reads backwards meets them.
    #[must_use]
    pub fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        for letter in &mut reversed.letters {
            std::mem::swap(&mut letter.ahead, &mut letter.behind);
        }
        reversed
    }
}

/// The sets that the assertions can tell apart, and what they see of each. Where two overlap, the
/// later one counts.
pub(super) fn visible_sets(looks: LookSet, symbols: Symbols) -> Vec<(SymbolSet, Neighbour)> {
    let word = |symbols| named_set("w", symbols).unwrap_or_default();
    let mut sets = Vec::new();
    if looks.line_feed {
        sets.push((SymbolSet::single(b'\n'.into()), Neighbour::LINE_FEED));
    }
    if looks.carriage_return {
        sets.push((SymbolSet::single(b'\r'.into()), Neighbour::CARRIAGE_RETURN));
    }
    if looks.unicode_word && symbols == Symbols::Chars {
        sets.push((word(Symbols::Chars), Neighbour::WORD));
    }
    if looks.ascii_word {
        sets.push((word(Symbols::Bytes), Neighbour::ASCII_WORD));
    }
    sets
}
