//! Sweeping with the [Pike VM](super::pike_vm): the last resort, and on bare metal the whole search
//! for a pattern whose DFA would be too large.
//!
//! Until a match is found, a new thread starts at each position, and carries that position with it.

use super::attempt::Goal;
use super::pike_vm::{ANY_WIDTH, PikeVm, Stepped};
use super::position::MaybePosition;
use super::program::NfaProgram;
use super::scratch::with_words;
use super::searcher::{Attempter, Found, Pending, Searcher, Span};
use super::table::Swept;
use kleene_runtime::Target;
use kleene_runtime::table::unreachable_or;

/// A thread carries one position: where it started.
const THREAD_WIDTH: usize = 1;

/// Bare metal shares one machine between sweeps and tags, and other targets have a quicker one for this.
const KNOWN_WIDTH: usize = if Target::IS_HOSTED { THREAD_WIDTH } else { ANY_WIDTH };

/// A number that no tag has. As the first tag to record, it keeps any from overwriting the start.
const NO_TAG: usize = usize::MAX / 2;

/// `STACK` is [`NfaProgram::words`] for a width of 1, or 0 to put those words on the heap.
#[derive(Clone, Copy, Debug)]
pub struct NfaSearch<'a, const STACK: usize> {
    pub nfa: &'a NfaProgram<'a>,
    /// Whether a match can start only at the start of the haystack.
    pub is_anchored: bool,
}

/// An [`NfaSearch`], whatever its `STACK`.
pub trait Sweeper: Searcher {
    /// Looks for a match that starts at `at` or later. From `idle_from` on, the sweep stops when no
    /// match is under way.
    fn sweep(
        &self,
        haystack: &[u8],
        at: usize,
        goal: Goal,
        idle_from: MaybePosition,
    ) -> Swept<Span>;
}

impl<const STACK: usize> Sweeper for NfaSearch<'_, STACK> {
    fn sweep(
        &self,
        haystack: &[u8],
        at: usize,
        goal: Goal,
        idle_from: MaybePosition,
    ) -> Swept<Span> {
        with_words::<STACK, _, _>(self.nfa.words(THREAD_WIDTH), 0, |memory| {
            match PikeVm::new(self.nfa, haystack, THREAD_WIDTH, NO_TAG, memory) {
                Some(vm) if at <= haystack.len() => run(vm, self.is_anchored, at, goal, idle_from),
                _ => Swept::NoMatch,
            }
        })
    }
}

impl<const STACK: usize> Searcher for NfaSearch<'_, STACK> {
    fn find(&self, haystack: &[u8], at: usize, _: Option<&mut Pending>) -> Found {
        self.sweep(haystack, at, Goal::Span, MaybePosition::NONE).into_match().into()
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.sweep(haystack, at, Goal::EarliestEnd, MaybePosition::NONE).into_match()?.end)
    }
}

impl<const STACK: usize> Attempter for NfaSearch<'_, STACK> {}

/// The loop of a sweep, which all patterns share.
fn run(
    mut vm: PikeVm<'_, '_, KNOWN_WIDTH>,
    is_anchored: bool,
    mut at: usize,
    goal: Goal,
    idle_from: MaybePosition,
) -> Swept<Span> {
    let mut found = Swept::NoMatch;
    let mut start = [MaybePosition::NONE; THREAD_WIDTH];
    loop {
        // A match that started after one was found would not be leftmost.
        let may_start = matches!(found, Swept::NoMatch) && (at == 0 || !is_anchored);
        if !vm.has_threads() {
            if !may_start {
                return found;
            }
            if Target::IS_HOSTED && idle_from.is_reached_at(at) {
                return Swept::Idle(at);
            }
        }
        if may_start {
            vm.start_thread(MaybePosition::some(at));
        }
        let Stepped { label, after } = vm.step(at, &mut start);
        if label.is_some() {
            let Some(start) = start[0].get() else { return unreachable_or(found) };
            // Only threads of higher priority outlive a match, so a later match replaces it.
            found = Swept::Match(Span { start, end: at });
            if !matches!(goal, Goal::Span) {
                return found;
            }
        }
        if after == at {
            return found;
        }
        at = after;
    }
}
