//! Questions about an automaton's shape, which decide among the kernels.

use crate::dfa::alphabet::{Alphabet, ClassId};
use crate::dfa::{ClassDfa, Graph, StateId};
use crate::{Budget, ByteSet, Limits, Symbols};

/// The live states with every edge but a self-loop leading forwards, if there is such an order.
pub fn topological_order(graph: &Graph) -> Option<Vec<StateId>> {
    let mut incoming = vec![0_u32; graph.size()];
    let (incoming, next, mut cell) = (incoming.as_mut_slice(), graph.next.as_slice(), 0);
    while cell < next.len() {
        incoming[next[cell].index()] += (next[cell].index() != cell / graph.letters) as u32;
        cell += 1;
    }
    let mut order: Vec<StateId> =
        graph.live_states().filter(|s| incoming[s.index()] == 0).collect();
    let mut done = 0;
    while let Some(&state) = order.get(done) {
        for &next in graph.row(state) {
            if !next.is_dead() && next.0 != state.0 {
                incoming[next.index()] -= 1;
                if incoming[next.index()] == 0 {
                    order.push(next);
                }
            }
        }
        done += 1;
    }
    (order.len() + 1 == graph.size()).then_some(order)
}

/// Each state's distance from the start. The canonical numbering is breadth first.
pub fn depths(graph: &Graph) -> Vec<u32> {
    let mut depths = vec![0; graph.size().min(2)];
    for state in graph.live_states() {
        for next in graph.row(state) {
            if next.index() == depths.len() {
                depths.push(depths[state.index()] + 1);
            }
        }
    }
    depths
}

/// A lower bound on a word's length in bytes, and an upper bound if the language is finite.
pub fn length_bounds(dfa: &ClassDfa) -> (u32, Option<u32>) {
    let graph = &dfa.graph;
    let first_accepting = graph.accepting().iter().position(|&accepts| accepts).unwrap_or(0);
    let mut widths = vec![1; graph.letters];
    if dfa.alphabet.symbols == Symbols::Chars {
        for (_, last, class) in dfa.alphabet.runs() {
            widths[class.index()] = char::from_u32(last).map_or(3, char::len_utf8) as u32;
        }
    }
    let longest = topological_order(graph).and_then(|order| {
        let mut longest = vec![0_u32; graph.size()];
        for &state in order.iter().rev() {
            for (next, width) in graph.row(state).iter().zip(&widths) {
                if next.0 == state.0 {
                    return None;
                } else if !next.is_dead() {
                    let len = longest[next.index()].checked_add(*width)?;
                    longest[state.index()] = longest[state.index()].max(len);
                }
            }
        }
        Some(longest[graph.start.index()])
    });
    (depths(graph)[first_accepting], longest)
}

/// The minimal DFA, over bytes, for the words that are all ASCII.
pub fn ascii_only(dfa: &ClassDfa) -> Option<ClassDfa> {
    let other = dfa.graph.letters;
    let runs = dfa.alphabet.runs().take_while(|run| run.0 < 0x80).map(|run| (run.0, run.2.index()));
    let (alphabet, classes) =
        Alphabet::from_keys(Symbols::Bytes, runs.chain([(0x80, other)]), other + 1);
    // Classes are numbered by their smallest symbols, so those with an ASCII member come first.
    let kept = classes[other]?.index();
    let mut next = Vec::new();
    for row in dfa.graph.next.chunks(dfa.graph.letters) {
        next.extend_from_slice(&row[..kept]);
        next.push(StateId::DEAD);
    }
    let graph = Graph { letters: kept + 1, next, labels: dfa.graph.labels.clone(), ..dfa.graph };
    ClassDfa { alphabet, graph }.minimize(&mut Budget::new(Limits::default())).ok()
}

/// A DFA whose symbols are all single bytes, with its edges as sets of bytes.
pub struct ByteView<'a> {
    pub graph: &'a Graph,
    pub classes: Vec<ClassId>,
    sets: Vec<ByteSet>,
}

impl<'a> ByteView<'a> {
    pub fn new(dfa: &'a ClassDfa) -> Self {
        Self::with_classes(dfa, dfa.alphabet.classes_up_to(0xFF))
    }

    /// The view in which the `n`th byte stands for `classes[n]`.
    pub fn with_classes(dfa: &'a ClassDfa, classes: Vec<ClassId>) -> Self {
        let mut sets = vec![ByteSet::default(); dfa.graph.letters];
        for (class, byte) in classes.iter().zip(0..=0xFF) {
            sets[class.index()].insert(byte);
        }
        Self { graph: &dfa.graph, classes, sets }
    }

    /// The live states that `state` leads to, and the bytes that lead to each.
    pub fn edges(&self, state: StateId) -> Vec<(StateId, ByteSet)> {
        let mut edges: Vec<(StateId, ByteSet)> = Vec::new();
        for (&next, &set) in self.graph.row(state).iter().zip(&self.sets).filter(|e| !e.0.is_dead())
        {
            match edges.iter_mut().find(|edge| edge.0 == next) {
                Some(edge) => edge.1 = edge.1.union(set),
                None => edges.push((next, set)),
            }
        }
        edges
    }
}

/// For each state, the number of other states with an edge to it. The start counts one more.
pub fn predecessor_counts(graph: &Graph) -> Vec<u32> {
    let (mut counts, mut last_source) = (vec![0; graph.size()], vec![StateId::DEAD; graph.size()]);
    counts[graph.start.index()] = 1;
    for state in graph.live_states() {
        for next in graph.row(state).iter().filter(|next| next.0 != state.0 && !next.is_dead()) {
            let is_new = std::mem::replace(&mut last_source[next.index()], state) != state;
            counts[next.index()] += u32::from(is_new);
        }
    }
    counts
}
