//! Tests that turn most lines away before the backward pass has done much.

use crate::ByteSet;
use crate::search::prefilter::Frequencies;
use crate::syntax::sequence::parts;
use crate::syntax::{Node, Tree};

/// A set with a higher chance than this, for each byte, is in too many lines to be worth a test.
const RARE: f64 = 0.03;

/// The bytes that a line with a match can start with.
pub fn first_bytes(tree: &Tree) -> ByteSet {
    if !tree.properties().is_start_anchored || tree.properties().min_len == 0 {
        return ByteSet::ALL;
    }
    tree.fold(|tree, children: Vec<ByteSet>| match tree.node() {
        Node::Literal(bytes) => ByteSet::single(bytes[0]),
        Node::Class(class) => class.single_bytes(),
        Node::Concat(parts) => {
            let optional = parts.iter().take_while(|part| part.properties().min_len == 0).count();
            children.into_iter().take(optional + 1).fold(ByteSet::default(), ByteSet::union)
        }
        _ => children.into_iter().fold(ByteSet::default(), ByteSet::union),
    })
}

/// The rarest set of which every match has a byte, if it is rare and the backward pass would not
/// begin with it anyway.
pub fn required_bytes(tree: &Tree) -> Option<ByteSet> {
    let frequencies = Frequencies::new();
    let mut sets = Vec::new();
    let mut last_part_start = 0;
    for part in parts(tree) {
        let body = match part.node() {
            Node::Repeat(repeat) if repeat.min > 0 => &repeat.body,
            _ => part,
        };
        if part.properties().max_len != Some(0) {
            last_part_start = sets.len();
        }
        match body.node() {
            Node::Literal(bytes) => sets.extend(bytes.iter().copied().map(ByteSet::single)),
            Node::Class(class) => sets.push(class.single_bytes()),
            _ => {}
        }
    }
    let chances: Vec<f64> = sets.iter().map(|&set| frequencies.of(set)).collect();
    let rarest = (0..sets.len()).rev().min_by(|&a, &b| chances[a].total_cmp(&chances[b]))?;
    (chances[rarest] <= RARE && rarest < last_part_start).then_some(sets[rarest])
}
