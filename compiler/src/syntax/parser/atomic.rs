//! Atomic groups, `(?>..)`, which never give back what they have matched.
//!
//! A greedy repeat of one symbol stops only at its largest count, or before a symbol that it cannot
//! take. A look-ahead of one symbol says just that, and every engine runs those.

use crate::syntax::{LookAround, LookAroundKind, LookSide, Node, Repeat, Tree};

/// The tree for `(?>body)`, if the body is one symbol or a repeat of one. Groups may stand around it.
pub fn atomic(body: &Tree) -> Option<Tree> {
    let (groups, inner) = peel_groups(body);
    let committed = match inner.node() {
        Node::Repeat(repeat) => atomic_repeat(repeat)?,
        Node::Empty => inner.clone(),
        _ if is_one_symbol(inner) => inner.clone(),
        _ => return None,
    };
    Some(groups.iter().rev().fold(committed, |inner, group| group.with_children(vec![inner])))
}

fn atomic_repeat(repeat: &Repeat) -> Option<Tree> {
    let &Repeat { ref body, min, max, is_greedy } = repeat;
    let (groups, symbol) = peel_groups(body);
    if !is_one_symbol(symbol) {
        return None;
    }
    let rounds = |min, max| match (min, max) {
        (_, Some(0)) => Tree::new(Node::Empty),
        (1, Some(1)) => body.clone(),
        _ => Tree::new(Node::Repeat(Repeat { body: body.clone(), min, max, is_greedy: true })),
    };
    let until_the_last = |max| {
        let kind = LookAroundKind { side: LookSide::Ahead, is_negated: true };
        let no_more = Tree::new(Node::LookAround(LookAround { kind, body: symbol.clone() }));
        match max {
            Some(0) => no_more,
            _ => Tree::new(Node::Concat(vec![rounds(min, max), no_more])),
        }
    };
    match max {
        _ if !is_greedy || max == Some(min) => Some(rounds(min, Some(min))),
        None => Some(until_the_last(None)),
        // Both branches below would hold the group, and a tree has each group once.
        Some(2..) if !groups.is_empty() => None,
        Some(max) => {
            let branches = vec![rounds(max, Some(max)), until_the_last(Some(max - 1))];
            Some(Tree::new(Node::Alternation(branches)))
        }
    }
}

/// The capturing groups around a tree, the outermost first, and what they hold.
fn peel_groups(mut tree: &Tree) -> (Vec<&Tree>, &Tree) {
    let mut groups = Vec::new();
    while let Node::Group(group) = tree.node() {
        groups.push(tree);
        tree = &group.body;
    }
    (groups, tree)
}

fn is_one_symbol(tree: &Tree) -> bool {
    match tree.node() {
        Node::Class(_) => true,
        Node::Literal(bytes) => {
            std::str::from_utf8(bytes).map_or(bytes.len(), |text| text.chars().count()) == 1
        }
        _ => false,
    }
}
