//! A DFA for searching, and the scans over it.
//!
//! A match is signalled one letter late, by the state after the letter that follows it, so that an
//! assertion at its end has seen that letter.

use super::{LetterMap, Neighbour};
use crate::table::utf8::is_continuation;
use crate::table::{Transitions, byte_at};
use crate::vector::{Baseline, Simd};

/// The states are in this order, so that one comparison finds all that need attention: dead, final
/// (a match, with nothing to follow), other matches, looping states, idle states, the rest.
#[derive(Clone, Copy, Debug)]
pub struct SearchTable<'a> {
    pub next: Transitions<'a>,
    /// By the kind behind: the start for a match that begins here, and then the idle state, which
    /// lets one begin anywhere. Cells as in `next`.
    pub starts: &'a [u8],
    pub last_match: u32,
    /// The states from this one to `last_loop` have entries in `exits`. Some may be matches.
    pub first_loop: u32,
    pub last_loop: u32,
    pub last_idle: u32,
    /// For each looping state, three bytes that leave it, and `0x80` if those past ASCII do too.
    pub exits: &'a [u8],
}

const FINAL: usize = 1;
const NONE: usize = usize::MAX;

/// How a forward scan ended.
pub(super) struct Scanned {
    /// The end of the match.
    pub end: Option<usize>,
    pub at: usize,
    /// Whether it stopped because no match was under way, and one may yet follow.
    pub is_idle: bool,
}

impl SearchTable<'_> {
    #[inline(always)]
    fn cell(&self, cells: &[u8], index: usize) -> usize {
        self.next.width.read(cells, index) as usize
    }

    #[inline(always)]
    fn step(&self, state: usize, letter: usize) -> usize {
        self.next.get_by_column(state, letter)
    }

    /// Scans from `at` for a match that starts there or, unless `anchored`, later. The scan may stop
    /// when it is idle from `idle_from` on. With `earliest` it stops at the first end.
    #[inline(always)]
    pub(super) fn forward(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        mut at: usize,
        Mode { anchored, earliest, idle_from }: Mode,
    ) -> Scanned {
        let mut state = self.start(letters, haystack, at, anchored);
        let (mut end, mut special) = (None, self.last_loop as usize);
        // Until `idle_from`, passing through an idle state costs no branch.
        let mut limit = haystack.len().min(idle_from);
        loop {
            while at < limit {
                let (letter, len) = letters.after(haystack, at);
                let before = at;
                (state, at) = (self.step(state, letter), at + len);
                if state > special {
                    continue;
                }
                if state <= self.last_match as usize {
                    end = if state == 0 { end } else { Some(before) };
                    if state <= FINAL || earliest {
                        return Scanned { end, at, is_idle: false };
                    }
                }
                if state > self.last_loop as usize {
                    return Scanned { end, at, is_idle: true };
                }
                if crate::TUNED && state >= self.first_loop as usize {
                    at = self.skip(letters, state, haystack, at);
                }
            }
            if limit == haystack.len() {
                break;
            }
            (limit, special) = (haystack.len(), self.last_idle as usize);
        }
        if self.step(state, letters.end.into()) != 0 {
            end = Some(haystack.len());
        }
        Scanned { end, at: haystack.len(), is_idle: false }
    }

    #[inline(always)]
    pub(super) fn has_loops(&self) -> bool {
        self.first_loop <= self.last_loop
    }

    /// [`forward`](Self::forward) with no pause and no skip, and so no branch on passing a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn last_end(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        mut at: usize,
        anchored: bool,
        earliest: bool,
    ) -> Scanned {
        let (mut state, mut end) = (self.start(letters, haystack, at, anchored), NONE);
        let last_stop = if earliest { self.last_match as usize } else { FINAL };
        loop {
            if at >= haystack.len() {
                end = self.if_match(self.step(state, letters.end.into()), at, end);
                break;
            }
            let (letter, len) = letters.after(haystack, at);
            state = self.step(state, letter);
            (end, at) = (self.if_match(state, at, end), at + len);
            if state <= last_stop {
                break;
            }
        }
        Scanned { end: Some(end).filter(|&end| end != NONE), at, is_idle: false }
    }

    /// `at` if `state` signals a match, and otherwise `old`; written so that it is not a branch.
    #[inline(always)]
    fn if_match(&self, state: usize, at: usize, old: usize) -> usize {
        let is_match = state.wrapping_sub(1) < self.last_match as usize;
        old ^ ((at ^ old) & usize::from(is_match).wrapping_neg())
    }

    #[inline(always)]
    fn start(&self, letters: &LetterMap<'_>, haystack: &[u8], at: usize, anchored: bool) -> usize {
        let kind = usize::from(letters.behind(haystack, at).0);
        self.cell(self.starts, kind + if anchored { 0 } else { Neighbour::COUNT })
    }

    /// Skips to the last letter that stays in `state`, which the scan then reads as usual.
    #[inline(always)]
    fn skip(&self, letters: &LetterMap<'_>, state: usize, haystack: &[u8], at: usize) -> usize {
        let exits = self.exits.get(4 * (state - self.first_loop as usize)..);
        let Some(&exits) = exits.and_then(<[u8]>::first_chunk) else { return at };
        let mut last = skip_loop(haystack, at, exits).saturating_sub(1).max(at);
        while last > at
            && letters.alphabet.non_ascii.is_some()
            && is_continuation(byte_at(haystack, last))
        {
            last -= 1;
        }
        last
    }

    /// The smallest start, from `floor` on, of a match that ends at `at`; or with `any_start`, the first that is met.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn backward(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        floor: usize,
        mut at: usize,
        any_start: bool,
    ) -> Option<usize> {
        let mut state = self.cell(self.starts, letters.ahead(haystack, at).0.into());
        let mut start = NONE;
        // Where matches are dense they are short. A fixed number of steps has no end to mispredict.
        if let (true, Some(&last)) =
            (crate::TUNED, haystack.get(..at).and_then(<[u8]>::last_chunk::<4>))
        {
            if u32::from_ne_bytes(last) & 0x8080_8080 == 0 {
                for &byte in last.iter().rev() {
                    state = self.step(state, letters.alphabet.byte_class(byte).index());
                    let allowed = state & usize::from(at >= floor).wrapping_neg();
                    (start, at) = (self.if_match(allowed, at, start), at - 1);
                }
            }
        }
        let last_stop = if any_start { self.last_match as usize } else { FINAL };
        while (state > last_stop) & (at >= floor) {
            let (letter, len) = letters.before(haystack, at);
            state = self.step(state, letter);
            start = self.if_match(state, at, start);
            let Some(before) = at.checked_sub(len.max(1)) else { break };
            at = before;
        }
        Some(start).filter(|&start| start != NONE)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub anchored: bool,
    pub earliest: bool,
    pub idle_from: usize,
}

/// The first position from `at` on with one of `exits`, or the end. The fourth of them is `0x80` if
/// every byte past ASCII is an exit.
#[inline(always)]
pub fn skip_loop(haystack: &[u8], mut at: usize, exits: [u8; 4]) -> usize {
    let simd = Baseline::default();
    let mask = |at: usize| {
        let bytes = simd.load_at(haystack, at);
        let [a, b, c] = [0, 1, 2].map(|exit| simd.equal(bytes, simd.splat(exits[exit])));
        simd.bitmask(simd.or(simd.or(a, b), simd.or(c, simd.and(bytes, simd.splat(exits[3])))))
    };
    match haystack.len().checked_sub(16).filter(|_| Baseline::IS_NATIVE) {
        Some(last) => {
            while at <= last {
                match mask(at) {
                    0 => at += 16,
                    found => return at + found.trailing_zeros() as usize,
                }
            }
            at + ((mask(last) | 1 << 16) >> (at - last).min(16)).trailing_zeros() as usize
        }
        None => {
            let stays = |&&byte: &&u8| !exits[..3].contains(&byte) && byte & exits[3] == 0;
            at + haystack.get(at..).unwrap_or_default().iter().take_while(stays).count()
        }
    }
}
