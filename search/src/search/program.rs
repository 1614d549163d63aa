//! An NFA as a table of instructions, for the [Pike VM](super::pike_vm) and the lazy DFA.

use super::letters::{LetterMap, Neighbour};
use kleene_runtime::table::bit_at;

/// A state is two little-endian `u32`s. The first has the opcode in its low bits and an operand above
/// them, and the second is the next state.
const STATE_BYTES: usize = 8;
const OPCODE_BITS: u32 = 3;

/// What a state does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opcode {
    /// The pattern whose label is the operand has matched.
    Accept = 0,
    /// Reads the letter that is the operand.
    Letter = 1,
    /// Reads a letter of a set. The operand is the bit of `sets` at which the set starts.
    Set = 2,
    /// Goes on to the next state and, with lower priority, to the state that is the operand.
    Split = 3,
    /// Goes on if an assertion holds. The operand is the byte of `sets` at which its truth table
    /// starts. That has a byte for each [`Neighbour`] behind, with a bit for each one ahead.
    Look = 4,
    /// Records the position in the tag that is the operand, and goes on.
    Save = 5,
}

#[derive(Clone, Copy, Debug)]
pub struct NfaProgram<'a> {
    pub letters: &'a LetterMap<'a>,
    pub states: &'a [u8],
    pub start: u32,
    /// The sets of letters, and the truth tables of the assertions.
    pub sets: &'a [u8],
    /// The number of states that read or accept. There are never more threads than that, since each
    /// has come from a state that reads, but for one that is new.
    pub readers: u32,
    /// The number of states that split or save. An ε-closure never defers more work than that.
    pub branches: u32,
}

/// A decoded state.
#[derive(Clone, Copy)]
pub(super) struct NfaInstruction {
    opcode: u8,
    pub operand: usize,
    pub next: usize,
}

impl NfaInstruction {
    #[inline(always)]
    pub fn is(self, opcode: Opcode) -> bool {
        self.opcode == opcode as u8
    }

    /// Whether the state reads a letter.
    #[inline(always)]
    pub fn is_reader(self) -> bool {
        self.is(Opcode::Letter) || self.is(Opcode::Set)
    }
}

/// The neighbours of a position, as the number of their bit in an assertion's truth table.
#[derive(Clone, Copy)]
pub(super) struct NeighbourPair(usize);

impl NeighbourPair {
    #[inline(always)]
    pub fn new(Neighbour(behind): Neighbour, Neighbour(ahead): Neighbour) -> Self {
        Self(8 * usize::from(behind) + usize::from(ahead))
    }
}

impl NfaProgram<'_> {
    /// The words of memory that the Pike VM needs if each thread carries `width` positions.
    pub const fn words(&self, width: usize) -> usize {
        let thread_list = self.readers as usize * (1 + width);
        self.stamp_words() + self.stack_words() + width + 2 * thread_list
    }

    /// The first of those words are stamps: the last that has been used, and one for each state.
    #[inline(always)]
    pub(super) const fn stamp_words(&self) -> usize {
        1 + self.state_count()
    }

    /// About the steps of a DFA that the Pike VM takes to read so many bytes, and to clear its memory if
    /// that is not kept.
    #[inline(always)]
    pub(crate) fn work_of_sweep(&self, bytes: usize) -> usize {
        const STATES_CLEARED_IN_A_STEP: usize = 8;
        const STEPS_PER_BYTE: usize = 64;
        self.state_count() / STATES_CLEARED_IN_A_STEP + bytes.saturating_mul(STEPS_PER_BYTE)
    }

    #[inline(always)]
    pub(super) const fn state_count(&self) -> usize {
        self.states.len() / STATE_BYTES
    }

    /// The stack of an ε-closure takes two words for each entry.
    #[inline(always)]
    pub(super) const fn stack_words(&self) -> usize {
        2 * self.branches as usize
    }

    #[inline(always)]
    pub(super) fn instruction(&self, state: usize) -> NfaInstruction {
        debug_assert!(state < self.state_count());
        let bytes = self.states.get(state * STATE_BYTES..).and_then(<[u8]>::first_chunk);
        let both = bytes.map_or(0, |bytes| u64::from_le_bytes(*bytes));
        NfaInstruction {
            opcode: both as u8 % (1 << OPCODE_BITS),
            operand: (both as u32 >> OPCODE_BITS) as usize,
            next: (both >> u32::BITS) as usize,
        }
    }

    /// Whether a `Letter` or a `Set` instruction reads `letter`.
    #[inline(always)]
    pub(super) fn reads(&self, instruction: NfaInstruction, letter: usize) -> bool {
        if instruction.is(Opcode::Set) {
            bit_at(self.sets, instruction.operand + letter)
        } else {
            instruction.operand == letter
        }
    }

    #[inline(always)]
    pub(super) fn neighbours(&self, haystack: &[u8], at: usize) -> NeighbourPair {
        NeighbourPair::new(self.letters.behind(haystack, at), self.letters.ahead(haystack, at))
    }

    /// Whether the assertion of a `Look` instruction holds.
    #[inline(always)]
    pub(super) fn holds(&self, instruction: NfaInstruction, neighbours: NeighbourPair) -> bool {
        bit_at(self.sets, 8 * instruction.operand + neighbours.0)
    }
}
