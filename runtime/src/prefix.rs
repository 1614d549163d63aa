//! The longest prefix of an input that matches.

use crate::Target;
use crate::machine::{PullMachine, next_byte};
use crate::plain::Cursor;
use crate::stream_kernel::{Status, StreamKernel};
use crate::table::{Table, bit_at, prefix};

/// The length of the longest prefix of `input` that `table` accepts, among the lengths
/// that are `allowed`.
#[inline(always)]
pub(crate) fn longest_prefix(
    table: &Table<'_>,
    kernel: &dyn StreamKernel,
    puller: Option<PullMachine>,
    input: &[u8],
    allowed: impl Fn(usize) -> bool + Copy,
) -> Option<usize> {
    match puller {
        Some(machine) => longest_by_machine(machine, table, input, allowed),
        None if Target::IS_HOSTED => longest_by_kernels(table, kernel, input, allowed),
        None => last_match(table, table.cursor(), input, 0, allowed),
    }
}

#[inline(always)]
fn longest_by_machine(
    machine: PullMachine,
    table: &Table<'_>,
    input: &[u8],
    allowed: impl Fn(usize) -> bool,
) -> Option<usize> {
    let accepting = table.accepting;
    let mut longest = None;
    let mut len = 0;
    machine(&mut |state| {
        if bit_at(accepting, state.index()) && allowed(len) {
            longest = Some(len);
        }
        next_byte(input, &mut len)
    });
    longest
}

fn longest_by_kernels(
    table: &Table<'_>,
    kernel: &dyn StreamKernel,
    input: &[u8],
    allowed: impl Fn(usize) -> bool + Copy,
) -> Option<usize> {
    // Kernels do not tell where they passed an accepting state. But the answer is usually close to
    // where the automaton dies, so that stretch is tried first.
    let (ahead, skipped) = kernel.fast_forward(table.progress(table.cursor()), input);
    match last_match(table, ahead.cursor(), input, skipped, allowed) {
        None if skipped > 0 => {
            last_match(table, table.cursor(), prefix(input, skipped), 0, allowed)
        }
        longest => longest,
    }
}

/// The greatest allowed length, from `start` on, of a prefix of `input` that matches. `cursor` has
/// passed the bytes before `start`.
#[cfg_attr(target_os = "none", inline(always))]
fn last_match(
    table: &Table<'_>,
    mut cursor: Cursor,
    input: &[u8],
    start: usize,
    allowed: impl Fn(usize) -> bool,
) -> Option<usize> {
    let mut longest = None;
    let mut len = start;
    loop {
        match table.progress(cursor).status() {
            Status::Match if allowed(len) => longest = Some(len),
            Status::Match | Status::Partial => {}
            Status::Dead => return longest,
        }
        let Some(&byte) = input.get(len) else { return longest };
        table.push(&mut cursor, byte);
        len += 1;
    }
}
