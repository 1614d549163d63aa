//! The places where a token may end, while a look-ahead is still to decide on them.

use kleene_runtime::table::byte_at;

/// What a state does with a mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkFate {
    Dropped,
    Kept,
    /// The match that the state reports ends there.
    EndsToken,
}

/// What each state does with the marks.
#[derive(Clone, Copy, Debug)]
pub struct MarkTable<'a> {
    /// The length of a row, and the most marks that there can be. It is 0 unless a look-ahead can see
    /// two letters past a token.
    pub slots: u32,
    /// A row of [`MarkFate`]s for each state: for each mark, the oldest first, and then for the place
    /// before the last letter.
    pub fates: &'a [u8],
}

/// The marks of one scan.
pub(super) struct Marks<'a> {
    slots: &'a mut [usize],
    len: usize,
}

impl<'a> Marks<'a> {
    #[inline(always)]
    pub fn new(slots: &'a mut [usize]) -> Self {
        Self { slots, len: 0 }
    }

    /// Does what `state` says, to which the letter at `at` has led. Gives the end of the state's match,
    /// should that be a late one.
    #[inline(always)]
    pub fn update(&mut self, table: &MarkTable<'_>, state: usize, at: usize) -> usize {
        let row = state.wrapping_mul(table.slots as usize);
        let (mut end, mut kept) = (at, 0);
        for slot in 0..self.slots.len() {
            let mark = if slot < self.len { self.slots[slot] } else { at };
            let fate = byte_at(table.fates, row.wrapping_add(slot));
            if fate == MarkFate::EndsToken as u8 {
                end = mark;
            } else if let Some(free) = self.slots.get_mut(kept) {
                *free = mark;
                kept += usize::from(fate == MarkFate::Kept as u8);
            }
        }
        self.len = kept;
        end
    }
}
