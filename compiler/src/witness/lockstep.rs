//! Comparing DFAs by running them side by side on every word.
//!
//! This is a breadth-first search of their product, which shares no code with the product that the
//! operators build.

use super::search_tree::SearchTree;
use crate::dfa::{ClassDfa, StateId};
use crate::interner::Interner;

/// A shortest word for which the answers of `dfas` do not `agree`.
pub fn disagreement<const N: usize>(
    dfas: [&ClassDfa; N],
    agree: impl Fn([bool; N]) -> bool,
) -> Option<Vec<u32>> {
    let letters = joint_letters(dfas);
    // The tuples of states, numbered as they are found. Those from `visited` on are the queue.
    let mut tuples = Interner::new();
    tuples.intern(&dfas.map(|dfa| dfa.graph.start.0));
    let mut search_tree = SearchTree::default();
    let mut visited = 0;
    let mut next = [0; N];
    while visited < tuples.len() {
        let states: [StateId; N] = std::array::from_fn(|i| StateId(tuples.get(visited)[i]));
        if !agree(std::array::from_fn(|i| dfas[i].graph.is_accepting(states[i]))) {
            return Some(search_tree.word_to(visited));
        }
        let rows: [&[StateId]; N] = std::array::from_fn(|i| dfas[i].graph.row(states[i]));
        for letter in &letters {
            for i in 0..N {
                next[i] = rows[i][letter.classes[i] as usize].0;
            }
            let (_, is_new) = tuples.intern(&next);
            if is_new {
                search_tree.push(visited, letter.symbol);
            }
        }
        visited += 1;
    }
    None
}

/// A symbol, and its class in each DFA.
struct JointLetter<const N: usize> {
    symbol: u32,
    classes: [u32; N],
}

/// One symbol for each combination of classes that occurs.
fn joint_letters<const N: usize>(dfas: [&ClassDfa; N]) -> Vec<JointLetter<N>> {
    let mut seen = Interner::new();
    let mut letters = Vec::new();
    // The combination can change only where a run starts in one of the alphabets.
    for (symbol, ..) in dfas.iter().flat_map(|dfa| dfa.alphabet.runs()) {
        let classes = dfas.map(|dfa| u32::from(dfa.alphabet.class(symbol).0));
        let (_, is_new) = seen.intern(&classes);
        if is_new {
            letters.push(JointLetter { symbol, classes });
        }
    }
    letters
}
