//! Straight code that is tried before the automaton.
//!
//! `GET (\S+)` cannot be read straight through, because a byte past ASCII does not say whether its
//! character is in `\S`. But nearly all lines are ASCII, and for those the class is a set of bytes.
//! So each variant is narrowed to ASCII, and those that are then straight are tried in turn. One that
//! succeeds has shown that the input is ASCII, and on such an input the narrowing changes nothing.
//! If none does, the automaton decides.

use super::straight::{self, StraightStep};
use crate::syntax::{CharClass, Node, Tree};
use crate::{ByteSet, Symbols};

/// Each variant that is tried may read much of the line again. With more variants than this, the
/// one pass of the automaton is likely to be quicker.
const MAX_VARIANTS: usize = 16;

/// Steps that, if they take the whole input, show that it is this variant's.
pub struct Shortcut {
    pub variant: usize,
    pub steps: Vec<StraightStep>,
    pub min_len: usize,
}

/// The shortcuts, in the order in which to try them. `never_loses` says of each variant whether it
/// is known to share no input with an earlier one.
pub fn shortcuts(trees: &[Tree], symbols: Symbols, never_loses: &[bool]) -> Vec<Shortcut> {
    if trees.len() > MAX_VARIANTS {
        return Vec::new();
    }
    // If all are straight as they stand, there is no need to give up on any input.
    let mut all_steps: Vec<_> = trees.iter().map(|tree| straight::steps(tree, symbols)).collect();
    if all_steps.iter().any(Option::is_none) {
        all_steps = trees.iter().map(|tree| straight::steps(&only_ascii(tree), symbols)).collect();
    }
    let mut shortcuts = Vec::new();
    for (index, steps) in all_steps.into_iter().enumerate() {
        // An earlier variant wins any input that it shares, so it must have had its turn.
        let follows_all_earlier = shortcuts.len() == index;
        if let Some(steps) = steps.filter(|_| follows_all_earlier || never_loses[index]) {
            let min_len = trees[index].properties().min_len;
            shortcuts.push(Shortcut { variant: index, steps, min_len });
        }
    }
    shortcuts
}

/// The pattern with all that is not ASCII taken out of its classes, and with a class that matches
/// nothing in place of each literal that is not ASCII.
fn only_ascii(tree: &Tree) -> Tree {
    let class = |bytes| Tree::new(Node::Class(CharClass::of_bytes(bytes)));
    tree.fold(|tree, children| match tree.node() {
        Node::Class(wide) => class(wide.single_bytes().minus(ByteSet::range(0x80, 0xFF))),
        Node::Literal(bytes) if !bytes.is_ascii() => class(ByteSet::default()),
        _ => tree.with_children(children),
    })
}
