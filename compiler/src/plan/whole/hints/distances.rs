//! How far each state is from a match, which the message for an input that ends too early needs.
//!
//! Finding that takes a search with memory for each state, and the runtime has no allocator.

use kleene_runtime::table::Width;

use crate::Arena;
use crate::dfa::{Graph, StateId};
use crate::table::cells;

/// For each state, the fewest symbols that lead from it to a match, as numbers of this `width`.
///
/// It is empty if every symbol that a rejecting state can read leads nearer to a match, as in a
/// date. The numbers would then add nothing to a message.
pub fn distances<'a>(graph: &Graph, width: Width, arena: &'a Arena) -> &'a [u8] {
    let predecessors = predecessors(graph);
    // A breadth-first search, backwards from the accepting states.
    let mut distances = vec![0; graph.size()];
    let mut is_reached = graph.accepting();
    let mut queue: Vec<StateId> =
        graph.live_states().filter(|&it| graph.is_accepting(it)).collect();
    let mut has_detour = false;
    let mut done = 0;
    while let Some(&state) = queue.get(done) {
        let distance = distances[state.index()] + 1;
        for &previous in &predecessors[state.index()] {
            if !is_reached[previous.index()] {
                is_reached[previous.index()] = true;
                distances[previous.index()] = distance;
                queue.push(previous);
            }
            has_detour |= (1..distance).contains(&distances[previous.index()]);
        }
        done += 1;
    }
    if has_detour { cells(&distances, width, arena) } else { &[] }
}

/// For each live state, the states that have an edge to it.
fn predecessors(graph: &Graph) -> Vec<Vec<StateId>> {
    let mut predecessors = vec![Vec::new(); graph.size()];
    for state in graph.live_states() {
        // Neighbouring classes often share a target, and the search needs each edge only once.
        let mut last_target = StateId::DEAD;
        for &target in graph.row(state) {
            if target.0 != last_target.0 && !target.is_dead() {
                predecessors[target.index()].push(state);
                last_target = target;
            }
        }
    }
    predecessors
}
