//! The `match` back end: what each state tests, and where its code goes.

use std::cmp::Reverse;

use kleene_runtime::table::Table;

use crate::ByteSet;
use crate::code::arms::{Goto, arms};
use crate::code::bytewise::{Bytewise, likelihood};
use crate::dfa::shape;
use crate::dfa::{ClassDfa, Graph, StateId};

/// What the machine's `match`es look at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    Bytes,
    /// Bytes, which must also be checked to be UTF-8.
    Utf8,
    /// The classes of characters. As ranges, `\w` would take a page of code for each state.
    Classes,
}

#[derive(Clone, Debug)]
pub enum Test {
    /// Inclusive ranges of bytes or classes.
    Ranges(Vec<(u16, u16)>),
    /// An index into the [`Machine::sets`]. One load is quicker than two range tests.
    Set(usize),
}

#[derive(Clone, Debug)]
pub struct MachineState {
    pub id: StateId,
    pub is_accepting: bool,
    /// The likeliest first. Any other input is rejected.
    pub edges: Vec<(Goto, Test)>,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub reads: Reads,
    /// No word has fewer bytes.
    pub shortest: u32,
    /// The start is in the first.
    pub arms: Vec<Vec<MachineState>>,
    sets: Vec<ByteSet>,
}

impl Machine {
    /// The arms in a group. Each nests a block, and rustc recurses on those.
    pub const GROUP: usize = 32;

    /// The number of states and tests: a measure of the code's size.
    pub fn size(&self) -> usize {
        let tests = |(_, test): &(Goto, Test)| match test {
            Test::Ranges(ranges) => ranges.len(),
            Test::Set(_) => 1,
        };
        self.states().map(|state| 1 + state.edges.iter().map(tests).sum::<usize>()).sum()
    }

    pub fn states(&self) -> impl Iterator<Item = &MachineState> {
        self.arms.iter().flatten()
    }

    /// The sets, eight to a table: set `n` is bit `n % 8` of each entry in table `n / 8`.
    pub fn sets(&self) -> Vec<[u8; 256]> {
        let mut tables = vec![[0; 256]; self.sets.len().div_ceil(8)];
        for (index, set) in self.sets.iter().enumerate() {
            set.bytes().for_each(|byte| tables[index / 8][usize::from(byte)] |= 1 << (index % 8));
        }
        tables
    }
}

/// The machine, if its code is smaller than the loop that all rules share.
pub fn tiny_machine(dfa: &ClassDfa, table: &Table<'_>) -> Option<Machine> {
    // Bytes of Thumb code. A state must test for the end only if it comes after the shortest word.
    const LOOP: usize = 80;
    const RANGE_TEST: usize = 8;
    const END_TEST: usize = 12;

    let states = dfa.state_count();
    if table.alphabet.non_ascii.is_some() || states > LOOP / RANGE_TEST {
        return None;
    }
    let machine = lay_out(dfa, table, 0);
    let ends = states.saturating_sub(machine.shortest as usize);
    (RANGE_TEST * (machine.size() - states) + END_TEST * ends <= LOOP).then_some(machine)
}

pub fn machine(dfa: &ClassDfa, table: &Table<'_>) -> Machine {
    lay_out(dfa, table, 32)
}

fn lay_out(dfa: &ClassDfa, table: &Table<'_>, max_sets: usize) -> Machine {
    let (bytewise, mut sets) = (Bytewise::new(dfa, table), Vec::new());
    let reads = match &bytewise {
        Some(bytewise) if bytewise.assumes_utf8() => Reads::Utf8,
        Some(_) => Reads::Bytes,
        None => Reads::Classes,
    };
    let (graph, order) = (&dfa.graph, reverse_postorder(&dfa.graph));
    let mut edges = vec![Vec::new(); graph.size()];
    for &id in &order {
        edges[id.index()] = match &bytewise {
            Some(bytewise) => byte_edges(bytewise, id, &mut sets, max_sets),
            None => class_edges(dfa, id),
        };
    }
    let targets = |id: StateId| edges[id.index()].iter().map(|edge| edge.0).collect::<Vec<_>>();
    let layout = arms(&order, &shape::predecessor_counts(graph), &targets);
    let (mut arms, mut arm_of) = (vec![Vec::new(); layout.len()], vec![0; graph.size()]);
    for (number, arm) in layout.iter().enumerate() {
        arm_of[arm[0].index()] = number;
    }
    for (from, arm) in layout.iter().enumerate() {
        let is_ahead = |to: usize| to > from && to / Machine::GROUP == from / Machine::GROUP;
        for (index, &id) in arm.iter().enumerate() {
            let goto = |target: StateId| match Goto::new(arm, index, target) {
                Goto::Arm(_) if is_ahead(arm_of[target.index()]) => Goto::Forward(target),
                goto => goto,
            };
            let edges =
                edges[id.index()].drain(..).map(|edge| (goto(edge.0), edge.1)).collect::<Vec<_>>();
            arms[from].push(MachineState { id, is_accepting: graph.is_accepting(id), edges });
        }
    }
    Machine { reads, shortest: shape::length_bounds(dfa).0, arms, sets }
}

fn byte_edges(
    bytewise: &Bytewise<'_>,
    state: StateId,
    sets: &mut Vec<ByteSet>,
    max_sets: usize,
) -> Vec<(StateId, Test)> {
    let edges = bytewise.edges(state).into_iter();
    let mut edges: Vec<_> = edges.map(|(next, set)| (next, set, set.ranges())).collect();
    edges.sort_by_key(|edge| Reverse(likelihood(&edge.2)));
    let mut test = |set: ByteSet, ranges: Vec<(u8, u8)>| {
        // All bytes but one range take one comparison too.
        let is_simple = ranges.len() == 1 || ByteSet::ALL.minus(set).ranges().len() == 1;
        let index = sets.iter().position(|&known| known == set).unwrap_or(sets.len());
        if is_simple || index >= max_sets {
            return Test::Ranges(
                ranges.into_iter().map(|r| (r.0.into(), r.1.into())).collect::<Vec<_>>(),
            );
        }
        sets.extend((index == sets.len()).then_some(set));
        Test::Set(index)
    };
    edges.into_iter().map(|(next, set, ranges)| (next, test(set, ranges))).collect::<Vec<_>>()
}

fn class_edges(dfa: &ClassDfa, state: StateId) -> Vec<(StateId, Test)> {
    let mut edges: Vec<(StateId, Vec<(u16, u16)>)> = Vec::new();
    for (&next, class) in dfa.graph.row(state).iter().zip(0..=u16::MAX) {
        match edges.iter_mut().find(|edge| edge.0 == next).map(|edge| &mut edge.1) {
            None if next.is_dead() => {}
            None => edges.push((next, vec![(class, class)])),
            Some(ranges) => match ranges.last_mut() {
                Some(range) if range.1 + 1 == class => range.1 = class,
                _ => ranges.push((class, class)),
            },
        }
    }
    edges.into_iter().map(|(next, ranges)| (next, Test::Ranges(ranges))).collect::<Vec<_>>()
}

/// The live states, in an order in which only an edge that closes a cycle leads backwards.
fn reverse_postorder(graph: &Graph) -> Vec<StateId> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; graph.size()]);
    let mut path = Vec::from_iter(graph.live_states().take(1).map(|s| (s, graph.row(s).iter())));
    is_seen[StateId::DEAD.index()] = true;
    is_seen[graph.start.index()] = true;
    while let Some((state, targets)) = path.last_mut() {
        if let Some(&next) = targets.find(|next| !is_seen[next.index()]) {
            is_seen[next.index()] = true;
            path.push((next, graph.row(next).iter()));
        } else {
            order.push(*state);
            path.pop();
        }
    }
    order.reverse();
    order
}
