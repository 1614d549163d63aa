//! Reading from slices without linking a panic.
//!
//! The compiler writes every table, so an index into one is in bounds unless Kleene has a bug. The
//! optimiser cannot see that, and plain indexing would bring the panic machinery into firmware.
//! These functions panic on such a bug in a debug build, and give a harmless value in a release
//! build. Neither ever reads outside the slice.

/// Marks a branch that only a bug can reach. A debug build panics, and a release build goes on with
/// `fallback`.
#[cfg_attr(debug_assertions, cold, track_caller)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn unreachable_or<T: Copy>(fallback: T) -> T {
    debug_assert!(false, "a bug in kleene: a table or an index broke its invariant");
    fallback
}

/// `bytes[index]`, which must be in bounds.
#[inline(always)]
pub const fn byte_at(bytes: &[u8], index: usize) -> u8 {
    if index < bytes.len() { bytes[index] } else { unreachable_or(0) }
}

/// `bytes[index]`, or 0 past the end. This is for input, where a reader may look past either end.
#[inline(always)]
pub const fn byte_or_zero(bytes: &[u8], index: usize) -> u8 {
    if index < bytes.len() { bytes[index] } else { 0 }
}

/// The `index`th little-endian `u16`, which must be in bounds.
#[inline(always)]
pub const fn u16_at(bytes: &[u8], index: usize) -> u16 {
    if let Some((_, rest)) = bytes.split_at_checked(index.wrapping_mul(2)) {
        if let Some(pair) = rest.first_chunk() {
            return u16::from_le_bytes(*pair);
        }
    }
    unreachable_or(0)
}

/// The `index`th bit, counted from the lowest bit of the first byte. It must be in bounds.
#[inline(always)]
pub const fn bit_at(bits: &[u8], index: usize) -> bool {
    byte_at(bits, index / 8) >> (index % 8) & 1 != 0
}

/// A count as a `usize`. Where that has 16 bits, a count that does not fit becomes one that no
/// input reaches.
#[inline(always)]
pub const fn saturating_usize(count: u32) -> usize {
    if count as u64 > usize::MAX as u64 { usize::MAX } else { count as usize }
}

/// `&items[start..]`, which must be in bounds.
#[inline(always)]
pub fn suffix<T>(items: &[T], start: usize) -> &[T] {
    items.get(start..).unwrap_or_else(|| unreachable_or(&[]))
}

/// `&items[..len]`, which must be in bounds.
#[inline(always)]
pub fn prefix<T>(items: &[T], len: usize) -> &[T] {
    items.get(..len).unwrap_or_else(|| unreachable_or(&[]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg_attr(debug_assertions, should_panic = "a bug in kleene")]
    fn a_read_past_a_table_panics_only_in_a_debug_build() {
        assert_eq!(byte_at(&[7], 1), 0);
    }

    #[test]
    fn a_read_past_an_input_gives_zero() {
        assert_eq!([0, 1, usize::MAX].map(|at| byte_or_zero(&[7], at)), [7, 0, 0]);
    }
}
