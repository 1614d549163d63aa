//! The plain walk, cut down for the commonest tables so that it takes less flash and time.

use crate::table::{StateId, Table, Width, bit_at, unreachable_or, utf8};

impl Table<'_> {
    /// [`accepts`](Self::accepts) for a table with one-byte cells and no classes past ASCII. It
    /// links no UTF-8 decoder, and no code for wider cells.
    pub fn accepts_narrow(&self, input: &[u8]) -> bool {
        let mut state = self.start().index();
        for &byte in input {
            let class = self.alphabet.byte_class(byte);
            let column = class.index().wrapping_mul(self.next.states as usize);
            match self.next.cells.get(column.wrapping_add(state)) {
                Some(0) => return false,
                Some(&next) => state = next.into(),
                None => return unreachable_or(false),
            }
        }
        bit_at(self.accepting, state)
    }

    /// [`accepts`](Self::accepts) for a table with classes past ASCII. It decodes a character at a
    /// time, which takes less code than a byte at a time.
    pub fn accepts_decoded(&self, mut input: &[u8]) -> bool {
        let mut state = self.start();
        while let [byte, rest @ ..] = input {
            let class;
            (class, input) = match self.alphabet.non_ascii {
                Some(chars) if *byte >= 0x80 => {
                    let Some((code_point, rest)) = utf8::split_char(input) else { return false };
                    (chars.class(code_point), rest)
                }
                _ => (self.alphabet.byte_class(*byte), rest),
            };
            state = self.step(state, class);
            if state.is_dead() {
                return false;
            }
        }
        self.is_accepting(state)
    }
}

/// The parts of a table that a step needs, if its cells are bytes and nothing is decoded.
///
/// A stream on bare metal keeps these beside its state. It is usually stored where the optimiser
/// cannot see its table, and would otherwise find out the table's form again for each byte.
#[derive(Clone, Copy)]
pub struct NarrowTable<'a> {
    /// Empty if the table has another form.
    classes: &'a [u8],
    states: usize,
    cells: &'a [u8],
}

impl<'a> NarrowTable<'a> {
    /// Those parts of `table`.
    #[inline(always)]
    pub const fn of(table: &Table<'a>) -> Self {
        let classes = match (table.next.width, table.alphabet.non_ascii) {
            (Width::One, None) => table.alphabet.bytes,
            _ => &[],
        };
        Self { classes, states: table.next.states as usize, cells: table.next.cells }
    }

    /// The state that `byte` leads to, or `None` if the step is left to the plain walk.
    #[inline(always)]
    pub const fn step(&self, state: StateId, byte: u8) -> Option<StateId> {
        if byte as usize >= self.classes.len() {
            return None;
        }
        let class = self.classes[byte as usize] as usize;
        let cell = class.wrapping_mul(self.states).wrapping_add(state.index());
        if cell < self.cells.len() { Some(StateId(self.cells[cell] as u32)) } else { None }
    }
}
