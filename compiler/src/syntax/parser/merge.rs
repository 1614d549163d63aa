//! Joining the branches of an alternation that read one ASCII symbol each.
//!
//! A grammar writes `ALPHA / DIGIT / "-" / pct-encoded / sub-delims` where a regex has a class and one
//! more branch. A repeated class is what the kernels and the step program are quick at.

use crate::ByteSet;
use crate::syntax::{CharClass, Node, Tree};

/// More branches may be a list of words, which Thompson's construction wants as they are.
const MAX_BRANCHES: usize = 32;

/// The alternation of `branches`, with the same matches and priorities.
pub fn merge_classes(branches: Vec<Tree>) -> Node {
    let is_class = |branch: &Tree| matches!(branch.node(), Node::Class(_));
    if branches.len() > MAX_BRANCHES || !branches.iter().any(is_class) {
        return Node::Alternation(branches);
    }
    let mut merged: Vec<Tree> = Vec::new();
    for branch in branches {
        let joined = one_symbol(&branch).and_then(|bytes| {
            // A branch may move ahead of those that cannot start with any of its symbols.
            let must_stay_ahead = |it: &Tree| one_symbol(it).is_some() || may_start_with(it, bytes);
            let index = merged.iter().rposition(must_stay_ahead)?;
            Some((index, one_symbol(&merged[index])?.union(bytes)))
        });
        match joined {
            Some((index, bytes)) => {
                merged[index] = Tree::new(Node::Class(CharClass::of_bytes(bytes)))
            }
            None => merged.push(branch),
        }
    }
    match &merged[..] {
        [only] => only.node().clone(),
        _ => Node::Alternation(merged),
    }
}

/// The symbols that `tree` reads, if it reads just one, and that is ASCII.
fn one_symbol(tree: &Tree) -> Option<ByteSet> {
    match tree.node() {
        Node::Class(class) if class.is_ascii() => Some(class.single_bytes()),
        Node::Literal(bytes) if bytes.len() == 1 && bytes.is_ascii() => {
            Some(ByteSet::single(bytes[0]))
        }
        _ => None,
    }
}

/// This errs towards yes.
fn may_start_with(tree: &Tree, bytes: ByteSet) -> bool {
    let first = if let Node::Concat(parts) = tree.node() { &parts[0] } else { tree };
    match first.node() {
        Node::Literal(literal) => bytes.contains(literal[0]),
        Node::Class(class) => bytes.intersects(class.single_bytes()),
        _ => true,
    }
}
