//! The one format in which every automaton's transition function is stored.

use super::{byte_at, u16_at};

/// The bytes that a stored number takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    One = 1,
    Two = 2,
    Four = 4,
}

impl Width {
    /// The `index`th little-endian number in `cells`, or 0 past the end.
    #[inline(always)]
    pub const fn read(self, cells: &[u8], index: usize) -> u32 {
        match self {
            Self::One => byte_at(cells, index) as u32,
            Self::Two => u16_at(cells, index) as u32,
            Self::Four => {
                let low = index.wrapping_mul(2);
                u16_at(cells, low) as u32 | (u16_at(cells, low | 1) as u32) << 16
            }
        }
    }
}

/// A number for each letter and each state, which is usually the next state.
///
/// The cells of one letter lie together, as a *column*. A walk knows its next letter long before it
/// knows its next state, so the state should be the last term of a cell's address.
#[derive(Clone, Copy, Debug)]
pub struct Transitions<'a> {
    /// The number of states, the dead one included.
    pub states: u32,
    pub width: Width,
    /// `cells[letter][state]`.
    pub cells: &'a [u8],
}

impl Transitions<'_> {
    /// The cell of a state and a letter.
    #[inline(always)]
    pub const fn get(&self, state: usize, letter: usize) -> u32 {
        let index = letter.wrapping_mul(self.states as usize).wrapping_add(state);
        self.width.read(self.cells, index)
    }

    /// [`get`](Self::get) for an inner loop. It takes more code, but it finds the column first, so
    /// that only one load has to wait for the state.
    #[inline(always)]
    pub fn get_by_column(&self, state: usize, letter: usize) -> usize {
        let column = letter.wrapping_mul(self.states as usize).wrapping_mul(self.width as usize);
        self.width.read(self.cells.get(column..).unwrap_or_default(), state) as usize
    }

    /// The number of letters.
    pub fn letters(&self) -> usize {
        (self.cells.len() / self.width as usize).checked_div(self.states as usize).unwrap_or(0)
    }
}
