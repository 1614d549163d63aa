//! Short inputs as numbers, read without touching a byte outside them.

/// An input of `min..=max` bytes, at most 16, as a little-endian number.
///
/// Callers pass constant bounds, so the optimiser drops the loads that those rule out. No branch
/// depends on the length itself. Instead the loads overlap, and one that does not fit in the input
/// reads from a constant array of zeros.
#[inline(always)]
pub fn zero_padded(input: &[u8], min: usize, max: usize) -> u128 {
    debug_assert!(max <= 16 && (min..=max).contains(&input.len()));
    let len = input.len();
    let mut low = 0;
    if min < 4 && len > 0 {
        // Up to three bytes are read singly.
        for at in [0, 1.min(len - 1), 2.min(len - 1)] {
            low |= u64::from(input.get(at).copied().unwrap_or(0)) << (8 * at);
        }
    }
    if min >= 8 {
        low = u64::from_le_bytes(*input.first_chunk().unwrap_or(&[0; 8]));
    } else if max >= 4 {
        // Four to eight bytes are their first four and their last four.
        let head = at_least::<4>(input.get(..len.min(8)).unwrap_or_default(), min);
        let word = |bytes: Option<&[u8; 4]>| u64::from(bytes.map_or(0, |b| u32::from_le_bytes(*b)));
        let shift = (head.len() as u32).wrapping_sub(4).wrapping_mul(8);
        low |= word(head.first_chunk()) | word(head.last_chunk()).wrapping_shl(shift);
    }
    let mut high = 0;
    if max > 8 {
        let tail = at_least::<8>(input, min);
        let last = tail.last_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes));
        // The bytes that `low` already has are shifted out. That may be all 64 bits, which is more
        // than one shift can do, so it is done in two halves.
        let half = (16_usize.wrapping_sub(tail.len()) as u32).wrapping_mul(4);
        high = last.wrapping_shr(half).wrapping_shr(half);
    }
    u128::from(high) << 64 | u128::from(low)
}

/// `input`, which has `min` bytes or more, or else `N` zeros if it is shorter than `N`.
#[inline(always)]
fn at_least<const N: usize>(input: &[u8], min: usize) -> &[u8] {
    // Indexed, because the optimiser turns an `if` here into a branch.
    if min >= N { input } else { [&[0; N], input][usize::from(input.len() >= N)] }
}

#[cfg(test)]
mod tests {
    use super::zero_padded;

    #[test]
    fn padding_is_right_for_all_lengths_and_bounds() {
        let bytes: [u8; 16] = core::array::from_fn(|index| 0xE1 + index as u8);
        for len in 0..=16 {
            let mut expected = [0; 16];
            expected[..len].copy_from_slice(&bytes[..len]);
            for (min, max) in (0..=len).flat_map(|min| (len..=16).map(move |max| (min, max))) {
                assert_eq!(zero_padded(&bytes[..len], min, max).to_le_bytes(), expected);
            }
        }
    }
}
