//! The data of the kernel for words of one length.
//!
//! Such an automaton is layered: each state belongs to one position. Between two layers of one
//! state each, a set of bytes is the whole test. Wider layers make a segment, which is walked.

use kleene_runtime::generated::{Fixed, Narrow, Segment};

use crate::Arena;
use crate::byte_set::{ByteSet, bias_and_limit};
use crate::dfa::StateId;
use crate::dfa::shape::{self, ByteView};

const MAX_RANGES: usize = 6;

pub fn fixed<'a>(view: &ByteView<'_>, len: u8, arena: &'a Arena) -> Option<Fixed<'a>> {
    let depths = shape::depths(view.graph);
    let mut layers: Vec<Vec<StateId>> = vec![Vec::new(); usize::from(len) + 1];
    for state in view.graph.live_states() {
        layers[depths[state.index()] as usize].push(state);
    }

    let (mut ranges, mut segments) = (Vec::new(), Vec::<Segment>::new());
    for (pair, at) in layers.windows(2).zip(0..len) {
        let exact = match (&pair[0][..], &pair[1][..]) {
            (&[state], [_]) => Some(view.edges(state)[0].1.ranges()),
            _ => None,
        };
        let exact = exact.filter(|ranges| ranges.len() <= MAX_RANGES);
        match (&exact, &pair[0][..], segments.last_mut()) {
            (Some(_), ..) => {}
            (None, [_, _, ..], Some(segment)) => segment.end = at + 1,
            (None, states, _) => {
                segments.push(Segment { start: at, end: at + 1, state: states[0].0 as u8 });
            }
        }
        ranges.push(exact.unwrap_or_else(|| ByteSet::ALL.ranges()));
    }

    let depth = ranges.iter().map(Vec::len).max()?;
    let positions: Vec<u8> = (0..len).collect();
    let mut tests = Vec::new();
    for block in (0..positions.len().div_ceil(16)).map(|index| Fixed::block(&positions, index)) {
        for layer in 0..depth {
            let lanes = block.map(|at| {
                let ranges = &ranges[usize::from(at)];
                bias_and_limit(ranges[layer % ranges.len()])
            });
            tests.extend(lanes.map(|lane| lane[0]));
            tests.extend(lanes.map(|lane| lane[1]));
        }
    }
    Some(Fixed {
        len,
        layers: depth as u8,
        ranges: arena.slice(&tests),
        table: match segments[..] {
            [] => Narrow { columns: &[], next: &[] },
            _ => super::short::narrow(view, arena)?,
        },
        segments: arena.slice(&segments),
    })
}
