//! The ε-closure: the states that can be reached without reading a symbol.
//!
//! The search is depth first, and takes a split's first edge before its second. So it meets the
//! states in order of priority, and each by its best path. It starts from the *seeds*, the states that
//! the last symbol led to, and keeps the *readers*, the states that wait for a symbol. A reader that
//! another copy of a counted repeat subsumes is dropped, by its [`Rank`](super::automaton::Rank).
//!
//! This runs for every state of every DFA, so it is written for an unoptimised build: `while` loops
//! over slices that are allocated once.

use super::automaton::{Nfa, NfaState, Tag};
use crate::{Label, Neighbour};

/// A state of the NFA, and the way by which the closure came to it.
#[derive(Clone, Copy, Debug)]
pub struct Thread {
    pub state: u32,
    pub path: PathId,
}

/// A way through the ε-moves: the seed that it started from, and the tags that it passed.
///
/// The first ids are those of the seeds themselves. Each later one adds a tag to an earlier path.
#[derive(Clone, Copy, Debug)]
pub struct PathId(pub u32);

/// A match that a closure found.
#[derive(Clone, Copy, Debug)]
pub struct Acceptance {
    pub label: Label,
    pub path: PathId,
    /// How many of the closure's readers have priority over it.
    readers_before: usize,
}

/// The best rank that a family has shown, and in which closure.
#[derive(Clone, Copy)]
struct BestRank {
    round: u32,
    rank: u32,
}

/// The last closure taken, and scratch space for the next.
pub struct Closure<'a> {
    nfa: &'a Nfa,
    seeds: Vec<u32>,
    /// For each path that is more than a seed, its last tag and the path before that.
    saves: Vec<(Tag, PathId)>,
    /// Counts the closures, so that nothing needs clearing between two.
    round: u32,
    /// The round in which each state was last visited.
    visited: Vec<u32>,
    best_ranks: Vec<BestRank>,
    stack: Vec<Thread>,
    /// Only the first `reader_count` are of this closure.
    readers: Vec<Thread>,
    reader_count: usize,
    /// In order of priority.
    pub acceptances: Vec<Acceptance>,
    /// Whether an assertion was met. If not, the closure is the same between any two symbols.
    pub met_look: bool,
    /// The states visited.
    pub work: usize,
}

impl<'a> Closure<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        let len = nfa.states.len();
        let no_thread = Thread { state: 0, path: PathId(0) };
        Self {
            nfa,
            seeds: Vec::new(),
            saves: Vec::new(),
            round: 0,
            visited: vec![0; len],
            best_ranks: vec![BestRank { round: 0, rank: 0 }; len],
            stack: vec![no_thread; len],
            readers: vec![no_thread; len],
            reader_count: 0,
            acceptances: Vec::new(),
            met_look: false,
            work: 0,
        }
    }

    /// Sets the states to take closures of, in order of priority. Earlier paths are forgotten.
    pub fn set_seeds(&mut self, seeds: &[u32]) {
        self.seeds.clear();
        self.seeds.extend_from_slice(seeds);
        self.saves.clear();
    }

    /// The states of the closure that read a symbol, in order of priority.
    pub fn readers(&self) -> &[Thread] {
        &self.readers[..self.reader_count]
    }

    /// The index of the seed that a path starts from, and the tags on it.
    pub fn retrace(&self, mut path: PathId) -> (usize, Vec<Tag>) {
        let mut tags = Vec::new();
        while let Some(index) = (path.0 as usize).checked_sub(self.seeds.len()) {
            let (tag, before) = self.saves[index];
            tags.push(tag);
            path = before;
        }
        (path.0 as usize, tags)
    }

    /// Takes the closure of the seeds, between the symbol that was `last` read and the `next`.
    pub fn epsilon_closure(&mut self, last: Neighbour, next: Neighbour) {
        self.round += 1;
        self.reader_count = 0;
        self.acceptances.clear();
        self.met_look = false;
        self.work = 0;
        let (behind, ahead) = if self.nfa.is_reversed { (next, last) } else { (last, next) };
        let states = self.nfa.states.as_slice();
        let seeds = self.seeds.as_slice();
        let visited = self.visited.as_mut_slice();
        let stack = self.stack.as_mut_slice();
        let readers = self.readers.as_mut_slice();
        let mut seeds_done = 0;
        let mut stack_len = 0;
        while stack_len > 0 || seeds_done < seeds.len() {
            let mut thread;
            if stack_len > 0 {
                stack_len -= 1;
                thread = stack[stack_len];
            } else {
                thread = Thread { state: seeds[seeds_done], path: PathId(seeds_done as u32) };
                seeds_done += 1;
            }
            // Follow the thread until it comes to a state that has been visited. So an arm that
            // leaves `thread` as it is ends the loop.
            while visited[thread.state as usize] != self.round {
                visited[thread.state as usize] = self.round;
                self.work += 1;
                match states[thread.state as usize] {
                    NfaState::Symbol { .. } => {
                        readers[self.reader_count] = thread;
                        self.reader_count += 1;
                    }
                    NfaState::Epsilon { next } => thread.state = next.0,
                    NfaState::Split { first, second } => {
                        stack[stack_len] = Thread { state: second.0, path: thread.path };
                        stack_len += 1;
                        thread.state = first.0;
                    }
                    NfaState::Look { look, next } => {
                        self.met_look = true;
                        if look.holds(behind, ahead) {
                            thread.state = next.0;
                        }
                    }
                    NfaState::Between { table, next } => {
                        self.met_look = true;
                        if table.holds(behind, ahead) {
                            thread.state = next.0;
                        }
                    }
                    NfaState::LookAround { .. } => unreachable!("look-around is replaced first"),
                    NfaState::Save { tag, next } => {
                        let path = PathId((seeds.len() + self.saves.len()) as u32);
                        self.saves.push((tag, thread.path));
                        thread = Thread { state: next.0, path };
                    }
                    NfaState::Accept(label) => self.acceptances.push(Acceptance {
                        label,
                        path: thread.path,
                        readers_before: self.reader_count,
                    }),
                }
            }
        }
    }

    /// Drops all that cannot win a leftmost-first match: whatever comes after the first acceptance,
    /// and each reader whose words an earlier one accepts too.
    pub fn drop_outranked(&mut self) {
        if let Some(first) = self.acceptances.first() {
            self.reader_count = first.readers_before;
            self.acceptances.truncate(1);
        }
        self.keep_improvements();
    }

    /// Drops each reader whose words another one accepts too, whatever their order. Without this,
    /// `.*a.{0,n}` has 2ⁿ subsets, though its minimal DFA has about n states.
    pub fn drop_subsumed(&mut self) {
        if !self.keep_improvements() {
            return;
        }
        let ranks = self.nfa.ranks.as_slice();
        let best_ranks = self.best_ranks.as_slice();
        let readers = self.readers.as_mut_slice();
        let mut kept = 0;
        let mut index = 0;
        while index < self.reader_count {
            let rank = &ranks[readers[index].state as usize];
            if best_ranks[rank.family.0 as usize].rank == rank.rank {
                readers[kept] = readers[index];
                kept += 1;
            }
            index += 1;
        }
        self.reader_count = kept;
    }

    /// Keeps the readers that have a lower rank than every earlier one of their family. Returns
    /// whether any family is left with more than one.
    fn keep_improvements(&mut self) -> bool {
        let ranks = self.nfa.ranks.as_slice();
        let best_ranks = self.best_ranks.as_mut_slice();
        let readers = self.readers.as_mut_slice();
        let mut has_rivals = false;
        let mut kept = 0;
        let mut index = 0;
        while index < self.reader_count {
            let rank = &ranks[readers[index].state as usize];
            let best = &mut best_ranks[rank.family.0 as usize];
            let is_first = best.round != self.round;
            if is_first || rank.rank < best.rank {
                has_rivals |= !is_first;
                *best = BestRank { round: self.round, rank: rank.rank };
                readers[kept] = readers[index];
                kept += 1;
            }
            index += 1;
        }
        self.reader_count = kept;
        has_rivals
    }
}
