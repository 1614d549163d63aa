//! Which patterns of a set match.

#[cfg(feature = "alloc")]
use alloc::{vec, vec::Vec};
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::bits::{WORD_BITS, has_bit};
use super::tally::{SetCollector, Tally};
use crate::debug;
use kleene_runtime::Target;

/// So many patterns need no allocation. Without a heap no set can have more, so there is more room: 1 KB,
/// or 128 bytes on bare metal, where the stack is small.
const INLINE_PATTERNS: usize = match (cfg!(feature = "alloc"), Target::IS_HOSTED) {
    (true, _) => 256,
    (false, true) => 8192,
    (false, false) => 1024,
};

/// The patterns of a set that match a haystack, from `RegexSet::matches`.
///
/// ```
/// let matches = kleene::regex_set!["[0-9]", "[A-Z]", "[a-z]"].matches("room 101");
/// assert!(matches.matched_any() && !matches.matched_all());
/// assert!(matches.matched(0) && !matches.matched(1));
/// assert!(matches.iter().eq([0, 2]));
/// ```
#[derive(Clone)]
pub struct SetMatches {
    len: usize,
    inline: [u64; INLINE_PATTERNS / WORD_BITS],
    /// In place of `inline`, for a set that does not fit there.
    #[cfg(feature = "alloc")]
    spilled: Vec<u64>,
}

impl SetMatches {
    /// Fails the build, from the constant that makes a set, if `len` patterns cannot be reported.
    pub(crate) const fn assert_room_for(len: usize) {
        assert!(
            len <= INLINE_PATTERNS || cfg!(feature = "alloc"),
            "without kleene's `alloc` feature a set has at most 8,192 patterns, or 1,024 on bare metal\n\
             help: turn `alloc` on, or divide the patterns among several sets"
        );
    }

    /// Which of `len` patterns match from `at` on. With no `at`, none does.
    #[inline(always)]
    pub(crate) fn collect(
        collector: &dyn SetCollector,
        len: usize,
        haystack: &[u8],
        at: Option<usize>,
    ) -> Self {
        let mut matches = Self {
            len,
            inline: [0; INLINE_PATTERNS / WORD_BITS],
            #[cfg(feature = "alloc")]
            spilled: if len > INLINE_PATTERNS {
                vec![0; len.div_ceil(WORD_BITS)]
            } else {
                Vec::new()
            },
        };
        if let Some(at) = at {
            collector.collect(
                haystack,
                at,
                &mut Tally::All { bits: matches.bits_mut(), missing: len },
            );
        }
        matches
    }

    #[inline(always)]
    fn bits(&self) -> &[u64] {
        #[cfg(feature = "alloc")]
        if self.len > INLINE_PATTERNS {
            return &self.spilled;
        }
        &self.inline
    }

    #[inline(always)]
    fn bits_mut(&mut self) -> &mut [u64] {
        #[cfg(feature = "alloc")]
        if self.len > INLINE_PATTERNS {
            return &mut self.spilled;
        }
        &mut self.inline
    }

    /// Whether any pattern matches.
    #[inline]
    pub fn matched_any(&self) -> bool {
        self.bits().iter().any(|&word| word != 0)
    }

    /// Whether all the patterns match.
    #[inline]
    pub fn matched_all(&self) -> bool {
        self.bits().iter().map(|word| word.count_ones() as usize).sum::<usize>() == self.len
    }

    /// Whether the pattern with this index matches. An index that the set lacks gives `false`.
    #[inline]
    pub fn matched(&self, index: usize) -> bool {
        has_bit(self.bits(), index)
    }

    /// The number of patterns in the set, **not** that of those which match.
    #[inline]
    #[allow(clippy::len_without_is_empty, reason = "it would be taken to mean that none matches")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The indices of the patterns that match, from the lowest.
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter { matches: self, left: 0..self.len }
    }

    /// The lowest index in `left` that matches. It and all before it are taken out of `left`.
    #[inline]
    fn take_first(&self, left: &mut Range<usize>) -> Option<usize> {
        while left.start < left.end {
            let offset = left.start % WORD_BITS;
            match self.bits().get(left.start / WORD_BITS)? >> offset {
                0 => left.start += WORD_BITS - offset,
                bits => {
                    left.start += bits.trailing_zeros() as usize;
                    return left.next();
                }
            }
        }
        None
    }
}

impl fmt::Debug for SetMatches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::newtype(f, "SetMatches", &debug::from_fn(|f| debug::list(f, self.iter())))
    }
}

impl IntoIterator for SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter;

    #[inline]
    fn into_iter(self) -> SetMatchesIntoIter {
        SetMatchesIntoIter { left: 0..self.len, matches: self }
    }
}

impl<'a> IntoIterator for &'a SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    #[inline]
    fn into_iter(self) -> SetMatchesIter<'a> {
        self.iter()
    }
}

/// The indices of the patterns that match, from [`SetMatches::iter`].
#[derive(Clone)]
pub struct SetMatchesIter<'a> {
    matches: &'a SetMatches,
    left: Range<usize>,
}

/// The indices of the patterns that match, from [`SetMatches::into_iter`].
#[derive(Clone)]
pub struct SetMatchesIntoIter {
    matches: SetMatches,
    left: Range<usize>,
}

/// The two iterators differ only in whether they own their matches.
macro_rules! iterator {
    ($name:ident $(<$lifetime:lifetime>)?) => {
        impl Iterator for $name $(<$lifetime>)? {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                self.matches.take_first(&mut self.left)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.left.len()))
            }
        }

        impl DoubleEndedIterator for $name $(<$lifetime>)? {
            #[inline]
            fn next_back(&mut self) -> Option<usize> {
                self.left.rfind(|&index| self.matches.matched(index))
            }
        }

        impl FusedIterator for $name $(<$lifetime>)? {}

        impl fmt::Debug for $name $(<$lifetime>)? {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let indices = debug::from_fn(|f| debug::list(f, self.clone()));
                debug::newtype(f, stringify!($name), &indices)
            }
        }
    };
}

iterator!(SetMatchesIter<'_>);
iterator!(SetMatchesIntoIter);
