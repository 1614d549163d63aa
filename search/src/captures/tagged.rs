//! The tagged DFA (Laurikari; Borsotti and Trofimovich).
//!
//! A state stands for a list of the NFA's threads, and knows which register holds each thread's value
//! of each tag. An edge runs a *program*, which copies registers or stores the position. The edge has
//! seen its letter by then, so it stores only for the threads that the letter keeps alive.

use super::tagger::Tagger;
use crate::search::{
    AnyForm, ByteForm, Checkpoint, Label, LetterMap, MaybePosition, Neighbour, Span, TableForm,
    with_words,
};
use kleene_runtime::table::Transitions;

/// The automaton as a table. All its numbers have the width of those in `next`.
///
/// `STACK` is the number of registers, or 0 to put them on the heap.
#[derive(Clone, Copy, Debug)]
pub struct TaggedDfa<'a, const STACK: usize> {
    pub letters: &'a LetterMap<'a>,
    /// The first columns are for stopping before each neighbour, and hold one more than the label
    /// that matches then, or 0. The letters' columns follow.
    pub next: Transitions<'a>,
    /// For each cell of `next`, where its program starts in `programs`. 0 is the empty program.
    pub actions: &'a [u8],
    /// For each neighbour behind the match, the state to start in.
    pub starts: &'a [u8],
    /// A program is a count, and that many pairs of a register and a source. The source is 0 for the
    /// position, and otherwise one more than a register.
    pub programs: &'a [u8],
    pub registers: u32,
}

/// `STACK` plays no part in these, so all patterns share them.
impl TaggedDfa<'_, 0> {
    /// The registers must hold no position at first.
    #[inline(never)]
    fn run(&self, haystack: &[u8], span: Span, registers: &mut [MaybePosition]) -> Option<Label> {
        match self.next.narrow() {
            Some(next) => Self { next, ..*self }.walk::<AnyForm>(haystack, span, registers),
            None => self.walk::<AnyForm>(haystack, span, registers),
        }
    }

    /// [`run`](Self::run) for a table of the [`ByteForm`].
    #[inline(never)]
    fn run_on_bytes(
        &self,
        haystack: &[u8],
        span: Span,
        registers: &mut [MaybePosition],
    ) -> Option<Label> {
        self.walk::<ByteForm>(haystack, span, registers)
    }

    #[inline(always)]
    fn walk<F: TableForm>(
        &self,
        haystack: &[u8],
        span: Span,
        registers: &mut [MaybePosition],
    ) -> Option<Label> {
        let mut at = span.start;
        let mut state =
            self.number::<F>(self.starts, F::behind(self.letters, haystack, at).index());
        while at < span.end.min(haystack.len()) && state != 0 {
            let (letter, len) = F::after(self.letters, haystack, at);
            state = self.step::<F>(state, Neighbour::COUNT + letter, at, registers);
            at += len;
        }
        let stop =
            self.step::<F>(state, F::ahead(self.letters, haystack, at).index(), at, registers);
        Some(Label(stop.checked_sub(1)? as u32))
    }

    /// Runs the program of a cell at the position `at`, and returns what `next` has in that cell.
    #[inline(always)]
    pub(crate) fn step<F: TableForm>(
        &self,
        state: usize,
        column: usize,
        at: usize,
        registers: &mut [MaybePosition],
    ) -> usize {
        self.follow::<F>(
            state,
            column,
            #[inline(always)]
            |target, source| {
                let value = source.and_then(|source| registers.get(source)).copied();
                debug_assert!(target < registers.len() && source < Some(registers.len()));
                if let Some(register) = registers.get_mut(target) {
                    *register = value.unwrap_or(MaybePosition::some(at));
                }
            },
        )
    }

    /// [`step`](Self::step) that has `assign` set a register to another, or else to the position.
    #[inline(always)]
    pub(crate) fn follow<F: TableForm>(
        &self,
        state: usize,
        column: usize,
        mut assign: impl FnMut(usize, Option<usize>),
    ) -> usize {
        let cell = column.wrapping_mul(self.next.states as usize).wrapping_add(state);
        let program = self.number::<F>(self.actions, cell);
        if program != 0 {
            for op in 0..self.number::<F>(self.programs, program) {
                let target = self.number::<F>(self.programs, program + 2 * op + 1);
                let source = self.number::<F>(self.programs, program + 2 * op + 2);
                assign(target, source.checked_sub(1));
            }
        }
        self.number::<F>(self.next.cells, cell)
    }

    #[inline(always)]
    fn number<F: TableForm>(&self, cells: &[u8], index: usize) -> usize {
        F::cell(self.next.width, cells, index)
    }
}

impl<const STACK: usize> Tagger for TaggedDfa<'_, STACK> {
    fn tag(
        &self,
        haystack: &[u8],
        _: Checkpoint,
        span: Span,
        first: usize,
        out: &mut [MaybePosition],
    ) -> Option<Label> {
        let Self { letters, next, actions, starts, programs, registers } = *self;
        let table = TaggedDfa { letters, next, actions, starts, programs, registers };
        with_words::<STACK, _, _>(registers as usize, MaybePosition::NONE, |registers| {
            let label = table.run(haystack, span, registers);
            copy_out(registers, first, out);
            label
        })
    }
}

/// A table of the [`ByteForm`], for bare metal. It has `REGISTERS` registers, which are on the stack.
#[derive(Clone, Copy, Debug)]
pub struct ByteTagger<'a, const REGISTERS: usize>(pub TaggedDfa<'a, 0>);

impl<const REGISTERS: usize> Tagger for ByteTagger<'_, REGISTERS> {
    fn tag(
        &self,
        haystack: &[u8],
        _: Checkpoint,
        span: Span,
        first: usize,
        out: &mut [MaybePosition],
    ) -> Option<Label> {
        let mut registers = [MaybePosition::NONE; REGISTERS];
        let label = self.0.run_on_bytes(haystack, span, &mut registers);
        copy_out(&registers, first, out);
        label
    }
}

/// The automaton as code.
#[derive(Clone, Copy, Debug)]
pub struct CompiledTagger<const REGISTERS: usize>(
    pub fn(&[u8], Span, &mut [MaybePosition; REGISTERS]) -> Option<Label>,
);

impl<const REGISTERS: usize> Tagger for CompiledTagger<REGISTERS> {
    #[inline]
    fn tag(
        &self,
        haystack: &[u8],
        _: Checkpoint,
        span: Span,
        first: usize,
        out: &mut [MaybePosition],
    ) -> Option<Label> {
        // If there is room, the caller's memory serves as the registers.
        if let (0, Some(registers)) = (first, out.first_chunk_mut()) {
            *registers = [MaybePosition::NONE; REGISTERS];
            return self.0(haystack, span, registers);
        }
        let mut registers = [MaybePosition::NONE; REGISTERS];
        let label = self.0(haystack, span, &mut registers);
        copy_out(&registers, first, out);
        label
    }
}

/// After a match, the first registers hold the tags.
pub(crate) fn copy_out(registers: &[MaybePosition], first: usize, out: &mut [MaybePosition]) {
    for (tag, &value) in out.iter_mut().zip(registers.iter().skip(first)) {
        *tag = value;
    }
}
