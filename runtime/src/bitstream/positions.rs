//! Sets of positions in a line.
//!
//! Position `p` lies just before byte `p`. A set of bytes is kept as the positions before them.

use core::ops::{BitAnd, BitOr, BitXor, Not};

/// A set of the positions below `64 * WORDS`, as one long number with its lowest word first.
///
/// Position 0 is the *highest* bit. An addition's carry then runs towards the start of the line,
/// which is the way that the backward pass goes.
#[derive(Clone, Copy)]
pub struct Positions<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Positions<WORDS> {
    pub const NONE: Self = Self([0; WORDS]);
    pub const LAST: usize = 64 * WORDS - 1;

    #[inline(always)]
    fn from_fn(mut word: impl FnMut(usize) -> u64) -> Self {
        let mut words = [0; WORDS];
        for (index, slot) in words.iter_mut().enumerate() {
            *slot = word(index);
        }
        Self(words)
    }

    /// The positions `0..=last`.
    #[inline(always)]
    pub fn up_to(last: usize) -> Self {
        Self([u64::MAX; WORDS]).back(Self::LAST - last.min(Self::LAST))
    }

    #[inline(always)]
    pub fn only(position: usize) -> Self {
        let bit = Self::LAST.wrapping_sub(position);
        Self::from_fn(|index| u64::from(WORDS == 1 || bit / 64 == index) << (bit % 64))
    }

    /// The positions from `first` on.
    #[inline(always)]
    pub fn onwards(first: usize) -> Self {
        !Self::up_to(first).back(1)
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.into_iter().fold(0, BitOr::bitor) == 0
    }

    #[inline(always)]
    pub fn contains(&self, position: usize) -> bool {
        let bit = Self::LAST.wrapping_sub(position);
        self.0[bit / 64 % WORDS] >> (bit % 64) & 1 != 0
    }

    /// The first position, or one past [`LAST`](Self::LAST) if there is none.
    #[inline(always)]
    pub fn first(self) -> usize {
        let zeros = |below: usize, word: u64| {
            word.leading_zeros() as usize + if word == 0 { below } else { 0 }
        };
        self.0.into_iter().fold(0, zeros)
    }

    /// The last position, of which there must be one.
    #[inline(always)]
    pub fn last(self) -> usize {
        let zeros = |above: usize, word: u64| {
            word.trailing_zeros() as usize + if word == 0 { above } else { 0 }
        };
        Self::LAST.wrapping_sub(self.0.into_iter().rev().fold(0, zeros))
    }

    /// Each position less `distance`, which is at most [`LAST`](Self::LAST).
    #[inline(always)]
    pub fn back(self, distance: usize) -> Self {
        let mut words = self.0;
        for _ in 0..distance / 64 % WORDS {
            words = Self::from_fn(|index| words.get(index.wrapping_sub(1)).copied().unwrap_or(0)).0;
        }
        Self::from_fn(|index| {
            let below = words.get(index.wrapping_sub(1)).copied().unwrap_or(0);
            // In two halves, because no bit comes from below if the distance is 0.
            words[index] << (distance % 64) | below >> 1 >> (63 - distance % 64)
        })
    }

    /// Each position plus one. For a set of bytes, those are the positions after them.
    #[inline(always)]
    pub fn after(self) -> Self {
        Self::from_fn(|index| {
            self.0[index] >> 1 | self.0.get(index + 1).map_or(0, |above| above << 63)
        })
    }

    /// The positions from which any number of `bytes` lead to one of these: the carry of an addition
    /// runs back through each stretch of them (`MatchStar` in Parabix).
    #[inline(always)]
    pub fn back_over_any(self, bytes: Self) -> Self {
        let ends = bytes.after();
        let mut carry = false;
        let sum = Self::from_fn(|index| {
            let (sum, overflowed) = (self.0[index] & ends.0[index]).overflowing_add(ends.0[index]);
            let (sum, overflowed_again) = sum.overflowing_add(carry.into());
            carry = overflowed | overflowed_again;
            sum
        });
        (sum ^ ends) | self
    }

    /// The positions from which exactly `count` of `bytes` lead to one of these.
    #[inline(always)]
    pub fn back_over_exactly(mut self, bytes: Self, mut count: usize) -> Self {
        // `runs` are the starts of `len` such bytes in a row. There is a step for each bit of `count`.
        let mut runs = bytes;
        let mut len = 1;
        while count != 0 && len <= Self::LAST {
            if count & 1 != 0 {
                self = self.back(len) & runs;
            }
            runs = runs & runs.back(len);
            len *= 2;
            count /= 2;
        }
        if count == 0 { self } else { Self::NONE }
    }

    /// The positions from which at most `count` of `bytes` lead to one of these.
    #[inline(always)]
    pub fn back_over_at_most(mut self, bytes: Self, count: usize) -> Self {
        // Each round doubles the number of distances that are covered, which are those below `len`.
        let mut runs = bytes;
        let mut len = 1;
        while 2 * len - 1 <= count && len <= Self::LAST {
            self = self | self.back(len) & runs;
            runs = runs & runs.back(len);
            len *= 2;
        }
        self | self.back_over_exactly(bytes, count + 1 - len)
    }
}

macro_rules! word_by_word {
    ($($trait:ident $method:ident),*) => {$(
        impl<const WORDS: usize> $trait for Positions<WORDS> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self::from_fn(|index| self.0[index].$method(other.0[index]))
            }
        }
    )*};
}

word_by_word!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<const WORDS: usize> Not for Positions<WORDS> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self::from_fn(|index| !self.0[index])
    }
}

#[cfg(test)]
mod tests {
    use super::Positions;

    fn set<const WORDS: usize>(has: impl Fn(usize) -> bool) -> Positions<WORDS> {
        let members = (0..64 * WORDS).filter(|&position| has(position));
        members.fold(Positions::NONE, |set, position| set | Positions::only(position))
    }

    fn check_runs<const WORDS: usize>() {
        let is_member = |at: usize| at < 64 * WORDS - 1 && at != 3 && at != 150;
        let is_end = |at: usize| [2, 40, 63, 64, 127, 149, 255].contains(&at) && at < 64 * WORDS;
        let (bytes, ends) = (set::<WORDS>(is_member), set::<WORDS>(is_end));
        let leads =
            |from: usize, count: usize| is_end(from + count) && (from..from + count).all(is_member);
        for count in (0..10).chain([31, 62, 63, 64, 65, 100, 127, 128, 145, 254]) {
            assert_eq!(ends.back_over_exactly(bytes, count).0, set(|from| leads(from, count)).0);
            let at_most = set(|from| (0..=count).any(|count| leads(from, count)));
            assert_eq!(ends.back_over_at_most(bytes, count).0, at_most.0);
        }
        assert_eq!(ends.back_over_any(bytes).0, ends.back_over_at_most(bytes, 255).0);
        for position in 0..64 * WORDS {
            assert_eq!(Positions::<WORDS>::up_to(position).last(), position);
            assert_eq!(Positions::<WORDS>::onwards(position).first(), position);
            assert_eq!(ends.contains(position), is_end(position));
        }
    }

    #[test]
    fn runs_cross_the_words_of_a_set() {
        check_runs::<1>();
        check_runs::<2>();
        check_runs::<4>();
    }
}
