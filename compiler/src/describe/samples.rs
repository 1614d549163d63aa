//! A few words inside a language, and a few just outside it.
//!
//! The accepted samples are `lifelike` words if the source gives any. Otherwise they are a shortest
//! word and some random walks over the DFA. A walk wanders until it is long enough, and then takes
//! only steps that bring it nearer to acceptance. The rejected samples are near misses: accepted
//! words with one symbol dropped, replaced or added.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use super::dice::Dice;
use super::lifelike;
use crate::dfa::words::{PUNCTUATION_COST, ReadableSymbols};
use crate::dfa::{ClassDfa, Graph, StateId, shape};
use crate::{Language, Word};

/// The most samples of each kind, which fit on a line or two.
const MAX_SAMPLES: usize = 4;

/// The walks that are tried. A small language gives the same few words again and again.
const MAX_WALKS: usize = 8 * MAX_SAMPLES - 1;

/// Each walk wanders for `EXTRA_LEN_STEP` more symbols than the last, modulo `EXTRA_LEN_BOUND`. The
/// two are coprime, so every length below the bound gets its turn.
const EXTRA_LEN_STEP: usize = 2;
const EXTRA_LEN_BOUND: usize = 11;

/// The distance from acceptance of the dead state.
const UNREACHABLE: usize = usize::MAX;

/// A sample that must be longer than this is of no use to a reader.
const MAX_REQUIRED_LEN: u32 = 1000;

/// Words with one of the `lengths`.
pub fn accepted(language: &Language, lengths: &RangeInclusive<u32>) -> Vec<Word> {
    let mut words = lifelike::words(language);
    words.retain(|word| has_length(word, lengths));
    if words.is_empty() && *lengths.start() <= MAX_REQUIRED_LEN {
        words = walks(&language.dfa, lengths);
    }
    words.sort_by_key(|word| word.letters.len());
    words
}

fn has_length(word: &Word, lengths: &RangeInclusive<u32>) -> bool {
    lengths.contains(&(word.letters.len() as u32))
}

/// A shortest word, and then longer ones along varied paths.
fn walks(dfa: &ClassDfa, lengths: &RangeInclusive<u32>) -> Vec<Word> {
    let Some(shortest) = dfa.shortest_word() else { return Vec::new() };
    let symbols = shortest.symbols;
    let shortest_len = shortest.letters.len().max(*lengths.start() as usize);
    let mut walker = SampleWalker {
        graph: &dfa.graph,
        readable: dfa.readable_symbols(),
        distances: distances(&dfa.graph),
        dice: Dice::new(),
    };
    let mut words = Vec::from_iter(Some(shortest).filter(|word| has_length(word, lengths)));
    for walk in 1..=MAX_WALKS {
        let extra_len = walk * EXTRA_LEN_STEP % EXTRA_LEN_BOUND;
        let word = Word { symbols, letters: walker.walk(shortest_len + extra_len) };
        if has_length(&word, lengths) && !words.contains(&word) {
            words.push(word);
        }
        if words.len() == MAX_SAMPLES {
            break;
        }
    }
    words
}

struct SampleWalker<'a> {
    graph: &'a Graph,
    /// For each class.
    readable: Vec<ReadableSymbols>,
    /// For each state.
    distances: Vec<usize>,
    dice: Dice,
}

impl SampleWalker<'_> {
    /// The symbols of an accepted word that wanders for up to `wander_len` of them.
    fn walk(&mut self, wander_len: usize) -> Vec<u32> {
        let mut state = self.graph.start;
        let mut letters = Vec::new();
        loop {
            let is_wandering = letters.len() < wander_len;
            let bound = if is_wandering { UNREACHABLE } else { self.distances[state.index()] };
            let classes = self.classes_nearer_than(bound, state);
            if classes.is_empty() {
                debug_assert!(self.graph.is_accepting(state), "any other state has a way on");
                return letters;
            }
            let class = self.dice.pick(&classes);
            letters.push(self.dice.pick(&self.readable[class].symbols));
            state = self.graph.row(state)[class];
        }
    }

    /// The most readable of the classes that lead from `state` to one whose distance is below
    /// `bound`. For variety, all of visible ASCII counts as equally readable.
    fn classes_nearer_than(&self, bound: usize, state: StateId) -> Vec<usize> {
        let row = self.graph.row(state);
        let mut classes: Vec<usize> =
            (0..row.len()).filter(|&class| self.distances[row[class].index()] < bound).collect();
        if let Some(least) = classes.iter().map(|&class| self.readable[class].cost).min() {
            let max_cost = least.max(PUNCTUATION_COST);
            classes.retain(|&class| self.readable[class].cost <= max_cost);
        }
        classes
    }
}

/// The symbols from each state to acceptance, by a breadth-first search backwards.
fn distances(graph: &Graph) -> Vec<usize> {
    let mut sources = vec![Vec::new(); graph.size()];
    let mut distances = vec![UNREACHABLE; graph.size()];
    let mut queue = VecDeque::new();
    for state in graph.live_states() {
        for next in graph.row(state) {
            if !next.is_dead() {
                sources[next.index()].push(state);
            }
        }
        if graph.is_accepting(state) {
            distances[state.index()] = 0;
            queue.push_back(state);
        }
    }
    while let Some(state) = queue.pop_front() {
        for &source in &sources[state.index()] {
            if distances[source.index()] == UNREACHABLE {
                distances[source.index()] = distances[state.index()] + 1;
                queue.push_back(source);
            }
        }
    }
    distances
}

/// A small change to a word.
#[derive(Clone, Copy)]
enum Typo {
    DropSeparator,
    DoubleSeparator,
    ReplaceMiddle,
    DropLast,
    Append,
}

impl Typo {
    const ALL: [Self; 5] = [
        Self::DropSeparator,
        Self::ReplaceMiddle,
        Self::DoubleSeparator,
        Self::DropLast,
        Self::Append,
    ];

    /// The changed word, with `symbol` where the change needs a new one.
    fn apply(self, word: &Word, symbol: u32) -> Word {
        let mut letters = word.letters.clone();
        let len = letters.len();
        let is_separator =
            |&letter: &u32| char::from_u32(letter).is_some_and(|c| c.is_ascii_punctuation());
        let separator = letters.iter().position(is_separator);
        match self {
            Self::DropSeparator => {
                if let Some(at) = separator {
                    letters.remove(at);
                }
            }
            Self::DoubleSeparator => {
                if let Some(at) = separator {
                    letters.insert(at, letters[at]);
                }
            }
            Self::DropLast => letters.truncate(len.saturating_sub(1)),
            Self::ReplaceMiddle if len > 0 => letters[len / 2] = symbol,
            Self::ReplaceMiddle | Self::Append => letters.push(symbol),
        }
        Word { symbols: word.symbols, letters }
    }
}

/// Rejected words, the most telling first: one that an operator took out of the language, and then
/// `accepted` words with a typo. If there are none, the empty word.
pub fn rejected(language: &Language, accepted: &[Word]) -> Vec<Word> {
    let dfa = &language.dfa;
    // The shortest word of an operand such as `.*[0-9].*` is near to nothing.
    let min_len = shape::shortest_path(&dfa.graph) as usize;
    let taken_out = language.operand_words.iter().rev();
    let taken_out = taken_out.filter(|word| word.letters.len() >= min_len && !dfa.accepts(word));
    let mut candidates: Vec<Word> = taken_out.take(1).cloned().collect();
    let mut classes = dfa.readable_symbols();
    classes.sort_by_key(|class| class.cost);
    // The word and the typo both change at each turn, so that the first few candidates vary.
    let turns = accepted.iter().cycle().zip(Typo::ALL.iter().cycle());
    for (word, typo) in turns.take(accepted.len() * Typo::ALL.len()) {
        let mut changed = classes.iter().map(|class| typo.apply(word, class.symbols[0]));
        if let Some(miss) = changed.find(|word| !dfa.accepts(word)) {
            candidates.push(miss);
        }
    }
    if candidates.is_empty() {
        candidates.push(Word { symbols: dfa.alphabet.symbols, letters: Vec::new() });
    }

    let mut words = Vec::new();
    for word in candidates {
        if words.len() < MAX_SAMPLES && !dfa.accepts(&word) && !words.contains(&word) {
            words.push(word);
        }
    }
    words
}
