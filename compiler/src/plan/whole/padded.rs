//! The data of the kernel that pads its input and walks a fixed number of steps.

use kleene_kernels::generated::Padded;

use super::small_table::{byte_columns, lay_out};
use crate::arena::Arena;
use crate::dfa::shape::ByteView;
use crate::table::accepting_bits;

/// Reading two bytes a step halves the chain of loads, but takes a column for each pair of classes.
/// That is done if it comes to fewer cells than this.
const PAIR_CELL_LIMIT: usize = 4096;

/// The kernel for an automaton whose words are ASCII and have `min..=max` bytes. It is `None` if
/// they are too long, or the automaton is too large.
pub fn padded<'a>(view: &ByteView<'_>, min: u8, max: u8, arena: &'a Arena) -> Option<Padded<'a>> {
    if max > Padded::MAX_LEN {
        return None;
    }
    let states = view.graph.size();
    let mut columns = byte_columns(view.graph)?;
    let mut classes: Vec<usize> = view.classes.iter().map(|class| class.index()).collect();
    // The padding gets a class of its own, on which every state leads to itself.
    classes[usize::from(Padded::PAD)] = columns.len();
    columns.push((0..states).map(|state| state as u8).collect());

    let mut radix = 0;
    if columns.len().pow(2) * states < PAIR_CELL_LIMIT {
        radix = columns.len() as u8;
        columns = pair_columns(&columns);
    }
    let table = lay_out(&columns, &classes, arena);
    Some(Padded { min, max, table, radix, accepting: arena.slice(&accepting_bits(view.graph)) })
}

/// For each pair of columns, where each state goes on the first and then the second.
fn pair_columns(columns: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let mut pairs = Vec::new();
    for first in columns {
        for second in columns {
            pairs.push(first.iter().map(|&state| second[usize::from(state)]).collect());
        }
    }
    pairs
}
