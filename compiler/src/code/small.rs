//! The machine for bare metal, which must be small: it rolls repeats into loops, and it tests
//! ranges unless a table of sets pays for itself.

use kleene_runtime::table::Table;

use super::bytewise::Bytewise;
use super::from_dfa::{MAX_SETS, build};
use super::machine::{Goto, Machine, Stretch};
use crate::dfa::{ClassDfa, shape};

/// A larger automaton is not tried. Its code is seldom small, and finding that out takes time.
const MAX_STATES: usize = 255;

// These are bytes of Thumb code, from a regression on 175 short patterns, most of them from JSON
// schemas. They are rounded up, so that code is seldom chosen where it is the larger.

/// Entering and leaving the function.
const FRAME_SIZE: usize = 10;
/// Reading a byte, and testing it against a range or a set.
const TEST_SIZE: usize = 7;
/// A self-loop.
const LOOP_SIZE: usize = 18;
/// A turn of the outer loop, to any state but the start.
const DISPATCH_SIZE: usize = 30;
/// Testing for the end of the input.
const END_TEST_SIZE: usize = 5;
/// Counting the rounds of a rolled stretch.
const COUNTER_SIZE: usize = 32;
/// A table of eight sets.
const SET_TABLE_SIZE: usize = 256;

/// Sets are much quicker than many ranges, so a machine has them up to this share of its size without.
const MAX_SETS_PERCENT: usize = 125;

/// Up to this size only flash counts. Past it, code may take half as much again, as it takes half the
/// instructions.
const STRICT_SIZE: usize = 70;

/// A small machine that reads bytes, unless it is much larger than the other forms, the smallest of
/// which takes `other_size` bytes.
pub fn small_machine(dfa: &ClassDfa, table: &Table<'_>, other_size: usize) -> Option<Machine> {
    let max_size = other_size + other_size.saturating_sub(STRICT_SIZE) / 2;
    if dfa.state_count() > MAX_STATES {
        return None;
    }
    let rolled = |max_sets| {
        let mut machine = build(dfa, Some(Bytewise::new(dfa, table)?), max_sets);
        machine.rolls_repeats = true;
        machine.shortest = shape::shortest_path(&dfa.graph);
        Some((flash_size(&machine), machine))
    };
    let (mut size, mut machine) = rolled(0)?;
    let max_size_with_sets = size * MAX_SETS_PERCENT / 100;
    if max_size_with_sets.min(max_size) > SET_TABLE_SIZE {
        let with_sets = rolled(MAX_SETS)?;
        if with_sets.0 <= max_size_with_sets {
            (size, machine) = with_sets;
        }
    }
    (size <= max_size).then_some(machine)
}

/// About how many bytes the machine's code and data take.
fn flash_size(machine: &Machine) -> usize {
    let mut size = FRAME_SIZE + SET_TABLE_SIZE * machine.sets.len().div_ceil(8);
    for Stretch { state, rounds } in machine.arms.iter().flat_map(|arm| machine.stretches(arm)) {
        for edge in &state.edges {
            size += TEST_SIZE * edge.test.comparisons();
            size += match machine.goto(state.id, edge.target) {
                Goto::Stay => LOOP_SIZE,
                Goto::Dispatch if !machine.starts.contains(&edge.target) => DISPATCH_SIZE,
                _ => 0,
            };
        }
        // One test of the length covers the states on the way to the shortest word, which are
        // roughly those with the lowest numbers.
        if state.id.0 > machine.shortest {
            size += END_TEST_SIZE;
        }
        if rounds > 1 {
            size += COUNTER_SIZE;
        }
    }
    size
}
