//! A generalised NFA (GNFA): an automaton whose edges are labelled with regexes, with at most one
//! edge from any state to any other. Both methods start from one.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::term::{TermId, TermPool};
use crate::describe::sparse_nfa::{LiveState, SparseNfa};
use crate::table::ClassId;

/// The fuel for adding to an edge, besides that for the union.
const ADD_STEPS: usize = 10;

/// The edges that leave one state: the term that leads to each target.
pub type TermRow = BTreeMap<LiveState, TermId>;

/// Adds the words of `term` to the edge that leads to `to`, and gives that edge's new term.
pub fn add_edge(
    row: &mut TermRow,
    to: LiveState,
    term: TermId,
    terms: &mut TermPool<'_>,
) -> TermId {
    terms.fuel.spend(ADD_STEPS);
    let edge = row.entry(to).or_insert(TermId::EMPTY);
    *edge = terms.union(*edge, term);
    *edge
}

/// The states are numbered in postorder: loops apart, each comes after those that it leads to.
pub struct Gnfa {
    pub rows: Vec<TermRow>,
    pub starts: Vec<LiveState>,
    accepting: Vec<bool>,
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

        let mut rows = Vec::new();
        for state in &kept {
            let mut row = TermRow::new();
            for &first in &edges[state.index()] {
                let edge = follow_chain(first, &edges, &is_link, terms);
                add_edge(&mut row, numbers[edge.to.index()], edge.term, terms);
            }
            rows.push(row);
        }
        let starts = nfa.starts.iter().map(|start| numbers[start.index()]).collect();
        let accepting = kept.iter().map(|&state| nfa.is_accepting(state)).collect();
        Self { rows, starts, accepting }
    }

    pub fn state_count(&self) -> usize {
        self.rows.len()
    }

    pub fn states(&self) -> impl Iterator<Item = LiveState> + use<> {
        (0..self.state_count() as u32).map(LiveState)
    }

    pub fn is_accepting(&self, state: LiveState) -> bool {
        self.accepting[state.index()]
    }
}

#[derive(Clone, Copy)]
struct TermEdge {
    term: TermId,
    to: LiveState,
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
