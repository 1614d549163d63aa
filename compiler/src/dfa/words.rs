//! Words of a language, chosen for people to read: counterexamples and samples.
//!
//! A DFA reads classes, and any symbol of a class would make a correct word. But `"a"` tells a
//! reader more than `"\u{0}"` does. So every symbol has a *cost*, which is higher the harder it is
//! to read, and a word is made of the cheapest symbols of its classes.

use std::fmt::{self, Write};

use kleene_runtime::table::notation::write_symbol;

use crate::Symbols;
use crate::dfa::{ClassDfa, StateId};

/// The most symbols of a word that are displayed, which is a few lines of an error message.
const MAX_DISPLAYED: usize = 200;

// The costs of symbols. That of a word is their sum.
const LOWER_CASE_COST: u64 = 0;
const DIGIT_COST: u64 = 1;
const UPPER_CASE_COST: u64 = 2;
/// The highest cost in visible ASCII.
pub const PUNCTUATION_COST: u64 = 3;
const SPACE_COST: u64 = 4;
const NON_ASCII_COST: u64 = 8;
/// One symbol that needs an escape is worse than any number of visible ones.
const INVISIBLE_COST: u64 = 1 << 32;

/// The most symbols that are kept for a class, which is enough for the whole of `[a-z]`.
const MAX_KEPT: usize = 26;

/// Past ASCII, a class is searched no further once it has this many visible symbols, as none that
/// is cheaper can follow. A class such as `\w` has hundreds of runs.
const ENOUGH_KEPT: usize = 10;

/// How many symbols are looked at in each run. That covers Latin-1, and gets past the unassigned
/// and combining characters with which a run may start.
const MAX_SCANNED: usize = 0x200;

/// A word. It displays as a Rust literal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub symbols: Symbols,
    /// Its bytes or its code points.
    pub letters: Vec<u32>,
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.symbols == Symbols::Bytes { "b\"" } else { "\"" })?;
        for &symbol in self.letters.iter().take(MAX_DISPLAYED) {
            // Rust and `regex` write escapes alike, except for characters past ASCII.
            if self.symbols == Symbols::Chars && symbol >= 0x80 && !is_visible(symbol) {
                write!(f, "\\u{{{symbol:X}}}")?;
            } else {
                write_symbol(f, self.symbols, symbol, "\"\\")?;
            }
        }
        f.write_char('"')?;
        if self.letters.len() > MAX_DISPLAYED {
            write!(f, "... ({} symbols in all)", self.letters.len())?;
        }
        Ok(())
    }
}

fn is_visible(symbol: u32) -> bool {
    /// The Hangul fillers and the empty Braille pattern. Unicode calls them letters and symbols,
    /// but they are blank.
    const BLANKS: [u32; 5] = [0x115F, 0x1160, 0x2800, 0x3164, 0xFFA0];
    char::from_u32(symbol).is_some_and(|c| c.escape_debug().len() == 1) && !BLANKS.contains(&symbol)
}

fn cost(symbols: Symbols, symbol: u32) -> u64 {
    match u8::try_from(symbol) {
        Ok(b'a'..=b'z') => LOWER_CASE_COST,
        Ok(b'0'..=b'9') => DIGIT_COST,
        Ok(b'A'..=b'Z') => UPPER_CASE_COST,
        Ok(b'!'..=b'~') => PUNCTUATION_COST,
        Ok(b' ') => SPACE_COST,
        _ if symbols == Symbols::Chars && is_visible(symbol) => NON_ASCII_COST,
        _ => INVISIBLE_COST,
    }
}

/// Some of the cheapest symbols of a class, in ascending order, and the cost of each.
pub struct ReadableSymbols {
    pub symbols: Vec<u32>,
    pub cost: u64,
}

impl ReadableSymbols {
    fn offer(&mut self, symbol: u32, cost: u64) {
        if cost < self.cost {
            self.symbols.clear();
            self.cost = cost;
        }
        if cost == self.cost && self.symbols.len() < MAX_KEPT {
            self.symbols.push(symbol);
        }
    }

    fn has_enough_visible(&self) -> bool {
        self.cost < INVISIBLE_COST && self.symbols.len() >= ENOUGH_KEPT
    }
}

/// The best word found so far that leads to some state.
#[derive(Clone, Copy)]
struct Arrival {
    len: u32,
    cost: u64,
    /// The state before the word's last symbol, and that symbol.
    previous: StateId,
    symbol: u32,
}

impl Arrival {
    const NONE: Self = Self { len: u32::MAX, cost: 0, previous: StateId::DEAD, symbol: 0 };

    /// A key that is lower for a shorter word, and among words of one length for a cheaper one.
    fn rank(&self) -> (u32, u64) {
        (self.len, self.cost)
    }
}

impl ClassDfa {
    pub fn accepts(&self, word: &Word) -> bool {
        self.graph.is_accepting(self.state_after(word))
    }

    pub fn state_after(&self, word: &Word) -> StateId {
        word.letters
            .iter()
            .fold(self.graph.start, |state, &it| self.step(state, self.alphabet.class(it)))
    }

    /// The most readable symbols of each class. Every class has at least one.
    pub fn readable_symbols(&self) -> Vec<ReadableSymbols> {
        let none_yet = |_| ReadableSymbols { symbols: Vec::new(), cost: u64::MAX };
        let mut classes: Vec<ReadableSymbols> = self.alphabet.classes().map(none_yet).collect();
        for (first, last, class) in self.alphabet.runs() {
            let readable = &mut classes[class.index()];
            if first >= 0x80 && readable.has_enough_visible() {
                continue;
            }
            for symbol in (first..=last).take(MAX_SCANNED) {
                readable.offer(symbol, cost(self.alphabet.symbols, symbol));
            }
        }
        classes
    }

    /// The most readable of the shortest words, unless the language is empty.
    ///
    /// The DFA must be minimal. Its states are then numbered breadth first, so one pass in their
    /// order finds the best word for each before any longer word is built on it.
    pub fn shortest_word(&self) -> Option<Word> {
        let graph = &self.graph;
        let classes = self.readable_symbols();
        let mut arrivals = vec![Arrival::NONE; graph.size()];
        arrivals[graph.start.index()].len = 0;
        for state in graph.live_states() {
            let here = arrivals[state.index()];
            for (next, class) in graph.row(state).iter().zip(&classes) {
                if next.is_dead() {
                    continue;
                }
                let arrival = Arrival {
                    len: here.len + 1,
                    cost: here.cost.saturating_add(class.cost),
                    previous: state,
                    symbol: class.symbols[0],
                };
                if arrival.rank() < arrivals[next.index()].rank() {
                    arrivals[next.index()] = arrival;
                }
            }
        }

        let accepting = graph.live_states().filter(|&state| graph.is_accepting(state));
        let mut state = accepting.min_by_key(|state| arrivals[state.index()].rank())?;
        let mut letters = Vec::new();
        while state != graph.start {
            let arrival = arrivals[state.index()];
            letters.push(arrival.symbol);
            state = arrival.previous;
        }
        letters.reverse();
        Some(Word { symbols: self.alphabet.symbols, letters })
    }
}
