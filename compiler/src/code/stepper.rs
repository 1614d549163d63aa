//! The machine for a stream, which takes one step for each call.
//!
//! It is one `match` on the state. States whose edges are alike share a case, as those of `[0-9]{4}`
//! do, whose one edge leads to the state with the next number. The states inside literals, of which a
//! protocol has hundreds, share one that reads a list.

use std::collections::BTreeMap;

use kleene_runtime::table::Table;

use super::bytewise::Bytewise;
use super::from_dfa::{MAX_SETS, build};
use super::machine::{EdgeTest, Machine, MachineState, Reads};
use crate::dfa::{ClassDfa, StateId};

/// A larger automaton is not tried unasked.
const MAX_STATES: usize = 255;

// These are bytes of Thumb code, fitted to the patterns in `targets/measure`.

/// A state's entry in the table of jumps.
const STATE_SIZE: usize = 1;
/// Moving to an edge's target.
const EDGE_SIZE: usize = 4;
/// Testing a byte against a range.
const TEST_SIZE: usize = 8;
/// Reading the list of literals.
const LIST_SIZE: usize = 28;
/// What the walk through a table takes beyond the frame of a stepper.
const TABLE_WALK_SIZE: usize = 50;

/// Where an edge leads from each state of a case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Move {
    To(StateId),
    /// To the state whose number is so much higher.
    By(u32),
}

#[derive(Clone, Debug)]
pub struct StepperCase {
    pub states: Vec<StateId>,
    pub edges: Vec<(EdgeTest, Move)>,
}

#[derive(Clone, Debug)]
pub struct Stepper {
    /// Bytes or classes.
    pub reads: Reads,
    pub cases: Vec<StepperCase>,
    /// For each state that has no case, its one byte and the state that that leads to. It may be empty.
    pub literals: Vec<u8>,
    pub accepting: Vec<StateId>,
    /// As in [`Machine::sets`].
    pub sets: Vec<[u8; 256]>,
}

impl Stepper {
    /// The stepper of the `match` back end.
    pub(crate) fn new(dfa: &ClassDfa, table: &Table<'_>) -> Self {
        Self::with_sets(dfa, table, MAX_SETS)
    }

    /// A stepper for bare metal, if it takes at most `percent` of the flash that the table does.
    pub(crate) fn if_small(dfa: &ClassDfa, table: &Table<'_>, percent: usize) -> Option<Self> {
        if dfa.state_count() > MAX_STATES || table.alphabet.non_ascii.is_some() {
            return None;
        }
        let stepper = Self::with_sets(dfa, table, 0);
        (100 * stepper.flash_size() <= percent * (table.size() + TABLE_WALK_SIZE))
            .then_some(stepper)
    }

    fn with_sets(dfa: &ClassDfa, table: &Table<'_>, max_sets: usize) -> Self {
        let bytewise = table.alphabet.non_ascii.is_none().then(|| Bytewise::new(dfa, table));
        let machine = build(dfa, bytewise.flatten(), max_sets);
        let accepting = dfa.graph.live_states().filter(|&it| dfa.graph.is_accepting(it)).collect();
        let (cases, sets) = (cases(&machine), machine.sets());
        let stepper = Self { reads: machine.reads, cases, literals: Vec::new(), accepting, sets };
        let listed = stepper.with_listed_literals(dfa.graph.size());
        listed.filter(|it| it.flash_size() < stepper.flash_size()).unwrap_or(stepper)
    }

    /// The same with no case for a state whose one edge takes one byte. `size` counts the dead state
    /// too.
    fn with_listed_literals(&self, size: usize) -> Option<Self> {
        if self.reads != Reads::Bytes || size > 0x100 {
            return None;
        }
        let mut listed = Self { literals: vec![0; 2 * size], ..self.clone() };
        listed.cases.retain(|case| {
            let [(EdgeTest::Ranges(ranges), step)] = &case.edges[..] else { return true };
            let &[(byte, last)] = &ranges[..] else { return true };
            for state in case.states.iter().filter(|_| byte == last) {
                let target = match *step {
                    Move::To(target) => target.0,
                    Move::By(distance) => state.0 + distance,
                };
                listed.literals[2 * state.index()..][..2]
                    .copy_from_slice(&[byte as u8, target as u8]);
            }
            byte != last
        });
        Some(listed)
    }

    /// The number of states and tests, as in [`Machine::size`].
    pub fn size(&self) -> usize {
        let tests =
            |case: &StepperCase| case.edges.iter().map(|it| it.0.comparisons()).sum::<usize>();
        self.cases.iter().map(|case| case.states.len() + tests(case)).sum()
    }

    /// About how many bytes the code takes.
    fn flash_size(&self) -> usize {
        let edge_size = |(test, _): &(EdgeTest, Move)| EDGE_SIZE + TEST_SIZE * test.comparisons();
        let size = |case: &StepperCase| {
            STATE_SIZE * case.states.len() + case.edges.iter().map(edge_size).sum::<usize>()
        };
        let list_size = if self.literals.is_empty() { 0 } else { LIST_SIZE + self.literals.len() };
        self.cases.iter().map(size).sum::<usize>() + list_size
    }
}

fn cases(machine: &Machine) -> Vec<StepperCase> {
    let mut alike: BTreeMap<Vec<(EdgeTest, Move)>, Vec<&MachineState>> = BTreeMap::new();
    for state in machine.states().filter(|state| !state.edges.is_empty()) {
        let edges = state.edges.iter().map(|edge| {
            let distance = edge.target.0.checked_sub(state.id.0).filter(|&it| it <= 1);
            (edge.test.clone(), distance.map_or(Move::To(edge.target), Move::By))
        });
        alike.entry(edges.collect()).or_default().push(state);
    }
    let case = |(edges, states): (_, Vec<&MachineState>)| StepperCase {
        states: states.iter().map(|state| state.id).collect(),
        edges,
    };
    alike.into_iter().map(case).collect()
}
