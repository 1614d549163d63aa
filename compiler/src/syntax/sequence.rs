//! A pattern as a sequence: the parts that every match goes through once, in order.
//!
//! `(a+)(?:b(c|d))` is the sequence of `a+`, `b` and `c|d`, with the ends of its groups between them.

use super::tree::{Node, Tree};

#[derive(Clone, Copy)]
pub enum Element<'a> {
    /// The start (`2 * index`) or the end (`2 * index + 1`) of a group.
    Slot(usize),
    /// Anything but a group or a concatenation.
    Part(&'a Tree),
}

pub fn sequence(tree: &Tree) -> Vec<Element<'_>> {
    let mut sequence = Vec::new();
    let mut pending = vec![Element::Part(tree)];
    while let Some(element) = pending.pop() {
        match element.part().map(Tree::node) {
            Some(Node::Concat(parts)) => pending.extend(parts.iter().rev().map(Element::Part)),
            Some(Node::Group(group)) => {
                pending.push(Element::Slot(2 * group.index + 1));
                pending.push(Element::Part(&group.body));
                pending.push(Element::Slot(2 * group.index));
            }
            _ => sequence.push(element),
        }
    }
    sequence
}

/// The sequence without its slots.
pub fn parts(tree: &Tree) -> Vec<&Tree> {
    sequence(tree).into_iter().filter_map(Element::part).collect()
}

impl<'a> Element<'a> {
    pub fn part(self) -> Option<&'a Tree> {
        match self {
            Self::Part(part) => Some(part),
            Self::Slot(_) => None,
        }
    }
}
