//! The program of the bit-mask kernel, for an automaton whose only cycles are self-loops.

use kleene_runtime::generated::{Markers, Op};

use super::shape::{self, ByteSet, ByteView};
use crate::dfa::StateId;

/// A shorter chain is cheaper as single steps.
const MIN_CHAIN: usize = 3;

type Edges = Vec<(StateId, ByteSet)>;

/// The sets and the program.
pub fn masks(view: &ByteView<'_>) -> Option<(Vec<ByteSet>, Vec<Op>)> {
    let order = shape::topological_order(view.graph)?;
    let mut program = Program {
        view,
        predecessors: shape::predecessor_counts(view.graph),
        markers: vec![Some(view.graph.start)],
        sets: Vec::new(),
        ops: Vec::new(),
    };
    for state in order {
        // The inner states of a chain get no marker.
        if let Some(marker) = program.markers.iter().position(|&known| known == Some(state)) {
            program.leave(state, marker as u8)?;
        }
    }
    Some((program.sets, program.ops))
}

struct Program<'a> {
    view: &'a ByteView<'a>,
    predecessors: Vec<u32>,
    /// The state of each marker, or `None` for the end of a chain.
    markers: Vec<Option<StateId>>,
    sets: Vec<ByteSet>,
    ops: Vec<Op>,
}

impl Program<'_> {
    /// Adds the operations that follow the entry into `state`.
    fn leave(&mut self, state: StateId, marker: u8) -> Option<()> {
        let mut edges = self.view.edges(state);
        if let Some(index) = edges.iter().position(|edge| edge.0 == state) {
            let set = self.set(edges.remove(index).1)?;
            self.ops.push(Op::Star { marker, set });
        } else if let Some((bytes, count, end)) = edges.iter().find_map(|e| self.chain(state, e.1))
        {
            let (set, last) = (self.set(bytes)?, self.marker(None)?);
            self.ops.push(Op::Chain { marker, set, count: count.min(64) as u8, last });
            self.step(last, &without(&self.view.edges(end), ByteSet::ALL.minus(bytes)))?;
            edges = without(&edges, bytes);
        }
        self.step(marker, &edges)?;
        if self.view.graph.is_accepting(state) {
            self.ops.push(Op::Accept { marker });
        }
        Some(())
    }

    fn step(&mut self, from: u8, edges: &Edges) -> Option<()> {
        for &(target, bytes) in edges {
            let (set, to) = (self.set(bytes)?, self.marker(Some(target))?);
            self.ops.push(Op::Step { from, set, to });
        }
        Some(())
    }

    /// The length and the end of the chain on `bytes` from `head`, in which all states are alike on
    /// other bytes and are entered from nowhere else.
    fn chain(&self, head: StateId, bytes: ByteSet) -> Option<(ByteSet, usize, StateId)> {
        let mut edges = self.view.edges(head);
        let manner = |state, edges: &Edges| {
            let mut exits = without(edges, bytes);
            exits.sort_by_key(|edge| edge.0);
            (self.view.graph.is_accepting(state), exits)
        };
        let (wanted, mut end, mut count) = (manner(head, &edges), head, 0);
        while let Some(&(next, _)) = edges.iter().find(|edge| edge.1 == bytes) {
            edges = self.view.edges(next);
            let loops = edges.iter().any(|edge| edge.0 == next);
            if loops || self.predecessors[next.index()] != 1 || manner(next, &edges) != wanted {
                break;
            }
            (end, count) = (next, count + 1);
        }
        (count >= MIN_CHAIN).then_some((bytes, count, end))
    }

    fn set(&mut self, set: ByteSet) -> Option<u8> {
        let known = self.sets.iter().position(|&known| known == set);
        number(known, &mut self.sets, set, Markers::MAX_SETS)
    }

    fn marker(&mut self, state: Option<StateId>) -> Option<u8> {
        let known = self.markers.iter().position(|&known| known.is_some() && known == state);
        number(known, &mut self.markers, state, Markers::MAX_MARKERS)
    }
}

/// The `known` index, or that of `item` as a new one, if there is room.
fn number<T>(known: Option<usize>, items: &mut Vec<T>, item: T, max: usize) -> Option<u8> {
    let index = known.unwrap_or_else(|| {
        items.push(item);
        items.len() - 1
    });
    (index < max).then_some(index as u8)
}

fn without(edges: &Edges, bytes: ByteSet) -> Edges {
    edges.iter().map(|edge| (edge.0, edge.1.minus(bytes))).filter(|e| e.1.count() > 0).collect()
}
