//! The states that the shuffle kernel walks among.
//!
//! Only a cycle lets a run stay anywhere for long. So the best choice is all the states that are on
//! a cycle or after one: a run that has entered those never leaves them, unless it dies. If they are
//! too many, the choice grows from the state that loops on the most codes, and from the start, by whole
//! *detours*: paths that end in a hot state or in another loop. The shortest come first.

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
        let mut states = looping[..looping.len().min(1)].to_vec();
        while let Some(detour) = shortest_detour(graph, &states, looping) {
            states.extend(detour);
        }
        // A loop that is far from the others may still be where a long input stays.
        let others: Vec<_> = looping.iter().filter(|it| !states.contains(it)).copied().collect();
        states.extend(others.into_iter().take(MAX_HOT - states.len()));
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

/// The states of a shortest detour, if it fits beside the `hot` ones. Of equal ones, that which ends
/// in a loop is preferred, and then that from the earliest hot state.
fn shortest_detour(graph: &Graph, hot: &[StateId], looping: &[StateId]) -> Option<Vec<StateId>> {
    let mut is_seen = vec![false; graph.size()];
    for state in hot.iter().chain([&StateId::DEAD]) {
        is_seen[state.index()] = true;
    }
    let mut unseen = |state: &&StateId| !std::mem::replace(&mut is_seen[state.index()], true);
    let firsts = hot.iter().flat_map(|&state| graph.row(state)).chain([&graph.start]);
    // A breadth-first search, with all the paths of one length at a time.
    let mut paths: Vec<Vec<StateId>> =
        firsts.filter(&mut unseen).map(|&first| vec![first]).collect();
    for len in 1..=MAX_HOT.saturating_sub(hot.len()) {
        let last = |path: &Vec<StateId>| path[len - 1];
        let to_loop = paths.iter().find(|path| looping.contains(&last(path)));
        let back =
            || paths.iter().find(|path| hot.iter().any(|it| graph.row(last(path)).contains(it)));
        if let Some(detour) = to_loop.or_else(back) {
            return Some(detour.clone());
        }
        let mut longer = Vec::new();
        for path in &paths {
            longer.extend(
                graph
                    .row(last(path))
                    .iter()
                    .filter(&mut unseen)
                    .map(|&next| [path, &[next][..]].concat()),
            );
        }
        paths = longer;
    }
    None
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
