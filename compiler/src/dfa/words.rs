//! Words of a language, chosen for people to read: counterexamples and samples.

use std::fmt::{self, Write};

use kleene_runtime::table::notation::write_symbol;

use crate::Symbols;
use crate::dfa::{ClassDfa, StateId};

/// A word. It displays as a Rust literal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub symbols: Symbols,
    pub letters: Vec<u32>,
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 200;
        f.write_str(if self.symbols == Symbols::Bytes { "b\"" } else { "\"" })?;
        for &symbol in self.letters.iter().take(SHOWN) {
            if self.symbols == Symbols::Chars && symbol >= 0x80 && !is_visible(symbol) {
                write!(f, "\\u{{{symbol:X}}}")?;
            } else {
                write_symbol(f, self.symbols, symbol, "\"\\")?;
            }
        }
        f.write_char('"')?;
        if self.letters.len() > SHOWN {
            write!(f, "... ({} symbols in all)", self.letters.len())?;
        }
        Ok(())
    }
}

fn is_visible(symbol: u32) -> bool {
    // Unicode calls these letters and symbols, but they are blank.
    const FILLERS: [u32; 5] = [0x115F, 0x1160, 0x2800, 0x3164, 0xFFA0];
    char::from_u32(symbol).is_some_and(|c| c.escape_debug().len() == 1)
        && !FILLERS.contains(&symbol)
}

/// The most readable symbols of a class, the best first, and how unreadable they are.
pub struct Spelling {
    pub symbols: Vec<u32>,
    pub cost: u64,
}

impl ClassDfa {
    pub fn accepts(&self, word: &Word) -> bool {
        let step = |state, &symbol: &u32| self.step(state, self.alphabet.class(symbol));
        self.graph.is_accepting(word.letters.iter().fold(self.graph.start, step))
    }

    pub fn spellings(&self) -> Vec<Spelling> {
        let mut best: Vec<_> = self
            .alphabet
            .classes()
            .map(|_| Spelling { symbols: Vec::new(), cost: u64::MAX })
            .collect();
        for (first, last, class) in self.alphabet.runs() {
            let spelling = &mut best[class.index()];
            let is_done = first >= 0x80 && spelling.cost < 1 << 32 && spelling.symbols.len() > 9;
            for symbol in (first..=last).take(if is_done { 0 } else { 0x200 }) {
                let cost = match u8::try_from(symbol) {
                    Ok(b'a'..=b'z') => 0,
                    Ok(b'0'..=b'9') => 1,
                    Ok(b'A'..=b'Z') => 2,
                    Ok(b'!'..=b'~') => 3,
                    Ok(b' ') => 4,
                    _ if self.alphabet.symbols == Symbols::Chars && is_visible(symbol) => 8,
                    // More than any number of printable symbols.
                    _ => 1 << 32,
                };
                if cost < spelling.cost {
                    *spelling = Spelling { symbols: Vec::new(), cost };
                }
                if cost == spelling.cost && spelling.symbols.len() < 26 {
                    spelling.symbols.push(symbol);
                }
            }
        }
        best
    }

    /// The most readable of the shortest words. The DFA must be minimal, and so numbered by depth.
    pub fn shortest_word(&self) -> Option<Word> {
        let (graph, spellings) = (&self.graph, self.spellings());
        // For each state: the length and cost of the best way there, and its last step.
        let mut ways = vec![((u32::MAX, 0), StateId::DEAD, 0); graph.size()];
        ways[graph.start.index()].0 = (0, 0);
        for state in graph.live_states() {
            let (len, cost) = ways[state.index()].0;
            for (next, spelling) in
                graph.row(state).iter().zip(&spellings).filter(|e| !e.0.is_dead())
            {
                let way = (len + 1, spelling.cost.saturating_add(cost));
                if way < ways[next.index()].0 {
                    ways[next.index()] = (way, state, spelling.symbols[0]);
                }
            }
        }
        let accepting = graph.live_states().filter(|&state| graph.is_accepting(state));
        let (mut state, mut letters) = (accepting.min_by_key(|s| ways[s.index()].0)?, Vec::new());
        while state != graph.start {
            letters.push(ways[state.index()].2);
            state = ways[state.index()].1;
        }
        letters.reverse();
        Some(Word { symbols: self.alphabet.symbols, letters })
    }
}
