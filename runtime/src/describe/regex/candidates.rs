//! Choosing among terms for one language, as a reader would.

use alloc::vec::Vec;

use super::error::RegexTooLong;
use super::term::{MAX_NESTING, TermId, TermPool};

/// No merit makes up for being so many times as long as the shortest candidate, and so many characters
/// more.
const MAX_LEN_FACTOR: usize = 2;
const MAX_LEN_SLACK: usize = 40;

/// The fuel for judging a candidate. One that needs more is taken to be unsafe.
const JUDGING_STEPS: u64 = 3_000_000;

/// The lowest is the best, and the fields count in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Readability {
    star_height: usize,
    conflicts: usize,
    len: usize,
}

#[derive(Clone, Copy)]
pub struct Candidate {
    /// As it was offered, so that it can still become part of a larger term.
    pub term: TermId,
    /// What was found to be safe. Tidying again, with other fuel, might give something else.
    pub tidied: TermId,
}

/// The safe terms that have been found for one language.
#[derive(Default)]
pub struct Candidates {
    ranked: Vec<(Readability, Candidate)>,
    offered: Vec<TermId>,
}

impl Candidates {
    /// Keeps `term` if, once tidied, it is within the limits and safe.
    pub fn offer(&mut self, term: TermId, terms: &mut TermPool<'_>) {
        if !self.offered.contains(&term) {
            self.offered.push(term);
            let max_len = self.max_len().unwrap_or(RegexTooLong::LIMIT);
            let candidate = Candidate { term, tidied: terms.tidy(term) };
            self.ranked.extend(rank(candidate, max_len, terms).map(|rank| (rank, candidate)));
        }
    }

    /// The length past which a term cannot win, once there is a candidate.
    pub fn max_len(&self) -> Option<usize> {
        let shortest = self.ranked.iter().map(|(rank, _)| rank.len).min()?;
        let max_len = shortest.saturating_mul(MAX_LEN_FACTOR).saturating_add(MAX_LEN_SLACK);
        Some(max_len.min(RegexTooLong::LIMIT))
    }

    pub fn winner(&self) -> Option<Candidate> {
        let max_len = self.max_len()?;
        let contenders = self.ranked.iter().filter(|(rank, _)| rank.len <= max_len);
        contenders.min_by_key(|(rank, _)| *rank).map(|&(_, candidate)| candidate)
    }
}

/// `None` if the term is too long or unsafe.
fn rank(candidate: Candidate, max_len: usize, terms: &mut TermPool<'_>) -> Option<Readability> {
    let Candidate { term, tidied } = candidate;
    if terms.len(tidied) > max_len || terms.nesting(tidied) > MAX_NESTING {
        return None;
    }
    terms.fuel.start_attempt(JUDGING_STEPS);
    if !terms.is_safe(tidied, terms.sets.speller.dialect.max_degree()) {
        return None;
    }
    // Tidying writes `GET|P(OST|UT)` as three words, and a reader tells those apart as easily.
    let conflicts = terms.conflicts(term)?;
    Some(Readability { star_height: terms.star_height(tidied), conflicts, len: terms.len(tidied) })
}
