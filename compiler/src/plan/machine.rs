//! The layout of the `match` back end.
//!
//! The machine is `loop { match state { .. } }`. A state that only one other leads to needs no arm:
//! its code follows that state's, so a chain of states is straight code and a self-loop is an inner
//! loop.

use kleene_runtime::table::Table;

use super::shape;
use crate::dfa::{Dfa, StateId};

/// What the machine's `match`es look at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    Bytes,
    /// The classes of characters. As ranges, `\w` would take a page of code for each state.
    Classes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goto {
    /// The same state.
    Stay,
    /// The next state of this arm.
    Next,
    /// The arm that starts with this state.
    Arm(StateId),
}

#[derive(Clone, Debug)]
pub struct MachineState {
    pub id: StateId,
    pub is_accepting: bool,
    /// Inclusive ranges of bytes or classes, by where they lead. Any other input is rejected.
    pub edges: Vec<(Goto, Vec<(u16, u16)>)>,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub reads: Reads,
    /// The start is in the first.
    pub arms: Vec<Vec<MachineState>>,
}

impl Machine {
    /// The number of states and ranges: a measure of the code's size.
    pub fn size(&self) -> usize {
        let ranges = |state: &MachineState| state.edges.iter().map(|e| e.1.len()).sum::<usize>();
        self.arms.iter().flatten().map(|state| 1 + ranges(state)).sum()
    }
}

pub fn machine(dfa: &Dfa, table: &Table<'_>) -> Machine {
    let reads = if table.alphabet.non_ascii.is_none() { Reads::Bytes } else { Reads::Classes };
    let runs: Vec<_> = match reads {
        Reads::Bytes => {
            let runs = dfa.alphabet.runs().take_while(|run| run.0 <= 0xFF);
            runs.map(|(first, last, class)| (first as u16, last.min(0xFF) as u16, class)).collect()
        }
        Reads::Classes => dfa.alphabet.classes().map(|class| (class.0, class.0, class)).collect(),
    };
    let predecessors = shape::predecessor_counts(&dfa.graph);
    let mut is_placed = vec![false; dfa.graph.size()];
    let mut arms = Vec::new();
    for head in dfa.graph.live_states() {
        let mut arm = Vec::new();
        let mut current = Some(head).filter(|head| !is_placed[head.index()]);
        while let Some(id) = current {
            is_placed[id.index()] = true;
            let mut edges: Vec<(StateId, Vec<(u16, u16)>)> = Vec::new();
            for &(first, last, class) in &runs {
                let next = dfa.step(id, class);
                match edges.iter_mut().find(|edge| edge.0 == next).map(|edge| &mut edge.1) {
                    None if next.is_dead() => {}
                    None => edges.push((next, vec![(first, last)])),
                    Some(ranges) => match ranges.last_mut() {
                        Some(range) if range.1 + 1 == first => range.1 = last,
                        _ => ranges.push((first, last)),
                    },
                }
            }
            let followers =
                edges.iter().filter(|e| !is_placed[e.0.index()] && predecessors[e.0.index()] == 1);
            let width = |ranges: &[(u16, u16)]| ranges.iter().map(|r| r.1 - r.0 + 1).sum::<u16>();
            current = followers.max_by_key(|edge| width(&edge.1)).map(|edge| edge.0);
            let goto = |next| match next {
                _ if next == id => Goto::Stay,
                _ if Some(next) == current => Goto::Next,
                _ => Goto::Arm(next),
            };
            let edges = edges.into_iter().map(|(next, ranges)| (goto(next), ranges)).collect();
            arm.push(MachineState { id, is_accepting: dfa.graph.is_accepting(id), edges });
        }
        arms.extend(Some(arm).filter(|arm| !arm.is_empty()));
    }
    Machine { reads, arms }
}
