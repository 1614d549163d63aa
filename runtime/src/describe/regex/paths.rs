//! Kleene's recurrence, in the form of McNaughton and Yamada.
//!
//! Number the states, and let `R(i,j,k)` be the nonempty words that lead from `i` to `j` and pass
//! only through the first `k` states on the way. `R(i,j,0)` is the edge from `i` to `j`. A path
//! that may also pass through state `k+1` either does not, or goes there, loops any number of times
//! and goes on:
//!
//! `R(i,j,k+1) = R(i,j,k) | R(i,k+1,k) R(k+1,k+1,k)* R(k+1,j,k)`
//!
//! With all `n` states admitted, the language is the union of `R(s,f,n)` over the starts `s` and
//! the accepting states `f`, with the empty word if a start accepts. It is the Floyd–Warshall
//! algorithm, on regexes instead of distances.
//!
//! The matrix is sparse, and keeps only what the answer depends on. Once a state has been admitted,
//! its row matters only if it is a start, and its column only if it accepts.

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
#[inline]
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

    let mut language = TermId::EMPTY;
    for &start in &matrix.starts {
        if gnfa.is_accepting(start) {
            language = terms.union(language, TermId::EPSILON);
            terms.check_limits(language, max_len)?;
        }
        // Only the columns of accepting states are left. Those nearest the start are added first.
        for &paths in matrix.rows[start.index()].values().rev() {
            language = terms.union(language, paths);
            terms.check_limits(language, max_len)?;
        }
    }
    Ok(language)
}

/// `R(·,·,k)` for one `k`.
struct PathMatrix<'g> {
    gnfa: &'g Gnfa,
    starts: BTreeSet<LiveState>,
    rows: Vec<TermRow>,
    /// For each column, the rows that have an entry in it.
    columns: Vec<BTreeSet<LiveState>>,
}

impl<'g> PathMatrix<'g> {
    /// `R(·,·,0)`: the edges.
    #[inline]
    fn new(gnfa: &'g Gnfa) -> Self {
        let mut columns = vec![BTreeSet::new(); gnfa.state_count()];
        for i in gnfa.states() {
            for j in gnfa.rows[i.index()].keys() {
                columns[j.index()].insert(i);
            }
        }
        let starts = gnfa.starts.iter().copied().collect();
        Self { gnfa, starts, rows: gnfa.rows.clone(), columns }
    }

    /// One step of the recurrence: lets the paths pass through `k`.
    #[inline]
    fn admit(
        &mut self,
        k: LiveState,
        max_len: usize,
        terms: &mut TermPool<'_>,
    ) -> Result<(), RegexTooLong> {
        let mut to_k = self.column(k);
        let mut from_k = self.rows[k.index()].clone();
        let once_around = from_k.get(&k).copied().unwrap_or(TermId::EMPTY);
        let around = terms.repeat(once_around, Count::STAR);
        if !self.starts.contains(&k) {
            self.clear_row(k);
            to_k.remove(&k);
        }
        if !self.gnfa.is_accepting(k) {
            self.clear_column(k);
            from_k.remove(&k);
        }
        for (&i, &there) in &to_k {
            for (&j, &onward) in &from_k {
                let row = &mut self.rows[i.index()];
                let paths = if j == k || i == k {
                    // One of the two legs is the loop itself, and `r|rg*g = rg*` needs no union.
                    let parts = if j == k { [there, around] } else { [around, onward] };
                    let paths = terms.concat(&parts);
                    row.insert(j, paths);
                    paths
                } else {
                    let through = terms.concat(&[there, around, onward]);
                    let through = terms.roll(through);
                    add_edge(row, j, through, terms)
                };
                terms.check_limits(paths, max_len)?;
                self.columns[j.index()].insert(i);
            }
        }
        Ok(())
    }

    /// The term that leads to `j` from each state that has one.
    #[inline]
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

    #[inline]
    fn clear_row(&mut self, i: LiveState) {
        for j in mem::take(&mut self.rows[i.index()]).keys() {
            self.columns[j.index()].remove(&i);
        }
    }

    #[inline]
    fn clear_column(&mut self, j: LiveState) {
        for i in mem::take(&mut self.columns[j.index()]) {
            self.rows[i.index()].remove(&j);
        }
    }

    /// The [`order::weight`] of `k`.
    #[inline]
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
