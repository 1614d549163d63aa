//! Running the automaton of a pattern with look-around, as a tagged DFA or in the Pike VM.
//!
//! A thread that has matched stays alive and accepts at every position. So when no other is left, or
//! the haystack ends, it has the tags of the best match.

use core::panic::RefUnwindSafe;

use crate::captures::tagged::copy_out;
use crate::captures::{NfaTagger, TaggedDfa};
use crate::search::pike_vm::{ANY_WIDTH, PikeVm};
use crate::search::trail::{EarlierRun, EarlierRuns};
use crate::search::{
    AnyForm, Checkpoint, Goal, Label, MaybePosition, Neighbour, NfaProgram, Swept, with_words,
};
use kleene_runtime::table::Width;

/// A run is first compared with the earlier ones after so many bytes, and then after twice as many.
const FIRST_STRIDE: usize = 8;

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
        course: TaggedCourse<'_>,
        first: usize,
        out: &mut [MaybePosition],
    ) -> TaggedEnd;
}

/// `STACK` is the number of registers, or 0 to put them on the heap.
#[derive(Clone, Copy, Debug)]
pub struct DfaRunner<'a, const STACK: usize> {
    /// It has a start for each context. A state in which the match is final has only dead edges.
    pub table: TaggedDfa<'a, 0>,
    /// The starts are the states up to this one.
    pub last_start: u32,
}

impl<const STACK: usize> Runner for DfaRunner<'_, STACK> {
    fn run(
        &self,
        haystack: &[u8],
        course: TaggedCourse<'_>,
        first: usize,
        out: &mut [MaybePosition],
    ) -> TaggedEnd {
        let Self { ref table, last_start } = *self;
        with_words::<STACK, _, _>(table.registers as usize, MaybePosition::NONE, |registers| {
            let (at, context) = (course.start.at, course.start.context as usize);
            let state = table.next.width.read(table.starts, context) as usize;
            let mut run =
                DfaRun { table, last_start: last_start as usize, haystack, at, state, registers };
            let swept = run.finish(course);
            copy_out(run.registers, first, out);
            TaggedEnd { swept, read_to: run.at, extra_work: 0 }
        })
    }
}

struct DfaRun<'a> {
    table: &'a TaggedDfa<'a, 0>,
    last_start: usize,
    haystack: &'a [u8],
    at: usize,
    state: usize,
    registers: &'a mut [MaybePosition],
}

impl DfaRun<'_> {
    #[inline(never)]
    fn finish(
        &mut self,
        TaggedCourse { goal, idle_from, limit, earlier_runs, .. }: TaggedCourse<'_>,
    ) -> Swept<Label> {
        let Some(earlier_runs) = earlier_runs else {
            return self.walk(limit, goal, idle_from).unwrap_or(Swept::NoMatch);
        };
        let (is_attempt, at, state) =
            (idle_from == MaybePosition::NONE, self.at, self.state as u32);
        let mut companions: EarlierRuns = [None; 3];
        let mut stride = limit;
        for (kept, companion) in earlier_runs.iter_mut().zip(&mut companions) {
            if let Some(run) =
                kept.as_mut().filter(|it| it.is_attempt == is_attempt && it.read_to > at)
            {
                run.advance(self.table, self.haystack, at);
                (*companion, stride) = (Some(*run), FIRST_STRIDE);
            }
        }
        let swept = loop {
            if let Some(swept) =
                self.walk(limit.min(self.at.saturating_add(stride)), goal, idle_from)
            {
                break swept;
            }
            if self.at >= limit {
                return Swept::NoMatch;
            }
            if let Some(swept) = companions.iter_mut().flatten().find_map(|it| self.join(it)) {
                return swept;
            }
            stride = stride.saturating_mul(2);
        };
        let ends = match (swept, &*self.registers) {
            (Swept::Match(_), &[start, end, ..]) => [start, end],
            (Swept::NoMatch, _) => [MaybePosition::NONE; 2],
            _ => return swept,
        };
        let run = EarlierRun { is_attempt, ends, read_to: self.at, at, state, holders: [0; 2] };
        run.keep_in(earlier_runs, self.table);
        swept
    }

    /// The result, if this run has come to where the `earlier` one was.
    fn join(&mut self, earlier: &mut EarlierRun) -> Option<Swept<Label>> {
        earlier.advance(self.table, self.haystack, self.at);
        if (earlier.at, earlier.state as usize) != (self.at, self.state) {
            return None;
        }
        let ends = earlier.result_for(self.registers)?;
        *self.registers.first_chunk_mut()? = ends;
        Some(if ends[0] == MaybePosition::NONE {
            Swept::NoMatch
        } else {
            Swept::Match(Label::FIRST)
        })
    }

    /// Reads up to `stop`, and gives the result if the run ends by then.
    #[inline(never)]
    fn walk(&mut self, stop: usize, goal: Goal, idle_from: MaybePosition) -> Option<Swept<Label>> {
        match self.table.next.narrow() {
            Some(next) => self.walk_with(&TaggedDfa { next, ..*self.table }, stop, goal, idle_from),
            None => self.walk_with(self.table, stop, goal, idle_from),
        }
    }

    #[inline(always)]
    fn walk_with(
        &mut self,
        table: &TaggedDfa<'_, 0>,
        stop: usize,
        goal: Goal,
        idle_from: MaybePosition,
    ) -> Option<Swept<Label>> {
        let Self { last_start, haystack, mut at, mut state, .. } = *self;
        let ahead = loop {
            if at >= stop {
                break (at >= haystack.len()).then_some(Neighbour::EDGE);
            }
            let (letter, len) = table.letters.after_with_characters(haystack, at);
            let column = Neighbour::COUNT + letter;
            let next = match goal {
                Goal::Existence => table.next.get_by_column(state, column),
                _ => table.step::<AnyForm>(state, column, at, self.registers),
            };
            if next == 0 {
                break Some(Neighbour::OTHER);
            }
            state = next;
            at += len;
            if idle_from.is_reached_at(at) && state <= last_start {
                self.at = at;
                return Some(Swept::Idle(at));
            }
            if goal != Goal::Span && table.next.get(state, Neighbour::OTHER.index()) != 0 {
                break Some(Neighbour::OTHER);
            }
        };
        (self.at, self.state) = (at, state);
        let label = table.step::<AnyForm>(state, ahead?.index(), at, self.registers).checked_sub(1);
        Some(label.map_or(Swept::NoMatch, |label| Swept::Match(Label(label as u32))))
    }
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
        course: TaggedCourse<'_>,
        first: usize,
        out: &mut [MaybePosition],
    ) -> TaggedEnd {
        let start = Width::Four.read(self.starts, course.start.context as usize);
        let nfa = &NfaProgram { start, ..self.nfa };
        let (swept, read_to) = NfaTagger::<STACK> { nfa, tags: self.tags, width: self.width }
            .in_passes(haystack, first, out, |vm, out| {
                Some(simulate(vm, nfa, haystack, &course, out))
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
