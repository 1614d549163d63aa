//! Searching for a repeated class, perhaps between word boundaries: `[0-9]+`, `\b\w{12,}\b`.
//!
//! This needs no automaton. Take the mask of the class's members in a window of 64 bytes: each match
//! is a *run* of set bits, or a piece of one. A run that reaches the end of the window may go on, so
//! the next window starts where that run does. Without vectors, runs are read letter by letter.

use super::attempt::{Course, Goal, RunEnd, Span, Swept};
use super::letters::LetterMap;
use super::position::MaybePosition;
use super::prefilter::CandidateFinder;
use super::searcher::{Found, MatchMasks, Pending, Searcher};
use super::sweeper::Sweeper;
use super::trail::Trail;
use kleene_kernels::vector::{Isa, Scan, Simd};
use kleene_kernels::window::{ByteClass, MaskWindow, WINDOW_LEN, long_runs, mask, vectors_pay};
use kleene_runtime::table::{bit_at, byte_or_zero, saturating_usize};

/// A pattern that repeats one class.
#[derive(Clone, Copy, Debug)]
pub struct Runs<'a> {
    pub letters: &'a LetterMap<'a>,
    /// One bit for each letter, set if it is a member.
    pub member_letters: &'a [u8],
    /// The fewest letters in a match, which is at least 1.
    pub min: u32,
    /// The most letters in a match, or [`UNBOUNDED`](Self::UNBOUNDED).
    pub max: u32,
    pub boundaries: Boundaries,
    /// The members of one byte, and the leading bytes of which every character is a member. Bare metal
    /// has none of these three.
    pub members: Option<&'a [u8; 32]>,
    pub wide: Option<&'a WideMembers<'a>>,
    /// Skips text that has no match more quickly than the windows do.
    pub finder: Option<&'a CandidateFinder<'a>>,
}

/// The members past ASCII that their leading bytes do not give away.
#[derive(Clone, Copy, Debug)]
pub struct WideMembers<'a> {
    /// One bit for each character below U+0800.
    pub short: &'a [u8; 256],
    /// The leading bytes of the longer characters that must be decoded.
    pub undecided: &'a [u8; 32],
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

/// After so many bytes with no match, the finder takes over.
const SPARSE_GAP: usize = 2 * WINDOW_LEN;

impl Searcher for Runs<'_> {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Found {
        self.find_with(Isa::detect(), haystack, at, pending).into()
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.shortest().find(haystack, at, None).span()?.end)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        let is_line = at == 0 && haystack.len() <= WINDOW_LEN && vectors_pay(haystack, at);
        if let (true, Some(members)) = (is_line, self.members) {
            if let Some(is_match) = Isa::detect().run_on(haystack, LineTest { runs: self, members })
            {
                return is_match;
            }
        }
        self.shortest_match(haystack, at).is_some()
    }

    fn earliest_start(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.find(haystack, at, None).span()?.start)
    }
}

/// This reads letter by letter, and links no vector code.
impl Sweeper for Runs<'_> {
    #[inline(always)]
    fn sweep(&self, haystack: &[u8], Course { first, goal, .. }: Course, _: &mut Trail) -> RunEnd {
        let runs = if goal == Goal::Span { self } else { &self.shortest() };
        let found = runs.find_by_letters(haystack, first);
        RunEnd::of_dfa(found.map_or(Swept::NoMatch, Swept::Match), haystack.len())
    }
}

impl Runs<'_> {
    pub const UNBOUNDED: u32 = u32::MAX;

    /// The search whose first match ends earliest.
    #[inline(always)]
    fn shortest(&self) -> Self {
        // With no boundaries to reach, a match can stop as soon as it is long enough.
        let max = if self.boundaries == Boundaries::None { self.min } else { self.max };
        Self { max, ..*self }
    }

    /// [`Searcher::find`] with the vectors of `isa`.
    #[inline(always)]
    fn find_with(
        &self,
        isa: Isa,
        haystack: &[u8],
        from: usize,
        mut pending: Option<&mut Pending>,
    ) -> Option<Span> {
        if haystack.len().checked_sub(from)? < self.min as usize {
            return None;
        }
        let Some(members) =
            self.members.filter(|_| vectors_pay(haystack, from) && isa.has_lookup())
        else {
            return self.find_by_letters(haystack, from);
        };
        let is_dense = pending.as_ref().is_some_and(|pending| pending.batch_credit > 0);
        let mut skips = !is_dense && haystack.len() - from > SPARSE_GAP;
        let mut at = from;
        loop {
            if let (true, Some(finder)) = (skips, self.finder) {
                at = finder.first_from(haystack, at)?;
            }
            let later = pending.as_mut().map(|pending| &mut pending.matches);
            match isa.run_on(haystack, &mut RunScan { runs: self, members, at, later }) {
                Swept::Match(found) => {
                    if let Some(pending) = pending {
                        pending.batch_credit = (found.start - from < WINDOW_LEN).into();
                    }
                    return Some(found);
                }
                Swept::Idle(idle) => at = idle,
                Swept::NoMatch => return None,
            }
            skips = true;
        }
    }

    #[inline(never)]
    fn find_by_letters(&self, haystack: &[u8], mut at: usize) -> Option<Span> {
        while at < haystack.len() {
            let (letter, len) = self.letters.after(haystack, at);
            if !bit_at(self.member_letters, letter) {
                at += len;
                continue;
            }
            match self.finish_run(haystack, LongRun { start: at, letters: 0 }, at) {
                Swept::Idle(end) => at = end,
                found => return found.into_match(),
            }
        }
        None
    }

    /// Reads the rest of a run from `end` on. Gives the match at its start, or else its end.
    #[inline(never)]
    fn finish_run(&self, haystack: &[u8], run: LongRun, mut end: usize) -> Swept<Span> {
        let max = if self.max == Self::UNBOUNDED { usize::MAX } else { saturating_usize(self.max) };
        let needs_whole_run = self.boundaries != Boundaries::None;
        let LongRun { start, letters: mut count } = run;
        while count < max || needs_whole_run {
            let (letter, len) = self.letters.after(haystack, end);
            if !bit_at(self.member_letters, letter) {
                break;
            }
            end += len;
            count += 1;
        }
        let is_in_place = !needs_whole_run || self.is_whole_word(haystack, start, end);
        if is_in_place && (saturating_usize(self.min)..=max).contains(&count) {
            return Swept::Match(Span { start, end });
        }
        // The search moves on even if the masks and the letters disagree, as they can if a pattern
        // for text is given bytes that are not UTF-8.
        Swept::Idle(end.max(start + 1))
    }

    /// Whether a run of word characters from `start` to `end` is a whole word.
    #[inline(always)]
    fn is_whole_word(&self, haystack: &[u8], start: usize, end: usize) -> bool {
        !self.letters.behind(haystack, start).is_word()
            && !self.letters.ahead(haystack, end).is_word()
    }
}

/// Whether a haystack that fits in one window has a match, if the mask of its members is enough to tell.
struct LineTest<'a> {
    runs: &'a Runs<'a>,
    members: &'a [u8; 32],
}

impl Scan<'_> for LineTest<'_> {
    type Output = Option<bool>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, line: &[u8]) -> Option<bool> {
        let window = MaskWindow::load(simd, line);
        if !S::HAS_LOOKUP || (self.runs.wide.is_some() && window.non_ascii() != 0) {
            return None;
        }
        let members = window.members(ByteClass::new(simd, self.members));
        let has_long_run = long_runs(members, self.runs.min.min(WINDOW_LEN as u32) as usize) != 0;
        match self.runs.boundaries {
            Boundaries::None => Some(has_long_run && line.len() >= self.runs.min as usize),
            _ if has_long_run => None,
            _ => Some(false),
        }
    }
}

/// A run that has filled a window, as far as it has been read.
#[derive(Clone, Copy)]
struct LongRun {
    start: usize,
    letters: usize,
}

struct RunScan<'a> {
    runs: &'a Runs<'a>,
    members: &'a [u8; 32],
    /// Where the current window starts.
    at: usize,
    /// Where to leave the later matches of a window.
    later: Option<&'a mut MatchMasks>,
}

/// The bytes of a window that belong to members, and those at which a letter starts.
#[derive(Clone, Copy)]
struct MemberMasks {
    members: u64,
    letter_starts: u64,
}

impl Scan<'_> for &mut RunScan<'_> {
    type Output = Swept<Span>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8]) -> Swept<Span> {
        // Such an instruction set never gets here. Returning keeps the rest from being compiled for it.
        if !S::HAS_LOOKUP {
            return Swept::NoMatch;
        }
        let runs = self.runs;
        let class = ByteClass::new(simd, self.members);
        let sparse_from = MaybePosition::from(runs.finder.map(|_| self.at + SPARSE_GAP));
        // If the search starts inside a word, the rest of that word looks like a run but is no match.
        let mut starts_in_word = runs.boundaries == Boundaries::Implied
            && runs.letters.behind(haystack, self.at).is_word();
        let mut long_run: Option<LongRun> = None;
        while let Some(rest) = haystack.get(self.at..).filter(|rest| !rest.is_empty()) {
            if sparse_from.is_reached_at(self.at) && long_run.is_none() {
                return Swept::Idle(self.at);
            }
            let mut masks = self.classify(MaskWindow::load(simd, rest), class, rest);
            // The length of the run that may go on past this window.
            let unfinished = if rest.len() > WINDOW_LEN { masks.members.leading_ones() } else { 0 };
            if let Some(run) = &mut long_run {
                // The last letter may be cut short, so the next window starts with it.
                let last_letter =
                    WINDOW_LEN - 1 - (masks.letter_starts | 1).leading_zeros() as usize;
                let is_within_max = run.letters + WINDOW_LEN <= runs.max as usize;
                if unfinished == WINDOW_LEN as u32 && is_within_max && last_letter > 0 {
                    run.letters += masks.letter_starts.count_ones() as usize - 1;
                    self.at += last_letter;
                    continue;
                }
                match runs.finish_run(haystack, *run, self.at) {
                    Swept::Idle(end) => self.at = end,
                    found => return found,
                }
                long_run = None;
                continue;
            }
            if core::mem::take(&mut starts_in_word) {
                // The carry clears the run at bit 0.
                masks.members &= masks.members.wrapping_add(1);
            }
            let mut found = self.matches(haystack, masks);
            if unfinished > 0 && found.lasts.leading_ones() > 0 {
                // The last match may be cut short, so it is dropped.
                found.firsts &= u64::MAX >> 1 >> (found.firsts | 1).leading_zeros();
            }
            if let Some(first) = found.pop() {
                if let Some(later) = &mut self.later {
                    **later = found;
                }
                return Swept::Match(first);
            }
            if unfinished < WINDOW_LEN as u32 {
                self.at += WINDOW_LEN - unfinished as usize;
                continue;
            }
            long_run = Some(LongRun { start: self.at, letters: 0 });
        }
        Swept::NoMatch
    }
}

impl RunScan<'_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn classify<S: Simd>(
        &self,
        window: MaskWindow<S>,
        class: ByteClass<S>,
        rest: &[u8],
    ) -> MemberMasks {
        let mut members = window.members(class);
        let non_ascii = window.non_ascii();
        let Some(wide) = self.runs.wide.filter(|_| non_ascii != 0) else {
            return MemberMasks { members, letter_starts: u64::MAX };
        };
        let letter_starts = window.char_starts();
        let continuations = non_ascii & !letter_starts;
        let leads = members & non_ascii;
        members |= continuations_of(leads, continuations);
        members |= short_members(window, wide, rest, continuations);
        let undecided = window.members(ByteClass::new(window.simd, wide.undecided));
        MemberMasks { members: members | self.decode_members(rest, undecided), letter_starts }
    }

    /// Decodes the characters that start at the bits of `leads`, and gives the mask of all the bytes
    /// of those that are members.
    #[inline(always)]
    fn decode_members(&self, rest: &[u8], mut leads: u64) -> u64 {
        let mut members = 0;
        while leads != 0 {
            let place = leads.trailing_zeros();
            let (letter, len) = self.runs.letters.after(rest, place as usize);
            let is_member = bit_at(self.runs.member_letters, letter);
            let bytes = (1 << len) - 1;
            // A branch on `is_member` would often be mispredicted.
            members |= (u64::from(is_member) * bytes) << place;
            leads = without_lowest_bit(leads);
        }
        members
    }

    /// The matches in the runs of a window, as if the haystack ended there. If the caller has nowhere
    /// to keep later matches, this may stop after the first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn matches(&self, haystack: &[u8], masks: MemberMasks) -> MatchMasks {
        let Runs { min, max, boundaries, .. } = *self.runs;
        let MemberMasks { members, letter_starts } = masks;
        let mut firsts = members & !(members << 1);
        let lasts = members & !(members >> 1);
        if min == 1 && max >= WINDOW_LEN as u32 && boundaries != Boundaries::Checked {
            return MatchMasks { base: self.at, firsts, lasts };
        }
        if max == 1 && boundaries == Boundaries::None {
            let lasts = lasts | members & letter_starts >> 1;
            return MatchMasks { base: self.at, firsts: members & letter_starts, lasts };
        }

        // A run with fewer than `min` bytes cannot have that many letters.
        firsts &= long_runs(members, min.min(WINDOW_LEN as u32) as usize);
        let mut found = MatchMasks { base: self.at, firsts: 0, lasts: 0 };
        while firsts != 0 && (self.later.is_some() || found.firsts == 0) {
            let first = lowest_bit(firsts);
            firsts ^= first;
            // Adding `first` carries through its run, and clears just that.
            let run = members & !members.wrapping_add(first);
            let last = run & lasts;
            let letters = run & letter_starts;
            let count = letters.count_ones();
            let mut is_match = (min..=max).contains(&count);
            if boundaries == Boundaries::Checked && is_match {
                let start = self.at + first.trailing_zeros() as usize;
                let end = self.at + last.trailing_zeros() as usize + 1;
                is_match = self.runs.is_whole_word(haystack, start, end);
            } else if boundaries == Boundaries::None && count > max {
                // The first `max` letters are a match, and the others are a run of their own.
                let others = (0..max).fold(letters, |letters, _| without_lowest_bit(letters));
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
}

/// The bytes of the members that have two. Text in one script has only a few leading bytes, and for
/// each of them one vector test finds the continuation bytes that make a member.
#[cfg_attr(not(debug_assertions), inline(always))]
fn short_members<S: Simd>(
    window: MaskWindow<S>,
    wide: &WideMembers<'_>,
    rest: &[u8],
    continuations: u64,
) -> u64 {
    const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    let simd = window.simd;
    let mut leads =
        mask!(window, |bytes| simd.equal(simd.and(bytes, simd.splat(0xE0)), simd.splat(0xC0)));
    // A leading byte at the very end passes for a member, so that the next window reads it again.
    let mut members = if rest.len() > WINDOW_LEN { leads & 1 << (WINDOW_LEN - 1) } else { 0 };
    while leads != 0 {
        let lead = byte_or_zero(rest, leads.trailing_zeros() as usize);
        // A table has 16 bytes, so it holds the characters of two leading bytes.
        let table =
            wide.short[16 * usize::from(lead >> 1 & 15)..].first_chunk().unwrap_or(&[0; 16]);
        let table = simd.repeat(table);
        let half = simd.splat((lead & 1) << 3);
        let same = mask!(window, |bytes| simd.equal(bytes, simd.splat(lead)));
        let completing = mask!(window, |bytes| {
            let index = simd.or(simd.and(simd.shift_right::<3>(bytes), simd.splat(7)), half);
            let bit = simd.lookup(simd.repeat(&BITS), simd.and(bytes, simd.splat(7)));
            simd.equal(simd.and(simd.lookup(table, index), bit), bit)
        });
        let seconds = same << 1 & completing & continuations;
        members |= seconds | seconds >> 1;
        leads &= !same & leads.wrapping_sub(1);
    }
    members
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
