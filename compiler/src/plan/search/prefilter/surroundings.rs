//! A pattern with the text that its look-arounds demand on either side. In `(?<=id=)\w+`, that text is
//! all that a prefilter has to go on.

use crate::syntax::sequence::parts;
use crate::syntax::{LookAround, LookAroundKind, LookSide, Node, Tree};

/// A look-behind may be no longer than this, since each candidate costs a sweep over its length.
const MAX_MARGIN: usize = 256;

pub struct Surroundings {
    /// Each match of the pattern lies inside a match of this.
    pub tree: Tree,
    /// The most bytes by which that starts earlier.
    pub margin: u32,
}

impl Surroundings {
    pub fn of(tree: &Tree) -> Self {
        let branches = match parts(tree)[..] {
            [only] if matches!(only.node(), Node::Alternation(_)) => only.children(),
            _ => return Self::of_branch(tree),
        };
        let branches: Vec<Self> = branches.iter().map(Self::of_branch).collect();
        Self {
            margin: branches.iter().map(|branch| branch.margin).max().unwrap_or(0),
            tree: Tree::new(Node::Alternation(branches.into_iter().map(|it| it.tree).collect())),
        }
    }

    fn of_branch(branch: &Tree) -> Self {
        let parts = parts(branch);
        let is_assertion = |part: &&Tree| part.properties().max_len == Some(0);
        let leading = parts.iter().copied().take_while(is_assertion);
        let trailing = parts.iter().copied().rev().take_while(is_assertion);
        let before =
            leading.filter_map(|part| demanded(part, LookSide::Behind)).find_map(bounded_end);
        let after = trailing.filter_map(|part| demanded(part, LookSide::Ahead)).next();
        let margin = before.as_ref().and_then(|text| text.properties().max_len).unwrap_or(0);
        let all = before.iter().chain(parts).chain(after).cloned().collect();
        Self { tree: Tree::new(Node::Concat(all)), margin: margin as u32 }
    }
}

/// The body of `part`, if that is a look-around which must match on this side.
fn demanded(part: &Tree, side: LookSide) -> Option<&Tree> {
    let Node::LookAround(LookAround { kind, body }) = part.node() else { return None };
    (*kind == LookAroundKind { side, is_negated: false }).then_some(body)
}

/// As many of the last parts of `tree` as fit in a margin, unless they may be empty.
fn bounded_end(tree: &Tree) -> Option<Tree> {
    let mut room = MAX_MARGIN;
    let mut end = Vec::new();
    for part in parts(tree).into_iter().rev() {
        let Some(left) = part.properties().max_len.and_then(|len| room.checked_sub(len)) else {
            break;
        };
        room = left;
        end.insert(0, part.clone());
    }
    Some(Tree::new(Node::Concat(end))).filter(|end| end.properties().min_len > 0)
}
