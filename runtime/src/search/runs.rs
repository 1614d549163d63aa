//! A repeated class, perhaps between word boundaries: `[0-9]+`, `\b\w{12,}\b`.
//!
//! The matches are the runs in the mask of the class's members, so no automaton is needed. Each
//! window starts where the last one's unfinished run did, and so nothing is carried between them.

use super::prefilter::{ByteClass, Window, long_runs};
use super::{LetterMap, Pending, Span};
use crate::table::bit_at;
use crate::vector::{Isa, Scan, Simd};

#[derive(Clone, Copy, Debug)]
pub struct Runs<'a> {
    /// The ASCII members, and the leading bytes of which every character is a member.
    pub members: &'a [u8; 32],
    /// The bytes that start a character which must be looked up. Absent if all members are ASCII.
    pub undecided: Option<&'a [u8; 32]>,
    /// One bit a letter.
    pub letters: &'a [u8],
    /// In characters, from 1 up.
    pub min: u32,
    pub max: u32,
    pub boundaries: Boundaries,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundaries {
    /// A run that is too long holds several matches.
    None,
    /// The class is `\w`, so every whole run lies between word boundaries.
    Implied,
    /// A run's neighbours must be looked at.
    Checked,
}

impl Runs<'_> {
    #[inline(always)]
    pub(super) fn find(
        &self,
        isa: Isa,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        pending: Option<&mut Pending>,
    ) -> Option<Span> {
        isa.run_on(haystack, Finder { runs: self, letters, at, pending })
    }

    /// Runs that have a match exactly where these do, but that stop reading as early as they can.
    #[inline(always)]
    pub fn shortest(&self) -> Self {
        let max = if self.boundaries == Boundaries::None { self.min } else { self.max };
        Self { max, ..*self }
    }
}

struct Finder<'a> {
    runs: &'a Runs<'a>,
    letters: &'a LetterMap<'a>,
    at: usize,
    pending: Option<&'a mut Pending>,
}

impl Scan<'_> for Finder<'_> {
    type Output = Option<Span>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(mut self, simd: S, haystack: &[u8]) -> Option<Span> {
        if !S::HAS_LOOKUP {
            return None;
        }
        let (runs, class) = (self.runs, ByteClass::new(simd, self.runs.members));
        // The search may start inside a word.
        let mut is_cut =
            runs.boundaries == Boundaries::Implied && self.is_word_before(haystack, self.at);
        while let Some(rest) = haystack.get(self.at..).filter(|rest| !rest.is_empty()) {
            let window = Window::load(simd, rest);
            let (mut members, mut chars) = (window.members(class), u64::MAX);
            if let (Some(undecided), 1..) = (runs.undecided, window.non_ascii()) {
                chars = window.char_starts();
                let continuations = window.non_ascii() & !chars;
                members |= (((members & window.non_ascii()) << 1 & continuations)
                    .wrapping_add(continuations)
                    ^ continuations)
                    & continuations;
                members |= self.look_up(haystack, window.members(ByteClass::new(simd, undecided)));
            }
            let unfinished = if rest.len() > 64 { members.leading_ones() } else { 0 };
            if unfinished == 64 {
                match self.long_run(haystack) {
                    None => is_cut = false,
                    found => return found,
                }
                continue;
            }
            if core::mem::take(&mut is_cut) {
                members &= members.wrapping_add(1);
            }
            let mut found = self.matches(haystack, members & u64::MAX >> unfinished, chars);
            if let Some(first) = found.pop() {
                if let Some(pending) = self.pending {
                    *pending = found;
                }
                return Some(first);
            }
            self.at += 64 - unfinished as usize;
        }
        None
    }
}

impl Finder<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_word_before(&self, haystack: &[u8], at: usize) -> bool {
        self.letters.behind(haystack, at).is_word()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_between_boundaries(&self, haystack: &[u8], start: usize, end: usize) -> bool {
        !self.is_word_before(haystack, start) && !self.letters.ahead(haystack, end).is_word()
    }

    /// The bytes of the members among the characters that start at `undecided`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up(&self, haystack: &[u8], mut undecided: u64) -> u64 {
        let mut members = 0;
        while undecided != 0 {
            let place = undecided.trailing_zeros();
            let (letter, len) = self.letters.after(haystack, self.at + place as usize);
            members |= (u64::from(bit_at(self.runs.letters, letter)) * ((1 << len) - 1)) << place;
            undecided &= undecided - 1;
        }
        members
    }

    /// The matches in the whole runs of `members`, whose characters start at `chars`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches(&self, haystack: &[u8], members: u64, chars: u64) -> Pending {
        let Runs { min, max, boundaries, .. } = *self.runs;
        let (mut firsts, lasts) = (members & !(members << 1), members & !(members >> 1));
        if min == 1 && max >= 64 && boundaries != Boundaries::Checked {
            return Pending { base: self.at, firsts, lasts };
        }
        let mut found = Pending { base: self.at, firsts: 0, lasts: 0 };
        firsts &= long_runs(members, min.min(64) as usize);
        while firsts != 0 && (self.pending.is_some() || found.firsts == 0) {
            let first = firsts & firsts.wrapping_neg();
            let run = members & !members.wrapping_add(first);
            let (last, count) = (run & lasts, (run & chars).count_ones());
            firsts ^= first;
            let mut is_match = (min..=max).contains(&count);
            if boundaries == Boundaries::Checked && is_match {
                let [start, end] = [first, last].map(|bit| self.at + bit.trailing_zeros() as usize);
                is_match = self.is_between_boundaries(haystack, start, end + 1);
            } else if boundaries == Boundaries::None && count > max {
                // The longest match, and then what is left as a run of its own.
                let left = (0..max).fold(run & chars, |left, _| left & left.wrapping_sub(1));
                let next = left & left.wrapping_neg();
                (found.firsts, found.lasts) = (found.firsts | first, found.lasts | next >> 1);
                firsts |= if next > first { next } else { 0 };
            }
            let keep = u64::from(is_match).wrapping_neg();
            (found.firsts, found.lasts) = (found.firsts | first & keep, found.lasts | last & keep);
        }
        found
    }

    /// The match in a run that starts the window and outlasts it. Without one, moves past the run.
    #[inline(never)]
    fn long_run(&mut self, haystack: &[u8]) -> Option<Span> {
        let Runs { min, max, boundaries, letters, .. } = *self.runs;
        let (start, mut end, mut count) = (self.at, self.at, 0_usize);
        let max = if max == u32::MAX { usize::MAX } else { max as usize };
        while count < max || boundaries != Boundaries::None {
            match self.letters.after(haystack, end) {
                (letter, len @ 1..) if bit_at(letters, letter) => {
                    (end, count) = (end + len, count + 1)
                }
                _ => break,
            }
        }
        self.at = end.max(start + 1);
        let fits =
            boundaries == Boundaries::None || self.is_between_boundaries(haystack, start, end);
        (fits && (min as usize..=max).contains(&count)).then_some(Span { start, end })
    }
}
