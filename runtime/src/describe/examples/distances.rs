//! How far each state is from a match.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::groups::SymbolGroup;
use crate::describe::sparse_nfa::{LiveState, SparseNfa};
use crate::table::{StateId, Table};

/// For each live state, the length of the shortest word that it accepts.
pub struct AcceptanceDistances(Vec<Option<usize>>);

impl AcceptanceDistances {
    /// Dijkstra's algorithm, backwards from the accepting states. An edge is as long as the
    /// narrowest group of its class.
    pub fn new(
        table: &Table<'_>,
        groups: &[SymbolGroup],
        width: fn(&SymbolGroup) -> usize,
    ) -> Self {
        let mut widths = vec![None; table.class_count()];
        for group in groups {
            let narrowest = widths[group.class.index()].get_or_insert(width(group));
            *narrowest = width(group).min(*narrowest);
        }
        let backwards = SparseNfa::from_table(table).transposed();
        let mut distances = vec![None; backwards.state_count()];
        let mut queue: BinaryHeap<_> =
            backwards.starts.iter().map(|&state| Reverse((0, state))).collect();
        while let Some(Reverse((distance, state))) = queue.pop() {
            if distances[state.index()].is_some() {
                continue;
            }
            distances[state.index()] = Some(distance);
            for edge in &backwards.edges[state.index()] {
                let width = widths[edge.class.index()];
                debug_assert!(width.is_some(), "every class has a symbol");
                if let (Some(width), None) = (width, distances[edge.to.index()]) {
                    queue.push(Reverse((distance + width, edge.to)));
                }
            }
        }
        Self(distances)
    }

    /// `None` for the dead state.
    pub fn get(&self, state: StateId) -> Option<usize> {
        self.0[LiveState::from_table(state)?.index()]
    }
}
