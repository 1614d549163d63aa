//! The data of the kernel for words of one length.
//!
//! Such an automaton is layered: each state is met at one position only. Where a layer and the next
//! have one state each, the position between them does not depend on any other, and its set of
//! bytes is the whole test. A stretch of wider layers makes a segment, which is walked.
//!
//! ```text
//! pattern              [0-9]   -   (0[1-9]|1[0-2])
//! states in a layer   1     1    1      2        1
//! test                 range  range  one segment
//! ```

use kleene_kernels::generated::{Fixed, Segment, SmallTable};

use super::small_table::small_table;
use crate::arena::Arena;
use crate::byte_set::bias_and_limit;
use crate::dfa::StateId;
use crate::dfa::shape::{self, ByteView};

/// Every position pays for the ranges of the one that has most, so one with more than this is
/// walked.
const MAX_RANGES: usize = 6;

/// The ranges of a position in a segment, which let every byte pass.
const ANY_BYTE: (u8, u8) = (0, 0xFF);

/// The kernel for an automaton whose words all have `len` bytes. It is `None` if `len` is 0, or if
/// there are segments and the automaton is too large for their table.
pub fn fixed<'a>(view: &ByteView<'_>, len: u8, arena: &'a Arena) -> Option<Fixed<'a>> {
    let layers = layers(view, len);
    let mut ranges = Vec::new();
    let mut segments: Vec<Segment> = Vec::new();
    for at in 0..len {
        let before = &layers[usize::from(at)];
        let after = &layers[usize::from(at) + 1];
        if let Some(exact) = independent_ranges(view, before, after) {
            ranges.push(exact);
            continue;
        }
        ranges.push(vec![ANY_BYTE]);
        match segments.last_mut() {
            // The state here depends on the input, so the walk that led here must go on.
            Some(segment) if before.len() > 1 => segment.end = at + 1,
            _ => segments.push(Segment { start: at, end: at + 1, state: before[0].0 as u8 }),
        }
    }

    let ranges_per_position = ranges.iter().map(Vec::len).max()?;
    let table = if segments.is_empty() {
        SmallTable { columns: &[], next: &[] }
    } else {
        small_table(view, arena)?
    };
    Some(Fixed {
        len,
        ranges_per_position: ranges_per_position as u8,
        ranges: arena.slice(&vector_tests(&ranges, ranges_per_position)),
        segments: arena.slice(&segments),
        table,
    })
}

/// The states at each position, and at the end.
fn layers(view: &ByteView<'_>, len: u8) -> Vec<Vec<StateId>> {
    let depths = shape::depths(view.graph);
    let mut layers = vec![Vec::new(); usize::from(len) + 1];
    for state in view.graph.live_states() {
        layers[depths[state.index()] as usize].push(state);
    }
    layers
}

/// The ranges of the position between two layers, if they are few and are its whole test.
fn independent_ranges(
    view: &ByteView<'_>,
    before: &[StateId],
    after: &[StateId],
) -> Option<Vec<(u8, u8)>> {
    let (&[state], [_]) = (before, after) else { return None };
    let (_, bytes) = view.edges(state)[0];
    let ranges = bytes.ranges();
    (ranges.len() <= MAX_RANGES).then_some(ranges)
}

/// The biases and limits for the `ranges` of each position, in the order that the kernel loads
/// them.
fn vector_tests(ranges: &[Vec<(u8, u8)>], ranges_per_position: usize) -> Vec<u8> {
    let positions: Vec<u8> = (0..ranges.len() as u8).collect();
    let mut tests = Vec::new();
    for index in 0..positions.len().div_ceil(16) {
        let position_of_lane = Fixed::block(&positions, index);
        for range in 0..ranges_per_position {
            let lanes = position_of_lane.map(|position| {
                let own = &ranges[usize::from(position)];
                bias_and_limit(own[range % own.len()])
            });
            tests.extend(lanes.map(|[bias, _]| bias));
            tests.extend(lanes.map(|[_, limit]| limit));
        }
    }
    tests
}
