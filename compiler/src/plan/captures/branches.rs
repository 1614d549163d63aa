//! Treating the branches of a lexer's pattern as patterns of their own.
//!
//! In `(if)|(else)|([a-z]+)|...` each group would need a tag, if only to say that it took part. As a
//! pattern of its own, a branch needs few or none, and the label of a match says which branch it is.

use crate::syntax::sequence::parts;
use crate::syntax::{Node, Tree};

/// With fewer branches that have groups, their tags cost less than a label does.
const MIN_BRANCHES_WITH_GROUPS: usize = 8;
/// What stands around the alternation is copied for each branch, so it must be small.
const MAX_SHARED_LEN: usize = 16;

/// The pattern once for each branch of its alternation, in order of priority. It stays whole unless
/// that has many groups, and all else in the pattern has a fixed length and no group inside it.
pub fn branches(tree: &Tree) -> Vec<Tree> {
    let is_shared = |part: &&Tree| part.fixed_len().is_some() && !part.properties().has_groups;
    let (shared, others): (Vec<&Tree>, Vec<&Tree>) = parts(tree).into_iter().partition(is_shared);
    let shared_len: usize = shared.iter().map(|part| part.properties().min_len.max(1)).sum();
    if let ([alternation], ..=MAX_SHARED_LEN) = (&others[..], shared_len) {
        if let Node::Alternation(choices) = alternation.node() {
            let with_groups = choices.iter().filter(|choice| choice.properties().has_groups);
            if with_groups.count() >= MIN_BRANCHES_WITH_GROUPS {
                return choices.iter().map(|choice| with_choice(tree, choice)).collect();
            }
        }
    }
    vec![tree.clone()]
}

/// `tree`, with `choice` in the place of its one alternation that has groups.
fn with_choice(tree: &Tree, choice: &Tree) -> Tree {
    fn sequence(tree: &Tree) -> &[Tree] {
        if matches!(tree.node(), Node::Concat(_) | Node::Group(_)) { tree.children() } else { &[] }
    }
    let replaced = tree.try_fold(sequence, |tree, children| {
        Ok::<_, std::convert::Infallible>(match tree.node() {
            Node::Concat(_) | Node::Group(_) => tree.with_children(children),
            Node::Alternation(_) if tree.properties().has_groups => choice.clone(),
            _ => tree.clone(),
        })
    });
    let Ok(replaced) = replaced;
    replaced
}
