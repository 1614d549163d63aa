//! The groups of a pattern, and what its fields need to know of each.

use super::prefix::{Radix, scan_prefixes};
use crate::syntax::{Node, Repeat, Tree};

/// A group that a field can take its text from.
pub struct FieldGroup {
    /// Its number in its own pattern or, under a tagger, among the groups of all the tagger's.
    pub index: usize,
    /// The other groups of its name, which fragments give. Those have no name in the list.
    pub namesakes: Vec<usize>,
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
                    namesakes: Vec::new(),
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
    join_namesakes(tree, &mut groups);
    groups
}

/// Makes the first group of each name stand for all that have it.
fn join_namesakes(tree: &Tree, groups: &mut [FieldGroup]) {
    for index in 0..groups.len() {
        let (first, later) = groups[index..].split_first_mut().expect("the index is in bounds");
        let Some(name) = &first.name else { continue };
        let mut bodies = vec![first.body.clone()];
        for namesake in later.iter_mut().filter(|it| it.name == first.name) {
            namesake.name = None;
            first.namesakes.push(namesake.index);
            first.prefix = first.prefix.or(namesake.prefix);
            bodies.push(namesake.body.clone());
        }
        if bodies.len() > 1 {
            let (fewest, most) = occurrences(tree, name);
            (first.is_optional, first.is_repeated) = (fewest == 0, most > 1);
            first.body = Tree::new(Node::Alternation(bodies));
        }
    }
}

/// The fewest and the most groups of this name that one match passes.
fn occurrences(tree: &Tree, name: &str) -> (u32, u32) {
    tree.fold(|tree, children: Vec<(u32, u32)>| {
        let children = children.into_iter();
        let sum = |a: (u32, u32), b: (u32, u32)| (a.0.saturating_add(b.0), a.1.saturating_add(b.1));
        match tree.node() {
            Node::Alternation(_) => {
                children.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
            }
            Node::Repeat(Repeat { min, max, .. }) => {
                let (fewest, most) = children.fold((0, 0), sum);
                (fewest.saturating_mul(*min), most.saturating_mul(max.unwrap_or(u32::MAX)))
            }
            Node::Group(group) if group.name.as_deref() == Some(name) => children.fold((1, 1), sum),
            _ => children.fold((0, 0), sum),
        }
    })
}

/// A group that never takes part.
fn absent(index: usize) -> FieldGroup {
    let body = Tree::new(Node::Empty);
    FieldGroup {
        index,
        namesakes: Vec::new(),
        name: None,
        is_optional: true,
        is_repeated: false,
        prefix: None,
        body,
    }
}
