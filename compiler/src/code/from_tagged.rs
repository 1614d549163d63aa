//! A tagged DFA as a machine.

use super::machine::{Machine, MachineEdge, MachineState, Reads, Stop, group_letters};
use crate::Neighbour;
use crate::dfa::{ProgramId, StateId, TaggedGraph};

/// An automaton with more states, or more edges and operations, stays a table: rustc would take
/// too long over its code.
const MAX_STATES: usize = 80;
const MAX_STATEMENTS: usize = 600;

/// Given which letters stay in a loop, the bytes that leave it, if it can be skipped.
type LoopExits<'a> = &'a dyn Fn(&dyn Fn(usize) -> bool) -> Option<[u8; 4]>;

/// `None` if the automaton is too large.
pub fn tagged_machine(tagged: &TaggedGraph, loop_exits: LoopExits<'_>) -> Option<Machine> {
    if tagged.graph.size() > MAX_STATES {
        return None;
    }
    let describe = |id| state(tagged, id, loop_exits);
    let machine = Machine::lay_out(Reads::Letters, &tagged.graph, &tagged.starts, describe);
    let mut statements = 0;
    for state in machine.states() {
        statements += state.edges.iter().map(|edge| 1 + edge.ops.len()).sum::<usize>();
        statements += state.stops.iter().map(|stop| 1 + stop.ops.len()).sum::<usize>();
    }
    (statements <= MAX_STATEMENTS).then_some(machine)
}

fn state(tagged: &TaggedGraph, id: StateId, loop_exits: LoopExits<'_>) -> MachineState {
    let row = tagged.graph.row(id);
    let actions = &tagged.actions[id.index()];
    let ops = |program: ProgramId| tagged.programs[program.0 as usize].clone();

    let cells = row.iter().zip(&actions.edges);
    let edges =
        group_letters(cells.map(|(&to, &program)| (!to.is_dead()).then_some((to, program))))
            .into_iter()
            .map(|((target, program), test)| MachineEdge { test, ops: ops(program), target })
            .collect();

    let mut stops = Vec::new();
    for (index, stop) in actions.stops.iter().enumerate() {
        let Some((label, program)) = *stop else { continue };
        if actions.stops[..index].contains(stop) {
            continue;
        }
        let is_alike = |ahead: &Neighbour| actions.stops[ahead.index()] == *stop;
        let ahead: Vec<Neighbour> = Neighbour::ALL.into_iter().filter(is_alike).collect();
        let ahead = (ahead.len() < Neighbour::COUNT).then_some(ahead);
        stops.push(Stop { ahead, ops: ops(program), label });
    }

    // Only a loop that records nothing can be skipped.
    let stays = |letter: usize| row[letter] == id && actions.edges[letter] == ProgramId::EMPTY;
    MachineState { id, edges, stops, loop_exits: loop_exits(&stays) }
}
