//! An automaton whose edges are labelled with terms, which is what both methods start from.

use alloc::vec;
use alloc::vec::Vec;

use super::state_map::StateMap;
use super::term::{TermId, Terms};
use crate::collections::{List, sort_by_key};
use crate::describe::edge_lists::{EdgeLists, State};
use crate::table::ClassId;

/// A term for each state that can come next.
pub type Row = StateMap<TermId>;

/// Adds the words of `term` to a row, and gives the new entry.
#[inline]
pub fn add(row: &mut Row, to: State, term: TermId, terms: &mut Terms<'_>) -> TermId {
    terms.budget.spend(10);
    let sum = terms.union(row.get(to).unwrap_or(TermId::EMPTY), term);
    row.insert(to, sum);
    sum
}

/// The order in which a method takes the states.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// A state comes after those that it leads to, loops apart.
    Backward,
    Forward,
    /// The state whose terms would be copied least comes first.
    Lightest,
    /// Every other state comes first, and so on, so that a long chain nests only logarithmically.
    Balanced,
}

impl Order {
    /// A state's place in the order. Only [`Lightest`](Self::Lightest) asks for its weight.
    #[inline]
    pub fn priority(self, state: State, weight: impl FnOnce() -> u64) -> u64 {
        match self {
            Self::Backward => state.0.into(),
            Self::Forward => (!state.0).into(),
            Self::Lightest => weight(),
            Self::Balanced => state.0.trailing_ones().into(),
        }
    }
}

/// A generalised NFA. Its states are numbered in [`Order::Backward`].
pub struct Graph {
    pub rows: Vec<Row>,
    pub starts: Vec<State>,
    pub accepting: Vec<bool>,
}

impl Graph {
    /// Parallel edges become one class. A stretch without a fork or a join becomes one edge, as
    /// building a long word symbol by symbol would take quadratic time.
    #[inline]
    pub fn new(nfa: &EdgeLists, terms: &mut Terms<'_>) -> Self {
        let labelled = label(nfa, terms);
        let mut arrivals = vec![0; nfa.size()];
        labelled.iter().flatten().for_each(|(to, _)| arrivals[to.index()] += 1);
        nfa.starts.iter().for_each(|start| arrivals[start.index()] += 2);
        let is_passage = |state: State| {
            let at = state.index();
            arrivals[at] == 1 && labelled[at].len() == 1 && !nfa.accepting[at]
        };

        let mut order = postorder(&labelled, &nfa.starts);
        order.retain(|&state| !is_passage(state));
        let mut numbers = vec![State(0); nfa.size()];
        for (number, state) in order.iter().enumerate() {
            numbers[state.index()] = State::new(number);
        }
        let mut rows = vec![Row::new(); order.len()];
        for (row, state) in rows.iter_mut().zip(&order) {
            for &(mut to, mut term) in &labelled[state.index()] {
                let mut word = vec![term];
                while is_passage(to) {
                    (to, term) = labelled[to.index()][0];
                    word.push(term);
                }
                if word.len() > 1 {
                    term = terms.concat(&word);
                    term = terms.roll(term);
                }
                add(row, numbers[to.index()], term, terms);
            }
        }
        let starts = nfa.starts.iter().map(|start| numbers[start.index()]).list();
        let accepting = order.iter().map(|state| nfa.accepting[state.index()]).list();
        Self { rows, starts, accepting }
    }

    #[inline]
    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + use<> {
        (0..self.rows.len() as u32).map(State)
    }
}

/// The targets of each state, with the class that leads to each.
#[inline]
fn label(nfa: &EdgeLists, terms: &mut Terms<'_>) -> Vec<Vec<(State, TermId)>> {
    let mut rows = Vec::new();
    for edges in &nfa.edges {
        let (mut edges, mut row) = (edges.clone(), Vec::new());
        sort_by_key(&mut edges, |edge| (edge.to, edge.class));
        for parallel in edges.chunk_by(|a, b| a.to == b.to) {
            let classes: Vec<ClassId> = parallel.iter().map(|edge| edge.class).list();
            row.push((parallel[0].to, terms.set(&classes)));
        }
        rows.push(row);
    }
    rows
}

/// The reachable states, as a depth-first search leaves them.
#[inline]
fn postorder(rows: &[Vec<(State, TermId)>], starts: &[State]) -> Vec<State> {
    let (mut order, mut seen, mut path) = (Vec::new(), vec![false; rows.len()], Vec::new());
    for &start in starts {
        if !core::mem::replace(&mut seen[start.index()], true) {
            path.push((start, 0));
        }
        while let Some((state, edge)) = path.pop() {
            let Some(&(to, _)) = rows[state.index()].get(edge) else {
                order.push(state);
                continue;
            };
            path.push((state, edge + 1));
            if !core::mem::replace(&mut seen[to.index()], true) {
                path.push((to, 0));
            }
        }
    }
    order
}

/// How much the terms grow when a state is removed (Delgado and Morais), from the lengths of the
/// terms that lead in, of those that lead out, and of its loop.
#[inline]
pub fn weight(ins: &[usize], outs: &[usize], looping: usize) -> u64 {
    let copied = |lens: &[usize], copies: usize| {
        lens.iter()
            .map(|&len| len as u64)
            .sum::<u64>()
            .saturating_mul(copies.saturating_sub(1) as u64)
    };
    let loops = copied(&[looping], ins.len().saturating_mul(outs.len()));
    copied(ins, outs.len()).saturating_add(copied(outs, ins.len())).saturating_add(loops)
}
