//! The longest prefix of an input that matches.

use super::stream::{Status, Stream};
use crate::table::prefix;

/// The length of the longest prefix of `input` that the fresh `stream` accepts, among the lengths
/// that are `allowed`.
pub(super) fn longest_prefix(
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
fn last_match(
    mut stream: Stream,
    input: &[u8],
    start: usize,
    allowed: impl Fn(usize) -> bool,
) -> Option<usize> {
    let mut longest = None;
    let mut len = start;
    let mut status = stream.status();
    loop {
        match status {
            Status::Match if allowed(len) => longest = Some(len),
            Status::Match | Status::Partial => {}
            Status::Dead => return longest,
        }
        let Some(&byte) = input.get(len) else { return longest };
        status = stream.push(byte);
        len += 1;
    }
}
