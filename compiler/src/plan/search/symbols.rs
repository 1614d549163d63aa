//! Whether to search over characters, which keeps Unicode classes small, or over bytes, which saves
//! decoding.

use std::collections::BTreeSet;

use crate::HaystackKind;
use crate::nfa::{Closure, thompson};
use crate::syntax::{CharClass, LookAround, Node, Properties, Tree};
use crate::{Budget, ByteSet, EdgeList, Exceeded, Neighbour, Symbols};

/// Each distinct character is a class, and there must be ids left for the other classes.
const MAX_DISTINCT_CHARS: usize = 50_000;
/// Case folding adds a few characters past ASCII to a class, such as the Kelvin sign to `[Kk]`. So
/// many in one class, or in all, cost only a few states when they are spelled in bytes.
const FEW_IN_A_CLASS: u32 = 4;
const FEW_IN_ALL: u32 = 100;

pub fn choose_symbols(
    trees: &[Tree],
    properties: &Properties,
    haystack: HaystackKind,
    budget: &mut Budget,
) -> Result<Symbols, Exceeded> {
    if !properties.is_utf8 {
        return Ok(Symbols::Bytes);
    }
    // An empty match inside a character counts in bytes, and must not count in text.
    if properties.min_len == 0 && matches_inside_a_character(trees, budget)? {
        return Ok(match haystack {
            HaystackKind::Text => Symbols::Chars,
            HaystackKind::Bytes => Symbols::Bytes,
        });
    }
    let wants_chars = properties.looks.unicode_word || has_large_classes(trees);
    let has_room = distinct_chars(trees) <= MAX_DISTINCT_CHARS;
    Ok(if wants_chars && has_room { Symbols::Chars } else { Symbols::Bytes })
}

fn matches_inside_a_character(trees: &[Tree], budget: &mut Budget) -> Result<bool, Exceeded> {
    let patterns: Vec<_> = trees.iter().map(inside_a_character).map(EdgeList::single).collect();
    let nfa = thompson(&patterns, Symbols::Chars, budget)?;
    let mut closure = Closure::new(&nfa);
    closure.set_seeds(&[nfa.start.0]);
    closure.epsilon_closure(Neighbour::INVALID, Neighbour::INVALID);
    Ok(!closure.acceptances.is_empty())
}

/// The pattern with each look-around taken to hold, unless it needs a character beside it.
fn inside_a_character(tree: &Tree) -> Tree {
    if !tree.properties().looks.around {
        return tree.clone();
    }
    tree.fold(|tree, children| match tree.node() {
        Node::LookAround(LookAround { kind, body })
            if !kind.is_negated && body.properties().min_len > 0 =>
        {
            Tree::new(Node::Class(CharClass::of_bytes(ByteSet::default())))
        }
        Node::LookAround(_) => Tree::new(Node::Empty),
        _ => tree.with_children(children),
    })
}

/// The number of different characters past ASCII in the literals.
fn distinct_chars(trees: &[Tree]) -> usize {
    let mut chars = BTreeSet::new();
    for node in trees.iter().flat_map(Tree::all_nodes) {
        if let Node::Literal(bytes) = node {
            chars.extend(String::from_utf8_lossy(bytes).chars().filter(|c| !c.is_ascii()));
        }
    }
    chars.len()
}

/// Whether the classes hold more than a few characters past ASCII.
fn has_large_classes(trees: &[Tree]) -> bool {
    let mut total = 0;
    for node in trees.iter().flat_map(Tree::all_nodes) {
        let Node::Class(class) = node else { continue };
        let past_ascii = class.set.ranges().filter(|&(_, last)| last >= 0x80);
        let sizes = past_ascii.map(|(first, last)| last - first + 1);
        let size: u32 = sizes.take(FEW_IN_A_CLASS as usize + 1).sum();
        total += size;
        if size > FEW_IN_A_CLASS || total > FEW_IN_ALL {
            return true;
        }
    }
    false
}
