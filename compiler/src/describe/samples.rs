//! A few words inside a language, and a few just outside it.
//!
//! The first words of a language in order, such as `a`, `b` and `c`, say little about it. So all
//! but the shortest sample come from random walks over the DFA. A walk wanders until it is long
//! enough, and then takes only steps that bring it nearer to acceptance. The rejected samples are
//! near misses: accepted words with one symbol dropped, replaced or added.

use std::collections::VecDeque;

use crate::dfa::words::{PUNCTUATION_COST, ReadableSymbols};
use crate::dfa::{ClassDfa, Graph, StateId};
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

/// A shortest word, and then longer ones along varied paths.
pub fn accepted(dfa: &ClassDfa) -> Vec<Word> {
    let Some(shortest) = dfa.shortest_word() else { return Vec::new() };
    let symbols = shortest.symbols;
    let shortest_len = shortest.letters.len();
    let mut walker = SampleWalker {
        graph: &dfa.graph,
        readable: dfa.readable_symbols(),
        distances: distances(&dfa.graph),
        dice: Dice(1),
    };
    let mut words = vec![shortest];
    for walk in 1..=MAX_WALKS {
        let extra_len = walk * EXTRA_LEN_STEP % EXTRA_LEN_BOUND;
        let word = Word { symbols, letters: walker.walk(shortest_len + extra_len) };
        if !words.contains(&word) {
            words.push(word);
        }
        if words.len() == MAX_SAMPLES {
            break;
        }
    }
    words.sort_by_key(|word| word.letters.len());
    words
}

/// A linear congruential generator. It starts from a fixed seed, so that every build writes the
/// same docs.
struct Dice(u32);

impl Dice {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        self.0 = self.0.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        // The low bits of such a generator have short periods.
        choices[(self.0 >> 16) as usize % choices.len()]
    }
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
    DropLast,
    ReplaceMiddle,
    Append,
}

impl Typo {
    const ALL: [Self; 3] = [Self::DropLast, Self::ReplaceMiddle, Self::Append];

    /// The changed word, with `symbol` where the change needs a new one.
    fn apply(self, word: &Word, symbol: u32) -> Word {
        let mut letters = word.letters.clone();
        let len = letters.len();
        match self {
            Self::DropLast => letters.truncate(len.saturating_sub(1)),
            Self::ReplaceMiddle if len > 0 => letters[len / 2] = symbol,
            Self::ReplaceMiddle | Self::Append => letters.push(symbol),
        }
        Word { symbols: word.symbols, letters }
    }
}

/// Rejected words, the most telling first: those that an operator took out of the language, then
/// `accepted` words with a typo, and then the empty word.
pub fn rejected(language: &Language, accepted: &[Word]) -> Vec<Word> {
    let dfa = &language.dfa;
    let mut candidates: Vec<Word> = language.operand_words.iter().rev().cloned().collect();
    let mut classes = dfa.readable_symbols();
    classes.sort_by_key(|class| class.cost);
    // The word and the typo both change at each turn, so that the first few candidates vary.
    for turn in 0..accepted.len() * Typo::ALL.len() {
        let word = &accepted[turn % accepted.len()];
        let typo = Typo::ALL[turn % Typo::ALL.len()];
        let mut changed = classes.iter().map(|class| typo.apply(word, class.symbols[0]));
        if let Some(miss) = changed.find(|word| !dfa.accepts(word)) {
            candidates.push(miss);
        }
    }
    candidates.push(Word { symbols: dfa.alphabet.symbols, letters: Vec::new() });

    let mut words = Vec::new();
    for word in candidates {
        if words.len() < MAX_SAMPLES && !dfa.accepts(&word) && !words.contains(&word) {
            words.push(word);
        }
    }
    words
}
