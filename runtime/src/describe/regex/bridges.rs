//! Cutting a DFA at its bridge states (Han and Wood's *vertical chopping*).
//!
//! A bridge is a state that every accepted word passes through, and from which no path leads back
//! to the states before it. The language is the concatenation of the pieces between the bridges,
//! so each piece can be solved by itself. Equal pieces then get equal terms, which is how the four
//! numbers of an IPv4 address come to be written alike.
//!
//! Every bridge lies on any one accepting path. So it is enough to take one path, and rule out the
//! places on it that something jumps over or leads back across.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use crate::describe::sparse_nfa::{ClassEdge, LiveState, SparseNfa};

/// The pieces, in order, unless there is only one. Those of a minimal DFA are minimal.
pub fn split(dfa: &SparseNfa) -> Option<Vec<SparseNfa>> {
    let starts = piece_starts(dfa)?;
    let mut piece_count = starts.len();
    // A last bridge without edges would start a piece that has only the empty word.
    if dfa.edges[starts.last()?.index()].is_empty() {
        piece_count -= 1;
    }
    if piece_count < 2 {
        return None;
    }
    let mut numbers = vec![None; dfa.state_count()];
    let cut =
        |index: usize| piece(dfa, starts[index], starts.get(index + 1).copied(), &mut numbers);
    Some((0..piece_count).map(cut).collect())
}

/// The start state, and then the bridges. `None` if the DFA accepts nothing.
fn piece_starts(dfa: &SparseNfa) -> Option<Vec<LiveState>> {
    let path = accepting_path(dfa)?;
    let bypasses = bypasses(dfa, &path);
    let mut starts = Vec::new();
    let mut last_ruled_out = 0;
    for (place, &state) in path.iter().enumerate() {
        if place == 0 || place > last_ruled_out {
            starts.push(state);
        }
        last_ruled_out = last_ruled_out.max(bypasses[place]);
    }
    Some(starts)
}

/// For each place on `path`, a number `n` such that the places after it, up to and including `n`,
/// are no bridges.
fn bypasses(dfa: &SparseNfa, path: &[LiveState]) -> Vec<usize> {
    // A state on the path belongs to its own place. Any other belongs to the first place from
    // which it can be reached without touching the path again.
    let mut places = vec![None; dfa.state_count()];
    for (place, state) in path.iter().enumerate() {
        places[state.index()] = Some(place);
    }
    let mut bypasses = vec![0; path.len()];
    let mut stack = Vec::new();
    for (place, &on_path) in path.iter().enumerate() {
        stack.push(on_path);
        while let Some(state) = stack.pop() {
            if dfa.is_accepting(state) {
                // A word that ends here passes none of the later places.
                bypasses[place] = path.len();
            }
            for edge in &dfa.edges[state.index()] {
                match places[edge.to.index()] {
                    None => {
                        places[edge.to.index()] = Some(place);
                        stack.push(edge.to);
                    }
                    // The edge jumps over the places in between.
                    Some(later) if later > place => {
                        bypasses[place] = bypasses[place].max(later - 1);
                    }
                    // The edge leads back across the places up to this one.
                    Some(earlier) => bypasses[earlier] = bypasses[earlier].max(place),
                }
            }
        }
    }
    bypasses
}

/// The states along a shortest accepted word, found by breadth-first search.
fn accepting_path(dfa: &SparseNfa) -> Option<Vec<LiveState>> {
    let mut parents = vec![None; dfa.state_count()];
    let mut queue = VecDeque::from(dfa.starts.clone());
    while let Some(state) = queue.pop_front() {
        if dfa.is_accepting(state) {
            let backwards = core::iter::successors(Some(state), |state| parents[state.index()]);
            let mut path: Vec<LiveState> = backwards.collect();
            path.reverse();
            return Some(path);
        }
        for edge in &dfa.edges[state.index()] {
            if edge.to != LiveState::START && parents[edge.to.index()].is_none() {
                parents[edge.to.index()] = Some(state);
                queue.push_back(edge.to);
            }
        }
    }
    None
}

/// The DFA of the words that lead from `start` to the first arrival at `end`, or to acceptance if
/// there is no `end`. It is numbered breadth first, so that pieces for one language are equal.
///
/// `numbers` has each state's number in its piece. All the pieces can use the same list, as only a
/// bridge is in two of them.
fn piece(
    dfa: &SparseNfa,
    start: LiveState,
    end: Option<LiveState>,
    numbers: &mut [Option<LiveState>],
) -> SparseNfa {
    let mut piece = SparseNfa::deterministic();
    let mut found = vec![start];
    numbers[start.index()] = Some(LiveState::START);
    while let Some(&state) = found.get(piece.state_count()) {
        if Some(state) == end {
            piece.push(Vec::new(), true);
            continue;
        }
        let mut edges = Vec::new();
        for edge in &dfa.edges[state.index()] {
            let to = *numbers[edge.to.index()].get_or_insert(LiveState::new(found.len()));
            if to.index() == found.len() {
                found.push(edge.to);
            }
            edges.push(ClassEdge { class: edge.class, to });
        }
        piece.push(edges, dfa.is_accepting(state));
    }
    piece
}
