//! A DFA as a list of edges, so that it can be a part of another automaton.

use std::collections::BTreeMap;

use kleene_runtime::StateId;

use super::class_dfa::ClassDfa;
use crate::syntax::{CharClass, Node, Tree};
use crate::{EdgeList, SymbolSet};

/// A DFA with a class on each edge.
pub fn edge_list(dfa: &ClassDfa) -> EdgeList<Tree> {
    let (graph, sets) = (&dfa.graph, dfa.alphabet.sets());
    // The start is numbered 0 there, and the dead state is left out.
    let number = |state: StateId| state.index() - 1;
    let mut edges = Vec::new();
    for state in graph.live_states() {
        let mut ranges: BTreeMap<StateId, Vec<(u32, u32)>> = BTreeMap::new();
        for (&target, set) in graph.row(state).iter().zip(&sets).filter(|it| !it.0.is_dead()) {
            ranges.entry(target).or_default().extend(set.ranges());
        }
        for (target, mut ranges) in ranges {
            ranges.sort_unstable();
            let class =
                CharClass { symbols: dfa.alphabet.symbols, set: SymbolSet::from_ranges(ranges) };
            edges.push((number(state), Tree::new(Node::Class(class)), number(target)));
        }
    }
    let accepting = graph.live_states().filter(|&it| graph.is_accepting(it)).map(number).collect();
    EdgeList { states: dfa.state_count().max(1), accepting, edges }
}
