//! Cutting a DFA at its bridges: the states that every word passes, and behind which no edge leads
//! back. The language is the concatenation of the pieces, and equal pieces get equal terms.

use alloc::vec;
use alloc::vec::Vec;

use crate::collections::List;
use crate::describe::edge_lists::{Edge, EdgeLists, State};

/// The pieces, in order, unless there is only one. Those of a minimal DFA are minimal.
#[inline]
pub fn split(dfa: &EdgeLists) -> Option<Vec<EdgeLists>> {
    let mut bridges = bridges(dfa)?;
    // Nothing follows a last state without edges.
    let pieces = bridges.len() - usize::from(dfa.edges[bridges.last()?.index()].is_empty());
    if pieces < 2 {
        return None;
    }
    bridges.push(State(u32::MAX));
    let mut numbers = vec![None; dfa.size()];
    let ends = bridges.windows(2).take(pieces);
    Some(ends.map(|ends| piece(dfa, ends[0], ends[1], &mut numbers)).list())
}

/// The start, and then the bridges.
#[inline]
fn bridges(dfa: &EdgeLists) -> Option<Vec<State>> {
    // Every bridge is on any one accepting path. A state's region is the first place on that path
    // from which it can be reached without touching the path again.
    let path = accepting_path(dfa)?;
    let mut regions = vec![None; dfa.size()];
    for (place, state) in path.iter().enumerate() {
        regions[state.index()] = Some(place);
    }
    // From each place, the last that an edge jumps over or leads back from.
    let mut spoiled_to = vec![0; path.len()];
    for (place, &state) in path.iter().enumerate() {
        let mut stack = vec![state];
        while let Some(state) = stack.pop() {
            if dfa.accepting[state.index()] {
                spoiled_to[place] = path.len();
            }
            for edge in &dfa.edges[state.index()] {
                let region = *regions[edge.to.index()].get_or_insert_with(|| {
                    stack.push(edge.to);
                    place
                });
                let (from, to) = if region > place { (place, region - 1) } else { (region, place) };
                spoiled_to[from] = spoiled_to[from].max(to);
            }
        }
    }
    let (mut bridges, mut spoiled) = (Vec::new(), 0);
    for (place, &state) in path.iter().enumerate() {
        if place == 0 || place > spoiled {
            bridges.push(state);
        }
        spoiled = spoiled.max(spoiled_to[place]);
    }
    Some(bridges)
}

/// The states along a shortest word.
#[inline]
fn accepting_path(dfa: &EdgeLists) -> Option<Vec<State>> {
    let (mut parents, mut queue, mut next) = (vec![None; dfa.size()], dfa.starts.clone(), 0);
    while !dfa.accepting[queue.get(next)?.index()] {
        for edge in &dfa.edges[queue[next].index()] {
            if edge.to != State(0) && parents[edge.to.index()].is_none() {
                parents[edge.to.index()] = Some(queue[next]);
                queue.push(edge.to);
            }
        }
        next += 1;
    }
    let path = core::iter::successors(Some(queue[next]), |state| parents[state.index()]);
    Some(path.list().into_iter().rev().list())
}

/// The DFA from `start` to the first arrival at `end`, numbered breadth first.
#[inline]
fn piece(dfa: &EdgeLists, start: State, end: State, numbers: &mut [Option<State>]) -> EdgeLists {
    let (mut piece, mut queue) = (EdgeLists::deterministic(), vec![start]);
    numbers[start.index()] = Some(State(0));
    while let Some(&state) = queue.get(piece.size()) {
        if state == end {
            piece.push(Vec::new(), true);
            continue;
        }
        let edges = dfa.edges[state.index()].iter().map(|edge| {
            let to = *numbers[edge.to.index()].get_or_insert_with(|| {
                queue.push(edge.to);
                State::new(queue.len() - 1)
            });
            Edge { to, ..*edge }
        });
        piece.push(edges.list(), dfa.accepting[state.index()]);
    }
    piece
}
