//! The subset construction: a DFA state is the set of NFA states that the input may have reached.
//!
//! A set is stored as it is just after a symbol, with that symbol's kind. Its ε-closure is taken
//! when the next symbol is known, so an assertion sees both its neighbours and needs nothing else.

use super::letters::Letters;
use super::{Graph, StateId};
use crate::interner::Interner;
use crate::limits::Growth;
use crate::look::Kind;
use crate::nfa::{Closure, Nfa, Node};
use crate::{Budget, Exceeded};

pub fn subset_construction(
    nfa: &Nfa,
    letters: &Letters,
    budget: &mut Budget,
) -> Result<Graph, Exceeded> {
    let mut subsets = Subsets {
        nfa,
        letters,
        aheads: letters.aheads(),
        closure: Closure::new(nfa),
        targets: vec![Vec::new(); letters.letters.len()],
        known: Interner::new(),
        graph: Graph::new(letters.letters.len()),
    };
    subsets.known.intern(&[]);
    subsets.known.intern(&[nfa.start.0, letters.edge.0.into()]);
    let mut subset = Vec::new();
    while subsets.graph.size() < subsets.known.len() {
        subset.clear();
        subset.extend_from_slice(subsets.known.get(subsets.graph.size()));
        let behind = Kind(subset.pop().unwrap_or(0) as u8);
        let is_linear = subsets.graph.size() <= nfa.states.len() && subset.len() <= 2;
        budget.growth = if is_linear { Growth::Expansion } else { Growth::Subsets };
        subsets.graph.charge_row(budget)?;
        subsets.read_all_letters(&subset, behind, budget)?;
        subsets.add_row(budget)?;
    }
    Ok(subsets.graph)
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    letters: &'a Letters,
    /// The kinds that a next symbol can have.
    aheads: Vec<Kind>,
    closure: Closure<'a>,
    /// For each letter, where the current subset goes.
    targets: Vec<Vec<u32>>,
    /// The subsets so far, each followed by the kind behind it.
    known: Interner,
    graph: Graph,
}

impl Subsets<'_> {
    fn read_all_letters(
        &mut self,
        subset: &[u32],
        behind: Kind,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        self.closure.epsilon_closure(subset, behind, Kind::EDGE);
        self.graph.accepting.push(self.closure.accepts.is_some());
        if !self.closure.met_look {
            return self.read(None, budget);
        }
        for index in 0..self.aheads.len() {
            self.closure.epsilon_closure(subset, behind, self.aheads[index]);
            self.read(Some(self.aheads[index]), budget)?;
        }
        Ok(())
    }

    /// Moves the closure over each letter, or only over those of one kind.
    fn read(&mut self, only: Option<Kind>, budget: &mut Budget) -> Result<(), Exceeded> {
        self.closure.drop_subsumed();
        distribute(self.nfa, &self.closure, self.letters, only, &mut self.targets, budget)
    }

    fn add_row(&mut self, budget: &mut Budget) -> Result<(), Exceeded> {
        let row = self.graph.next.len();
        self.graph.next.resize(row + self.graph.letters, StateId::DEAD);
        let (row, targets) = (&mut self.graph.next[row..], self.targets.as_mut_slice());
        let mut letter = 0;
        while letter < row.len() {
            let subset = &mut targets[letter];
            if !subset.is_empty() {
                let work = sort_and_dedup(subset);
                subset.push(self.letters.letters[letter].behind.0.into());
                let (id, is_new) = self.known.intern(subset);
                budget.spend(20 + work, if is_new { 8 * subset.len() } else { 0 })?;
                row[letter] = StateId(id);
                subset.clear();
            }
            letter += 1;
        }
        Ok(())
    }
}

/// Adds where each of the closure's readers goes to the targets of its letters, in order.
pub fn distribute(
    nfa: &Nfa,
    closure: &Closure<'_>,
    letters: &Letters,
    only: Option<Kind>,
    targets: &mut [Vec<u32>],
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    let (states, readers) = (nfa.states.as_slice(), closure.readers());
    let (of_set, letters) = (letters.of_set.as_slice(), letters.letters.as_slice());
    let (mut reader, mut moves) = (0, 0);
    while reader < readers.len() {
        if let Node::Symbol { set, next } = states[readers[reader] as usize] {
            let (set, mut index) = (of_set[set.0 as usize].as_slice(), 0);
            while index < set.len() {
                let letter = set[index] as usize;
                if !matches!(only, Some(kind) if kind.0 != letters[letter].ahead.0) {
                    targets[letter].push(next.0);
                }
                index += 1;
            }
            moves += set.len();
            if moves > 1 << 16 {
                budget.spend(2 * std::mem::take(&mut moves), 0)?;
            }
        }
        reader += 1;
    }
    budget.spend(closure.work + 2 * moves, 0)
}

/// Returns the work done. Subsets are mostly small or nearly in order, which suits insertion.
pub fn sort_and_dedup(subset: &mut Vec<u32>) -> usize {
    let states = subset.as_mut_slice();
    let (mut next, mut len, mut work) = (0, 0, states.len());
    while next < states.len() {
        let (state, mut at) = (states[next], len);
        while at > 0 && states[at - 1] > state {
            at -= 1;
        }
        if at == 0 || states[at - 1] != state {
            if at < len {
                states.copy_within(at..len, at + 1);
            }
            states[at] = state;
            len += 1;
        }
        work += (len - at) / 4;
        next += 1;
        if work > 8 * states.len() {
            // The entries between `len` and `next` are stale copies, which do no harm.
            subset.sort();
            subset.dedup();
            return 4 * work;
        }
    }
    subset.truncate(len);
    work
}
