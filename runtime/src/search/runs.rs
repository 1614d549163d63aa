//! Searching for a repeated class, perhaps between word boundaries: `[0-9]+`, `\b\w{12,}\b`.
//!
//! This needs no automaton. Take the mask of the class's members in a window of 64 bytes: each match
//! is a *run* of set bits, or a piece of one. A run that reaches the end of the window may go on, so
//! the next window starts where that run does. A run that fills a whole window is read letter by
//! letter.

use super::letters::LetterMap;
use super::prefilter::window::{ByteClass, MaskWindow, WINDOW_LEN, long_runs};
use super::searcher::{Pending, Span};
use crate::table::bit_at;
use crate::vector::{Isa, Scan, Simd};

/// A pattern that repeats one class.
#[derive(Clone, Copy, Debug)]
pub struct Runs<'a> {
    /// The ASCII members, and the leading bytes of which every character is a member.
    pub members: &'a [u8; 32],
    /// The leading bytes of the characters that must be decoded to see whether they are members.
    /// Absent if all members are ASCII.
    pub undecided: Option<&'a [u8; 32]>,
    /// One bit for each letter, set if it is a member.
    pub letters: &'a [u8],
    /// The fewest characters in a match, which is at least 1.
    pub min: u32,
    /// The most characters in a match, or [`UNBOUNDED`](Self::UNBOUNDED).
    pub max: u32,
    pub boundaries: Boundaries,
}

/// Whether a match must lie between word boundaries. If so, all members are word characters, and
/// so only a whole run can match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundaries {
    /// It need not, so a run that is too long for one match holds several.
    None,
    /// It must, and every run does, because the class is all of `\w`.
    Implied,
    /// It must, and the neighbours of a run have to be looked at.
    Checked,
}

impl Runs<'_> {
    pub const UNBOUNDED: u32 = u32::MAX;

    /// The first match from `at` on. Later matches in the same window are left in `pending`.
    #[inline(always)]
    pub(super) fn find(
        &self,
        isa: Isa,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        pending: Option<&mut Pending>,
    ) -> Option<Span> {
        debug_assert!(isa.has_lookup(), "without a byte shuffle, the DFA must search");
        isa.run_on(haystack, RunSearch { runs: self, letters, at, pending })
    }

    /// A pattern that has a match in the same haystacks as this one, but stops reading as early as
    /// it can.
    #[inline(always)]
    pub fn shortest(&self) -> Self {
        let max = if self.boundaries == Boundaries::None { self.min } else { self.max };
        Self { max, ..*self }
    }
}

struct RunSearch<'a> {
    runs: &'a Runs<'a>,
    letters: &'a LetterMap<'a>,
    /// Where the current window starts.
    at: usize,
    pending: Option<&'a mut Pending>,
}

impl Scan<'_> for RunSearch<'_> {
    type Output = Option<Span>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(mut self, simd: S, haystack: &[u8]) -> Option<Span> {
        // Such an instruction set never gets here. Returning keeps the rest from being compiled for it.
        if !S::HAS_LOOKUP {
            return None;
        }
        let runs = self.runs;
        let class = ByteClass::new(simd, runs.members);
        // If the search starts inside a word, the rest of that word looks like a run but is no match.
        let mut starts_in_word =
            runs.boundaries == Boundaries::Implied && self.is_word_before(haystack, self.at);
        while let Some(rest) = haystack.get(self.at..).filter(|rest| !rest.is_empty()) {
            let window = MaskWindow::load(simd, rest);
            let mut members = window.members(class);
            let mut char_starts = u64::MAX;
            if let Some(undecided) = runs.undecided {
                let non_ascii = window.non_ascii();
                if non_ascii != 0 {
                    char_starts = window.char_starts();
                    members |= continuations_of(members & non_ascii, non_ascii & !char_starts);
                    let undecided = window.members(ByteClass::new(simd, undecided));
                    members |= self.decode_members(haystack, undecided);
                }
            }

            // The length of the run that may go on past this window.
            let unfinished = if rest.len() > WINDOW_LEN { members.leading_ones() } else { 0 };
            if unfinished == WINDOW_LEN as u32 {
                if let Some(found) = self.match_in_long_run(haystack) {
                    return Some(found);
                }
                starts_in_word = false;
                continue;
            }
            if starts_in_word {
                // The carry clears the run at bit 0.
                members &= members.wrapping_add(1);
                starts_in_word = false;
            }
            let finished = members & (u64::MAX >> unfinished);
            let mut found = self.matches(haystack, finished, char_starts);
            if let Some(first) = found.pop() {
                if let Some(pending) = self.pending {
                    *pending = found;
                }
                return Some(first);
            }
            self.at += WINDOW_LEN - unfinished as usize;
        }
        None
    }
}

impl RunSearch<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_word_before(&self, haystack: &[u8], at: usize) -> bool {
        self.letters.behind(haystack, at).is_word()
    }

    /// Whether a run of word characters from `start` to `end` is a whole word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_whole_word(&self, haystack: &[u8], start: usize, end: usize) -> bool {
        !self.is_word_before(haystack, start) && !self.letters.ahead(haystack, end).is_word()
    }

    /// Decodes the characters that start at the bits of `leads`, and gives the mask of all the bytes
    /// of those that are members.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_members(&self, haystack: &[u8], mut leads: u64) -> u64 {
        let mut members = 0;
        while leads != 0 {
            let place = leads.trailing_zeros();
            let (letter, len) = self.letters.after(haystack, self.at + place as usize);
            let is_member = bit_at(self.runs.letters, letter);
            let bytes = (1 << len) - 1;
            // A branch on `is_member` would often be mispredicted.
            members |= (u64::from(is_member) * bytes) << place;
            leads = without_lowest_bit(leads);
        }
        members
    }

    /// The matches in the runs of `members`, all of which are finished. If the caller has nowhere to
    /// keep later matches, this may stop after the first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches(&self, haystack: &[u8], members: u64, char_starts: u64) -> Pending {
        let Runs { min, max, boundaries, .. } = *self.runs;
        let mut firsts = members & !(members << 1);
        let lasts = members & !(members >> 1);
        let is_every_run_a_match =
            min == 1 && max >= WINDOW_LEN as u32 && boundaries != Boundaries::Checked;
        if is_every_run_a_match {
            return Pending { base: self.at, firsts, lasts };
        }

        // A run with fewer than `min` bytes cannot have that many characters.
        firsts &= long_runs(members, min.min(WINDOW_LEN as u32) as usize);
        let mut found = Pending { base: self.at, firsts: 0, lasts: 0 };
        while firsts != 0 && (self.pending.is_some() || found.firsts == 0) {
            let first = lowest_bit(firsts);
            firsts ^= first;
            // Adding `first` carries through its run, and clears just that.
            let run = members & !members.wrapping_add(first);
            let last = run & lasts;
            let chars = run & char_starts;
            let count = chars.count_ones();
            let mut is_match = (min..=max).contains(&count);
            if boundaries == Boundaries::Checked && is_match {
                let start = self.at + first.trailing_zeros() as usize;
                let end = self.at + last.trailing_zeros() as usize + 1;
                is_match = self.is_whole_word(haystack, start, end);
            } else if boundaries == Boundaries::None && count > max {
                // The first `max` characters are a match, and the others are a run of their own.
                let others = (0..max).fold(chars, |chars, _| without_lowest_bit(chars));
                let next_first = lowest_bit(others);
                found.firsts |= first;
                found.lasts |= next_first >> 1;
                firsts |= next_first;
            }
            // All ones for a match, and otherwise 0. A branch here would often be mispredicted.
            let if_match = u64::from(is_match).wrapping_neg();
            found.firsts |= first & if_match;
            found.lasts |= last & if_match;
        }
        found
    }

    /// The match at the start of a run that fills the window. If there is none, moves past the run.
    #[inline(never)]
    fn match_in_long_run(&mut self, haystack: &[u8]) -> Option<Span> {
        let Runs { min, max, boundaries, letters: member_letters, .. } = *self.runs;
        let max = if max == Runs::UNBOUNDED { usize::MAX } else { max as usize };
        let needs_whole_run = boundaries != Boundaries::None;
        let start = self.at;
        let mut end = start;
        let mut count = 0;
        while count < max || needs_whole_run {
            let (letter, len) = self.letters.after(haystack, end);
            if len == 0 || !bit_at(member_letters, letter) {
                break;
            }
            end += len;
            count += 1;
        }
        // The search moves on even if the masks and the letters disagree, as they can if a pattern
        // for text is given bytes that are not UTF-8.
        self.at = end.max(start + 1);
        if needs_whole_run && !self.is_whole_word(haystack, start, end) {
            return None;
        }
        (min as usize..=max).contains(&count).then_some(Span { start, end })
    }
}

/// Those of `continuations` that belong to the characters that start at `leads`.
#[inline(always)]
fn continuations_of(leads: u64, continuations: u64) -> u64 {
    // Adding a character's first continuation bit carries through its others, and flips them all.
    let firsts = (leads << 1) & continuations;
    let flipped = firsts.wrapping_add(continuations) ^ continuations;
    flipped & continuations
}

#[inline(always)]
fn lowest_bit(mask: u64) -> u64 {
    mask & mask.wrapping_neg()
}

#[inline(always)]
fn without_lowest_bit(mask: u64) -> u64 {
    mask & mask.wrapping_sub(1)
}
