//! Kleene's recurrence.
//!
//! `R(i,j,k)` is the nonempty words that lead from `i` to `j` through the first `k` states:
//! `R(i,j,k+1) = R(i,j,k) | R(i,k+1,k) R(k+1,k+1,k)* R(k+1,j,k)`. The language is the union of
//! `R(start,f,n)` over the accepting states `f`, with the empty word if the start is one of them.
//!
//! The matrix is sparse, and keeps only what the answer depends on: once `k` has passed a state,
//! its row matters only if it starts, and its column only if it accepts.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::count::Count;
use super::graph::{self, Graph, Order, Row};
use super::term::{TermId, Terms};
use crate::automaton::State;

/// `R(·,·,k)` for one `k`.
struct Matrix {
    rows: Vec<Row>,
    /// The rows that have an entry in each column.
    columns: Vec<BTreeSet<State>>,
}

/// `None` if a term grows past `max_len`, or the budget runs out.
pub fn solve(graph: &Graph, order: Order, max_len: usize, terms: &mut Terms<'_>) -> Option<TermId> {
    let mut matrix = Matrix::new(graph);
    let mut numbering: Vec<State> = graph.states().collect();
    numbering.sort_by_cached_key(|&k| order.priority(k, || matrix.weight(k, terms)));
    let starts: BTreeSet<State> = graph.starts.iter().copied().collect();
    for k in numbering {
        matrix.admit(k, (starts.contains(&k), graph.accepting[k.index()]), max_len, terms)?;
    }
    let mut language = TermId::EMPTY;
    for start in starts {
        let empty_word = graph.accepting[start.index()].then_some(&TermId::EPSILON);
        for &paths in empty_word.into_iter().chain(matrix.rows[start.index()].values().rev()) {
            language = terms.union(language, paths);
            terms.within(language, max_len)?;
        }
    }
    Some(language)
}

impl Matrix {
    /// `R(·,·,0)`: the edges.
    fn new(graph: &Graph) -> Self {
        let mut columns = vec![BTreeSet::new(); graph.rows.len()];
        for (i, row) in graph.states().zip(&graph.rows) {
            for j in row.keys() {
                columns[j.index()].insert(i);
            }
        }
        Self { rows: graph.rows.clone(), columns }
    }

    /// One step of the recurrence: lets the paths pass through `k`.
    fn admit(
        &mut self,
        k: State,
        (keeps_row, keeps_column): (bool, bool),
        max_len: usize,
        terms: &mut Terms<'_>,
    ) -> Option<()> {
        let mut from_k = self.rows[k.index()].clone();
        let entry = |&i: &State| Some((i, *self.rows[i.index()].get(&k)?));
        let mut to_k: Row = self.columns[k.index()].iter().filter_map(entry).collect();
        let around = terms.repeat(from_k.get(&k).copied().unwrap_or(TermId::EMPTY), Count::STAR);
        if !keeps_row {
            for j in core::mem::take(&mut self.rows[k.index()]).keys() {
                self.columns[j.index()].remove(&k);
            }
            to_k.remove(&k);
        }
        if !keeps_column {
            for i in core::mem::take(&mut self.columns[k.index()]) {
                self.rows[i.index()].remove(&k);
            }
            from_k.remove(&k);
        }
        for (&i, &first) in &to_k {
            for (&j, &last) in &from_k {
                // In the row and the column of `k` itself, the loop swallows the union.
                let row = &mut self.rows[i.index()];
                let paths = if j == k || i == k {
                    let paths =
                        terms.concat(&if j == k { [first, around] } else { [around, last] });
                    row.insert(j, paths);
                    paths
                } else {
                    let through = terms.concat(&[first, around, last]);
                    let through = terms.roll(through);
                    graph::add(row, j, through, terms)
                };
                terms.within(paths, max_len)?;
                self.columns[j.index()].insert(i);
            }
        }
        Some(())
    }

    fn weight(&self, k: State, terms: &Terms<'_>) -> u64 {
        let len = |i: State, j: State| self.rows[i.index()].get(&j).map(|&term| terms.len(term));
        let ins = self.columns[k.index()].iter().filter(|&&i| i != k).filter_map(|&i| len(i, k));
        let outs = self.rows[k.index()].keys().filter(|&&j| j != k).filter_map(|&j| len(k, j));
        graph::weight(&ins.collect::<Vec<_>>(), &outs.collect::<Vec<_>>(), len(k, k).unwrap_or(0))
    }
}
