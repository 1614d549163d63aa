//! The leanest loop over a table, for asking whether a short line matches.
//!
//! Code that all patterns share cannot know the width of a table's cells, or whether its letters are
//! bytes or characters. On a short line, finding that out at each step costs more than the step. So
//! this loop asks about the width once, and gives up at the first byte past ASCII.

use kleene_runtime::table::{ClassMap, Transitions, Width, unreachable_or};

/// A haystack of up to this length counts as a short line. In a longer one, the kernels and the
/// skips have time to repay their set-up.
pub(crate) const MAX_SHORT_LINE: usize = 128;

/// How a walk ended.
#[derive(Clone, Copy)]
pub(super) enum Walked {
    /// In a state that is at most `last_stop`.
    Stopped,
    /// In this state, with all of the input read.
    AtEnd(usize),
    /// At a byte past ASCII, or before the first step if the cells are four bytes wide.
    GaveUp,
}

/// Steps from `state` over `input` until the state is at most `last_stop`.
///
/// The loops call no function, so that they are quick in a debug build too.
#[inline(always)]
pub(super) fn walk_ascii(
    next: &Transitions<'_>,
    alphabet: &ClassMap<'_>,
    mut state: usize,
    input: &[u8],
    last_stop: usize,
) -> Walked {
    let (cells, states) = (next.cells, next.states as usize);
    let (classes, rest) = (alphabet.bytes, alphabet.rest.0 as u8);
    macro_rules! walk {
        ($width:literal, |$first:ident| $cell:expr) => {{
            let mut at = 0;
            while at < input.len() {
                let byte = input[at] as usize;
                if byte >= 0x80 {
                    return Walked::GaveUp;
                }
                let class = if byte < classes.len() { classes[byte] } else { rest };
                let $first = $width * (class as usize * states + state);
                if $first + $width > cells.len() {
                    return unreachable_or(Walked::Stopped);
                }
                state = $cell;
                if state <= last_stop {
                    return Walked::Stopped;
                }
                at += 1;
            }
            Walked::AtEnd(state)
        }};
    }
    match next.width {
        Width::One => walk!(1, |first| cells[first] as usize),
        Width::Two => walk!(2, |first| cells[first] as usize | (cells[first + 1] as usize) << 8),
        Width::Four => Walked::GaveUp,
    }
}
