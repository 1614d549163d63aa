//! Room on the stack for a program's slots and carries.

use super::program::MaskProgram;

/// Clearing memory takes a good part of a short input's time, so only the smallest
/// of three arrays that is enough is ever made.
///
/// A debug build does not inline the methods, whose temporaries would stay in the caller's frame.
pub(super) struct Room<T, const FEW: usize, const SOME: usize, const ALL: usize> {
    few: Option<[T; FEW]>,
    some: Option<[T; SOME]>,
    all: Option<[T; ALL]>,
}

pub(super) type SlotRoom<T> = Room<T, 10, 24, { MaskProgram::MAX_SLOTS }>;
pub(super) type CarryRoom = Room<u64, 16, 48, { MaskProgram::MAX_OPS }>;

impl<T: Copy, const FEW: usize, const SOME: usize, const ALL: usize> Room<T, FEW, SOME, ALL> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new() -> Self {
        Self { few: None, some: None, all: None }
    }

    /// At least `len` zeros.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn clear(&mut self, len: usize, zero: T) -> &mut [T] {
        if len <= FEW {
            self.few.insert([zero; FEW])
        } else if len <= SOME {
            self.some.insert([zero; SOME])
        } else {
            self.all.insert([zero; ALL])
        }
    }
}
