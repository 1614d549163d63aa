//! Which states of an NFA lie on a path from its start to acceptance, if assertions are heeded.
//!
//! An anchor or a word boundary sees only the two neighbours of a position. So it is enough to find, for
//! each state, the pairs of neighbours with which it can be reached, and those with which it can go on to
//! acceptance. That takes linear time, and no subset construction.

use super::scope::Scope;
use crate::dfa::Letters;
use crate::nfa::{Nfa, NfaState};
use crate::{Budget, Exceeded, Neighbour};

/// What is charged for a state.
const STATE_WORK: usize = 50;

/// A set of pairs of neighbours: a byte for each one behind, with a bit for each one ahead.
type NeighbourPairs = u64;
const ALL_PAIRS: NeighbourPairs = u64::MAX;

fn with_behind(behind: Neighbour) -> NeighbourPairs {
    0xFF << (8 * behind.0)
}

fn with_ahead(ahead: Neighbour) -> NeighbourPairs {
    0x0101_0101_0101_0101 << ahead.0
}

/// Reading a letter: the pairs that allow it, and those that may follow it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct LetterStep {
    before: NeighbourPairs,
    after: NeighbourPairs,
}

/// For each state, whether it is on such a path. A look-around is taken to hold.
pub fn useful_states(
    nfa: &Nfa,
    letters: &Letters,
    scope: Scope,
    budget: &mut Budget,
) -> Result<Vec<bool>, Exceeded> {
    budget.spend(STATE_WORK * nfa.states.len(), 0)?;
    let steps: Vec<_> = letters.of_set.iter().map(|set| steps(set, letters)).collect();
    let (at_start, at_end) = match scope {
        Scope::WholeInput => (with_behind(letters.edge), with_ahead(letters.edge)),
        Scope::Within(_) => (ALL_PAIRS, ALL_PAIRS),
    };
    let reached = forwards(nfa, &steps, at_start);
    let accepted = backwards(nfa, &steps, at_end);
    Ok(reached.into_iter().zip(accepted).map(|(a, b)| a & b != 0).collect())
}

/// The different steps that read the letters in a set.
fn steps(set: &[u32], letters: &Letters) -> Vec<LetterStep> {
    let mut steps = Vec::new();
    for &letter in set {
        let letter = letters.letters[letter as usize];
        let step =
            LetterStep { before: with_ahead(letter.ahead), after: with_behind(letter.behind) };
        if !steps.contains(&step) {
            steps.push(step);
        }
    }
    steps
}

/// The pairs with which the ε-moves of a state can be taken.
fn condition(state: NfaState) -> NeighbourPairs {
    let rows = match state {
        NfaState::Look { look, .. } => look.truth_table(),
        NfaState::Between { table, .. } => table.0,
        _ => return ALL_PAIRS,
    };
    rows.into_iter().rev().fold(0, |pairs, row| pairs << 8 | u64::from(row))
}

/// For each state, the pairs with which it can be reached.
fn forwards(nfa: &Nfa, steps: &[Vec<LetterStep>], at_start: NeighbourPairs) -> Vec<NeighbourPairs> {
    let mut reached = vec![0; nfa.states.len()];
    let mut pending = vec![(nfa.start.0 as usize, at_start)];
    while let Some((id, pairs)) = pending.pop() {
        if pairs & !reached[id] == 0 {
            continue;
        }
        reached[id] |= pairs;
        let onward = match nfa.states[id] {
            NfaState::Symbol { set, .. } => {
                let allowed = steps[set.0 as usize].iter().filter(|it| it.before & pairs != 0);
                allowed.fold(0, |all, it| all | it.after)
            }
            state => pairs & condition(state),
        };
        pending.extend(nfa.states[id].targets().map(|next| (next.0 as usize, onward)));
    }
    reached
}

/// For each state, the pairs with which acceptance can be reached from it.
fn backwards(nfa: &Nfa, steps: &[Vec<LetterStep>], at_end: NeighbourPairs) -> Vec<NeighbourPairs> {
    let mut sources = vec![Vec::new(); nfa.states.len()];
    let mut pending = Vec::new();
    for (id, state) in nfa.states.iter().enumerate() {
        state.targets().for_each(|next| sources[next.0 as usize].push(id));
        if let NfaState::Accept(_) = state {
            pending.push((id, at_end));
        }
    }
    let mut accepted = vec![0; nfa.states.len()];
    while let Some((id, pairs)) = pending.pop() {
        if pairs & !accepted[id] == 0 {
            continue;
        }
        accepted[id] |= pairs;
        pending.extend(sources[id].iter().map(|&source| match nfa.states[source] {
            NfaState::Symbol { set, .. } => {
                let wanted = steps[set.0 as usize].iter().filter(|it| it.after & pairs != 0);
                (source, wanted.fold(0, |all, it| all | it.before))
            }
            state => (source, pairs & condition(state)),
        }));
    }
    accepted
}
