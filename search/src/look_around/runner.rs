//! Running the automaton of a pattern with look-around, in the Pike VM or (`dfa_runner.rs`) as a
//! tagged DFA.
//!
//! A thread that has matched stays alive and accepts at every position. So when no other is left, or
//! the haystack ends, it has the tags of the best match.

use core::panic::RefUnwindSafe;

use crate::captures::NfaTagger;
use crate::search::pike_vm::{ANY_WIDTH, PikeVm};
use crate::search::trail::EarlierRuns;
use crate::search::{Checkpoint, Goal, Label, MaybePosition, NfaProgram, Swept};
use kleene_runtime::table::Width;

/// Where a run starts, and when it may stop.
pub struct TaggedCourse<'a> {
    pub(super) start: Checkpoint,
    /// Unless this is the span, the first match that is certain will do. For existence, the tags mean
    /// nothing.
    pub(super) goal: Goal,
    /// From here on, the run stops when no match is under way. An attempt has none.
    pub(super) idle_from: MaybePosition,
    /// It stops here in any case, and unless that is the end, what it gives means nothing.
    pub(super) limit: usize,
    /// Present if the two tags are the ends of the match, and the goal is its span.
    pub(super) earlier_runs: Option<&'a mut EarlierRuns>,
}

/// How a run ended, and where.
pub struct TaggedEnd {
    pub(super) swept: Swept<Label>,
    pub(super) read_to: usize,
    pub(super) extra_work: usize,
}

pub trait Runner: Sync + RefUnwindSafe {
    /// Looks for a match, and writes its tags from `first` on to `out`, as many as fit.
    fn run(
        &self,
        haystack: &[u8],
        course: &mut TaggedCourse<'_>,
        first: usize,
        out: &mut [MaybePosition],
    ) -> TaggedEnd;
}

/// `STACK` is [`NfaProgram::words`] for `width`, or 0 to put them on the heap.
#[derive(Clone, Copy, Debug)]
pub struct NfaRunner<'a, const STACK: usize> {
    pub nfa: NfaProgram<'a>,
    /// The start for each context, in four bytes.
    pub starts: &'a [u8],
    pub tags: u32,
    /// The tags that one pass finds, at least 1.
    pub width: u32,
}

impl<const STACK: usize> Runner for NfaRunner<'_, STACK> {
    fn run(
        &self,
        haystack: &[u8],
        course: &mut TaggedCourse<'_>,
        first: usize,
        out: &mut [MaybePosition],
    ) -> TaggedEnd {
        let start = Width::Four.read(self.starts, course.start.context as usize);
        let nfa = &NfaProgram { start, ..self.nfa };
        let (swept, read_to) = NfaTagger::<STACK> { nfa, tags: self.tags, width: self.width }
            .in_passes(haystack, first, out, |vm, out| {
                Some(simulate(vm, nfa, haystack, course, out))
            })
            .unwrap_or((Swept::NoMatch, course.start.at));
        TaggedEnd { swept, read_to, extra_work: nfa.work_of_sweep(read_to - course.start.at) }
    }
}

/// It also gives how far it has read.
fn simulate(
    mut vm: PikeVm<'_, '_, ANY_WIDTH>,
    nfa: &NfaProgram<'_>,
    haystack: &[u8],
    &TaggedCourse { start, goal, idle_from, limit, .. }: &TaggedCourse<'_>,
    out: &mut [MaybePosition],
) -> (Swept<Label>, usize) {
    let mut at = start.at;
    vm.start_thread(MaybePosition::NONE);
    let swept = loop {
        let (letter, len) = nfa.letters.after_with_characters(haystack, at);
        let label = vm.step_over(at, letter, out);
        at += len;
        match (label, vm.only_thread()) {
            (Some(label), only) if only.is_some() || goal != Goal::Span || len == 0 => {
                break Swept::Match(label);
            }
            _ if !vm.has_threads() || at > limit => break Swept::NoMatch,
            // A search's first tag is the start of the match.
            (None, Some(MaybePosition::NONE)) if idle_from.is_reached_at(at) => {
                break Swept::Idle(at);
            }
            _ => {}
        }
    };
    (swept, at)
}
