//! Questions about an automaton's shape, which decide among the kernels.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use kleene_runtime::table::{StateId, Symbols};

use super::alphabet::{Alphabet, ClassId};
use super::class_dfa::ClassDfa;
use super::graph::Graph;
use crate::byte_set::ByteSet;
use crate::limits::{Budget, Limits};

/// The live states in an order in which every edge but a self-loop leads forwards, or `None` if a
/// longer cycle rules that out. This is Kahn's algorithm.
pub fn topological_order(graph: &Graph) -> Option<Vec<StateId>> {
    // For each state, the edges into it from other states that are not yet in the order.
    let mut incoming = vec![0_u32; graph.size()];
    let incoming = incoming.as_mut_slice();
    for state in graph.live_states() {
        for next in graph.row(state) {
            if next.0 != state.0 {
                incoming[next.index()] += 1;
            }
        }
    }
    let mut order: Vec<StateId> =
        graph.live_states().filter(|state| incoming[state.index()] == 0).collect();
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
    (order.len() == graph.size() - 1).then_some(order)
}

/// Each state's distance from the start, in a minimal DFA.
pub fn depths(graph: &Graph) -> Vec<u32> {
    // The dead state and the start have depth 0. The others are numbered breadth first, so the next
    // state to be discovered is always the next by number.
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

/// A lower bound on a word's length in bytes, and an upper bound if the language is finite. Both
/// are exact if all symbols are single bytes.
pub fn length_bounds(dfa: &ClassDfa) -> (u32, Option<u32>) {
    (shortest_path(&dfa.graph), longest_word(dfa))
}

/// The number of symbols in the shortest word of a minimal DFA, or 0 if it has no word.
pub fn shortest_path(graph: &Graph) -> u32 {
    // States are numbered breadth first, so the first accepting one is the nearest.
    let nearest = graph.live_states().find(|&state| graph.is_accepting(state));
    nearest.map_or(0, |state| depths(graph)[state.index()])
}

/// Whether a path to an accepting state has one of the `lengths`, or `None` if it takes too long to
/// tell.
pub fn has_path_of_length(graph: &Graph, lengths: &RangeInclusive<u32>) -> Option<bool> {
    const MAX_EDGES_FOLLOWED: usize = 1 << 20;
    let mut reached = BTreeSet::from([graph.start]);
    let mut work_left = MAX_EDGES_FOLLOWED;
    for len in 0..=*lengths.end() {
        if len >= *lengths.start() && reached.iter().any(|&state| graph.is_accepting(state)) {
            return Some(true);
        }
        work_left = work_left.checked_sub(reached.len() * graph.letters)?;
        reached = reached.iter().flat_map(|&state| graph.row(state)).copied().collect();
    }
    Some(false)
}

/// An upper bound on a word's length in bytes, or `None` if there is none that fits a `u32`.
pub fn longest_word(dfa: &ClassDfa) -> Option<u32> {
    longest_path(&dfa.graph, &class_widths(&dfa.alphabet))
}

/// The length of the longest word, where each letter counts for its entry in `widths`.
pub fn longest_path(graph: &Graph, widths: &[u32]) -> Option<u32> {
    let order = topological_order(graph)?;
    // For each state, the longest way on from it. Going backwards, its successors are done first.
    let mut longest = vec![0_u32; graph.size()];
    for &state in order.iter().rev() {
        let mut most = 0;
        for (next, &width) in graph.row(state).iter().zip(widths) {
            if next.0 == state.0 {
                return None;
            }
            if !next.is_dead() {
                let len = longest[next.index()].checked_add(width)?;
                if len > most {
                    most = len;
                }
            }
        }
        longest[state.index()] = most;
    }
    Some(longest[graph.start.index()])
}

/// For each class, the bytes that its longest symbol takes.
fn class_widths(alphabet: &Alphabet) -> Vec<u32> {
    let mut widths = vec![1; alphabet.class_count()];
    if alphabet.symbols == Symbols::Chars {
        // The runs are in order, so a class's last is its widest. One that ends in a surrogate is
        // as wide as the characters before those.
        for (_, last, class) in alphabet.runs() {
            widths[class.index()] = char::from_u32(last).map_or(3, char::len_utf8) as u32;
        }
    }
    widths
}

/// For each state, the number of other states with an edge to it. The start counts one more, since
/// it is also entered from outside.
pub fn predecessor_counts(graph: &Graph) -> Vec<u32> {
    let mut counts = vec![0; graph.size()];
    counts[graph.start.index()] = 1;
    // For each state, the predecessor counted last, so that parallel edges count once.
    let mut last_counted = vec![StateId::DEAD; graph.size()];
    for state in graph.live_states() {
        for next in graph.row(state) {
            if !next.is_dead() && next.0 != state.0 && last_counted[next.index()] != state {
                last_counted[next.index()] = state;
                counts[next.index()] += 1;
            }
        }
    }
    counts
}

/// The minimal DFA, over bytes, for the words that are all ASCII. It is `None` if minimizing that
/// passes the default limits.
pub fn ascii_only(dfa: &ClassDfa) -> Option<ClassDfa> {
    // All the symbols past ASCII get this label, which no class has.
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
    /// The class of each byte.
    pub classes: Vec<ClassId>,
    /// The bytes of each class.
    sets: Vec<ByteSet>,
}

impl<'a> ByteView<'a> {
    /// The view in which each byte stands for the symbol with its number.
    pub fn new(dfa: &'a ClassDfa) -> Self {
        Self::with_classes(dfa, dfa.alphabet.classes_up_to(0xFF))
    }

    /// The view in which the byte `n` stands for `classes[n]`.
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
        for (&next, &bytes) in self.graph.row(state).iter().zip(&self.sets) {
            if next.is_dead() {
                continue;
            }
            match edges.iter_mut().find(|(target, _)| *target == next) {
                Some((_, known)) => *known = known.union(bytes),
                None => edges.push((next, bytes)),
            }
        }
        edges
    }
}
