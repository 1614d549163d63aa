//! A DFA for searching, and the scans over it.
//!
//! A match is signalled one letter late: by the state that the letter *after* it leads to. An
//! assertion at the end of the match, such as `\b`, has then seen that letter.

use super::ascii_walk::{Walked, walk_ascii};
use super::skip::{Exits, skip_loop};
use super::{LetterMap, Neighbour};
use crate::table::utf8::is_continuation;
use crate::table::{TUNED, Transitions, byte_at, unreachable_or};

/// A DFA whose states are sorted, so that one comparison finds all that need attention.
///
/// | States | Meaning |
/// |---|---|
/// | 0 | dead: no match can follow |
/// | 1 | final: a match that cannot be extended |
/// | up to `last_match` | the other matches |
/// | `first_loop` to `last_loop` | few bytes leave them, so a scan can skip; some may be matches |
/// | up to `last_idle` | idle: no match is under way, so a prefilter can take over |
/// | the rest | nothing to do but the next step |
#[derive(Clone, Copy, Debug)]
pub struct SearchTable<'a> {
    pub next: Transitions<'a>,
    /// The state in which a scan starts, for each [`Neighbour`] that it may have behind it. Those of
    /// an anchored scan come first. They have the width of the cells of `next`.
    pub starts: &'a [u8],
    pub last_match: u32,
    pub first_loop: u32,
    pub last_loop: u32,
    pub last_idle: u32,
    /// The [`Exits`] of each looping state.
    pub exits: &'a [u8],
}

const DEAD: usize = 0;
const FINAL: usize = 1;
/// No position. The loops use this and not an `Option`, so that they can choose without a branch.
const NOWHERE: usize = usize::MAX;

/// What a forward scan looks for.
#[derive(Clone, Copy)]
pub(super) struct Mode {
    /// Whether the match must start where the scan does.
    pub anchored: bool,
    /// Whether to stop at the first position where a match ends.
    pub earliest: bool,
    /// From this position on, the scan stops when it enters an idle state.
    pub idle_from: usize,
}

/// How a forward scan ended.
pub(super) struct Scanned {
    /// The end of the match.
    pub end: Option<usize>,
    /// Where the scan stopped.
    pub at: usize,
    /// Whether it stopped in an idle state, so that a match may yet start later.
    pub is_idle: bool,
}

impl SearchTable<'_> {
    /// Scans from `at` for the end of a match.
    #[inline(always)]
    pub(super) fn forward(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        mut at: usize,
        Mode { anchored, earliest, idle_from }: Mode,
    ) -> Scanned {
        let mut state = self.forward_start(letters, haystack, at, anchored);
        let mut end = None;
        // The outer loop runs once for the part before `idle_from`, in which idle states need no
        // attention and so cost no branch, and once for the part after it.
        let mut limit = haystack.len().min(idle_from);
        let mut last_special = self.last_loop as usize;
        loop {
            while at < limit {
                let (letter, len) = letters.after(haystack, at);
                let before = at;
                state = self.step(state, letter);
                at += len;
                if state > last_special {
                    continue;
                }
                if state <= self.last_match as usize {
                    end = if state == DEAD { end } else { Some(before) };
                    if state <= FINAL || earliest {
                        return Scanned { end, at, is_idle: false };
                    }
                }
                if state > self.last_loop as usize {
                    return Scanned { end, at, is_idle: true };
                }
                if TUNED && state >= self.first_loop as usize {
                    at = self.skip(letters, state, haystack, at);
                }
            }
            if limit == haystack.len() {
                break;
            }
            limit = haystack.len();
            last_special = self.last_idle as usize;
        }
        if self.step(state, letters.end.into()) != DEAD {
            end = Some(haystack.len());
        }
        Scanned { end, at: haystack.len(), is_idle: false }
    }

    /// Whether a match starts at `at` or, unless `anchored`, later. `None` if the lean walk gives up.
    #[inline(always)]
    pub(super) fn has_match_in_ascii(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        anchored: bool,
    ) -> Option<bool> {
        let start = self.forward_start(letters, haystack, at, anchored);
        let last_match = FINAL.max(self.last_match as usize);
        match walk_ascii(&self.next, &letters.alphabet, start, haystack.get(at..)?, last_match) {
            Walked::Stopped(state) => Some(state != DEAD),
            Walked::AtEnd(state) => Some(self.step(state, letters.end.into()) != DEAD),
            Walked::GaveUp => None,
        }
    }

    /// This table with its [`Transitions::narrow`].
    #[inline(always)]
    pub(super) fn narrow(&self) -> Option<Self> {
        Some(Self { next: self.next.narrow()?, ..*self })
    }

    #[inline(always)]
    pub(super) fn has_loops(&self) -> bool {
        self.first_loop <= self.last_loop
    }

    /// [`forward`](Self::forward) for a scan that neither skips nor stops when idle. It can then
    /// pass a match without a branch, which the processor would often mispredict.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn last_end(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        mut at: usize,
        anchored: bool,
        earliest: bool,
    ) -> Scanned {
        let mut state = self.forward_start(letters, haystack, at, anchored);
        let mut end = NOWHERE;
        let last_stop = if earliest { self.last_match as usize } else { FINAL };
        loop {
            if at >= haystack.len() {
                end = self.if_match(self.step(state, letters.end.into()), at, end);
                break;
            }
            let (letter, len) = letters.after(haystack, at);
            state = self.step(state, letter);
            end = self.if_match(state, at, end);
            at += len;
            if state <= last_stop {
                break;
            }
        }
        Scanned { end: Some(end).filter(|&end| end != NOWHERE), at, is_idle: false }
    }

    /// The smallest start, from `floor` on, of a match that ends at `at`. With `any_start`, the scan
    /// may stop at a larger one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn backward(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        floor: usize,
        mut at: usize,
        any_start: bool,
    ) -> Option<usize> {
        let mut state = self.start(letters.ahead(haystack, at).index());
        let mut start = NOWHERE;
        // Where matches are dense they are short, and the end of the loop below would be
        // mispredicted for each. So the first four steps are taken whether they are needed or not.
        let last_four = haystack.get(..at).and_then(<[u8]>::last_chunk::<4>);
        if let (true, Some(&last_four)) = (TUNED, last_four) {
            if u32::from_ne_bytes(last_four) & 0x8080_8080 == 0 {
                for &byte in last_four.iter().rev() {
                    state = self.step(state, letters.alphabet.byte_class(byte).index());
                    let state_or_dead = state & all_ones_if(at >= floor);
                    start = self.if_match(state_or_dead, at, start);
                    at -= 1;
                }
            }
        }
        let last_stop = if any_start { self.last_match as usize } else { FINAL };
        // With `&` the two tests make one branch.
        while (state > last_stop) & (at >= floor) {
            let (letter, len) = letters.before(haystack, at);
            state = self.step(state, letter);
            start = self.if_match(state, at, start);
            let Some(before) = at.checked_sub(len.max(1)) else { break };
            at = before;
        }
        Some(start).filter(|&start| start != NOWHERE)
    }

    /// [`backward`](Self::backward), compiled once.
    #[inline(never)]
    pub(super) fn backward_shared(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        floor: usize,
        at: usize,
        any_start: bool,
    ) -> Option<usize> {
        match self.narrow() {
            Some(narrow) => narrow.backward(letters, haystack, floor, at, any_start),
            None => self.backward(letters, haystack, floor, at, any_start),
        }
    }

    #[inline(always)]
    fn step(&self, state: usize, letter: usize) -> usize {
        self.next.get_by_column(state, letter)
    }

    #[inline(always)]
    fn start(&self, index: usize) -> usize {
        self.next.width.read(self.starts, index) as usize
    }

    #[inline(always)]
    fn forward_start(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        anchored: bool,
    ) -> usize {
        let first = if anchored { 0 } else { Neighbour::COUNT };
        self.start(first + letters.behind(haystack, at).index())
    }

    /// `at` if `state` signals a match, and otherwise `old`. An `if` would be compiled to a branch.
    #[inline(always)]
    fn if_match(&self, state: usize, at: usize, old: usize) -> usize {
        let is_match = state.wrapping_sub(FINAL) < self.last_match as usize;
        old ^ ((at ^ old) & all_ones_if(is_match))
    }

    /// Skips to the last letter that stays in the looping `state`. The scan reads that one as usual,
    /// and so records the match if the state signals one.
    #[inline(always)]
    fn skip(&self, letters: &LetterMap<'_>, state: usize, haystack: &[u8], at: usize) -> usize {
        let exits = self.exits.get(size_of::<Exits>() * (state - self.first_loop as usize)..);
        let Some(&exits) = exits.and_then(<[u8]>::first_chunk) else { return unreachable_or(at) };
        let mut last = skip_loop(haystack, at, exits).saturating_sub(1).max(at);
        let reads_chars = letters.alphabet.non_ascii.is_some();
        while last > at && reads_chars && is_continuation(byte_at(haystack, last)) {
            last -= 1;
        }
        last
    }
}

#[inline(always)]
fn all_ones_if(condition: bool) -> usize {
    usize::from(condition).wrapping_neg()
}
