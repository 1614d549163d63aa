//! The longest prefix of an input that matches.

use crate::machine::{PullMachine, next_byte};
use crate::stream::{Status, Stream};
use crate::table::{Table, bit_at, prefix};

/// The length of the longest prefix of `input` that the fresh `stream` accepts, among the lengths
/// that are `allowed`.
#[inline(always)]
pub(crate) fn longest_prefix(
    stream: Stream,
    puller: Option<PullMachine>,
    input: &[u8],
    allowed: impl Fn(usize) -> bool + Copy,
) -> Option<usize> {
    match puller {
        Some(machine) => longest_by_machine(machine, stream.table, input, allowed),
        None if stream.has_kernels() => longest_by_kernels(stream, input, allowed),
        None => last_match(stream, input, 0, allowed),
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
    stream: Stream,
    input: &[u8],
    allowed: impl Fn(usize) -> bool + Copy,
) -> Option<usize> {
    // Kernels do not tell where they passed an accepting state. But the answer is usually close to
    // where the automaton dies, so that stretch is tried first.
    let mut ahead = stream;
    let skipped = ahead.fast_forward(input);
    match last_match(ahead, input, skipped, allowed) {
        None if skipped > 0 => last_match(stream, prefix(input, skipped), 0, allowed),
        longest => longest,
    }
}

/// The greatest allowed length, from `start` on, of a prefix of `input` that matches. `stream` has
/// read the bytes before `start`.
#[cfg_attr(target_os = "none", inline(always))]
fn last_match(
    mut stream: Stream,
    input: &[u8],
    start: usize,
    allowed: impl Fn(usize) -> bool,
) -> Option<usize> {
    let mut longest = None;
    let mut len = start;
    loop {
        match stream.status() {
            Status::Match if allowed(len) => longest = Some(len),
            Status::Match | Status::Partial => {}
            Status::Dead => return longest,
        }
        let Some(&byte) = input.get(len) else { return longest };
        stream.advance(byte);
        len += 1;
    }
}
