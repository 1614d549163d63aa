//! A *partial* DFA: the subset construction, cut short.
//!
//! Most states of a huge DFA are never reached by ordinary text. So this explores the likeliest ones
//! first, as Dijkstra's algorithm would, and lets one *unknown* state stand for all that it leaves out.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kleene_runtime::StateId;

use super::graph::{Graph, LabelSet};
use super::letters::Letters;
use super::subset::{Report, Start, Subsets};
use super::successors::MatchKind;
use crate::Budget;
use crate::nfa::Nfa;

/// The *surprise* of a step is the negative binary logarithm of its chance, in units of this fraction.
const UNITS_PER_BIT: f64 = 16.0;
/// Any step might have led to the dead state, so it is this much of a surprise even if it has no rival.
const STEP_SURPRISE: u32 = 4;

pub struct PartialDfa {
    pub graph: Graph,
    pub starts: Vec<StateId>,
    /// Whether no state was left out after all.
    pub is_complete: bool,
}

#[derive(Clone, Copy)]
pub struct PartialLimits {
    /// The states that are explored, in the hope that those are all.
    pub explored: usize,
    /// The states that are kept if they are not.
    pub kept: usize,
}

/// The leftmost-first DFA from `starts`, as far as the limits and the budget allow. `weights` has the
/// frequency of each letter.
pub fn likeliest_subsets(
    nfa: &Nfa,
    letters: &Letters,
    report: Report,
    starts: &[Start],
    weights: &[f64],
    limits: PartialLimits,
    budget: &mut Budget,
) -> PartialDfa {
    let mut subsets = Subsets::new(nfa, letters, MatchKind::LeftmostFirst, report);
    let starts: Vec<StateId> = starts.iter().map(|&start| subsets.start(start)).collect();
    let mut frontier = Frontier::default();
    for &start in &starts {
        frontier.offer(start, 0);
    }

    // The explorer's rows are in this order, but its edges lead to states by their own numbers.
    let mut explored = vec![StateId::DEAD];
    while let Some((state, surprise)) = frontier.take_likeliest() {
        let key = subsets.explorer.key(state).to_vec();
        if explored.len() > limits.explored || subsets.add_row(key, budget).is_err() {
            break;
        }
        let row = subsets.explorer.graph.row(StateId(explored.len() as u32));
        frontier.offer_successors(row, weights, surprise);
        explored.push(state);
    }

    let state_count = subsets.explorer.key_count();
    let is_complete = explored.len() == state_count;
    if !is_complete {
        explored.truncate(limits.kept);
    }
    let mut graph = subsets.explorer.graph;
    let numbers = renumber(&mut graph, &explored, state_count);
    PartialDfa {
        graph,
        starts: starts.iter().map(|start| numbers[start.index()]).collect(),
        is_complete,
    }
}

/// Keeps the rows of `explored`, adds the unknown state, and aims the edges at those rows. Returns the
/// new number of each state.
fn renumber(graph: &mut Graph, explored: &[StateId], state_count: usize) -> Vec<StateId> {
    let unknown = StateId(explored.len() as u32);
    let mut numbers = vec![unknown; state_count];
    for (number, state) in (0..).zip(explored) {
        numbers[state.index()] = StateId(number);
    }
    graph.labels.truncate(explored.len());
    graph.next.truncate(explored.len() * graph.letters);
    for target in &mut graph.next {
        *target = numbers[target.index()];
    }
    graph.labels.push(LabelSet::from_iter([Graph::UNKNOWN]));
    // A scan may start in the unknown state, and looks only at those that it steps to.
    graph.next.extend(vec![unknown; graph.letters]);
    numbers
}

/// The states that have been met, and are still to be explored.
#[derive(Default)]
struct Frontier {
    queue: BinaryHeap<Reverse<(u32, StateId)>>,
    /// For each state, the least surprise with which it has been met.
    least: Vec<u32>,
}

impl Frontier {
    fn offer(&mut self, state: StateId, surprise: u32) {
        if self.least.len() <= state.index() {
            self.least.resize(state.index() + 1, u32::MAX);
        }
        if surprise < self.least[state.index()] {
            self.least[state.index()] = surprise;
            self.queue.push(Reverse((surprise, state)));
        }
    }

    /// Offers the live targets of a row. Each has the share of the live letters that lead to it.
    fn offer_successors(&mut self, row: &[StateId], weights: &[f64], surprise: u32) {
        let mut shares: Vec<(StateId, f64)> = Vec::new();
        let mut total = 0.0;
        for (&target, &weight) in row.iter().zip(weights).filter(|(target, _)| !target.is_dead()) {
            total += weight;
            match shares.iter_mut().rev().find(|(known, _)| *known == target) {
                Some((_, share)) => *share += weight,
                None => shares.push((target, weight)),
            }
        }
        for (target, share) in shares {
            // An integer logarithm gives the same table on every machine.
            let odds = (total / share * UNITS_PER_BIT) as u32;
            self.offer(target, surprise + STEP_SURPRISE + logarithm(odds));
        }
    }

    fn take_likeliest(&mut self) -> Option<(StateId, u32)> {
        loop {
            let Reverse((surprise, state)) = self.queue.pop()?;
            // A state is in the queue again for each likelier way to it that was found.
            if surprise == self.least[state.index()] {
                return Some((state, surprise));
            }
        }
    }
}

/// About the binary logarithm of a number that is at least 1. Both are in sixteenths.
fn logarithm(sixteenths: u32) -> u32 {
    let sixteenths = sixteenths.max(16);
    let whole = sixteenths.ilog2() - 4;
    16 * whole + (sixteenths >> whole) - 16
}
