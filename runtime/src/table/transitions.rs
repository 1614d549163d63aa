//! The one format in which every automaton's transition function is stored.

use super::read::{byte_at, suffix, u16_at, unreachable_or};
use crate::Target;

/// The bytes that a stored number takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    One = 1,
    Two = 2,
    Four = 4,
}

impl Width {
    /// The `index`th little-endian number in `cells`, which must be in bounds.
    #[inline(always)]
    pub const fn read(self, cells: &[u8], index: usize) -> u32 {
        match self {
            Self::One => byte_at(cells, index) as u32,
            // On bare metal the other widths share a loop, which takes less flash.
            _ if !Target::IS_HOSTED => {
                let mut number = 0;
                let mut left = self as usize;
                while left > 0 {
                    left -= 1;
                    let at = index.wrapping_mul(self as usize).wrapping_add(left);
                    number = number << 8 | byte_at(cells, at) as u32;
                }
                number
            }
            // Cutting at the cell's end needs one bounds check. `u16_at` needs two, but is smaller.
            Self::Two => match cells.split_at_checked(index.wrapping_add(1).wrapping_mul(2)) {
                Some((&[.., low, high], _)) => u16::from_le_bytes([low, high]) as u32,
                _ => unreachable_or(0),
            },
            Self::Four => {
                let low = index.wrapping_mul(2);
                u16_at(cells, low) as u32 | (u16_at(cells, low | 1) as u32) << 16
            }
        }
    }
}

/// A number for each letter and each state, which is usually the next state. A *letter* is whatever
/// the automaton reads: for a [`Table`](super::Table), a class.
///
/// The cells of one letter lie together, as a *column*. The processor knows the next letter long
/// before the previous step has given it the state. With this order it can find the column in the
/// meantime, and only an addition and a load have to wait.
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

    /// [`get`](Self::get) for an inner loop. It takes more code, but slicing the column off first
    /// stops the optimiser from putting more arithmetic between the state and the load.
    #[inline(always)]
    pub fn get_by_column(&self, state: usize, letter: usize) -> usize {
        let column = letter.wrapping_mul(self.states as usize).wrapping_mul(self.width as usize);
        self.width.read(suffix(self.cells, column), state) as usize
    }

    /// These transitions, if their cells are bytes. Where the result is used the width is a constant,
    /// so shared code can have a second copy of a loop for such tables, which are most. Bare metal
    /// has no room for that copy, and gets `None`.
    #[inline(always)]
    pub fn narrow(&self) -> Option<Self> {
        (Target::IS_HOSTED && self.width == Width::One)
            .then_some(Self { width: Width::One, ..*self })
    }

    /// The number of letters.
    pub fn letters(&self) -> usize {
        let cells = self.cells.len() / self.width as usize;
        // There is always the dead state.
        cells.checked_div(self.states as usize).unwrap_or_else(|| unreachable_or(0))
    }
}
