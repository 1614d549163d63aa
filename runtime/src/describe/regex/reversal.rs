//! The minimal DFA of the words read backwards, which can be exponentially smaller: `[ab]*a[ab]{3}`
//! has 16 states, and its reversal 5. By Brzozowski's theorem the subset construction on a
//! transposed DFA needs no minimizing.

use alloc::vec;
use alloc::vec::Vec;

use super::budget::Budget;
use crate::collections::Interner;
use crate::describe::edge_lists::{Edge, EdgeLists, State};
use crate::table::ClassId;

/// A set of states, one bit each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subset(Vec<u32>);

impl Subset {
    /// The empty subset of `size` states.
    #[inline]
    pub fn new(size: usize) -> Self {
        Self(vec![0; size.div_ceil(32)])
    }

    #[inline(always)]
    pub fn insert(&mut self, state: State) {
        self.0[state.index() / 32] |= 1 << (state.0 % 32);
    }

    #[inline]
    pub fn insert_all(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        let mut at = 0;
        while at < self.0.len() && self.0[at] & !other.0[at] == 0 {
            at += 1;
        }
        at == self.0.len()
    }

    #[inline]
    pub fn states(&self) -> Vec<State> {
        let mut states = Vec::new();
        for (at, &(mut word)) in self.0.iter().enumerate() {
            while word != 0 {
                states.push(State(32 * at as u32 + word.trailing_zeros()));
                word &= word - 1;
            }
        }
        states
    }
}

pub struct Reversal {
    pub dfa: EdgeLists,
    /// For each state, the original states that accept the words which lead to it, read backwards.
    pub subsets: Vec<Subset>,
}

/// `None` if the reversal is much larger than `dfa`, or the budget runs out.
#[inline]
pub fn reverse(dfa: &EdgeLists, budget: &mut Budget) -> Option<Reversal> {
    let (nfa, size) = (dfa.transposed(), dfa.size());
    let mut start = Subset::new(size);
    nfa.starts.iter().for_each(|&state| start.insert(state));
    let mut numbers = Interner::new();
    numbers.intern(&start.0);
    let (mut reversed, mut subsets) = (EdgeLists::deterministic(), vec![start]);
    let mut targets: Vec<Option<Subset>> = Vec::new();
    while let Some(subset) = subsets.get(reversed.size()) {
        let (states, mut steps) = (subset.states(), 0);
        for state in &states {
            for edge in &nfa.edges[state.index()] {
                if targets.len() <= edge.class.index() {
                    targets.resize(edge.class.index() + 1, None);
                }
                targets[edge.class.index()]
                    .get_or_insert_with(|| Subset::new(size))
                    .insert(edge.to);
                steps += 1;
            }
        }
        let mut edges = Vec::new();
        for (class, target) in targets.iter_mut().enumerate() {
            let Some(target) = target.take() else { continue };
            let (to, is_new) = numbers.intern(&target.0);
            if is_new {
                subsets.push(target);
            }
            edges.push(Edge { class: ClassId(class as u16), to: State(to) });
        }
        budget.spend((steps + states.len() + targets.len()) / 3 + edges.len() * (8 + size / 64));
        if budget.is_exhausted() || subsets.len() > 4 * size + 64 {
            return None;
        }
        reversed.push(edges, states.first() == Some(&State(0)));
    }
    Some(Reversal { dfa: reversed, subsets })
}
