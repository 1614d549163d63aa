//! Remembering where paths have been, so that none is tried twice.
//!
//! What follows an operation at a position does not depend on how it was reached. So if a path comes to
//! where an earlier one has been, it will fail as that one did. Without this, each `.*?` of a pattern
//! multiplies the time that the rest takes to fail.

use super::program::StoredOp;

/// One bit for each operation that leaves a choice open and each position, as far as there is room.
pub(super) struct Visited<'a> {
    words: &'a mut [u64],
    /// The position of the first bits.
    start: usize,
    /// The bits for each position.
    stride: usize,
}

impl<'a> Visited<'a> {
    /// `words` must be all zeros, and may be empty.
    #[inline(always)]
    pub fn new(words: &'a mut [u64], start: usize, ops_len: usize) -> Self {
        Self { words, start, stride: Self::row(ops_len) + 1 }
    }

    /// Only long operations leave a choice open, so no two of those have the same row.
    #[inline(always)]
    fn row(pc: usize) -> usize {
        pc / StoredOp::LONG
    }

    /// Records that a path goes on from the operation at `pc` and the position `at`. False if one is
    /// known to have done so before.
    #[inline(always)]
    pub fn enter(&mut self, pc: usize, at: usize) -> bool {
        if self.words.is_empty() {
            return true;
        }
        let index = (at - self.start).saturating_mul(self.stride).saturating_add(Self::row(pc));
        let Some(word) = self.words.get_mut(index / u64::BITS as usize) else { return true };
        let bit = 1 << (index % u64::BITS as usize);
        core::mem::replace(word, *word | bit) & bit == 0
    }
}
