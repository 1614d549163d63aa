//! A tagged DFA as code: what each state tests and records.

use kleene_runtime::generated::Neighbour as Kind;

use super::tagged::{Op, Tagged};
use crate::code::arms::{Goto, arms};
use crate::dfa::shape::predecessor_counts;
use crate::dfa::{Graph, StateId};
use crate::search::letters::SearchLetters;

/// A larger automaton stays a table, for the sake of the build's time.
const MAX_STATES: usize = 80;
const MAX_OPS: usize = 600;

#[derive(Clone, Debug)]
pub struct Code {
    /// By the kind behind.
    pub starts: [StateId; Kind::COUNT],
    pub arms: Vec<Vec<CodeState>>,
}

#[derive(Clone, Debug)]
pub struct CodeState {
    pub id: StateId,
    /// The exits of a loop that records nothing and can be skipped.
    pub skip: Option<[u8; 4]>,
    /// Letters, what they record, and where they lead.
    pub edges: Vec<(Vec<usize>, Vec<Op>, Goto)>,
    /// The kinds ahead before which the state accepts, and what is recorded then.
    pub stops: Vec<(Vec<usize>, Vec<Op>)>,
}

pub fn code(tagged: &Tagged, letters: &SearchLetters<'_>) -> Option<Code> {
    if tagged.graph.size() > MAX_STATES {
        return None;
    }
    let next = tagged.graph.next.chunks(tagged.graph.letters).flat_map(|row| &row[Kind::COUNT..]);
    let graph = Graph {
        letters: letters.count(),
        next: next.copied().collect::<Vec<_>>(),
        ..tagged.graph.clone()
    };
    let mut predecessors = predecessor_counts(&graph);
    tagged.starts.iter().for_each(|start| predecessors[start.index()] += 2);

    let order: Vec<StateId> = graph.live_states().collect();
    let (mut code, mut size) = (Code { starts: tagged.starts, arms: Vec::new() }, 0);
    let mut ops = |program: u32| {
        size += 1 + tagged.programs[program as usize].len();
        tagged.programs[program as usize].clone()
    };
    for arm in arms(&order, &predecessors, &|id| graph.row(id).to_vec()) {
        let mut states = Vec::new();
        for (index, &id) in arm.iter().enumerate() {
            let programs = &tagged.cells[id.index() * tagged.graph.letters..];
            let cells: Vec<_> =
                tagged.graph.row(id).iter().copied().zip(programs.iter().copied()).collect();
            let (stops, edges) = cells.split_at(Kind::COUNT);
            let skip = letters.loop_exits(|letter| edges[letter] == (id, 0));
            let mut state = CodeState { id, skip, edges: Vec::new(), stops: Vec::new() };
            for ((target, program), letters) in group(edges) {
                state.edges.push((letters, ops(program), Goto::new(&arm, index, target)));
            }
            for ((_, program), kinds) in group(stops) {
                state.stops.push((kinds, ops(program)));
            }
            states.push(state);
        }
        code.arms.push(states);
    }
    (size <= MAX_OPS).then_some(code)
}

/// The distinct live cells, each with the columns that hold it.
fn group(cells: &[(StateId, u32)]) -> Vec<((StateId, u32), Vec<usize>)> {
    let mut groups: Vec<(_, Vec<usize>)> = Vec::new();
    for (column, &cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.0.is_dead()) {
        match groups.iter_mut().find(|group| group.0 == cell) {
            Some(group) => group.1.push(column),
            None => groups.push((cell, vec![column])),
        }
    }
    groups
}
