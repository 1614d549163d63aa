//! The ε-closure: the states that can be reached without reading a symbol.

use super::{Nfa, Node};
use crate::look::{self, Kind};

/// The last closure taken, and scratch space for the next.
pub struct Closure<'a> {
    nfa: &'a Nfa,
    /// The round in which each state was last visited.
    visited: Vec<u32>,
    /// For each family, the round in which it was last seen and its lowest rank then.
    lowest: Vec<(u32, u32)>,
    round: u32,
    stack: Vec<u32>,
    readers: Vec<u32>,
    len: usize,
    /// If the closure accepts, how many readers have priority over that.
    pub accepts: Option<usize>,
    /// Whether the result depends on the neighbouring symbols.
    pub met_look: bool,
    /// The states visited.
    pub work: usize,
}

impl<'a> Closure<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        let len = nfa.states.len();
        Self {
            nfa,
            visited: vec![0; len],
            lowest: vec![(0, 0); len],
            round: 0,
            stack: vec![0; len],
            readers: vec![0; len],
            len: 0,
            accepts: None,
            met_look: false,
            work: 0,
        }
    }

    /// The states of the closure that read a symbol, in order of preference.
    pub fn readers(&self) -> &[u32] {
        &self.readers[..self.len]
    }

    /// Takes the closure of `seeds` between two symbols of the given kinds.
    pub fn epsilon_closure(&mut self, seeds: &[u32], behind: Kind, ahead: Kind) {
        self.round += 1;
        (self.len, self.accepts, self.met_look, self.work) = (0, None, false, 0);
        let (behind, ahead) = if self.nfa.is_reversed { (ahead, behind) } else { (behind, ahead) };
        let (states, visited) = (self.nfa.states.as_slice(), self.visited.as_mut_slice());
        let (stack, readers) = (self.stack.as_mut_slice(), self.readers.as_mut_slice());
        let (mut seed, mut top) = (0, 0);
        while top > 0 || seed < seeds.len() {
            let mut state = if top > 0 {
                top -= 1;
                stack[top]
            } else {
                seed += 1;
                seeds[seed - 1]
            };
            while visited[state as usize] != self.round {
                visited[state as usize] = self.round;
                self.work += 1;
                match states[state as usize] {
                    Node::Symbol { .. } => {
                        readers[self.len] = state;
                        self.len += 1;
                    }
                    Node::Epsilon { next } | Node::Save { next, .. } => state = next.0,
                    Node::Split { first, second } => {
                        stack[top] = second.0;
                        top += 1;
                        state = first.0;
                    }
                    Node::Look { look, next } => {
                        self.met_look = true;
                        if look::holds(look, behind, ahead) {
                            state = next.0;
                        }
                    }
                    Node::Accept => self.accepts = Some(self.len),
                }
            }
        }
    }

    /// Drops the readers that cannot win a leftmost-first search: those after the accepting state,
    /// and those whose words an earlier one accepts too.
    pub fn drop_outranked(&mut self) {
        let (ranks, lowest) = (self.nfa.ranks.as_slice(), self.lowest.as_mut_slice());
        let (readers, len) = (self.readers.as_mut_slice(), self.accepts.unwrap_or(self.len));
        let (mut index, mut kept) = (0, 0);
        while index < len {
            let rank = &ranks[readers[index] as usize];
            let entry = &mut lowest[rank.family.0 as usize];
            if entry.0 != self.round || rank.rank < entry.1 {
                (*entry, readers[kept]) = ((self.round, rank.rank), readers[index]);
                kept += 1;
            }
            index += 1;
        }
        self.len = kept;
    }

    /// Drops each reader whose words another one accepts too. Without this, `.*a.{0,n}` has 2ⁿ
    /// subsets, though its minimal DFA has about n states.
    pub fn drop_subsumed(&mut self) {
        let (ranks, lowest) = (self.nfa.ranks.as_slice(), self.lowest.as_mut_slice());
        let readers = self.readers.as_mut_slice();
        let (mut index, mut has_rivals) = (0, false);
        while index < self.len {
            let rank = &ranks[readers[index] as usize];
            let entry = &mut lowest[rank.family.0 as usize];
            has_rivals |= entry.0 == self.round;
            if entry.0 != self.round || rank.rank < entry.1 {
                *entry = (self.round, rank.rank);
            }
            index += 1;
        }
        if has_rivals {
            let (mut index, mut kept) = (0, 0);
            while index < self.len {
                let rank = &ranks[readers[index] as usize];
                readers[kept] = readers[index];
                kept += (lowest[rank.family.0 as usize].1 == rank.rank) as usize;
                index += 1;
            }
            self.len = kept;
        }
    }
}
