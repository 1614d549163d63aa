//! Searching with DFAs, and as far as possible without running them.
//!
//! In general a forward scan finds the end of the leftmost-first match, and a backward scan from
//! there finds its start. A [`Prefilter`] saves most of that work. It skips to a *candidate*, a
//! place near which a match may start. An anchored scan there either finds the match, with no need
//! for a backward scan, or shows that the candidate is false.
//!
//! A haystack can be full of false candidates, each of which costs a long scan. A [`Credit`]
//! notices that, and lets the plain scan take over for longer and longer. This keeps the search
//! linear.

use core::panic::RefUnwindSafe;

use super::ascii_walk::MAX_SHORT_LINE;
use super::table::{Mode, Scanned};
use super::{LetterMap, Pending, Prefilter, Runs, SearchTable, Searcher, Span};
use crate::table::TUNED;
use crate::vector::Isa;
use crate::whole::kernel::short::Fixed;

/// All that a search with DFAs needs to know about a pattern.
#[derive(Clone, Copy, Debug)]
pub struct DfaSearch<'a> {
    pub letters: &'a LetterMap<'a>,
    pub forward: SearchTable<'a>,
    pub start: MatchStart<'a>,
    /// The bytes in the shortest match.
    pub min_len: u32,
    /// A quicker test than the DFA, if all matches have one length and there is no assertion.
    pub fixed: Option<&'a Fixed<'a>>,
    pub prefilter: Option<&'a Prefilter<'a>>,
    /// A search that needs no DFA, if the pattern repeats one class.
    pub runs: Option<&'a Runs<'a>>,
}

/// How the start of a match is found from its end.
#[derive(Clone, Copy, Debug)]
pub enum MatchStart<'a> {
    /// It is the start of the haystack.
    Anchored,
    /// It is where the search started, since the pattern matches everywhere.
    Floor,
    /// Every match has `min_len` bytes.
    ByLength,
    /// This DFA of the reversed pattern reads back to it.
    Backward(&'a SearchTable<'a>),
}

/// Whether vectors are worth using on a short line. In a debug build each of their operations is a
/// call, and the walk alone is the quicker.
const VECTORS_PAY: bool = !cfg!(debug_assertions);

/// What the caller needs to know. The less that is, the sooner a search can stop.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// Both ends of the leftmost-first match.
    Span,
    /// The first position at which any match ends. The start in the result means nothing.
    EarliestEnd,
    /// Whether there is a match. Neither end of the result means anything.
    Existence,
}

impl DfaSearch<'_> {
    #[inline(always)]
    pub fn is_anchored(&self) -> bool {
        matches!(self.start, MatchStart::Anchored)
    }

    #[inline(never)]
    fn search(&self, haystack: &[u8], at: usize, goal: Goal) -> Option<Span> {
        Scanner(self).search_with(Isa::detect(), haystack, at, goal)
    }

    #[inline(never)]
    fn scan(&self, haystack: &[u8], at: usize, mode: Mode) -> Scanned {
        match self.forward.narrow() {
            Some(narrow) => narrow.forward(self.letters, haystack, at, mode),
            None => self.forward.forward(self.letters, haystack, at, mode),
        }
    }

    /// Few tables have wide cells, so their loop is not inlined.
    #[inline(never)]
    fn wide_last_end(&self, haystack: &[u8], at: usize, anchored: bool, earliest: bool) -> Scanned {
        self.forward.last_end(self.letters, haystack, at, anchored, earliest)
    }

    /// The answer for a short line, unless it is not ASCII. One walk costs less there than trying
    /// each candidate, so a prefilter only says where to start.
    #[inline(always)]
    fn is_match_in_short_line(&self, haystack: &[u8], mut at: usize) -> Option<bool> {
        let is_anchored = self.is_anchored();
        if is_anchored && at > 0 {
            return Some(false);
        }
        if let Some(prefilter) = self.prefilter.filter(|_| VECTORS_PAY) {
            let Some(candidate) = prefilter.finder.find(Isa::detect(), haystack, at) else {
                return Some(false);
            };
            at = prefilter.earliest_start(self.letters, haystack, at, candidate);
        }
        self.forward.has_match_in_ascii(self.letters, haystack, at, is_anchored)
    }

    #[inline(never)]
    fn find_run(
        &self,
        runs: &Runs<'_>,
        haystack: &[u8],
        at: usize,
        pending: Option<&mut Pending>,
    ) -> Option<Span> {
        runs.find(Isa::detect(), self.letters, haystack, at, pending)
    }
}

/// This code is compiled once, and all patterns share it.
impl Searcher for DfaSearch<'_> {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Option<Span> {
        match self.runs {
            Some(runs) if TUNED && Isa::detect().has_lookup() => {
                self.find_run(runs, haystack, at, pending)
            }
            _ => self.search(haystack, at, Goal::Span),
        }
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.search(haystack, at, Goal::EarliestEnd)?.end)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        // `runs` decides a line with vectors alone, and so does a prefilter with `fixed` behind it.
        let is_filtered_word = self.fixed.is_some() && self.prefilter.is_some();
        let needs_no_walk = VECTORS_PAY && (is_filtered_word || self.runs.is_some());
        if TUNED && !needs_no_walk && haystack.len().wrapping_sub(at) <= MAX_SHORT_LINE {
            if let Some(is_match) = self.is_match_in_short_line(haystack, at) {
                return is_match;
            }
        }
        match self.runs {
            Some(runs) if TUNED && Isa::detect().has_lookup() => {
                self.find_run(&runs.shortest(), haystack, at, None).is_some()
            }
            _ => self.search(haystack, at, Goal::Existence).is_some(),
        }
    }
}

/// A way to reach a [`DfaSearch`]. Generated code implements it on a type of its own, so that the
/// search is compiled for that one pattern, with its tables as constants.
pub trait Tables: Copy + Sync + RefUnwindSafe {
    fn get(&self) -> &DfaSearch<'_>;
}

impl Tables for &DfaSearch<'_> {
    #[inline(always)]
    fn get(&self) -> &DfaSearch<'_> {
        self
    }
}

/// The search over some tables. As a [`Searcher`] it is the form that `backend = match` asks for.
#[derive(Clone, Copy, Debug)]
pub struct Scanner<T>(pub T);

impl<T: Tables> Searcher for Scanner<T> {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Option<Span> {
        self.find_with(Isa::detect(), haystack, at, pending)
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.search_with(Isa::detect(), haystack, at, Goal::EarliestEnd)?.end)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        self.is_match_with(Isa::detect(), haystack, at)
    }
}

impl<T: Tables> Scanner<T> {
    /// [`Searcher::find`] with the vectors of `isa`. Only [`Runs`] fills `pending`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_with(
        self,
        isa: Isa,
        haystack: &[u8],
        at: usize,
        pending: Option<&mut Pending>,
    ) -> Option<Span> {
        match self.0.get() {
            DfaSearch { runs: Some(runs), letters, .. } if TUNED && isa.has_lookup() => {
                runs.find(isa, letters, haystack, at, pending)
            }
            // `Runs` needs a vector byte shuffle. Few tuned targets lack one, so the DFA that stands
            // in for it there gets no code for each pattern.
            shared @ DfaSearch { runs: Some(_), .. } => {
                Scanner(shared).without_prefilter(haystack, at, Goal::Span)
            }
            _ => self.search_with(isa, haystack, at, Goal::Span),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_match_with(self, isa: Isa, haystack: &[u8], at: usize) -> bool {
        let found = match self.0.get() {
            DfaSearch { runs: Some(runs), letters, .. } if TUNED && isa.has_lookup() => {
                runs.shortest().find(isa, letters, haystack, at, None)
            }
            _ => self.search_with(isa, haystack, at, Goal::Existence),
        };
        found.is_some()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search_with(self, isa: Isa, haystack: &[u8], at: usize, goal: Goal) -> Option<Span> {
        let tables = self.0.get();
        let is_too_short = haystack.len().checked_sub(at)? < tables.min_len as usize;
        if is_too_short || (tables.is_anchored() && at > 0) {
            return None;
        }
        let Some(prefilter) = tables.prefilter.filter(|_| TUNED) else {
            return self.without_prefilter(haystack, at, goal);
        };
        // Most short haystacks have no candidate, and end here.
        let candidate = prefilter.finder.find(isa, haystack, at)?;
        self.with_prefilter(isa, haystack, at, candidate, goal)
    }

    #[inline(never)]
    fn without_prefilter(self, haystack: &[u8], at: usize, goal: Goal) -> Option<Span> {
        let scanned = self.scan(haystack, at, self.0.get().is_anchored(), goal);
        self.finish(haystack, at, scanned.end?, goal)
    }

    /// Searches from `at`, where the prefilter has found its first `candidate`.
    #[inline(never)]
    fn with_prefilter(
        self,
        isa: Isa,
        haystack: &[u8],
        mut at: usize,
        mut candidate: usize,
        goal: Goal,
    ) -> Option<Span> {
        let tables = self.0.get();
        let (prefilter, letters) = (tables.prefilter?, tables.letters);
        let is_head_a_loop = prefilter.head.is_some_and(|head| head.is_loop);
        let mut credit = Credit::new(at);
        loop {
            let start = prefilter.earliest_start(letters, haystack, at, candidate);
            let mut is_candidate_false = false;
            // A match that starts later may end earlier, so an anchored scan cannot find that end.
            if goal != Goal::EarliestEnd {
                let attempt = self.attempt(haystack, start, goal);
                if let Some(end) = attempt.end {
                    return Some(Span { start, end });
                }
                credit.spend(attempt.at - start);
                // If the head is a loop, then a match that starts inside it could start at `start`.
                // `start` is past the candidate if that lies inside a character.
                is_candidate_false = start == candidate || (is_head_a_loop && start < candidate);
            }

            let is_paying = credit.is_paying_at(candidate);
            if is_candidate_false && is_paying {
                let (_, len) = letters.after_ascii_first(haystack, candidate);
                at = candidate + len.max(1);
            } else {
                // The unanchored scan tries every start at once, until none is under way.
                let pause = if is_paying { 0 } else { credit.next_pause() };
                let idle_from = candidate.saturating_add(pause);
                let mode = Mode { anchored: false, earliest: goal != Goal::Span, idle_from };
                let scanned = tables.scan(haystack, start, mode);
                if !scanned.is_idle {
                    return self.finish(haystack, start, scanned.end?, goal);
                }
                at = scanned.at;
                if is_paying { credit.spend(at - start) } else { credit.forgive(at) }
            }
            candidate = prefilter.finder.find(isa, haystack, at)?;
        }
    }

    /// Looks for a match that starts at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt(self, haystack: &[u8], at: usize, goal: Goal) -> Scanned {
        let Some(fixed) = self.0.get().fixed else {
            return self.scan(haystack, at, true, goal);
        };
        let len = usize::from(fixed.len);
        let is_match = match haystack.get(at..at + len) {
            Some(word) => fixed.accepts(word),
            None => false,
        };
        // The test takes eight bytes or more at a time, so it costs as much as this short a scan.
        // The caller reads `at` only to charge the `Credit`.
        let cost = len / 8;
        Scanned { end: is_match.then_some(at + len), at: at + cost, is_idle: false }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(self, haystack: &[u8], at: usize, anchored: bool, goal: Goal) -> Scanned {
        let (tables, earliest) = (self.0.get(), goal != Goal::Span);
        match tables.forward.narrow() {
            Some(narrow) if !narrow.has_loops() => {
                narrow.last_end(tables.letters, haystack, at, anchored, earliest)
            }
            None if TUNED && !tables.forward.has_loops() => {
                tables.wide_last_end(haystack, at, anchored, earliest)
            }
            _ => tables.scan(haystack, at, Mode { anchored, earliest, idle_from: usize::MAX }),
        }
    }

    /// The match that ends at `end` and starts from `floor` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(self, haystack: &[u8], floor: usize, end: usize, goal: Goal) -> Option<Span> {
        let tables = self.0.get();
        let start = match tables.start {
            _ if goal != Goal::Span => floor,
            MatchStart::Anchored | MatchStart::Floor => floor,
            MatchStart::ByLength => end.checked_sub(tables.min_len as usize)?,
            MatchStart::Backward(dfa) => match dfa.narrow() {
                Some(narrow) => narrow.backward(tables.letters, haystack, floor, end, false)?,
                None => dfa.backward_shared(tables.letters, haystack, floor, end, false)?,
            },
        };
        Some(Span { start, end })
    }
}

/// Compares what a prefilter has cost with what the plain scan would have cost.
///
/// The unit is the time that the plain scan takes for a byte.
struct Credit {
    /// The position that the plain scan would have reached in the time spent so far.
    break_even: usize,
    /// The number of bytes for which the plain scan will next take over.
    pause: usize,
}

impl Credit {
    /// The cost of leaving the prefilter's loop and entering it again.
    const CANDIDATE_COST: usize = 12;
    /// The debt that is let pass, so that a few early false candidates do not stop the prefilter.
    const ALLOWANCE: usize = 4 * Self::CANDIDATE_COST;
    /// A pause shorter than the allowance would not repay it.
    const FIRST_PAUSE: usize = 64;
    /// The longest pause. A haystack may change its character, so the prefilter gets another chance.
    const MAX_PAUSE: usize = 1 << 14;

    #[inline(always)]
    fn new(at: usize) -> Self {
        Self { break_even: at, pause: Self::FIRST_PAUSE }
    }

    /// Records a false candidate that took a scan of `scanned` bytes.
    #[inline(always)]
    fn spend(&mut self, scanned: usize) {
        self.break_even += Self::CANDIDATE_COST + scanned;
    }

    /// Whether the prefilter has reached `candidate` about as soon as the plain scan would have.
    #[inline(always)]
    fn is_paying_at(&self, candidate: usize) -> bool {
        self.break_even <= candidate + Self::ALLOWANCE
    }

    /// The number of bytes for which the plain scan is to take over. It doubles each time.
    #[inline(always)]
    fn next_pause(&mut self) -> usize {
        let pause = self.pause;
        self.pause = (2 * pause).min(Self::MAX_PAUSE);
        pause
    }

    /// Starts the count again after a pause that ended at `at`.
    #[inline(always)]
    fn forgive(&mut self, at: usize) {
        self.break_even = at;
    }
}
