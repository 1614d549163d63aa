//! The reversal of a DFA: the minimal DFA for its words read backwards.
//!
//! The reversal can be exponentially smaller: `[ab]*a[ab]{3}` has 16 states, and its reversal has
//! 5. Transposed again, it is then a small NFA for the original language, and gives a short regex.
//!
//! It is made by the subset construction on the transposed DFA. By Brzozowski's theorem the result
//! is minimal already, because every state of the DFA is reachable.

use alloc::vec;
use alloc::vec::Vec;

use super::fuel::Fuel;
use super::state_bits::StateBits;
use crate::describe::memo::Memo;
use crate::describe::sparse_nfa::{ClassEdge, LiveState, SparseNfa};
use crate::table::ClassId;

/// A reversal can also be exponentially larger, and is then of no use. It is given up once it has
/// this many times the states of the DFA, and some more, which leave room for a tiny DFA's.
const MAX_GROWTH: usize = 4;
const EXTRA_STATES: usize = 64;

/// Looking at a state, an edge or a class is so quick that this many take one step of fuel.
const VISITS_PER_STEP: usize = 3;

/// The fuel for looking a subset up is this much, and one more step for so many states of the DFA.
const LOOKUP_STEPS: usize = 8;
const STATES_PER_STEP: usize = 64;

pub struct Reversal {
    pub dfa: SparseNfa,
    /// The subset that each state stands for. If a word leads to the state, these are the original
    /// states that accept the word read backwards.
    pub subsets: Vec<StateBits>,
}

/// `None` if the reversal is much larger than `dfa`, or the fuel runs out.
pub fn reverse(dfa: &SparseNfa, fuel: &mut Fuel) -> Option<Reversal> {
    let nfa = dfa.transposed();
    let size = dfa.state_count();
    let mut start = StateBits::new(size);
    for &state in &nfa.starts {
        start.insert(state);
    }
    let mut numbers = Memo::new();
    numbers.insert(start.clone(), LiveState::START);
    let mut subsets = vec![start];
    let mut reversed = SparseNfa::deterministic();
    let mut targets = Vec::new();
    while let Some(subset) = subsets.get(reversed.state_count()) {
        let members = subset.states();
        let followed = follow_edges(&nfa, &members, &mut targets);
        let mut edges = Vec::new();
        for (class, target) in targets.iter_mut().enumerate() {
            let Some(target) = target.take() else { continue };
            let to = numbers.get_or_insert(target.clone(), LiveState::new(subsets.len()));
            if to.index() == subsets.len() {
                subsets.push(target);
            }
            edges.push(ClassEdge { class: ClassId(class as u16), to });
        }
        fuel.spend((members.len() + followed + targets.len()) / VISITS_PER_STEP);
        fuel.spend(edges.len() * (LOOKUP_STEPS + size / STATES_PER_STEP));
        if fuel.is_exhausted() || subsets.len() > MAX_GROWTH * size + EXTRA_STATES {
            return None;
        }
        let is_accepting = members.first() == Some(&LiveState::START);
        reversed.push(edges, is_accepting);
    }
    Some(Reversal { dfa: reversed, subsets })
}

/// Puts in `targets`, for each class, the states that it leads to from `members`. The list grows as
/// classes are met. Gives the number of edges followed.
fn follow_edges(
    nfa: &SparseNfa,
    members: &[LiveState],
    targets: &mut Vec<Option<StateBits>>,
) -> usize {
    let mut followed = 0;
    for member in members {
        for edge in &nfa.edges[member.index()] {
            let class = edge.class.index();
            if targets.len() <= class {
                targets.resize(class + 1, None);
            }
            targets[class].get_or_insert_with(|| StateBits::new(nfa.state_count())).insert(edge.to);
            followed += 1;
        }
    }
    followed
}
