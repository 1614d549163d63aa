//! A table as lists of edges, for the algorithms that walk it backwards or take it apart.

use alloc::vec;
use alloc::vec::Vec;

use crate::collections::List;
use crate::table::{ClassId, Table};

/// A state of an [`EdgeLists`]. There is no dead state, so they count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(pub u32);

impl State {
    #[inline(always)]
    pub const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub class: ClassId,
    pub to: State,
}

/// An NFA over classes of symbols. A deterministic one starts in state 0, unless it has no states.
#[derive(Clone, Debug, Default)]
pub struct EdgeLists {
    pub edges: Vec<Vec<Edge>>,
    pub starts: Vec<State>,
    pub accepting: Vec<bool>,
}

impl EdgeLists {
    /// The live part of a table. State `n` of the table becomes state `n - 1`.
    #[inline]
    pub fn from_table(table: &Table<'_>) -> Self {
        let (mut dfa, classes) = (Self::default(), table.class_count());
        for state in table.live_states() {
            let (mut edges, mut index) = (Vec::new(), 0);
            while index < classes {
                let class = ClassId(index as u16);
                let to = table.step(state, class);
                if !to.is_dead() && to.0 < table.next.states {
                    edges.push(Edge { class, to: State(to.0 - 1) });
                }
                index += 1;
            }
            dfa.push(edges, table.is_accepting(state));
        }
        dfa.starts.extend(dfa.states().next());
        dfa
    }

    /// A DFA whose first state is yet to be pushed.
    #[inline]
    pub fn deterministic() -> Self {
        Self { starts: vec![State(0)], ..Self::default() }
    }

    #[inline]
    pub fn push(&mut self, edges: Vec<Edge>, is_accepting: bool) {
        self.edges.push(edges);
        self.accepting.push(is_accepting);
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    pub fn edge_count(&self) -> usize {
        self.edges.iter().map(Vec::len).sum()
    }

    #[inline]
    pub fn states(&self) -> impl DoubleEndedIterator<Item = State> + use<> {
        (0..self.size() as u32).map(State)
    }

    /// Numbers that are equal exactly for DFAs with the same states and edges.
    #[inline]
    pub fn key(&self) -> Vec<u32> {
        let mut key = Vec::new();
        for (edges, &is_accepting) in self.edges.iter().zip(&self.accepting) {
            key.push(2 * edges.len() as u32 + u32::from(is_accepting));
            for edge in edges {
                key.extend_from_slice(&[edge.class.0.into(), edge.to.0]);
            }
        }
        key
    }

    /// The automaton with every edge turned round, which accepts the words backwards.
    #[inline]
    pub fn transposed(&self) -> Self {
        let mut edges = vec![Vec::new(); self.size()];
        for (from, row) in self.edges.iter().enumerate() {
            for edge in row {
                edges[edge.to.index()].push(Edge { class: edge.class, to: State::new(from) });
            }
        }
        let mut accepting = vec![false; self.size()];
        for start in &self.starts {
            accepting[start.index()] = true;
        }
        let starts = self.states().filter(|state| self.accepting[state.index()]).list();
        Self { edges, starts, accepting }
    }
}
