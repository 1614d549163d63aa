//! Choosing by arithmetic, where the processor would often mispredict a branch.

/// `a` if `condition` holds, and otherwise `b`. An `if` would be compiled to a branch.
#[inline(always)]
pub fn choose(condition: bool, a: usize, b: usize) -> usize {
    b ^ ((a ^ b) & (condition as usize).wrapping_neg())
}
