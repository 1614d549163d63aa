//! The program of the bit-mask kernels.
//!
//! A program computes each state's *marker*, the mask of the input positions at which the run is in
//! that state, from the markers of the states before it. The runtime's `markers.rs` shows how. So
//! the automaton's strongly connected components are taken in topological order, and each gives:
//!
//! | Component | Operations |
//! |---|---|
//! | a state | a `Star` if it has a self-loop, a `Step` for each other edge, and perhaps `Accept` |
//! | the head of a chain, as in `[a-z]{0,30}` | one `Chain` for all the chain's states |
//! | a cycle of several states | `Enter`, `Assume`, `Circle` and `Confirm`, and then the edges out of it |
//!
//! `a+b` gives `Step` on `a`, `Star` on `a`, `Step` on `b` and `Accept`.

use kleene_runtime::generated::{Markers, MaskOp};

use crate::byte_set::ByteSet;
use crate::dfa::shape::{self, ByteView};
use crate::dfa::{Graph, StateId};

/// A chain of fewer edges is cheaper as single steps.
const MIN_CHAIN: usize = 3;
/// A chain that is longer than any input behaves like one of this length.
const LONGEST_CHAIN: usize = Markers::MAX_LEN + 1;

/// A state, and the bytes that lead to it.
type ByteEdge = (StateId, ByteSet);

/// A program, and the sets that its operations refer to by number.
pub struct MaskProgram {
    pub sets: Vec<ByteSet>,
    pub ops: Vec<MaskOp>,
}

/// The program for an automaton. It is `None` if that takes too many sets or markers, or if there
/// is a cycle in which the last byte does not tell the state.
pub fn program(view: &ByteView<'_>) -> Option<MaskProgram> {
    let components = components(view.graph)?;
    let mut builder = MaskBuilder {
        view,
        predecessors: shape::predecessor_counts(view.graph),
        markers: vec![Some(view.graph.start)],
        sets: Vec::new(),
        ops: Vec::new(),
    };
    for component in components {
        match component[..] {
            [state] => builder.add_state(state)?,
            _ => builder.add_cycle(&component)?,
        }
    }
    Some(MaskProgram { sets: builder.sets, ops: builder.ops })
}

/// The strongly connected components of the live states, in topological order. It is `None` for an
/// automaton that has a cycle of several states, and more states than there are markers.
fn components(graph: &Graph) -> Option<Vec<Vec<StateId>>> {
    if let Some(order) = shape::topological_order(graph) {
        return Some(order.into_iter().map(|state| vec![state]).collect());
    }
    if graph.size() > Markers::MAX_MARKERS {
        return None;
    }
    // Two states are in one component if they reach the same states, and the states of an earlier
    // component reach more than those of a later one.
    let reachable = reachable_sets(graph);
    let reach = |state: &StateId| reachable[state.index()];
    let mut states: Vec<StateId> = graph.live_states().collect();
    states.sort_by_key(|state| (reach(state).count_zeros(), reach(state)));
    Some(states.chunk_by(|a, b| reach(a) == reach(b)).map(<[_]>::to_vec).collect())
}

/// For each of at most 32 states, a bit for each state that it can reach, by Warshall's algorithm.
/// Every state counts as reaching itself and the dead state.
fn reachable_sets(graph: &Graph) -> Vec<u32> {
    let mut reachable = vec![1 << StateId::DEAD.0; graph.size()];
    for state in graph.live_states() {
        let set = &mut reachable[state.index()];
        *set |= 1 << state.0;
        for next in graph.row(state) {
            *set |= 1 << next.0;
        }
    }
    for via in 0..graph.size() {
        let further = reachable[via];
        for set in &mut reachable {
            if *set >> via & 1 == 1 {
                *set |= further;
            }
        }
    }
    reachable
}

/// A row of states that one set of bytes leads through. They all accept or all do not, they agree
/// on the other bytes, and none but the first is entered from elsewhere. So one marker can serve
/// them all.
struct StateChain {
    bytes: ByteSet,
    /// The number of edges.
    len: usize,
    last: StateId,
}

/// A program in the making. The methods that add to it give `None` when the kernel will not do.
struct MaskBuilder<'a> {
    view: &'a ByteView<'a>,
    predecessors: Vec<u32>,
    /// The state of each marker, or `None` for a marker that holds an intermediate result.
    markers: Vec<Option<StateId>>,
    sets: Vec<ByteSet>,
    ops: Vec<MaskOp>,
}

impl MaskBuilder<'_> {
    /// Adds a state that is a component on its own. All the edges into it have been added.
    fn add_state(&mut self, state: StateId) -> Option<()> {
        let Some(marker) = self.find_marker(state) else {
            // The state is inside a chain, and was added with the chain's head.
            return Some(());
        };
        let mut edges = self.view.edges(state);
        if let Some(index) = edges.iter().position(|&(target, _)| target == state) {
            let (_, bytes) = edges.remove(index);
            let set = self.set_number(bytes)?;
            self.ops.push(MaskOp::Star { marker, set });
        } else if let Some(chain) = edges.iter().find_map(|&(_, bytes)| self.chain(state, bytes)) {
            self.add_chain(marker, &chain)?;
            edges = without(&edges, chain.bytes);
        }
        self.add_exits(state, marker, &edges)
    }

    /// Adds a chain whose head has `marker`, and the edges on the chain's bytes out of its last
    /// state.
    fn add_chain(&mut self, marker: u8, chain: &StateChain) -> Option<()> {
        let set = self.set_number(chain.bytes)?;
        let last = self.new_marker(None)?;
        let count = chain.len.min(LONGEST_CHAIN) as u8;
        self.ops.push(MaskOp::Chain { marker, set, count, last });
        let other_bytes = ByteSet::ALL.minus(chain.bytes);
        self.add_steps(last, &without(&self.view.edges(chain.last), other_bytes))
    }

    /// Adds a component of several states.
    fn add_cycle(&mut self, states: &[StateId]) -> Option<()> {
        // For each state, its edges that stay in the cycle and those that leave it.
        let split = |&state: &StateId| {
            self.view.edges(state).into_iter().partition(|(target, _)| states.contains(target))
        };
        let (inner, outer): (Vec<Vec<ByteEdge>>, Vec<Vec<ByteEdge>>) =
            states.iter().map(split).unzip();
        let entries = entry_bytes(states, &inner.concat())?;

        let cycle = self.new_marker(None)?;
        let staying = self.new_marker(None)?;
        // So far, only the states that are entered from outside have markers.
        for &state in states {
            if let Some(from) = self.find_marker(state) {
                self.ops.push(MaskOp::Enter { from, cycle });
            }
        }
        let markers: Vec<u8> =
            states.iter().map(|&state| self.marker_of(state)).collect::<Option<_>>()?;
        for (index, &marker) in markers.iter().enumerate() {
            let entry = self.set_number(entries[index])?;
            let stay = self.set_number(all_bytes(inner[index].iter()))?;
            self.ops.push(MaskOp::Assume { marker, entry, stay, cycle, staying });
        }
        self.ops.push(MaskOp::Circle { cycle, staying });
        for (index, &marker) in markers.iter().enumerate() {
            self.ops.push(MaskOp::Confirm { marker, cycle });
            self.add_exits(states[index], marker, &outer[index])?;
        }
        Some(())
    }

    /// Adds the ways to leave `state`: along `edges`, or by accepting.
    fn add_exits(&mut self, state: StateId, marker: u8, edges: &[ByteEdge]) -> Option<()> {
        self.add_steps(marker, edges)?;
        if self.view.graph.is_accepting(state) {
            self.ops.push(MaskOp::Accept { marker });
        }
        Some(())
    }

    fn add_steps(&mut self, from: u8, edges: &[ByteEdge]) -> Option<()> {
        for &(target, bytes) in edges {
            let set = self.set_number(bytes)?;
            let to = self.marker_of(target)?;
            self.ops.push(MaskOp::Step { from, set, to });
        }
        Some(())
    }

    /// The chain on `bytes` from `head`, if it is long enough to be worth one.
    fn chain(&self, head: StateId, bytes: ByteSet) -> Option<StateChain> {
        // What the states of a chain must have in common.
        let behaviour = |state: StateId, edges: &[ByteEdge]| {
            let mut exits = without(edges, bytes);
            exits.sort_by_key(|&(target, _)| target);
            (self.view.graph.is_accepting(state), exits)
        };
        let mut edges = self.view.edges(head);
        let wanted = behaviour(head, &edges);
        let mut chain = StateChain { bytes, len: 0, last: head };
        while let Some(&(next, _)) = edges.iter().find(|(_, on)| *on == bytes) {
            edges = self.view.edges(next);
            let loops = edges.iter().any(|&(target, _)| target == next);
            if loops || self.predecessors[next.index()] != 1 || behaviour(next, &edges) != wanted {
                break;
            }
            chain.last = next;
            chain.len += 1;
        }
        (chain.len >= MIN_CHAIN).then_some(chain)
    }

    /// The number of `set`, which is added if it is new.
    fn set_number(&mut self, set: ByteSet) -> Option<u8> {
        if let Some(number) = self.sets.iter().position(|&known| known == set) {
            return Some(number as u8);
        }
        if self.sets.len() == Markers::MAX_SETS {
            return None;
        }
        self.sets.push(set);
        Some(self.sets.len() as u8 - 1)
    }

    /// The marker of `state`, if it has one yet.
    fn find_marker(&self, state: StateId) -> Option<u8> {
        let number = self.markers.iter().position(|&known| known == Some(state))?;
        Some(number as u8)
    }

    /// The marker of `state`, which is added if it is new.
    fn marker_of(&mut self, state: StateId) -> Option<u8> {
        self.find_marker(state).or_else(|| self.new_marker(Some(state)))
    }

    fn new_marker(&mut self, state: Option<StateId>) -> Option<u8> {
        if self.markers.len() == Markers::MAX_MARKERS {
            return None;
        }
        self.markers.push(state);
        Some(self.markers.len() as u8 - 1)
    }
}

/// For each state of a cycle, the bytes on which the cycle's `edges` lead to it. It is `None` if
/// two states share a byte, because the last byte must tell the state.
fn entry_bytes(states: &[StateId], edges: &[ByteEdge]) -> Option<Vec<ByteSet>> {
    let into = |state: &StateId| all_bytes(edges.iter().filter(|(target, _)| target == state));
    let entries: Vec<ByteSet> = states.iter().map(into).collect();
    let total: u32 = entries.iter().map(|bytes| bytes.count()).sum();
    let are_disjoint = total == all_bytes(edges.iter()).count();
    are_disjoint.then_some(entries)
}

/// The bytes that are on any of the edges.
fn all_bytes<'a>(edges: impl Iterator<Item = &'a ByteEdge>) -> ByteSet {
    edges.fold(ByteSet::default(), |all, &(_, bytes)| all.union(bytes))
}

/// The edges less the `removed` bytes, and less those that have no bytes left.
fn without(edges: &[ByteEdge], removed: ByteSet) -> Vec<ByteEdge> {
    let mut kept = Vec::new();
    for &(target, bytes) in edges {
        let rest = bytes.minus(removed);
        if rest.count() > 0 {
            kept.push((target, rest));
        }
    }
    kept
}
