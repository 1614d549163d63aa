//! Numbers in the runtime's format for transition functions.

use kleene_runtime::table::{Transitions, Width};

use crate::arena::Arena;

/// The narrowest width that holds `largest`.
pub fn width_for(largest: u32) -> Width {
    match largest {
        ..=0xFF => Width::One,
        0x100..=0xFFFF => Width::Two,
        _ => Width::Four,
    }
}

/// `rows[state][letter]`, of which none is above `largest`, stored by columns.
pub fn transitions<'a>(
    rows: &[u32],
    letters: usize,
    largest: u32,
    arena: &'a Arena,
) -> Transitions<'a> {
    let states = rows.len() / letters;
    let width = width_for(largest);
    let cells = arena.slice(&vec![0; rows.len() * width as usize]);
    // This runs for each cell of each table, in an unoptimised build.
    let mut index = 0;
    while index < rows.len() {
        let cell = index % letters * states + index / letters;
        write(cells, cell * width as usize, rows[index]);
        index += 1;
    }
    Transitions { states: states as u32, width, cells }
}

/// A list of numbers, as [`Width::read`] reads them.
pub fn cells<'a>(numbers: &[u32], width: Width, arena: &'a Arena) -> &'a [u8] {
    let cells = arena.slice(&vec![0; numbers.len() * width as usize]);
    for (index, &number) in numbers.iter().enumerate() {
        write(cells, index * width as usize, number);
    }
    cells
}

/// Lists in one array: the index at which each starts and that at which the last ends, and then their items.
pub fn indexed_lists(lists: &[Vec<u32>]) -> Vec<u32> {
    let mut numbers = vec![lists.len() as u32 + 1];
    for list in lists {
        numbers.push(numbers[numbers.len() - 1] + list.len() as u32);
    }
    numbers.extend(lists.iter().flatten());
    numbers
}

/// Writes a little-endian number over zeros.
#[inline(always)]
pub(super) fn write(cells: &mut [u8], mut at: usize, mut number: u32) {
    while number != 0 {
        cells[at] = number as u8;
        number >>= 8;
        at += 1;
    }
}
