//! The plain walk, cut down for the commonest tables so that it takes less flash.

use crate::table::{Table, bit_at, unreachable_or};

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
}
