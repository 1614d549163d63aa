//! The groups of a pattern, and what its fields need to know of each.

use super::prefix::{Radix, scan_prefixes};
use crate::syntax::{Node, Repeat, Tree};

/// A group that a field can take its text from.
pub struct FieldGroup {
    /// Its number in its own pattern or, under a tagger, among the groups of all the tagger's.
    pub index: usize,
    pub name: Option<String>,
    /// Whether a match can do without it.
    pub is_optional: bool,
    /// Whether a match can go through it more than once.
    pub is_repeated: bool,
    /// The radix of a prefix, such as `0x`, that can stand before it.
    pub prefix: Option<Radix>,
    pub body: Tree,
}

/// The groups of a pattern whose whole match has the number `first`.
pub fn field_groups(tree: &Tree, first: usize) -> Vec<FieldGroup> {
    let prefixes = scan_prefixes(tree).of_groups;
    let mut groups = Vec::new();
    let mut pending = vec![(tree, false, false)];
    while let Some((tree, mut is_optional, mut is_repeated)) = pending.pop() {
        match tree.node() {
            Node::Group(group) => {
                // The parser drops a group under `{0}`, but it keeps its number.
                groups.extend((groups.len() + 1..group.index).map(|index| absent(first + index)));
                groups.push(FieldGroup {
                    index: first + group.index,
                    name: group.name.clone(),
                    is_optional,
                    is_repeated,
                    prefix: prefixes.get(&group.index).copied(),
                    body: group.body.clone(),
                });
            }
            Node::Alternation(_) => is_optional = true,
            &Node::Repeat(Repeat { min, max, .. }) => {
                is_optional |= min == 0;
                is_repeated |= max != Some(1);
            }
            _ => {}
        }
        pending.extend(tree.children().iter().rev().map(|child| (child, is_optional, is_repeated)));
    }
    groups
}

/// A group that never takes part.
fn absent(index: usize) -> FieldGroup {
    let body = Tree::new(Node::Empty);
    FieldGroup { index, name: None, is_optional: true, is_repeated: false, prefix: None, body }
}
