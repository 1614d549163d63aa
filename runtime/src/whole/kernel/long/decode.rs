//! Long text, for patterns that tell characters past ASCII apart.
//!
//! The text goes through three stages, about a thousand characters at a time:
//!
//! ```text
//! UTF-8  --vectors (units.rs)-->  16-bit units  --the trie-->  codes  --a kernel-->  state
//! ```
//!
//! An ASCII character is its own code, so a long stretch of ASCII goes straight to the last stage.

use super::characters::CharCodes;
use super::code_dfa::CodeDfa;
use super::expand::{self, MIN_EXPANDED_LEN};
use super::layout::{CodeTable, Packed};
use super::shift::Shift;
use super::stepper::RowsByClass;
use super::units::{DecodeUnits, EMPTY_UNITS, MAX_UNITS, Unit};
use crate::table::{StateId, Trie, prefix, unreachable_or};
use crate::vector::{Isa, Simd, Task};

/// A shorter stretch of ASCII is decoded with the text around it, because a separate call of a
/// kernel would cost more than it saves.
const MIN_ASCII_STRETCH: usize = 256;

/// The bytes that are tested for ASCII together, with one branch.
const ASCII_BLOCK_LEN: usize = 64;

/// The state after the text `input`.
pub fn advance_text(
    dfa: &CodeDfa<'_>,
    trie: &Trie<'_>,
    isa: Isa,
    mut state: StateId,
    mut input: &[u8],
) -> StateId {
    let table = dfa.table;
    let direct = prefix(trie.leaves, trie.direct as usize);
    let mut buffer = EMPTY_UNITS;
    // Packed rows are expanded at most once, for all the batches.
    let mut expanded = None;
    while !input.is_empty() && !state.is_dead() {
        let ascii_len = isa.run(AsciiPrefix(input));
        if ascii_len >= input.len().min(MIN_ASCII_STRETCH) {
            let parts = input.split_at_checked(ascii_len);
            let (ascii, rest) = parts.unwrap_or_else(|| unreachable_or((input, &[])));
            state = dfa.advance(isa, state, ascii);
            input = rest;
            continue;
        }

        if let CodeTable::Packed(rows) = dfa.transitions {
            if expanded.is_none() && input.len() >= MIN_EXPANDED_LEN {
                expanded = Some(expand::rows(RowsByClass { classes: dfa.classes, rows }));
            }
        }
        let max_direct_high = (direct.len() >> 8).wrapping_sub(1) as u8;
        let decode = DecodeUnits { table, max_direct_high, units: &mut buffer };
        let Some(batch) = isa.run_on(input, decode) else {
            // This processor has no vector lookup.
            return dfa.walk_serially(state, CharCodes { table, trie, input });
        };
        let units = prefix(&buffer, batch.len);
        state = if batch.is_direct {
            advance_units(dfa, expanded.as_ref(), isa, state, units, move |unit| {
                direct.get(usize::from(u16::from_le_bytes(unit))).copied()
            })
        } else {
            let Trie { index, leaves, .. } = *trie;
            advance_units(dfa, expanded.as_ref(), isa, state, units, move |unit| {
                look_up(index, leaves, unit)
            })
        };
        input = batch.rest;
    }
    state
}

/// The state after `units`. `code` gives the code of each, and `rows` the packed row of each code.
#[inline(never)]
fn advance_units(
    dfa: &CodeDfa<'_>,
    rows: Option<&[u64; 256]>,
    isa: Isa,
    state: StateId,
    units: &[Unit],
    code: impl Fn(Unit) -> Option<u8>,
) -> StateId {
    if let Some(rows) = rows {
        // Each shift waits for the one before, and the lookups fit in between for nothing.
        return isa.run(Shift { packed: Packed(rows), state, items: units, code });
    }
    let mut codes = [0; MAX_UNITS];
    for (slot, &unit) in codes.iter_mut().zip(units) {
        *slot = code(unit).unwrap_or_else(|| unreachable_or(0));
    }
    dfa.walk_long(isa, state, prefix(&codes, units.len()))
}

/// [`Trie::code`] in the form that [`Shift`] wants.
#[inline(always)]
fn look_up(index: &[u8; 1024], leaves: &[u8], unit: Unit) -> Option<u8> {
    let unit = usize::from(u16::from_le_bytes(unit));
    let leaf = usize::from(index[unit >> 6]);
    leaves.get(leaf << 6 | unit & 63).copied()
}

/// Finds the length of a prefix that is all ASCII. It is less than a block short of the longest.
struct AsciiPrefix<'a>(&'a [u8]);

impl Task for AsciiPrefix<'_> {
    type Output = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S) -> usize {
        let Self(input) = self;
        let mut rest = input;
        while let Some((block, after)) = rest.split_first_chunk::<ASCII_BLOCK_LEN>() {
            let mut seen = simd.splat(0);
            for index in 0..ASCII_BLOCK_LEN / S::LANES {
                seen = simd.or(seen, simd.load_at(block, index * S::LANES));
            }
            // A byte past ASCII is negative as an `i8`.
            if simd.any(simd.greater(simd.splat(0), seen)) {
                return input.len() - rest.len();
            }
            rest = after;
        }
        if rest.is_ascii() { input.len() } else { input.len() - rest.len() }
    }
}
