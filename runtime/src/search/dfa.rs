//! Searching with DFAs, and as far as possible without running them.
//!
//! In general a forward scan finds the end of the leftmost-first match, and a backward scan its
//! start. A filter gives a place before which no match starts. An anchored scan from there usually
//! settles the matter, and needs no backward one. A filter that keeps firing in vain steps aside
//! for longer and longer, which also keeps the search linear.

use super::automaton::{Mode, Scanned};
use super::{Automaton, Filter, Letters, Pending, Runs, Searcher, Span};
use crate::kernel::short::Fixed;
use crate::vector::Isa;

#[derive(Clone, Copy, Debug)]
pub struct DfaSearch<'a> {
    pub letters: &'a Letters<'a>,
    pub forward: Automaton<'a>,
    /// Absent if every match has `min_len` bytes, or starts where the haystack does.
    pub backward: Option<&'a Automaton<'a>>,
    pub is_anchored: bool,
    pub min_len: u32,
    /// A quicker test than the DFA, if all matches have one length and there is no assertion.
    pub fixed: Option<&'a Fixed<'a>>,
    pub filter: Option<&'a Filter<'a>>,
    pub runs: Option<&'a Runs<'a>>,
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

impl DfaSearch<'_> {
    /// What a vain candidate costs, in bytes that the plain scan could have read.
    const CANDIDATE_COST: usize = 12;

    #[inline(always)]
    pub fn find_with(
        &self,
        isa: Isa,
        haystack: &[u8],
        at: usize,
        pending: Option<&mut Pending>,
    ) -> Option<Span> {
        match self.runs {
            Some(runs) if crate::TUNED && isa.has_lookup() => {
                runs.find(isa, self.letters, haystack, at, pending)
            }
            _ => self.search(isa, haystack, at, Goal::Span),
        }
    }

    #[inline(always)]
    fn search(&self, isa: Isa, haystack: &[u8], at: usize, goal: Goal) -> Option<Span> {
        if haystack.len().checked_sub(at)? < self.min_len as usize || (self.is_anchored && at > 0) {
            return None;
        }
        match self.filter {
            Some(filter) if crate::TUNED => {
                // Most short haystacks end here.
                let candidate = filter.sieve.find(isa, haystack, at)?;
                self.filtered(filter, isa, haystack, (at, candidate), goal)
            }
            _ => self.unfiltered(haystack, at, goal),
        }
    }

    #[inline(never)]
    fn unfiltered(&self, haystack: &[u8], at: usize, goal: Goal) -> Option<Span> {
        let end = match goal == Goal::Span && !self.forward.has_loops() {
            true => self.forward.last_end(self.letters, haystack, at, self.is_anchored).end,
            false => self.scan(haystack, at, usize::MAX, goal).end,
        };
        self.finish(haystack, at, end?, goal)
    }

    #[inline(never)]
    fn filtered(
        &self,
        filter: &Filter<'_>,
        isa: Isa,
        haystack: &[u8],
        (mut at, mut candidate): (usize, usize),
        goal: Goal,
    ) -> Option<Span> {
        // The filter is in credit while `budget` is behind `at`.
        let (mut budget, mut pause) = (at, 32_usize);
        loop {
            let start = filter.earliest_start(self.letters, haystack, at, candidate);
            if goal != Goal::EarliestEnd {
                let attempt = self.attempt(haystack, start, goal);
                if let Some(end) = attempt.end {
                    return Some(Span { start, end });
                }
                budget += Self::CANDIDATE_COST + (attempt.at - start);
            }
            let is_in_credit = budget <= candidate + 4 * Self::CANDIDATE_COST;
            if start == candidate && is_in_credit && goal != Goal::EarliestEnd {
                at = start + self.letters.after(haystack, start).1.max(1);
            } else {
                pause = if is_in_credit { pause } else { pause.saturating_mul(2).min(1 << 14) };
                let idle_from = candidate.saturating_add(if is_in_credit { 0 } else { pause });
                let scanned = self.scan(haystack, start, idle_from, goal);
                if !scanned.is_idle {
                    return self.finish(haystack, start, scanned.end?, goal);
                }
                at = scanned.at;
                budget =
                    if is_in_credit { budget + Self::CANDIDATE_COST + (at - start) } else { at };
            }
            candidate = filter.sieve.find(isa, haystack, at)?;
        }
    }

    /// Looks for a match that starts at `at`.
    #[inline(always)]
    fn attempt(&self, haystack: &[u8], at: usize, goal: Goal) -> Scanned {
        match self.fixed {
            Some(fixed) => {
                let end = at + usize::from(fixed.len);
                let is_match = haystack.get(at..end).is_some_and(|word| fixed.accepts(word));
                Scanned {
                    end: is_match.then_some(end),
                    at: at + usize::from(fixed.len) / 8,
                    is_idle: false,
                }
            }
            None if goal == Goal::Span && !self.forward.has_loops() => {
                self.forward.last_end(self.letters, haystack, at, true)
            }
            None => {
                let mode =
                    Mode { anchored: true, earliest: goal != Goal::Span, idle_from: usize::MAX };
                self.forward.forward(self.letters, haystack, at, mode)
            }
        }
    }

    #[inline(never)]
    fn scan(&self, haystack: &[u8], at: usize, idle_from: usize, goal: Goal) -> Scanned {
        let mode = Mode { anchored: self.is_anchored, earliest: goal != Goal::Span, idle_from };
        self.forward.forward(self.letters, haystack, at, mode)
    }

    /// The match that ends at `end` and starts from `floor` on.
    #[inline(always)]
    fn finish(&self, haystack: &[u8], floor: usize, end: usize, goal: Goal) -> Option<Span> {
        let start = match self.backward {
            _ if goal != Goal::Span || self.is_anchored => floor,
            Some(backward) => backward.backward(self.letters, haystack, floor, end)?,
            None => end.checked_sub(self.min_len as usize)?,
        };
        Some(Span { start, end })
    }
}

impl Searcher for DfaSearch<'_> {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Option<Span> {
        self.find_with(Isa::detect(), haystack, at, pending)
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.search(Isa::detect(), haystack, at, Goal::EarliestEnd)?.end)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        let isa = Isa::detect();
        match self.runs {
            Some(runs) if crate::TUNED && isa.has_lookup() => {
                runs.find(isa, self.letters, haystack, at, None)
            }
            _ => self.search(isa, haystack, at, Goal::Existence),
        }
        .is_some()
    }
}

/// A pattern that can end only where the haystack does, and so is read backwards from there.
#[derive(Clone, Copy, Debug)]
pub struct EndAnchored<'a> {
    pub letters: &'a Letters<'a>,
    pub backward: Automaton<'a>,
}

impl Searcher for EndAnchored<'_> {
    fn find(&self, haystack: &[u8], at: usize, _: Option<&mut Pending>) -> Option<Span> {
        let end = Some(haystack.len()).filter(|&end| at <= end)?;
        Some(Span { start: self.backward.backward(self.letters, haystack, at, end)?, end })
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.find(haystack, at, None)?.end)
    }
}
