//! A byte that every match of a pattern has.

use kleene_search::generated::{CandidateFinder, Skipper};

use super::frequency::Frequencies;
use crate::ByteSet;
use crate::syntax::{Node, Tree};

/// The rarest such byte, unless the pattern is anchored or its `finder` is itself a search for one byte.
pub fn required_byte(tree: &Tree, finder: Option<&CandidateFinder<'_>>) -> Option<u8> {
    if tree.properties().is_start_anchored
        || finder.is_some_and(|finder| finder.skipper == Skipper::Bytes(1))
    {
        return None;
    }
    let frequencies = Frequencies::new();
    let chance = |byte: u8| frequencies.of(ByteSet::single(byte));
    tree.fold(required_bytes).bytes().min_by(|&a, &b| chance(a).total_cmp(&chance(b)))
}

/// The bytes that every word of `tree` has, given those of its children.
fn required_bytes(tree: &Tree, children: Vec<ByteSet>) -> ByteSet {
    let none = ByteSet::default();
    match tree.node() {
        Node::Literal(bytes) => {
            bytes.iter().map(|&byte| ByteSet::single(byte)).fold(none, ByteSet::union)
        }
        Node::Alternation(_) => children.into_iter().reduce(ByteSet::intersection).unwrap_or(none),
        Node::Repeat(repeat) if repeat.min == 0 => none,
        _ => children.into_iter().fold(none, ByteSet::union),
    }
}
