//! The plain walk, made lean for a short input: it assumes valid UTF-8, and asks only once what kind
//! of table it has. It needs no data but the table.

use crate::text::is_short_utf8;
use crate::text::split_first;
use kleene_runtime::table::utf8::Validity;
use kleene_runtime::table::{StateId, Table, Transitions, unreachable_or};

/// [`Table::accepts`], by this walk.
#[inline(always)]
pub fn accepts_short(table: &Table<'_>, input: &[u8], validity: Validity) -> bool {
    let accepted = table.is_accepting(walk_lean(table, table.start(), input));
    // Byte patterns need no check, and nor do ASCII patterns, which die on any other byte.
    if validity == Validity::Valid || table.alphabet.non_ascii.is_none() {
        return accepted;
    }
    accepted && is_short_utf8(input)
}

/// The state after `input`.
#[inline(never)]
pub(super) fn walk_lean(table: &Table<'_>, state: StateId, input: &[u8]) -> StateId {
    let reached = match table.next.narrow() {
        Some(Transitions { cells, states, .. }) => {
            walk_with(table, state, input, |state, class| {
                cells
                    .get(class.wrapping_mul(states as usize)..)?
                    .get(state)
                    .map(|&next| next.into())
            })
        }
        None => walk_with(table, state, input, |state, class| {
            Some(table.next.get_by_column(state, class))
        }),
    };
    StateId(reached.unwrap_or_else(|| unreachable_or(0)) as u32)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn walk_with(
    table: &Table<'_>,
    state: StateId,
    mut input: &[u8],
    step: impl Fn(usize, usize) -> Option<usize>,
) -> Option<usize> {
    let alphabet = table.alphabet;
    let mut state = state.index();
    while let [byte, rest @ ..] = input {
        let class = match alphabet.non_ascii {
            Some(chars) if *byte >= 0x80 => {
                let Some((code_point, rest)) = split_first(input) else { return Some(0) };
                input = rest;
                // Input that has not been validated yet can decode to any number.
                let Some(c @ '\u{80}'..) = char::from_u32(code_point) else { return Some(0) };
                chars.class(c.into())
            }
            _ => {
                input = rest;
                alphabet.byte_class(*byte)
            }
        };
        state = step(state, class.index())?;
        // This test is free, because the next step is waiting for its load anyway.
        if state == 0 {
            break;
        }
    }
    Some(state)
}
