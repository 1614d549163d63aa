//! Decoding without vectors, for short texts.

use super::Walk;
use super::walk::{Packed, Stepper};
use crate::table::utf8;
use crate::table::{StateId, Table, Trie, u16_at};
use crate::whole::kernel::Tuned;

/// The codes of valid UTF-8, a character at a time.
pub struct Codes<'a, 'i> {
    pub table: &'a Table<'a>,
    pub trie: &'a Trie<'a>,
    pub input: &'i [u8],
}

impl Iterator for Codes<'_, '_> {
    type Item = u8;

    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        let c;
        (c, self.input) = utf8::split_first(self.input)?;
        Some(match c {
            ..0x80 => c as u8,
            0x80..0x1_0000 => self.trie.code(c as u16),
            _ => astral_code(self.table, c),
        })
    }
}

/// The code of a character from its first two bytes, where they decide it.
#[derive(Clone, Copy, Debug)]
pub struct Pairs<'a> {
    /// For each first byte, as a `u16`, where its 64 codes start.
    pub starts: &'a [u8; 512],
    /// By the low six bits of the next byte. A continuation byte gives [`Trie::IDLE`].
    pub codes: &'a [u8; Pairs::LEN],
}

impl Pairs<'_> {
    pub const LEN: usize = 64 * 64;
    /// The code that says to look at the whole character.
    pub const UNDECIDED: u8 = 0xFE;

    /// The state after `input`, unless a character is undecided. A step for every byte is cheaper
    /// here than a branch on each character's length.
    #[inline(always)]
    fn walk(self, packed: Packed<'_>, start: StateId, input: &[u8]) -> Option<StateId> {
        let step = |state, first: u8, next: u8| {
            let at = usize::from(u16_at(self.starts, first.into())) | usize::from(next & 63);
            let code = self.codes[at % Self::LEN];
            (code != Self::UNDECIDED).then(|| packed.step(state, code))
        };
        let (&(mut first), rest) = input.split_first()?;
        let mut state = packed.enter(start);
        for &next in rest {
            (state, first) = (step(state, first, next)?, next);
        }
        Some(packed.leave(step(state, first, 0)?))
    }
}

/// The state after a short input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn walk_decoding(tuned: &Tuned<'_>, trie: &Trie<'_>, input: &[u8]) -> StateId {
    let (table, start) = (tuned.table, tuned.table.start());
    match (tuned.walk, tuned.pairs) {
        (Walk::Packed(packed, _), Some(pairs)) => pairs
            .walk(packed, start, input)
            .unwrap_or_else(|| walk_undecided(packed, table, trie, input)),
        _ => tuned.walk.serial(table, start, Codes { table, trie, input }),
    }
}

#[inline(never)]
fn walk_undecided(packed: Packed<'_>, table: &Table<'_>, trie: &Trie<'_>, input: &[u8]) -> StateId {
    packed.walk(table.start(), Codes { table, trie, input })
}

#[cold]
pub fn astral_code(table: &Table<'_>, c: u32) -> u8 {
    0x80 | table.alphabet.run_at(c).0.0 as u8
}
