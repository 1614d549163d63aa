//! Sets of small numbers, as bits of words.

pub(super) const WORD_BITS: usize = u64::BITS as usize;

#[inline(always)]
pub(super) fn has_bit(words: &[u64], index: usize) -> bool {
    words.get(index / WORD_BITS).is_some_and(|word| word >> (index % WORD_BITS) & 1 != 0)
}

#[inline(always)]
pub(super) fn set_bit(words: &mut [u64], index: usize) {
    debug_assert!(index / WORD_BITS < words.len());
    if let Some(word) = words.get_mut(index / WORD_BITS) {
        *word |= 1 << (index % WORD_BITS);
    }
}

/// The indices of the bits that are set, from the lowest.
#[inline(always)]
pub(super) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let index = (word != 0).then_some(word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        index
    })
}
