//! The `match` back end: a DFA for whole inputs as a machine.

use std::cmp::Reverse;

use kleene_runtime::table::Table;

use super::bytewise::{Bytewise, likelihood};
use super::machine::{EdgeTest, Machine, MachineEdge, MachineState, Reads, Stop, group_letters};
use crate::dfa::{ClassDfa, StateId, shape};
use crate::{ByteSet, Label};

/// The sets that are tested by lookup. Eight take 256 bytes, and any further ones are ranges.
pub const MAX_SETS: usize = 32;

pub fn machine(dfa: &ClassDfa, table: &Table<'_>) -> Machine {
    let mut machine = build(dfa, Bytewise::new(dfa, table), MAX_SETS);
    machine.shortest = shape::shortest_path(&dfa.graph);
    machine
}

/// The machine over bytes or, without `bytewise`, over classes.
pub(super) fn build(dfa: &ClassDfa, bytewise: Option<Bytewise<'_>>, max_sets: usize) -> Machine {
    let graph = &dfa.graph;
    let reads = match &bytewise {
        Some(bytewise) if bytewise.assumes_utf8() => Reads::Utf8,
        Some(_) => Reads::Bytes,
        None => Reads::Classes,
    };
    let mut sets = Vec::new();
    let mut machine = Machine::lay_out(reads, graph, &[graph.start], |id| {
        let tests = match &bytewise {
            Some(bytewise) => byte_tests(bytewise, id, &mut sets, max_sets),
            None => group_letters(graph.row(id).iter().map(|&to| (!to.is_dead()).then_some(to))),
        };
        let edge = |(target, test)| MachineEdge { test, ops: Vec::new(), target };
        let stop = |&label: &Label| Stop { ahead: None, ops: Vec::new(), label };
        MachineState {
            id,
            edges: tests.into_iter().map(edge).collect(),
            stops: graph.labels[id.index()].labels().first().map(stop).into_iter().collect(),
            loop_exits: None,
        }
    });
    machine.sets = sets;
    machine
}

/// The targets of a state, the likeliest first, and the test for each.
fn byte_tests(
    bytewise: &Bytewise<'_>,
    state: StateId,
    sets: &mut Vec<ByteSet>,
    max_sets: usize,
) -> Vec<(StateId, EdgeTest)> {
    let mut edges = bytewise.edges(state);
    edges.sort_by_cached_key(|(_, set)| Reverse(likelihood(&set.ranges())));
    edges.into_iter().map(|(target, set)| (target, byte_test(set, sets, max_sets))).collect()
}

pub fn byte_test(set: ByteSet, sets: &mut Vec<ByteSet>, max_sets: usize) -> EdgeTest {
    let ranges = set.ranges();
    let others = ByteSet::ALL.minus(set).ranges();
    let widen = |ranges: Vec<(u8, u8)>| {
        ranges.into_iter().map(|(first, last)| (first.into(), last.into())).collect()
    };
    // All bytes but one range take one comparison too.
    if ranges.len() == 1 || others.len() == 1 {
        return EdgeTest::Ranges(widen(ranges));
    }
    let index = sets.iter().position(|&known| known == set).unwrap_or(sets.len());
    if index >= max_sets && others.len() < ranges.len() {
        return EdgeTest::AllBut(widen(others));
    }
    if index >= max_sets {
        return EdgeTest::Ranges(widen(ranges));
    }
    if index == sets.len() {
        sets.push(set);
    }
    EdgeTest::Set(index)
}
