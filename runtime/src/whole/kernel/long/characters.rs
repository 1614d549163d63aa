//! From a short text to codes, without vectors.
//!
//! The obvious way is to decode a character and look it up in the trie. That branches on the length
//! of each character, which is hard to predict in text that mixes ASCII with other characters.
//!
//! [`Pairs`] avoids the branch. It takes a step for every byte, with a code that comes from that
//! byte and the next. A continuation byte gets a code on which every state stays where it is:
//!
//! ```text
//! text     a            é                          b
//! bytes    61           C3           A9            62
//! pair     61 C3        C3 A9        A9 62         62 00
//! code     that of a    that of é    Trie::IDLE    that of b
//! ```

use super::code_dfa::CodeDfa;
use super::layout::{CodeTable, Packed};
use super::stepper::{RowsByClass, Stepper};
use crate::table::common::{PAIR_CODES, PAIR_STARTS};
use crate::table::{StateId, Table, Trie, u16_at, unreachable_or, utf8};

/// The state that a short text leads to from the start.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn walk_short_text(
    dfa: &CodeDfa<'_>,
    pairs: Option<&Pairs<'_>>,
    trie: &Trie<'_>,
    input: &[u8],
) -> StateId {
    let table = dfa.table;
    // A step for every byte pays only if steps are as cheap as packed ones.
    match (dfa.transitions, pairs) {
        (CodeTable::Packed(rows), Some(pairs)) => pairs
            .walk(Packed(RowsByClass { classes: dfa.classes, rows }), table.start(), input)
            .unwrap_or_else(|| walk_chars(dfa, trie, input)),
        _ => walk_chars(dfa, trie, input),
    }
}

/// The same, a character at a time.
#[inline(never)]
fn walk_chars(dfa: &CodeDfa<'_>, trie: &Trie<'_>, input: &[u8]) -> StateId {
    let table = dfa.table;
    dfa.walk_serially(table.start(), CharCodes { table, trie, input })
}

/// The code of a character by its first two bytes, where those decide it.
#[derive(Clone, Copy, Debug)]
pub struct Pairs<'a> {
    /// For each first byte, as a `u16`, where its 64 codes start.
    pub starts: &'a [u8; 512],
    /// The codes, by the low six bits of the next byte. First bytes with the same codes share them.
    pub codes: &'a [u8],
}

/// The pairs that go with the common trie.
pub static COMMON_PAIRS: Pairs<'static> = Pairs { starts: &PAIR_STARTS, codes: &PAIR_CODES };

impl Pairs<'_> {
    /// The code of two bytes that start characters of several classes.
    pub const UNDECIDED: u8 = 0xFE;

    /// The state after `input`, or `None` if it is empty or has an undecided character.
    #[inline(always)]
    fn walk(
        self,
        packed: Packed<RowsByClass<'_>>,
        start: StateId,
        input: &[u8],
    ) -> Option<StateId> {
        let step = |state, byte: u8, next: u8| {
            let at = usize::from(u16_at(self.starts, byte.into())) | usize::from(next & 0x3F);
            let code = *self.codes.get(at)?;
            (code != Self::UNDECIDED).then(|| packed.step(state, code))
        };
        let (&first, rest) = input.split_first()?;
        let mut byte = first;
        let mut state = packed.enter(start);
        for &next in rest {
            state = step(state, byte, next)?;
            byte = next;
        }
        // The last byte of valid text is ASCII or a continuation, so what follows does not matter.
        Some(packed.leave(step(state, byte, 0)?))
    }
}

/// The codes of valid UTF-8, a character at a time.
pub(super) struct CharCodes<'a, 'i> {
    pub table: &'a Table<'a>,
    pub trie: &'a Trie<'a>,
    pub input: &'i [u8],
}

impl Iterator for CharCodes<'_, '_> {
    type Item = u8;

    #[inline(always)]
    fn next(&mut self) -> Option<u8> {
        let (code_point, rest) = utf8::split_first(self.input)?;
        self.input = rest;
        Some(match code_point {
            ..0x80 => code_point as u8,
            0x80..0x1_0000 => self.trie.code(code_point as u16),
            _ => supplementary_code(self.table, code_point),
        })
    }
}

/// The code of a character above U+FFFF, which the trie does not cover.
#[cold]
pub(super) fn supplementary_code(table: &Table<'_>, code_point: u32) -> u8 {
    // Input that has not been validated yet can decode to a number past the last character.
    let (class, _) = table.alphabet.run_at(code_point.min(char::MAX as u32));
    let trie = table.alphabet.non_ascii.and_then(|chars| chars.trie.as_ref());
    let first_code = trie.map_or_else(|| unreachable_or(0), Trie::first_class_code);
    first_code.wrapping_add(class.0 as u8)
}
