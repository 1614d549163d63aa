//! The layout of a tagged DFA as code, in arms like those of the `match` back end.

use kleene_runtime::generated::Kind;

use super::letters::SearchLetters;
use super::tagged::{Op, Tagged};
use crate::dfa::{Graph, StateId};
use crate::plan::Goto;
use crate::plan::shape::predecessor_counts;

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
    let graph =
        Graph { letters: letters.count(), next: next.copied().collect(), ..tagged.graph.clone() };
    let mut predecessors = predecessor_counts(&graph);
    tagged.starts.iter().for_each(|start| predecessors[start.index()] += 2);

    let (mut arms, mut is_placed, mut size) = (Vec::new(), vec![false; graph.size()], 0);
    for head in graph.live_states() {
        let (mut arm, mut current) =
            (Vec::new(), Some(head).filter(|head| !is_placed[head.index()]));
        while let Some(id) = current {
            is_placed[id.index()] = true;
            let cells = &tagged.cells[id.index() * tagged.graph.letters..][..tagged.graph.letters];
            let cells: Vec<_> =
                tagged.graph.row(id).iter().copied().zip(cells.iter().copied()).collect();
            let (stops, edges) = cells.split_at(Kind::COUNT);
            let follows = |next: &StateId| {
                !next.is_dead() && !is_placed[next.index()] && predecessors[next.index()] == 1
            };
            current = edges.iter().map(|edge| edge.0).find(follows);
            let goto = |next| match next {
                _ if next == id => Goto::Stay,
                _ if Some(next) == current => Goto::Next,
                _ => Goto::Arm(next),
            };
            let mut ops = |program: u32| {
                size += 1 + tagged.programs[program as usize].len();
                tagged.programs[program as usize].clone()
            };
            arm.push(CodeState {
                id,
                skip: letters.loop_exits(|letter| edges[letter] == (id, 0)),
                edges: group(edges)
                    .into_iter()
                    .map(|(cell, letters)| (letters, ops(cell.1), goto(cell.0)))
                    .collect(),
                stops: group(stops).into_iter().map(|(cell, kinds)| (kinds, ops(cell.1))).collect(),
            });
        }
        arms.extend(Some(arm).filter(|arm| !arm.is_empty()));
    }
    (size <= MAX_OPS).then_some(Code { starts: tagged.starts, arms })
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
