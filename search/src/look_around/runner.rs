//! Running the automaton of a pattern with look-around, as a tagged DFA or in the Pike VM.
//!
//! A thread that has matched stays alive and accepts at every position. So when no other is left, or
//! the haystack ends, it has the tags of the best match.

use core::panic::RefUnwindSafe;

use super::contexts::read;
use crate::captures::tagged::copy_out;
use crate::captures::{NfaTagger, TaggedDfa};
use crate::search::pike_vm::{ANY_WIDTH, PikeVm};
use crate::search::{
    AnyForm, Checkpoint, Goal, Label, MaybePosition, Neighbour, NfaProgram, Swept, with_words,
};
use kleene_runtime::table::Width;

/// Where a run starts, and when it may stop.
#[derive(Clone, Copy, Debug)]
pub struct Course {
    pub start: Checkpoint,
    /// Unless this is the span, the first match that is certain will do.
    pub goal: Goal,
    /// From here on, the run stops when no match is under way.
    pub idle_from: MaybePosition,
}

/// How a run ended, and where.
pub struct RunEnd<T> {
    pub swept: Swept<T>,
    pub read_to: usize,
}

pub trait Runner: Sync + RefUnwindSafe {
    /// Looks for a match, and writes its tags from `first` on to `out`, as many as fit.
    fn run(
        &self,
        haystack: &[u8],
        course: Course,
        first: usize,
        out: &mut [MaybePosition],
    ) -> RunEnd<Label>;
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
        course: Course,
        first: usize,
        out: &mut [MaybePosition],
    ) -> RunEnd<Label> {
        with_words::<STACK, _, _>(self.table.registers as usize, MaybePosition::NONE, |registers| {
            let end = run_table(&self.table, self.last_start as usize, haystack, course, registers);
            copy_out(registers, first, out);
            end
        })
    }
}

#[inline(never)]
fn run_table(
    table: &TaggedDfa<'_, 0>,
    last_start: usize,
    haystack: &[u8],
    course: Course,
    registers: &mut [MaybePosition],
) -> RunEnd<Label> {
    match table.next.narrow() {
        Some(next) => walk(&TaggedDfa { next, ..*table }, last_start, haystack, course, registers),
        None => walk(table, last_start, haystack, course, registers),
    }
}

#[inline(always)]
fn walk(
    table: &TaggedDfa<'_, 0>,
    last_start: usize,
    haystack: &[u8],
    Course { start, goal, idle_from }: Course,
    registers: &mut [MaybePosition],
) -> RunEnd<Label> {
    let mut at = start.at;
    let mut state = table.next.width.read(table.starts, start.context as usize) as usize;
    let ahead = loop {
        if at >= haystack.len() {
            break Neighbour::EDGE;
        }
        let (letter, len) = read(table.letters, haystack, at);
        let next = table.step::<AnyForm>(state, Neighbour::COUNT + letter, at, registers);
        if next == 0 {
            break Neighbour::OTHER;
        }
        state = next;
        at += len;
        if idle_from.is_reached_at(at) && state <= last_start {
            return RunEnd { swept: Swept::Idle(at), read_to: at };
        }
        if goal != Goal::Span && table.next.get(state, Neighbour::OTHER.index()) != 0 {
            break Neighbour::OTHER;
        }
    };
    let label = table.step::<AnyForm>(state, ahead.index(), at, registers).checked_sub(1);
    let swept = label.map_or(Swept::NoMatch, |label| Swept::Match(Label(label as u32)));
    RunEnd { swept, read_to: at }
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
        course: Course,
        first: usize,
        out: &mut [MaybePosition],
    ) -> RunEnd<Label> {
        let start = Width::Four.read(self.starts, course.start.context as usize);
        let nfa = &NfaProgram { start, ..self.nfa };
        NfaTagger::<STACK> { nfa, tags: self.tags, width: self.width }
            .in_passes(haystack, first, out, |vm, out| {
                Some(simulate(vm, nfa, haystack, course, out))
            })
            .unwrap_or(RunEnd { swept: Swept::NoMatch, read_to: course.start.at })
    }
}

fn simulate(
    mut vm: PikeVm<'_, '_, ANY_WIDTH>,
    nfa: &NfaProgram<'_>,
    haystack: &[u8],
    Course { start, goal, idle_from }: Course,
    out: &mut [MaybePosition],
) -> RunEnd<Label> {
    let mut at = start.at;
    vm.start_thread(MaybePosition::NONE);
    let swept = loop {
        let (letter, len) = read(nfa.letters, haystack, at);
        let label = vm.step_over(at, letter, out);
        at += len;
        match (label, vm.only_thread()) {
            (Some(label), only) if only.is_some() || goal != Goal::Span || len == 0 => {
                break Swept::Match(label);
            }
            _ if !vm.has_threads() => break Swept::NoMatch,
            // A search's first tag is the start of the match.
            (None, Some(MaybePosition::NONE)) if idle_from.is_reached_at(at) => {
                break Swept::Idle(at);
            }
            _ => {}
        }
    };
    RunEnd { swept, read_to: at }
}
