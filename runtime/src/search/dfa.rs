//! Searching with DFAs, and as far as possible without running them.
//!
//! In general a forward scan finds the end of the leftmost-first match, and a backward scan its
//! start. A prefilter gives a place before which no match starts. An anchored scan from there usually
//! settles the matter, and needs no backward one. A prefilter that keeps finding false candidates
//! steps aside for longer and longer, which also keeps the search linear.

use core::panic::RefUnwindSafe;

use super::table::{Mode, Scanned};
use super::{LetterMap, Pending, Prefilter, Runs, SearchTable, Searcher, Span};
use crate::vector::Isa;
use crate::whole::kernel::short::Fixed;

#[derive(Clone, Copy, Debug)]
pub struct DfaSearch<'a> {
    pub letters: &'a LetterMap<'a>,
    pub forward: SearchTable<'a>,
    pub start: MatchStart<'a>,
    pub min_len: u32,
    /// A quicker test than the DFA, if all matches have one length and there is no assertion.
    pub fixed: Option<&'a Fixed<'a>>,
    pub prefilter: Option<&'a Prefilter<'a>>,
    pub runs: Option<&'a Runs<'a>>,
}

impl DfaSearch<'_> {
    #[inline(always)]
    pub fn is_anchored(&self) -> bool {
        matches!(self.start, MatchStart::Anchored)
    }

    /// All patterns share this code.
    #[inline(never)]
    fn scan(&self, haystack: &[u8], at: usize, mode: Mode) -> Scanned {
        self.forward.forward(self.letters, haystack, at, mode)
    }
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
    Backward(&'a SearchTable<'a>),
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

/// The searcher over some tables.
#[derive(Clone, Copy, Debug)]
pub struct Scanner<T>(pub T);

impl<T: Tables> Searcher for Scanner<T> {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Option<Span> {
        entry::find(*self, haystack, at, pending)
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(entry::search(*self, haystack, at, Goal::EarliestEnd)?.end)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        let DfaSearch { runs, letters, .. } = self.0.get();
        let isa = Isa::detect();
        match runs {
            Some(runs) if crate::TUNED && isa.has_lookup() => {
                runs.shortest().find(isa, letters, haystack, at, None)
            }
            _ => entry::search(*self, haystack, at, Goal::Existence),
        }
        .is_some()
    }
}

/// Each pattern gets code of its own.
#[cfg(not(any(debug_assertions, target_os = "none")))]
mod entry {
    use super::{Goal, Isa, Pending, Scanner, Span, Tables};

    #[inline(always)]
    pub fn find(
        scanner: Scanner<impl Tables>,
        haystack: &[u8],
        at: usize,
        pending: Option<&mut Pending>,
    ) -> Option<Span> {
        scanner.find_with(Isa::detect(), haystack, at, pending)
    }

    #[inline(always)]
    pub fn search(
        scanner: Scanner<impl Tables>,
        haystack: &[u8],
        at: usize,
        goal: Goal,
    ) -> Option<Span> {
        scanner.search(Isa::detect(), haystack, at, goal)
    }
}

/// All patterns share one copy of the code. More would only slow a debug build, and swell a firmware.
#[cfg(any(debug_assertions, target_os = "none"))]
mod entry {
    use super::{DfaSearch, Goal, Isa, Pending, Scanner, Span, Tables};

    #[inline(always)]
    pub fn find(
        scanner: Scanner<impl Tables>,
        haystack: &[u8],
        at: usize,
        pending: Option<&mut Pending>,
    ) -> Option<Span> {
        shared_find(scanner.0.get(), haystack, at, pending)
    }

    #[inline(always)]
    pub fn search(
        scanner: Scanner<impl Tables>,
        haystack: &[u8],
        at: usize,
        goal: Goal,
    ) -> Option<Span> {
        shared_search(scanner.0.get(), haystack, at, goal)
    }

    #[inline(never)]
    fn shared_find(
        tables: &DfaSearch<'_>,
        haystack: &[u8],
        at: usize,
        pending: Option<&mut Pending>,
    ) -> Option<Span> {
        match tables.runs {
            Some(_) if crate::TUNED => {
                Scanner(tables).find_with(Isa::detect(), haystack, at, pending)
            }
            _ => shared_search(tables, haystack, at, Goal::Span),
        }
    }

    #[inline(never)]
    fn shared_search(
        tables: &DfaSearch<'_>,
        haystack: &[u8],
        at: usize,
        goal: Goal,
    ) -> Option<Span> {
        Scanner(tables).search(Isa::detect(), haystack, at, goal)
    }
}

/// What the caller needs to know.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Span,
    /// Only the end is right, and it is the earliest.
    EarliestEnd,
    /// Neither end is right.
    Existence,
}

/// What a false candidate costs, in bytes that the plain scan could have read.
const CANDIDATE_COST: usize = 12;

impl<T: Tables> Scanner<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_with(
        self,
        isa: Isa,
        haystack: &[u8],
        at: usize,
        pending: Option<&mut Pending>,
    ) -> Option<Span> {
        match self.0.get() {
            DfaSearch { runs: Some(runs), letters, .. } if crate::TUNED && isa.has_lookup() => {
                runs.find(isa, letters, haystack, at, pending)
            }
            shared @ DfaSearch { runs: Some(_), .. } => {
                Scanner(shared).without_prefilter(haystack, at, Goal::Span)
            }
            _ => self.search(isa, haystack, at, Goal::Span),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn search(self, isa: Isa, haystack: &[u8], at: usize, goal: Goal) -> Option<Span> {
        let tables = self.0.get();
        if haystack.len().checked_sub(at)? < tables.min_len as usize
            || (tables.is_anchored() && at > 0)
        {
            return None;
        }
        let Some(prefilter) = tables.prefilter.filter(|_| crate::TUNED) else {
            return self.without_prefilter(haystack, at, goal);
        };
        // Most short haystacks end here.
        let candidate = prefilter.finder.find(isa, haystack, at)?;
        self.with_prefilter(isa, haystack, at, candidate, goal)
    }

    #[inline(never)]
    fn without_prefilter(self, haystack: &[u8], at: usize, goal: Goal) -> Option<Span> {
        let scanned = self.scan(haystack, at, self.0.get().is_anchored(), goal);
        self.finish(haystack, at, scanned.end?, goal)
    }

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
        // The prefilter is in credit while `budget` is behind the candidate.
        let (mut budget, mut pause) = (at, 32_usize);
        loop {
            let start = prefilter.earliest_start(letters, haystack, at, candidate);
            if goal != Goal::EarliestEnd {
                let attempt = self.attempt(haystack, start, goal);
                if let Some(end) = attempt.end {
                    return Some(Span { start, end });
                }
                budget += CANDIDATE_COST + (attempt.at - start);
            }
            let is_in_credit = budget <= candidate + 4 * CANDIDATE_COST;
            let is_loop = prefilter.head.is_some_and(|head| head.is_loop);
            let is_ruled_out =
                goal != Goal::EarliestEnd && (start == candidate || (is_loop && start < candidate));
            if is_ruled_out && is_in_credit {
                at = candidate + letters.after_ascii_first(haystack, candidate).1.max(1);
            } else {
                pause = if is_in_credit { pause } else { pause.saturating_mul(2).min(1 << 14) };
                let idle_from = candidate.saturating_add(if is_in_credit { 0 } else { pause });
                let mode = Mode { anchored: false, earliest: goal != Goal::Span, idle_from };
                let scanned = tables.scan(haystack, start, mode);
                if !scanned.is_idle {
                    return self.finish(haystack, start, scanned.end?, goal);
                }
                at = scanned.at;
                budget = if is_in_credit { budget + CANDIDATE_COST + (at - start) } else { at };
            }
            candidate = prefilter.finder.find(isa, haystack, at)?;
        }
    }

    /// Looks for a match that starts at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt(self, haystack: &[u8], at: usize, goal: Goal) -> Scanned {
        let Some(fixed) = self.0.get().fixed else { return self.scan(haystack, at, true, goal) };
        let end = at + usize::from(fixed.len);
        let is_match = match haystack.get(at..end) {
            Some(word) => fixed.accepts(word),
            None => false,
        };
        Scanned {
            end: is_match.then_some(end),
            at: at + usize::from(fixed.len) / 8,
            is_idle: false,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(self, haystack: &[u8], at: usize, anchored: bool, goal: Goal) -> Scanned {
        let (tables, earliest) = (self.0.get(), goal != Goal::Span);
        if crate::TUNED && !tables.forward.has_loops() {
            return tables.forward.last_end(tables.letters, haystack, at, anchored, earliest);
        }
        tables.scan(haystack, at, Mode { anchored, earliest, idle_from: usize::MAX })
    }

    /// The match that ends at `end` and starts from `floor` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(self, haystack: &[u8], floor: usize, end: usize, goal: Goal) -> Option<Span> {
        let tables = self.0.get();
        let start = match tables.start {
            _ if goal != Goal::Span => floor,
            MatchStart::Anchored | MatchStart::Floor => floor,
            MatchStart::ByLength => end.checked_sub(tables.min_len as usize)?,
            MatchStart::Backward(dfa) => {
                dfa.backward(tables.letters, haystack, floor, end, false)?
            }
        };
        Some(Span { start, end })
    }
}

/// A pattern that can end only where the haystack does, and so is read backwards from there.
#[derive(Clone, Copy, Debug)]
pub struct EndAnchored<'a> {
    pub letters: &'a LetterMap<'a>,
    pub backward: SearchTable<'a>,
}

impl Searcher for EndAnchored<'_> {
    fn find(&self, haystack: &[u8], at: usize, _: Option<&mut Pending>) -> Option<Span> {
        let end = Some(haystack.len()).filter(|&end| at <= end)?;
        Some(Span { start: self.backward.backward(self.letters, haystack, at, end, false)?, end })
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        let end = Some(haystack.len()).filter(|&end| at <= end)?;
        self.backward.backward(self.letters, haystack, at, end, true)?;
        Some(end)
    }
}
