//! The machine for bare metal, which must be small: it rolls repeats into loops, and it tests
//! ranges unless a table of sets pays for itself.

use kleene_runtime::table::Table;

use super::bytewise::Bytewise;
use super::from_dfa::{MAX_SETS, build};
use super::machine::{Machine, Stretch};
use crate::dfa::ClassDfa;

/// A larger automaton is not tried. Its code is seldom small, and finding that out takes time.
const MAX_STATES: usize = 255;

// These are bytes of Thumb code, fitted to the patterns in `targets/measure`.

/// Entering and leaving the function.
const FRAME_SIZE: usize = 8;
/// Reading a byte, and testing it against a range or a set.
const TEST_SIZE: usize = 8;
/// What each range of a set takes beyond that, from the third on.
const FURTHER_RANGE_SIZE: usize = 4;
/// Testing for the end of the input.
const END_TEST_SIZE: usize = 12;
/// Counting the rounds of a rolled stretch.
const COUNTER_SIZE: usize = 12;
/// A table of eight sets.
const SET_TABLE_SIZE: usize = 256;

/// Sets are much quicker than many ranges, so a machine has them up to this share of its size without.
const MAX_SETS_PERCENT: usize = 125;

/// Code takes about half the instructions of rules or a table, so it is taken up to this share of
/// their size. The margin also keeps an estimate that is a little off from choosing a form that is
/// both the larger and the slower.
const MAX_CODE_PERCENT: usize = 150;
/// A state with more comparisons than this can be slower than a step through the table.
const MAX_QUICK_COMPARISONS: usize = 4;

/// The bytes of flash that `is_match` would take without a machine.
#[derive(Clone, Copy)]
pub struct OtherSizes {
    /// With rules, or with the table if that is smaller.
    pub smallest: usize,
    pub table: usize,
}

/// A small machine that reads bytes, if it is a better choice than the other forms.
pub fn small_machine(dfa: &ClassDfa, table: &Table<'_>, others: OtherSizes) -> Option<Machine> {
    if dfa.state_count() > MAX_STATES {
        return None;
    }
    let rolled = |max_sets| {
        let mut machine = build(dfa, Some(Bytewise::new(dfa, table)?), max_sets);
        machine.rolls_repeats = true;
        Some((flash_size(&machine), machine))
    };
    let max_size = others.smallest * MAX_CODE_PERCENT / 100;
    let (mut size, mut machine) = rolled(0)?;
    let max_size_with_sets = size * MAX_SETS_PERCENT / 100;
    if max_size_with_sets.min(max_size) > SET_TABLE_SIZE {
        let with_sets = rolled(MAX_SETS)?;
        if with_sets.0 <= max_size_with_sets {
            (size, machine) = with_sets;
        }
    }
    let is_quick = machine.states().all(|state| state.comparisons() <= MAX_QUICK_COMPARISONS);
    (size <= max_size && (is_quick || size <= others.table)).then_some(machine)
}

/// About how many bytes the machine's code and data take.
fn flash_size(machine: &Machine) -> usize {
    let mut size = FRAME_SIZE + SET_TABLE_SIZE * machine.sets.len().div_ceil(8);
    for Stretch { state, rounds } in machine.arms.iter().flat_map(|arm| machine.stretches(arm)) {
        for edge in &state.edges {
            let comparisons = edge.test.comparisons();
            size += TEST_SIZE * comparisons + FURTHER_RANGE_SIZE * comparisons.saturating_sub(2);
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
