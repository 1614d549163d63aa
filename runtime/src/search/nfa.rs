//! Searching with the [Pike VM](super::pike_vm), for a pattern whose DFA would be too large.
//!
//! Until a match is found, a new thread starts at each position, and carries that position with it.
//! Whenever no thread is alive, a prefilter may skip ahead.

use super::pike_vm::{PikeVm, Stepped};
use super::prefilter::Prefilter;
use super::program::NfaProgram;
use super::scratch::with_words;
use super::searcher::{Pending, Searcher, Span};
use crate::table::TUNED;
use crate::vector::Isa;

/// A thread carries one position: where it started.
const THREAD_WIDTH: usize = 1;

/// A number that no tag has. As the first tag to record, it keeps any from overwriting the start.
const NO_TAG: usize = usize::MAX / 2;

/// `STACK` is [`NfaProgram::words`] for a width of 1, or 0 to put those words on the heap.
#[derive(Clone, Copy, Debug)]
pub struct NfaSearch<'a, const STACK: usize> {
    pub nfa: &'a NfaProgram<'a>,
    /// Whether a match can start only at the start of the haystack.
    pub is_anchored: bool,
    pub prefilter: Option<&'a Prefilter<'a>>,
}

impl<const STACK: usize> Searcher for NfaSearch<'_, STACK> {
    fn find(&self, haystack: &[u8], at: usize, _: Option<&mut Pending>) -> Option<Span> {
        self.search(haystack, at, WantedMatch::LeftmostFirst)
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.search(haystack, at, WantedMatch::EarliestEnd)?.end)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum WantedMatch {
    LeftmostFirst,
    EarliestEnd,
}

/// How far a prefilter has skipped.
struct Skipped {
    /// The next position at which a match can start.
    at: usize,
    /// Before this position, the prefilter would only find the same candidate again.
    ask_again_at: usize,
}

impl<const STACK: usize> NfaSearch<'_, STACK> {
    fn search(&self, haystack: &[u8], at: usize, wanted: WantedMatch) -> Option<Span> {
        if at > haystack.len() {
            return None;
        }
        let skip = |at| self.skip(haystack, at);
        // Most short haystacks have no candidate, and end here before any memory is cleared.
        let first = skip(at)?;
        with_words::<STACK, _>(self.nfa.words(THREAD_WIDTH), |memory| {
            let vm = PikeVm::new(self.nfa, haystack, THREAD_WIDTH, NO_TAG, memory)?;
            run(vm, self.is_anchored, wanted, first, &skip)
        })
    }

    /// Skips from `at` to where a match can start, if one can.
    fn skip(&self, haystack: &[u8], at: usize) -> Option<Skipped> {
        match self.prefilter {
            Some(prefilter) if TUNED => {
                let candidate = prefilter.finder.find(Isa::detect(), haystack, at)?;
                let at = prefilter.earliest_start(self.nfa.letters, haystack, at, candidate);
                Some(Skipped { at, ask_again_at: candidate + 1 })
            }
            _ => Some(Skipped { at, ask_again_at: usize::MAX }),
        }
    }
}

/// The search loop, which all patterns share. It is given `skip` and not a prefilter, so that the
/// prefilters' code is compiled only in the programs that use an [`NfaSearch`].
fn run(
    mut vm: PikeVm<'_, '_>,
    is_anchored: bool,
    wanted: WantedMatch,
    first: Skipped,
    skip: &dyn Fn(usize) -> Option<Skipped>,
) -> Option<Span> {
    let Skipped { mut at, mut ask_again_at } = first;
    let mut found = None;
    let mut start = [0; THREAD_WIDTH];
    loop {
        // A match that started after one was found would not be leftmost.
        let may_start = found.is_none() && (at == 0 || !is_anchored);
        if !vm.has_threads() {
            if !may_start {
                return found;
            }
            if TUNED && at >= ask_again_at {
                Skipped { at, ask_again_at } = skip(at)?;
            }
        }
        if may_start {
            vm.start_thread(at, at);
        }
        let Stepped { label, after } = vm.step(at, &mut start);
        if label.is_some() {
            // Only threads of higher priority outlive a match, so a later match replaces it.
            found = Some(Span { start: start[0], end: at });
            if wanted == WantedMatch::EarliestEnd {
                return found;
            }
        }
        if after == at {
            return found;
        }
        at = after;
    }
}
