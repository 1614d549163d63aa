//! Sweeping with the [Pike VM](super::pike_vm). On bare metal that is the whole search for a pattern
//! whose DFA would be too large. Elsewhere it stands in while another thread has the lazy DFA.
//!
//! Until a match is found, a new thread starts at each position, and carries that position with it.

use super::attempt::{Course, Goal, LabelledSpan, RunEnd, Span, Swept};
use super::pike_vm::{ANY_WIDTH, PikeVm, Stepped};
use super::position::MaybePosition;
use super::program::NfaProgram;
use super::scratch::with_pike_words;
use super::sweeper::Sweeper;
use super::trail::Trail;
use kleene_runtime::Target;

/// A thread carries one position: where it started.
const THREAD_WIDTH: usize = 1;

/// Bare metal shares one machine between sweeps and tags, and other targets have a quicker one for this.
const KNOWN_WIDTH: usize = if Target::IS_HOSTED { THREAD_WIDTH } else { ANY_WIDTH };

/// A number that no tag has. As the first tag to record, it keeps any from overwriting the start.
const NO_TAG: usize = usize::MAX / 2;

/// `STACK` is [`NfaProgram::words`] for a width of 1, or 0 to put those words on the heap.
#[derive(Clone, Copy, Debug)]
pub struct NfaSweeper<'a, const STACK: usize> {
    pub nfa: &'a NfaProgram<'a>,
    /// Whether a match can start only at the start of the haystack.
    pub is_anchored: bool,
}

impl<const STACK: usize> Sweeper for NfaSweeper<'_, STACK> {
    #[cfg_attr(target_os = "none", inline(always))]
    fn sweep(&self, haystack: &[u8], course: Course, _: &mut Trail) -> RunEnd {
        let Course { first, goal, .. } = course;
        let last = if self.is_anchored { 0 } else { course.last };
        let (found, read_to) = self.run(course.seen(haystack), first, last, goal);
        let failure = if self.is_anchored {
            Swept::NoMatch
        } else {
            Swept::Idle(self.nfa.letters.next_boundary(haystack, last + 1))
        };
        let extra_work = self.nfa.work_of_sweep(read_to - first);
        RunEnd { swept: found.map_or(failure, Swept::Match), read_to, extra_work }
    }
}

impl<const STACK: usize> NfaSweeper<'_, STACK> {
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline(never))]
    fn run(
        &self,
        haystack: &[u8],
        first: usize,
        last: usize,
        goal: Goal,
    ) -> (Option<LabelledSpan>, usize) {
        with_pike_words::<STACK, _>(self.nfa, THREAD_WIDTH, |memory| {
            let vm = PikeVm::new(self.nfa, haystack, THREAD_WIDTH, NO_TAG, memory);
            vm.map_or((None, first), |vm| simulate(vm, first, last, goal))
        })
    }
}

/// The loop of a sweep, which all patterns share. It gives the match, and how far it has read.
fn simulate(
    mut vm: PikeVm<'_, '_, KNOWN_WIDTH>,
    mut at: usize,
    last: usize,
    goal: Goal,
) -> (Option<LabelledSpan>, usize) {
    let mut found = None;
    let mut start = [MaybePosition::NONE; THREAD_WIDTH];
    let mut end_of_starts = last + 1;
    loop {
        if at < end_of_starts {
            vm.start_thread(MaybePosition::some(at));
        } else if !vm.has_threads() {
            return (found, at);
        }
        let Stepped { label, after } = vm.step(at, &mut start);
        if let (Some(label), Some(start)) = (label, start[0].get()) {
            // Only threads of higher priority outlive a match, so a later match replaces it.
            found = Some(LabelledSpan { label, span: Span { start, end: at } });
            // A match that started after this one would not be leftmost.
            end_of_starts = 0;
            if !matches!(goal, Goal::Span) {
                return (found, at);
            }
        }
        if after == at {
            return (found, at);
        }
        at = after;
    }
}
