//! Kleene's recurrence.
//!
//! `R(i,j,k)` is the nonempty words that lead from `i` to `j` through the first `k` states:
//! `R(i,j,k+1) = R(i,j,k) | R(i,k+1,k) R(k+1,k+1,k)* R(k+1,j,k)`. The language is the union of
//! `R(start,f,n)` over the accepting states `f`, with the empty word if the start is one of them.
//!
//! The matrix is sparse, and keeps only what the answer depends on: once `k` has passed a state,
//! its row matters only if it starts, and its column only if it accepts.

use alloc::vec;
use alloc::vec::Vec;

use super::count::Count;
use super::graph::{self, Graph, Order, Row};
use super::state_map::StateSet;
use super::term::{TermId, Terms};
use crate::collections::{List, sort_by_key};
use crate::describe::edge_lists::State;

/// `R(·,·,k)` for one `k`.
struct Matrix {
    rows: Vec<Row>,
    /// The rows that have an entry in each column.
    columns: Vec<StateSet>,
}

/// `None` if a term grows past `max_len`, or the budget runs out.
#[inline]
pub fn solve(graph: &Graph, order: Order, max_len: usize, terms: &mut Terms<'_>) -> Option<TermId> {
    let mut matrix = Matrix::new(graph);
    let mut numbering: Vec<State> = graph.states().list();
    sort_by_key(&mut numbering, |&k| order.priority(k, || matrix.weight(k, terms)));
    let mut starts = StateSet::new();
    graph.starts.iter().for_each(|&start| starts.insert(start, ()));
    for k in numbering {
        matrix.admit(k, (starts.get(k).is_some(), graph.accepting[k.index()]), max_len, terms)?;
    }
    let mut language = TermId::EMPTY;
    for &(start, ()) in starts.entries() {
        let empty_word = graph.accepting[start.index()].then_some((start, TermId::EPSILON));
        for &(_, paths) in
            empty_word.iter().chain(matrix.rows[start.index()].entries().iter().rev())
        {
            language = terms.union(language, paths);
            terms.within(language, max_len)?;
        }
    }
    Some(language)
}

impl Matrix {
    /// `R(·,·,0)`: the edges.
    #[inline]
    fn new(graph: &Graph) -> Self {
        let mut columns = vec![StateSet::new(); graph.rows.len()];
        for (i, row) in graph.states().zip(&graph.rows) {
            for (j, _) in row.entries() {
                columns[j.index()].insert(i, ());
            }
        }
        Self { rows: graph.rows.clone(), columns }
    }

    /// One step of the recurrence: lets the paths pass through `k`.
    #[inline]
    fn admit(
        &mut self,
        k: State,
        (keeps_row, keeps_column): (bool, bool),
        max_len: usize,
        terms: &mut Terms<'_>,
    ) -> Option<()> {
        let (mut from_k, mut to_k) = (self.rows[k.index()].clone(), self.column(k));
        let around = terms.repeat(from_k.get(k).unwrap_or(TermId::EMPTY), Count::STAR);
        if !keeps_row {
            for (j, _) in self.rows[k.index()].take().entries() {
                self.columns[j.index()].remove(k);
            }
            to_k.remove(k);
        }
        if !keeps_column {
            for (i, ()) in self.columns[k.index()].take().entries() {
                self.rows[i.index()].remove(k);
            }
            from_k.remove(k);
        }
        for &(i, first) in to_k.entries() {
            for &(j, last) in from_k.entries() {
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
                self.columns[j.index()].insert(i, ());
            }
        }
        Some(())
    }

    /// `R(·,j,k)`.
    #[inline]
    fn column(&self, j: State) -> Row {
        let mut column = Row::new();
        for &(i, ()) in self.columns[j.index()].entries() {
            if let Some(paths) = self.rows[i.index()].get(j) {
                column.insert(i, paths);
            }
        }
        column
    }

    #[inline]
    fn weight(&self, k: State, terms: &Terms<'_>) -> u64 {
        let lens = |row: &Row| -> Vec<usize> {
            row.entries().iter().filter(|entry| entry.0 != k).map(|entry| terms.len(entry.1)).list()
        };
        let row = &self.rows[k.index()];
        graph::weight(
            &lens(&self.column(k)),
            &lens(row),
            row.get(k).map_or(0, |term| terms.len(term)),
        )
    }
}
