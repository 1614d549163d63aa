//! The sparse layout of a table, whose size goes by its edges.
//!
//! A protocol's DFA has hundreds of states with one edge each, over forty classes. So here each state
//! has only a *head* of three bytes, and the heads come first in the cells:
//!
//! | Head | Meaning |
//! |---|---|
//! | `[first, span, distance]` | the classes `first..=first + span` lead so many states on, and others to the dead one |
//! | `[low, high, LISTED]` | the state's edges are in the list at that offset |
//!
//! An entry of a list is `first`, `span` and the next state, in the table's width. The first entry
//! that holds the class is taken, and the last holds every class.

use super::class_map::ClassId;
use super::read::unreachable_or;
use super::state::StateId;
use super::transitions::{Transitions, Width};

/// How the cells of a [`Table`](super::Table) hold its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A cell for each state and class.
    Dense,
    /// For where size matters more than speed. It has at most 256 classes and two bytes for a state.
    Sparse { class_count: u16 },
}

impl Layout {
    /// The bytes of a head.
    pub const HEAD_LEN: usize = 3;
    /// In place of a head's distance.
    pub const LISTED: i8 = i8::MIN;
}

/// The transition function of a sparse table.
#[cfg_attr(target_os = "none", inline(always))]
pub(super) const fn step(next: &Transitions<'_>, state: StateId, class: ClassId) -> StateId {
    let head = next.cells.split_at_checked(state.index().wrapping_mul(Layout::HEAD_LEN));
    let Some((_, &[first, span, distance, ..])) = head else {
        return unreachable_or(StateId::DEAD);
    };
    if distance as i8 != Layout::LISTED {
        let target = StateId(state.0.wrapping_add_signed(distance as i8 as i32));
        return if holds(first, span, class) { target } else { StateId::DEAD };
    }
    let mut at = u16::from_le_bytes([first, span]) as usize;
    loop {
        // The byte after a narrow entry is not used. The cells end in a spare one for it.
        let Some((_, &[first, span, low, high, ..])) = next.cells.split_at_checked(at) else {
            return unreachable_or(StateId::DEAD);
        };
        if holds(first, span, class) {
            let high = if matches!(next.width, Width::One) { 0 } else { high };
            return StateId(u16::from_le_bytes([low, high]) as u32);
        }
        at += 2 + next.width as usize;
    }
}

/// A class below the range wraps round to a large number, so one comparison tests both ends.
#[inline(always)]
const fn holds(first: u8, span: u8, class: ClassId) -> bool {
    class.index().wrapping_sub(first as usize) <= span as usize
}
