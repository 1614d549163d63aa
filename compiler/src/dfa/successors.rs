//! One step of determinization: where a set of NFA states goes on each letter, and what it accepts.
//!
//! A set is kept as it is just after a symbol. Its ε-closure is taken only when the next letter is
//! known, so that an assertion sees both its neighbours and needs no other treatment.
//!
//! The `while` loops here run for each edge of each DFA, in an unoptimised build. The factors in the
//! charges to the [`Budget`] are rough costs of each step, in its unit of work.

use super::letters::{Letter, Letters};
use crate::nfa::{Acceptance, Closure, Nfa, NfaState, PathId, Tag};
use crate::{Budget, Exceeded, Neighbour};

/// Which matches an automaton keeps track of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchKind {
    /// Every match of every pattern. The order of the NFA states does not matter. A scan that reads
    /// on to the dead state, and takes the last match, gets the longest.
    All,
    /// The match that a backtracking matcher would find. The NFA states are in order of priority,
    /// and once one accepts, those after it are dropped.
    LeftmostFirst,
}

/// The budget is charged this often, so that one huge step cannot run on unchecked.
const MOVES_PER_CHARGE: usize = 1 << 16;

/// The successors of the last set, and scratch space for the next.
pub struct Successors<'a> {
    nfa: &'a Nfa,
    letters: &'a Letters,
    pub kind: MatchKind,
    aheads: Vec<Neighbour>,
    closure: Closure<'a>,
    /// For each letter, the NFA states that it leads to. The user clears each list after reading it.
    pub targets: Vec<Vec<u32>>,
    /// The number of the [`PathId`] of each of the `targets`, if paths are being kept.
    paths: Option<Vec<Vec<u32>>>,
    /// What is accepted at the end of the input and, if there was no assertion, everywhere.
    accepted_at_edge: Vec<Acceptance>,
    /// What is accepted before each neighbour. It is empty if there was no assertion.
    accepted_before: Vec<Vec<Acceptance>>,
    /// `last_list[state] == lists` if the state is already in the list that is being rid of
    /// duplicates. Each list gets a new number, so nothing needs clearing.
    last_list: Vec<u32>,
    lists: u32,
}

impl<'a> Successors<'a> {
    pub fn new(nfa: &'a Nfa, letters: &'a Letters, kind: MatchKind) -> Self {
        Self {
            nfa,
            letters,
            kind,
            aheads: letters.aheads(),
            closure: Closure::new(nfa),
            targets: vec![Vec::new(); letters.count()],
            paths: None,
            accepted_at_edge: Vec::new(),
            accepted_before: Vec::new(),
            last_list: vec![0; nfa.states.len()],
            lists: 0,
        }
    }

    /// Successors that also tell by which path each target was reached. Only leftmost-first
    /// matching has a best path.
    pub fn with_paths(nfa: &'a Nfa, letters: &'a Letters) -> Self {
        let paths = Some(vec![Vec::new(); letters.count()]);
        Self { paths, ..Self::new(nfa, letters, MatchKind::LeftmostFirst) }
    }

    /// Finds the successors of `states`, where an assertion sees `behind` before the position.
    pub fn step(
        &mut self,
        states: &[u32],
        behind: Neighbour,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        self.closure.set_seeds(states);
        self.close(behind, self.letters.edge);
        self.accepted_at_edge.clone_from(&self.closure.acceptances);
        self.accepted_before.clear();
        if !self.closure.met_look {
            return self.read(None, budget);
        }
        self.accepted_before.resize(Neighbour::COUNT, Vec::new());
        for index in 0..self.aheads.len() {
            let ahead = self.aheads[index];
            self.close(behind, ahead);
            self.accepted_before[ahead.index()].clone_from(&self.closure.acceptances);
            self.read(Some(ahead), budget)?;
        }
        Ok(())
    }

    /// What the set accepts if the input ends here.
    pub fn accepted_at_end(&self) -> &[Acceptance] {
        &self.accepted_at_edge
    }

    /// What the set accepts if an assertion sees the next letter as `ahead`.
    pub fn accepted_before(&self, ahead: Neighbour) -> &[Acceptance] {
        match self.accepted_before.as_slice() {
            [] => self.accepted_at_edge.as_slice(),
            by_neighbour => by_neighbour[ahead.index()].as_slice(),
        }
    }

    /// The index in the set of the state that a path starts from, and the tags on the path.
    pub fn retrace(&self, path: PathId) -> (usize, Vec<Tag>) {
        self.closure.retrace(path)
    }

    /// Brings a letter's targets into the form in which equal sets are equal lists, and returns the
    /// work done.
    pub fn normalize(&mut self, letter: usize) -> usize {
        match self.kind {
            MatchKind::All => sort_and_dedup(&mut self.targets.as_mut_slice()[letter]),
            MatchKind::LeftmostFirst => self.keep_first_arrivals(letter),
        }
    }

    /// Takes a letter's targets and their paths, and leaves both lists empty.
    pub fn take(&mut self, letter: usize) -> (Vec<u32>, Vec<u32>) {
        let paths = self.paths.as_mut().map(|paths| std::mem::take(&mut paths[letter]));
        (std::mem::take(&mut self.targets[letter]), paths.unwrap_or_default())
    }

    fn close(&mut self, behind: Neighbour, ahead: Neighbour) {
        self.closure.epsilon_closure(behind, ahead);
        match self.kind {
            MatchKind::All => self.closure.drop_subsumed(),
            MatchKind::LeftmostFirst => self.closure.drop_outranked(),
        }
    }

    /// Moves the closure's readers over each letter, or `only` over those that an assertion sees as
    /// that neighbour.
    fn read(&mut self, only: Option<Neighbour>, budget: &mut Budget) -> Result<(), Exceeded> {
        let states = self.nfa.states.as_slice();
        let readers = self.closure.readers();
        let of_set = self.letters.of_set.as_slice();
        let letters = self.letters.letters.as_slice();
        let targets = self.targets.as_mut_slice();
        let mut moves = 0;
        let mut index = 0;
        while index < readers.len() {
            let reader = readers[index];
            if let NfaState::Symbol { set, next } = states[reader.state as usize] {
                let set = of_set[set.0 as usize].as_slice();
                push_to_each(targets, next.0, set, only, letters);
                if let Some(paths) = &mut self.paths {
                    push_to_each(paths, reader.path.0, set, only, letters);
                }
                moves += set.len();
            }
            if moves > MOVES_PER_CHARGE {
                budget.spend(2 * moves, 0)?;
                moves = 0;
            }
            index += 1;
        }
        budget.spend(self.closure.work + 2 * moves, 0)
    }

    /// Of the arrivals at one NFA state, keeps the first, which has the highest priority.
    fn keep_first_arrivals(&mut self, letter: usize) -> usize {
        self.lists += 1;
        let list = &mut self.targets.as_mut_slice()[letter];
        let targets = list.as_mut_slice();
        let last_list = self.last_list.as_mut_slice();
        let mut kept = 0;
        let mut index = 0;
        while index < targets.len() {
            if last_list[targets[index] as usize] != self.lists {
                last_list[targets[index] as usize] = self.lists;
                targets[kept] = targets[index];
                if let Some(paths) = &mut self.paths {
                    paths[letter][kept] = paths[letter][index];
                }
                kept += 1;
            }
            index += 1;
        }
        list.truncate(kept);
        if let Some(paths) = &mut self.paths {
            paths[letter].truncate(kept);
        }
        3 * kept
    }
}

/// Appends `value` to the list of each letter in `set`, or `only` of those that an assertion sees
/// as that neighbour.
#[inline(always)]
fn push_to_each(
    lists: &mut [Vec<u32>],
    value: u32,
    set: &[u32],
    only: Option<Neighbour>,
    letters: &[Letter],
) {
    let mut index = 0;
    while index < set.len() {
        let letter = set[index] as usize;
        match only {
            Some(ahead) if ahead.0 != letters[letter].ahead.0 => {}
            _ => lists[letter].push(value),
        }
        index += 1;
    }
}

/// Returns the work done. Sets are mostly small or nearly in order, and there an insertion sort
/// takes a fraction of the time of the standard one when neither is optimised.
fn sort_and_dedup(set: &mut Vec<u32>) -> usize {
    /// Past this, the standard sort is the quicker.
    const MAX_WORK_PER_STATE: usize = 8;
    let states = set.as_mut_slice();
    let mut work = states.len();
    let mut sorted = 0;
    let mut next = 0;
    while next < states.len() {
        let state = states[next];
        let mut at = sorted;
        while at > 0 && states[at - 1] > state {
            at -= 1;
        }
        if at == 0 || states[at - 1] != state {
            if at < sorted {
                states.copy_within(at..sorted, at + 1);
            }
            states[at] = state;
            sorted += 1;
        }
        work += (sorted - at) / 4;
        next += 1;
        if work > MAX_WORK_PER_STATE * states.len() {
            // This set is far from sorted, and going on would take quadratic time. The entries
            // between `sorted` and `next` are stale copies, which do no harm.
            set.sort();
            set.dedup();
            return 4 * work;
        }
    }
    set.truncate(sorted);
    work
}
