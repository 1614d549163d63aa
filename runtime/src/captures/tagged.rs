//! The tagged DFA (Laurikari; Borsotti and Trofimovich).
//!
//! A state stands for a list of threads, and knows which register holds each thread's value of each
//! tag. A transition copies registers or stores the position. It sees its letter first, so it
//! stores only for the threads that the letter keeps alive.

use super::{Tagger, UNSET};
use crate::search::{LetterMap, Neighbour, Span, with_words};
use crate::table::u16_at;

/// The automaton as a table. `STACK` is the number of registers, or 0 to put them on the heap.
#[derive(Clone, Copy, Debug)]
pub struct TaggedDfa<'a, const STACK: usize> {
    pub letters: &'a LetterMap<'a>,
    pub states: u16,
    pub registers: u32,
    /// By the kind behind, as `u16`s.
    pub starts: &'a [u8],
    /// `next[column][state]`: a state and an index into `programs`, as `u16`s. The first columns are
    /// for stopping before each kind, and are dead if there is no match; the letters follow.
    pub next: &'a [u8],
    /// As `u16`s: a count, and that many pairs of a register and its source, 0xFFFF for the position.
    pub programs: &'a [u8],
}

impl<const STACK: usize> TaggedDfa<'_, STACK> {
    /// Follows a column from `state`, and returns the next state.
    #[inline(always)]
    fn step(&self, state: u16, column: usize, at: usize, registers: &mut [usize]) -> u16 {
        let cell =
            column.wrapping_mul(self.states.into()).wrapping_add(state.into()).wrapping_mul(2);
        let program = usize::from(u16_at(self.next, cell | 1));
        if program != 0 {
            for op in
                (0..usize::from(u16_at(self.programs, program))).map(|op| program + 1 + 2 * op)
            {
                let value =
                    registers.get(usize::from(u16_at(self.programs, op + 1))).map_or(at, |&v| v);
                if let Some(register) = registers.get_mut(usize::from(u16_at(self.programs, op))) {
                    *register = value;
                }
            }
        }
        u16_at(self.next, cell)
    }
}

impl<const STACK: usize> Tagger for TaggedDfa<'_, STACK> {
    fn tag(&self, haystack: &[u8], span: Span, first: usize, out: &mut [usize]) -> bool {
        with_words::<STACK, _>(self.registers as usize, |registers| {
            registers.fill(UNSET);
            let mut at = span.start;
            let mut state = u16_at(self.starts, self.letters.kind_before(haystack, at).0.into());
            while at < span.end.min(haystack.len()) && state != 0 {
                let (letter, len) = self.letters.after(haystack, at);
                (state, at) =
                    (self.step(state, Neighbour::COUNT + letter, at, registers), at + len);
            }
            let ahead = self.letters.kind_after(haystack, at);
            let is_match = self.step(state, ahead.0.into(), at, registers) != 0;
            copy_out(registers, first, out);
            is_match
        })
    }
}

/// The automaton as code.
#[derive(Clone, Copy, Debug)]
pub struct CompiledTagger<const REGISTERS: usize>(
    pub fn(&[u8], Span, &mut [usize; REGISTERS]) -> bool,
);

impl<const REGISTERS: usize> Tagger for CompiledTagger<REGISTERS> {
    #[inline]
    fn tag(&self, haystack: &[u8], span: Span, first: usize, out: &mut [usize]) -> bool {
        if let (0, Some(registers)) = (first, out.first_chunk_mut()) {
            *registers = [UNSET; REGISTERS];
            return self.0(haystack, span, registers);
        }
        let mut registers = [UNSET; REGISTERS];
        let is_match = self.0(haystack, span, &mut registers);
        copy_out(&registers, first, out);
        is_match
    }
}

/// After a match, the first registers hold the tags.
fn copy_out(registers: &[usize], first: usize, out: &mut [usize]) {
    out.iter_mut().zip(registers.iter().skip(first)).for_each(|(slot, &value)| *slot = value);
}
