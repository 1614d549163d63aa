//! A generalised NFA (GNFA): an automaton whose edges are labelled with regexes, with at most one
//! edge from any state to any other. Both methods take its states away, one by one.
//!
//! Two states are added to those of the automaton, and stay to the end. The *source* has an ε-edge
//! to each start, and each accepting state has one to the *sink*.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::term::{TermId, TermPool};
use crate::describe::sparse_nfa::{LiveState, SparseNfa};
use crate::table::ClassId;

/// The states are numbered in postorder: loops apart, each comes after those that it leads to.
/// Then come the source and the sink.
#[derive(Clone)]
pub struct Gnfa {
    /// The edges that leave each state, in the order of their targets.
    rows: Vec<Vec<TermEdge>>,
    /// For each state, those that have or had an edge to it.
    columns: Vec<Vec<LiveState>>,
}

/// The edges at one state.
pub struct Incidence {
    /// The other states that lead here, each with its term.
    pub incoming: Vec<(LiveState, TermId)>,
    /// The term that leads from the state to itself. It may be the empty language.
    pub self_loop: TermId,
    pub outgoing: Vec<TermEdge>,
}

impl Gnfa {
    /// Parallel edges become one set. A chain of states with no fork and no join becomes one edge,
    /// as eliminating them one by one would build a long word in quadratic time.
    pub fn new(nfa: &SparseNfa, terms: &mut TermPool<'_>) -> Self {
        let edges = merge_parallel_edges(nfa, terms);
        let is_link = chain_links(nfa, &edges);
        let mut kept = postorder(&edges, &nfa.starts);
        kept.retain(|state| !is_link[state.index()]);
        let mut numbers = vec![LiveState(0); nfa.state_count()];
        for (number, state) in kept.iter().enumerate() {
            numbers[state.index()] = LiveState::new(number);
        }

        let (source, sink) = (LiveState::new(kept.len()), LiveState::new(kept.len() + 1));
        let size = sink.index() + 1;
        let mut gnfa = Self { rows: vec![Vec::new(); size], columns: vec![Vec::new(); size] };
        for &state in &kept {
            let from = numbers[state.index()];
            for &first in &edges[state.index()] {
                let edge = follow_chain(first, &edges, &is_link, terms);
                gnfa.add(from, numbers[edge.to.index()], edge.term, terms);
            }
            if nfa.is_accepting(state) {
                gnfa.add(from, sink, TermId::EPSILON, terms);
            }
        }
        for start in &nfa.starts {
            gnfa.add(source, numbers[start.index()], TermId::EPSILON, terms);
        }
        gnfa
    }

    /// The number of states, without the source and the sink.
    pub fn state_count(&self) -> usize {
        self.rows.len() - 2
    }

    /// Adds the words of `term` to an edge, and gives that edge's new term.
    pub fn add(
        &mut self,
        from: LiveState,
        to: LiveState,
        term: TermId,
        terms: &mut TermPool<'_>,
    ) -> TermId {
        let row = &mut self.rows[from.index()];
        let index = position(row, to).unwrap_or_else(|index| {
            row.insert(index, TermEdge { term: TermId::EMPTY, to });
            self.columns[to.index()].push(from);
            index
        });
        row[index].term = terms.union(row[index].term, term);
        row[index].term
    }

    /// Takes a state away, and gives the edges that it had.
    pub fn remove(&mut self, state: LiveState) -> Incidence {
        let mut outgoing = mem::take(&mut self.rows[state.index()]);
        let self_loop = position(&outgoing, state).map(|index| outgoing.remove(index).term);
        // A state that is gone, as this one now is, has an empty row and so gives no edge.
        let mut incoming = Vec::new();
        for from in mem::take(&mut self.columns[state.index()]) {
            let row = &mut self.rows[from.index()];
            if let Ok(index) = position(row, state) {
                incoming.push((from, row.remove(index).term));
            }
        }
        Incidence { incoming, self_loop: self_loop.unwrap_or(TermId::EMPTY), outgoing }
    }

    /// Delgado and Morais's weight of a state: how much the terms grow in all if it is eliminated.
    /// No state must have been removed yet.
    ///
    /// Elimination makes an edge of each way in, the loop and each way out. So a term that leads in
    /// is written once for each way out, where it stood once before, and likewise the others.
    pub fn weight(&self, state: LiveState, terms: &TermPool<'_>) -> u64 {
        let len = |from: LiveState, to: LiveState| {
            let row = &self.rows[from.index()];
            position(row, to).map_or(0, |index| terms.len(row[index].term) as u64)
        };
        let sources = self.columns[state.index()].iter().filter(|&&from| from != state);
        let incoming: Vec<u64> = sources.map(|&from| len(from, state)).collect();
        let edges = self.rows[state.index()].iter().filter(|edge| edge.to != state);
        let outgoing: Vec<u64> = edges.map(|edge| len(state, edge.to)).collect();
        let growth = |lens: &[u64], copies: usize| {
            lens.iter().sum::<u64>().saturating_mul(copies.saturating_sub(1) as u64)
        };
        let pairs = incoming.len().saturating_mul(outgoing.len());
        growth(&incoming, outgoing.len())
            .saturating_add(growth(&outgoing, incoming.len()))
            .saturating_add(growth(&[len(state, state)], pairs))
    }

    /// The term from the source to the sink: the language, once no other state is left.
    pub fn language(&self) -> TermId {
        self.rows[self.state_count()].first().map_or(TermId::EMPTY, |edge| edge.term)
    }
}

/// Where a row has its edge to `to`, or else where that edge belongs.
fn position(row: &[TermEdge], to: LiveState) -> Result<usize, usize> {
    row.binary_search_by_key(&to, |edge| edge.to)
}

#[derive(Clone, Copy)]
pub struct TermEdge {
    pub term: TermId,
    pub to: LiveState,
}

/// For each state, one edge to each of its targets, labelled with all the classes that lead there.
fn merge_parallel_edges(nfa: &SparseNfa, terms: &mut TermPool<'_>) -> Vec<Vec<TermEdge>> {
    let mut rows = Vec::new();
    for edges in &nfa.edges {
        let mut edges = edges.clone();
        edges.sort_unstable_by_key(|edge| (edge.to, edge.class));
        let mut row = Vec::new();
        for parallel in edges.chunk_by(|a, b| a.to == b.to) {
            let classes: Vec<ClassId> = parallel.iter().map(|edge| edge.class).collect();
            row.push(TermEdge { term: terms.set(&classes), to: parallel[0].to });
        }
        rows.push(row);
    }
    rows
}

/// For each state, whether it is a mere link in a chain: it has one edge in and one edge out, and
/// no word starts or ends there.
fn chain_links(nfa: &SparseNfa, edges: &[Vec<TermEdge>]) -> Vec<bool> {
    let mut in_degrees = vec![0; nfa.state_count()];
    for edge in edges.iter().flatten() {
        in_degrees[edge.to.index()] += 1;
    }
    let passes_through = |state: LiveState| {
        in_degrees[state.index()] == 1
            && edges[state.index()].len() == 1
            && !nfa.is_accepting(state)
    };
    let mut is_link: Vec<bool> = nfa.states().map(passes_through).collect();
    for start in &nfa.starts {
        is_link[start.index()] = false;
    }
    is_link
}

/// Extends an edge through any links, to the first state that is not one.
fn follow_chain(
    mut edge: TermEdge,
    edges: &[Vec<TermEdge>],
    is_link: &[bool],
    terms: &mut TermPool<'_>,
) -> TermEdge {
    if !is_link[edge.to.index()] {
        return edge;
    }
    let mut word = vec![edge.term];
    while is_link[edge.to.index()] {
        edge = edges[edge.to.index()][0];
        word.push(edge.term);
    }
    let term = terms.concat(&word);
    TermEdge { term: terms.roll(term), to: edge.to }
}

/// The reachable states, in the order in which a depth-first search leaves them.
fn postorder(edges: &[Vec<TermEdge>], starts: &[LiveState]) -> Vec<LiveState> {
    let mut order = Vec::new();
    let mut is_seen = vec![false; edges.len()];
    for &start in starts {
        if is_seen[start.index()] {
            continue;
        }
        is_seen[start.index()] = true;
        // Each state on the path, with the edges that are yet to be followed from it.
        let mut path = vec![(start, edges[start.index()].iter())];
        while let Some((state, untried)) = path.last_mut() {
            match untried.next() {
                Some(edge) if is_seen[edge.to.index()] => {}
                Some(edge) => {
                    is_seen[edge.to.index()] = true;
                    path.push((edge.to, edges[edge.to.index()].iter()));
                }
                None => {
                    order.push(*state);
                    path.pop();
                }
            }
        }
    }
    order
}
