//! The states that the shuffle kernel walks among.
//!
//! Only a cycle lets a run stay anywhere for long. So the best choice is all the states that are on
//! a cycle or after one: a run that has entered those never leaves them, unless it dies. If they are
//! too many, the choice is the states that loop on the most codes, and those soon after them.

use kleene_kernels::generated::HotStates;

use super::codes::CodeView;
use crate::arena::Arena;
use crate::dfa::{Graph, StateId};
use crate::table::u16_bytes;

/// The first lane stands for the states that are not hot.
const MAX_HOT: usize = HotStates::LANES - 1;
/// The data has a byte for each state, and a larger automaton is seldom in any few of its states.
const MAX_STATES: usize = 1024;

/// The hot states of an automaton.
pub struct HotChoice {
    pub states: Vec<StateId>,
    /// Whether they take in every state that is on a cycle or after one.
    pub is_closed: bool,
}

impl HotChoice {
    /// `looping` has the states that lead to themselves, those that do so on the most codes first.
    pub fn new(graph: &Graph, looping: &[StateId]) -> Self {
        if graph.size() <= 1 + MAX_HOT {
            return Self { states: graph.live_states().collect(), is_closed: true };
        }
        if graph.size() > MAX_STATES {
            return Self { states: Vec::new(), is_closed: false };
        }
        let mut states = states_after_cycles(graph);
        if (1..=MAX_HOT).contains(&states.len()) {
            // The lanes that are left go to the states that are furthest from the start.
            let others: Vec<_> =
                graph.live_states().rev().filter(|it| !states.contains(it)).collect();
            states.extend_from_slice(&others[..MAX_HOT - states.len()]);
            return Self { states, is_closed: true };
        }
        // This is a breadth-first search from all the loops at once.
        let mut states = looping[..looping.len().min(MAX_HOT)].to_vec();
        let mut done = 0;
        while let Some(&state) = states.get(done) {
            for next in graph.row(state) {
                if states.len() < MAX_HOT && !next.is_dead() && !states.contains(next) {
                    states.push(*next);
                }
            }
            done += 1;
        }
        Self { states, is_closed: false }
    }

    /// The kernel's data for these states.
    pub fn store<'a>(&self, view: &CodeView<'_, '_>, arena: &'a Arena) -> HotStates<'a> {
        let class_count = view.table.next.letters();
        let Some(last) = self.states.iter().max() else {
            return HotStates { data: &[], class_count: 0 };
        };
        let mut lanes = vec![0; last.index() + 1];
        let mut by_lane = [StateId::DEAD; HotStates::LANES];
        for (&state, lane) in self.states.iter().zip(1..) {
            lanes[state.index()] = lane;
            by_lane[usize::from(lane)] = state;
        }
        let mut data = u16_bytes(by_lane.map(|state| state.0 as u16));
        for class in [view.idle_class()].into_iter().chain(0..class_count) {
            let mut column = [0; HotStates::LANES];
            for (cell, &state) in column[1..].iter_mut().zip(&self.states) {
                *cell = lanes.get(view.step(state, class).index()).copied().unwrap_or(0);
            }
            data.extend_from_slice(&column);
        }
        data.extend_from_slice(&lanes);
        HotStates { data: arena.slice(&data), class_count: class_count as u16 }
    }
}

/// The live states that are on a cycle or can be reached from one. They are those that are left when
/// states without an edge into them are removed one after another.
fn states_after_cycles(graph: &Graph) -> Vec<StateId> {
    let mut incoming = vec![0_u32; graph.size()];
    let incoming = incoming.as_mut_slice();
    for next in &graph.next {
        incoming[next.index()] += 1;
    }
    let mut removable = Vec::from_iter((incoming[graph.start.index()] == 0).then_some(graph.start));
    while let Some(state) = removable.pop() {
        for &next in graph.row(state) {
            incoming[next.index()] -= 1;
            // The dead state leads to itself, so it never gets here.
            if incoming[next.index()] == 0 {
                removable.push(next);
            }
        }
    }
    graph.live_states().filter(|state| incoming[state.index()] > 0).collect()
}
