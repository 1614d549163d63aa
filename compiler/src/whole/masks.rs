//! The program of the bit-mask kernel, for an automaton with only simple cycles.

use kleene_runtime::generated::{Markers, Op};

use crate::ByteSet;
use crate::dfa::StateId;
use crate::dfa::shape::{self, ByteView};

/// A shorter chain is cheaper as single steps.
const MIN_CHAIN: usize = 3;

type Edges = Vec<(StateId, ByteSet)>;

/// The sets and the program.
pub fn masks(view: &ByteView<'_>) -> Option<(Vec<ByteSet>, Vec<Op>)> {
    let components = match shape::topological_order(view.graph) {
        Some(order) => order.into_iter().map(|state| vec![state]).collect::<Vec<_>>(),
        None => components(view)?,
    };
    let mut program = Program {
        view,
        predecessors: shape::predecessor_counts(view.graph),
        markers: vec![Some(view.graph.start)],
        sets: Vec::new(),
        ops: Vec::new(),
    };
    for component in components {
        let &[state] = &component[..] else {
            program.cycle(&component)?;
            continue;
        };
        // The inner states of a chain get no marker.
        if let Some(marker) = program.markers.iter().position(|&known| known == Some(state)) {
            program.leave(state, marker as u8)?;
        }
    }
    Some((program.sets, program.ops))
}

/// The strongly connected components of a small automaton, in topological order.
fn components(view: &ByteView<'_>) -> Option<Vec<Vec<StateId>>> {
    let graph = Some(view.graph).filter(|graph| graph.size() <= Markers::MAX_MARKERS)?;
    let successors = |row: &[StateId]| row.iter().fold(0_u32, |set, next| set | 1 << next.0);
    let mut reach: Vec<u32> = graph
        .next
        .chunks(graph.letters)
        .zip(0..)
        .map(|(row, id)| successors(row) | 1 << id | 1)
        .collect();
    for via in 0..graph.size() {
        let further = reach[via];
        reach.iter_mut().filter(|set| **set >> via & 1 == 1).for_each(|set| *set |= further);
    }
    // Two states are in one component if they reach the same states, and an earlier one reaches more.
    let mut states: Vec<StateId> = graph.live_states().collect();
    states.sort_by_key(|state| (reach[state.index()].count_zeros(), reach[state.index()]));
    Some(
        states
            .chunk_by(|a, b| reach[a.index()] == reach[b.index()])
            .map(<[_]>::to_vec)
            .collect::<Vec<_>>(),
    )
}

struct Program<'a> {
    view: &'a ByteView<'a>,
    predecessors: Vec<u32>,
    /// The state of each marker, or `None` for one that is only a step on the way.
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
        self.exit(state, marker, &edges)
    }

    /// Adds the operations for a component of several states, if the last byte tells them apart.
    fn cycle(&mut self, states: &[StateId]) -> Option<()> {
        let split =
            |&state| self.view.edges(state).into_iter().partition(|edge| states.contains(&edge.0));
        let (inner, outer): (Vec<Edges>, Vec<Edges>) = states.iter().map(split).unzip();
        let union = |sets: &mut dyn Iterator<Item = &(StateId, ByteSet)>| {
            sets.fold(ByteSet::default(), |all, edge| all.union(edge.1))
        };
        let entries: Vec<ByteSet> = states
            .iter()
            .map(|&state| union(&mut inner.iter().flatten().filter(|edge| edge.0 == state)))
            .collect();
        if entries.iter().map(|set| set.count()).sum::<u32>()
            != union(&mut inner.iter().flatten()).count()
        {
            return None;
        }
        let (cycle, staying) = (self.marker(None)?, self.marker(None)?);
        let entered = states
            .iter()
            .filter_map(|&state| self.markers.iter().position(|&known| known == Some(state)));
        self.ops.extend(entered.map(|from| Op::Enter { from: from as u8, cycle }));
        let markers: Vec<u8> =
            states.iter().map(|&state| self.marker(Some(state))).collect::<Option<_>>()?;
        for ((&marker, entry), inner) in markers.iter().zip(entries).zip(&inner) {
            let (entry, stay) = (self.set(entry)?, self.set(union(&mut inner.iter()))?);
            self.ops.push(Op::Assume { marker, entry, stay, cycle, staying });
        }
        self.ops.push(Op::Circle { cycle, staying });
        for ((&state, marker), outer) in states.iter().zip(markers).zip(&outer) {
            self.ops.push(Op::Confirm { marker, cycle });
            self.exit(state, marker, outer)?;
        }
        Some(())
    }

    fn exit(&mut self, state: StateId, marker: u8, edges: &Edges) -> Option<()> {
        self.step(marker, edges)?;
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
    edges
        .iter()
        .map(|edge| (edge.0, edge.1.minus(bytes)))
        .filter(|e| e.1.count() > 0)
        .collect::<Vec<_>>()
}
