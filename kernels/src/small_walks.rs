//! The plain walk, cut down for one form of table so that it takes less flash and time.

use kleene_runtime::table::{StateId, Table, bit_at, unreachable_or, utf8};

/// [`Table::accepts`] for a dense table with one-byte cells and no classes past ASCII. It
/// links no UTF-8 decoder, and no code for wider cells.
pub fn accepts_narrow(table: &Table<'_>, input: &[u8]) -> bool {
    let mut state = table.start().index();
    for &byte in input {
        let class = table.alphabet.byte_class(byte);
        let column = class.index().wrapping_mul(table.next.states as usize);
        match table.next.cells.get(column.wrapping_add(state)) {
            Some(0) => return false,
            Some(&next) => state = next.into(),
            None => return unreachable_or(false),
        }
    }
    bit_at(table.accepting, state)
}

/// [`Table::accepts`] for any dense table. It decodes a character at a time, which takes less
/// code than a byte at a time.
pub fn accepts_decoded(table: &Table<'_>, mut input: &[u8]) -> bool {
    let mut state = table.start();
    while let [byte, rest @ ..] = input {
        let class;
        (class, input) = match table.alphabet.non_ascii {
            Some(chars) if *byte >= 0x80 => {
                let Some((code_point, rest)) = utf8::split_char(input) else { return false };
                (chars.class(code_point), rest)
            }
            _ => (table.alphabet.byte_class(*byte), rest),
        };
        state = StateId(table.next.get(state.index(), class.index()));
        if state.is_dead() {
            return false;
        }
    }
    table.is_accepting(state)
}
