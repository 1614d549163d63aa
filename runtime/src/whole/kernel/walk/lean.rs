//! The plain walk, made lean for a short input: it assumes valid UTF-8, and asks only once what kind
//! of table it has. It needs no data but the table.

use crate::table::utf8::{self, Validity};
use crate::table::{StateId, Table, Transitions, unreachable_or};
use crate::whole::kernel::text::is_short_utf8;

impl Table<'_> {
    /// [`accepts`](Self::accepts), by this walk.
    #[inline(always)]
    pub fn accepts_short(&self, input: &[u8], validity: Validity) -> bool {
        let accepted = self.is_accepting(self.walk_lean(self.start(), input));
        // Byte patterns need no check, and nor do ASCII patterns, which die on any other byte.
        if validity == Validity::Valid || self.alphabet.non_ascii.is_none() {
            return accepted;
        }
        accepted && is_short_utf8(input)
    }

    /// The state after `input`.
    #[inline(never)]
    pub(super) fn walk_lean(&self, state: StateId, input: &[u8]) -> StateId {
        let reached = match self.next.narrow() {
            Some(Transitions { cells, states, .. }) => {
                self.walk_with(state, input, |state, class| {
                    cells
                        .get(class.wrapping_mul(states as usize)..)?
                        .get(state)
                        .map(|&next| next.into())
                })
            }
            None => self.walk_with(state, input, |state, class| {
                Some(self.next.get_by_column(state, class))
            }),
        };
        StateId(reached.unwrap_or_else(|| unreachable_or(0)) as u32)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn walk_with(
        &self,
        state: StateId,
        mut input: &[u8],
        step: impl Fn(usize, usize) -> Option<usize>,
    ) -> Option<usize> {
        let alphabet = self.alphabet;
        let mut state = state.index();
        while let [byte, rest @ ..] = input {
            let class = match alphabet.non_ascii {
                Some(chars) if *byte >= 0x80 => {
                    let Some((code_point, rest)) = utf8::split_first(input) else { return Some(0) };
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
}
