//! A tagged DFA in the format of `kleene-search`.

use kleene_search::captures::TaggedDfa;
use kleene_search::search::LetterMap;

use crate::dfa::TaggedGraph;
use crate::table::{cells, transitions, width_for};
use crate::{Arena, Neighbour};

pub fn tagged_table<'a>(
    tagged: &TaggedGraph,
    letters: &'a LetterMap<'a>,
    arena: &'a Arena,
) -> TaggedDfa<'a, 0> {
    let mut programs = Vec::new();
    let mut offsets = Vec::new();
    for program in &tagged.programs {
        offsets.push(programs.len() as u32);
        programs.push(program.len() as u32);
        programs.extend(program.iter().flat_map(|op| op.encode()));
    }

    let mut next = Vec::new();
    let mut actions = Vec::new();
    for (row, state) in tagged.graph.next.chunks(tagged.graph.letters).zip(&tagged.actions) {
        for stop in state.stops {
            next.push(stop.map_or(0, |(label, _)| label.0 + 1));
            actions.push(stop.map_or(0, |(_, program)| offsets[program.0 as usize]));
        }
        next.extend(row.iter().map(|target| target.0));
        actions.extend(state.edges.iter().map(|program| offsets[program.0 as usize]));
    }

    let starts: Vec<u32> = tagged.starts.iter().map(|start| start.0).collect();
    let largest = [&programs, &next, &actions, &starts].into_iter().flatten().copied().max();
    let largest = largest.unwrap_or(0);
    let width = width_for(largest);
    let columns = Neighbour::COUNT + tagged.graph.letters;
    TaggedDfa {
        letters,
        next: transitions(&next, columns, largest, arena),
        actions: transitions(&actions, columns, largest, arena).cells,
        starts: cells(&starts, width, arena),
        programs: cells(&programs, width, arena),
        registers: tagged.registers as u32,
    }
}
