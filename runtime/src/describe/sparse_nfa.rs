//! An automaton as a list of edges for each state.
//!
//! A table is laid out for stepping forwards. The algorithms that describe one also walk it
//! backwards and take it apart, which is easier on adjacency lists. The dead state and the edges
//! into it are left out.

use alloc::vec;
use alloc::vec::Vec;

use crate::table::{ClassId, StateId, Table};

/// A state of a [`SparseNfa`]. There is no dead state, so they count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LiveState(pub u32);

impl LiveState {
    /// The start of a deterministic automaton.
    pub const START: Self = Self(0);

    pub const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The state that stands for a table's `state`, unless that is the dead one.
    pub const fn from_table(state: StateId) -> Option<Self> {
        if state.is_dead() { None } else { Some(Self(state.0 - 1)) }
    }

    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A transition on any symbol of one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClassEdge {
    pub class: ClassId,
    pub to: LiveState,
}

/// An NFA over classes of symbols, with no ε-moves. A deterministic one starts in
/// [`LiveState::START`], unless it has no states at all.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SparseNfa {
    /// The edges that leave each state.
    pub edges: Vec<Vec<ClassEdge>>,
    pub starts: Vec<LiveState>,
    accepting: Vec<bool>,
}

impl SparseNfa {
    /// An automaton whose states are yet to be pushed.
    pub fn with_starts(starts: Vec<LiveState>) -> Self {
        Self { starts, edges: Vec::new(), accepting: Vec::new() }
    }

    /// A DFA whose states are yet to be pushed, the start first.
    pub fn deterministic() -> Self {
        Self::with_starts(vec![LiveState::START])
    }

    /// The live part of a table.
    pub fn from_table(table: &Table<'_>) -> Self {
        if table.start().is_dead() {
            return Self::default();
        }
        let class_count = table.class_count();
        let mut dfa = Self::deterministic();
        for state in table.live_states() {
            let mut edges = Vec::new();
            for index in 0..class_count {
                let class = ClassId(index as u16);
                if let Some(to) = LiveState::from_table(table.step(state, class)) {
                    debug_assert!(to.0 + 1 < table.next.states, "an edge leads out of the table");
                    edges.push(ClassEdge { class, to });
                }
            }
            dfa.push(edges, table.is_accepting(state));
        }
        dfa
    }

    /// Adds the next state.
    pub fn push(&mut self, edges: Vec<ClassEdge>, is_accepting: bool) {
        self.edges.push(edges);
        self.accepting.push(is_accepting);
    }

    pub fn state_count(&self) -> usize {
        self.edges.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.iter().map(Vec::len).sum()
    }

    /// One more than the highest class that an edge reads.
    pub fn class_count(&self) -> usize {
        self.edges.iter().flatten().map(|edge| edge.class.index() + 1).max().unwrap_or(0)
    }

    pub fn states(&self) -> impl Iterator<Item = LiveState> + use<> {
        (0..self.state_count() as u32).map(LiveState)
    }

    pub fn is_accepting(&self, state: LiveState) -> bool {
        self.accepting[state.index()]
    }

    /// The automaton with every edge turned round, and its starts and accepting states exchanged.
    /// It accepts the same words, read backwards.
    pub fn transposed(&self) -> Self {
        let mut edges = vec![Vec::new(); self.state_count()];
        for from in self.states() {
            for edge in &self.edges[from.index()] {
                edges[edge.to.index()].push(ClassEdge { class: edge.class, to: from });
            }
        }
        let mut accepting = vec![false; self.state_count()];
        for start in &self.starts {
            accepting[start.index()] = true;
        }
        let starts = self.states().filter(|&state| self.is_accepting(state)).collect();
        Self { edges, starts, accepting }
    }
}
