//! A pattern split into a head and a tail, and the way back from a candidate to where a match starts.

use super::finder::CandidateFinder;
use crate::search::letters::LetterMap;
use crate::table::utf8::is_continuation;
use crate::table::{bit_at, byte_at};

#[derive(Clone, Copy, Debug)]
pub struct Prefilter<'a> {
    /// Finds the places where the tail may begin.
    pub finder: CandidateFinder<'a>,
    /// Absent if the tail is the whole pattern.
    pub head: Option<Head<'a>>,
}

/// What is known of the words that the part of a pattern before its tail can match.
#[derive(Clone, Copy, Debug)]
pub struct Head<'a> {
    /// One bit for each byte that occurs in them.
    pub bytes: &'a [u8; 32],
    /// Their greatest length in bytes, if there is one.
    pub max_len: Option<u32>,
    /// Whether the head is an unbounded repeat of just these bytes, like `[a-z]+`. Then, if no match
    /// starts where a stretch of them starts, none starts inside that stretch either.
    pub is_loop: bool,
}

impl Prefilter<'_> {
    /// The first place from `at` on at which a match can start, given that `candidate` is the first
    /// candidate from `at` on.
    #[inline(always)]
    pub(in crate::search) fn earliest_start(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        candidate: usize,
    ) -> usize {
        debug_assert!((at..=haystack.len()).contains(&candidate));
        let mut start = candidate;
        if let Some(head) = self.head {
            let floor = match head.max_len {
                Some(max_len) => at.max(candidate.saturating_sub(max_len as usize)),
                None => at,
            };
            while start > floor && bit_at(head.bytes, byte_at(haystack, start - 1).into()) {
                start -= 1;
            }
        }
        // An automaton that reads characters must not start inside one, and none of its matches does.
        let reads_characters = letters.alphabet.non_ascii.is_some();
        while reads_characters && start < haystack.len() && is_continuation(haystack[start]) {
            start += 1;
        }
        start
    }
}
