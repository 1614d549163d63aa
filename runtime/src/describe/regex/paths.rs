//! Kleene's recurrence, in the form of McNaughton and Yamada.
//!
//! Number the states, and let `R(i,j,k)` be the words that lead from `i` to `j` and pass
//! only through the first `k` states on the way. `R(i,j,0)` is the edge from `i` to `j`. A path
//! that may also pass through state `k+1` either does not, or goes there, loops any number of times
//! and goes on:
//!
//! `R(i,j,k+1) = R(i,j,k) | R(i,k+1,k) R(k+1,k+1,k)* R(k+1,j,k)`
//!
//! Two states are added, which no path passes through: `s` has an ε-edge to each start, and each
//! accepting state has one to `f`. With all `n` states admitted, the language is `R(s,f,n)`. It is the
//! Floyd–Warshall algorithm, on regexes instead of distances.
//!
//! The matrix is sparse, and keeps only what the answer depends on. Once a state has been admitted,
//! neither its row nor its column is read again.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::count::Count;
use super::error::RegexTooLong;
use super::gnfa::{Gnfa, TermRow, add_edge};
use super::order::{self, EliminationOrder};
use super::term::{TermId, TermPool};
use crate::describe::sparse_nfa::LiveState;

/// A term for the language of `gnfa`. Fails if one grows past `max_len`, or the fuel runs out.
pub fn solve(
    gnfa: &Gnfa,
    order: EliminationOrder,
    max_len: usize,
    terms: &mut TermPool<'_>,
) -> Result<TermId, RegexTooLong> {
    let mut matrix = PathMatrix::new(gnfa);
    let mut numbering: Vec<LiveState> = gnfa.states().collect();
    numbering.sort_by_cached_key(|&k| order.priority(k, || matrix.weight(k, terms)));
    for k in numbering {
        matrix.admit(k, max_len, terms)?;
    }
    let from_s = &matrix.rows[gnfa.state_count()];
    Ok(from_s.values().next().copied().unwrap_or(TermId::EMPTY))
}

/// `R(·,·,k)` for one `k`. After the states of the GNFA come `s` and `f`.
struct PathMatrix {
    rows: Vec<TermRow>,
    /// For each column, the rows that have an entry in it.
    columns: Vec<BTreeSet<LiveState>>,
}

impl PathMatrix {
    /// `R(·,·,0)`: the edges.
    fn new(gnfa: &Gnfa) -> Self {
        let f = LiveState::new(gnfa.state_count() + 1);
        let mut rows = gnfa.rows.clone();
        for state in gnfa.states().filter(|&state| gnfa.is_accepting(state)) {
            rows[state.index()].insert(f, TermId::EPSILON);
        }
        rows.push(gnfa.starts.iter().map(|&start| (start, TermId::EPSILON)).collect());
        let mut columns = vec![BTreeSet::new(); f.index() + 1];
        for (i, row) in rows.iter().enumerate() {
            for j in row.keys() {
                columns[j.index()].insert(LiveState::new(i));
            }
        }
        Self { rows, columns }
    }

    /// One step of the recurrence: lets the paths pass through `k`.
    fn admit(
        &mut self,
        k: LiveState,
        max_len: usize,
        terms: &mut TermPool<'_>,
    ) -> Result<(), RegexTooLong> {
        let mut from_k = mem::take(&mut self.rows[k.index()]);
        for j in from_k.keys() {
            self.columns[j.index()].remove(&k);
        }
        let once_around = from_k.remove(&k).unwrap_or(TermId::EMPTY);
        let around = terms.repeat(once_around, Count::STAR);
        for (i, there) in self.column(k) {
            let row = &mut self.rows[i.index()];
            row.remove(&k);
            for (&j, &onward) in &from_k {
                let through = terms.concat(&[there, around, onward]);
                let paths = add_edge(row, j, through, terms);
                terms.check_limits(paths, max_len)?;
                self.columns[j.index()].insert(i);
            }
        }
        Ok(())
    }

    /// The term that leads to `j` from each state that has one.
    fn column(&self, j: LiveState) -> TermRow {
        let mut column = TermRow::new();
        for &i in &self.columns[j.index()] {
            let paths = self.rows[i.index()].get(&j);
            debug_assert!(paths.is_some(), "the columns list just the entries of the rows");
            if let Some(&paths) = paths {
                column.insert(i, paths);
            }
        }
        column
    }

    /// The [`order::weight`] of `k`.
    fn weight(&self, k: LiveState, terms: &TermPool<'_>) -> u64 {
        let lens_without_loop = |edges: &TermRow| -> Vec<usize> {
            let others = edges.iter().filter(|&(&state, _)| state != k);
            others.map(|(_, &term)| terms.len(term)).collect()
        };
        let row = &self.rows[k.index()];
        let loop_len = row.get(&k).map_or(0, |&term| terms.len(term));
        order::weight(&lens_without_loop(&self.column(k)), &lens_without_loop(row), loop_len)
    }
}
