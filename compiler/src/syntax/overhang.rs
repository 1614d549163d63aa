//! How far past the end of a match a pattern's assertions look.

use super::look::{Look, LookSide};
use super::tree::{Node, Tree};

/// The most bytes past the end of a match that its assertions may look at.
pub fn overhang(tree: &Tree) -> usize {
    let combine = |tree: &Tree, operands: Vec<usize>| {
        let most = operands.iter().copied().max().unwrap_or(0);
        Ok::<_, std::convert::Infallible>(match tree.node() {
            Node::Look(Look::Start | Look::LineStart) => 0,
            Node::Look(_) => 1,
            Node::LookAround(look) if look.kind.side == LookSide::Ahead => {
                look.body.properties().max_len.unwrap_or(usize::MAX).saturating_add(most)
            }
            Node::Concat(parts) => parts.iter().zip(operands).fold(0, |before, (part, own)| {
                own.max(usize::saturating_sub(before, part.properties().min_len))
            }),
            _ => most,
        })
    };
    let Ok(overhang) = tree.try_fold(Tree::operands, combine);
    overhang
}
