//! Whether a pattern's assertions look past the end of a match.

use std::convert::Infallible;

use super::look::{Look, LookSide};
use super::tree::{Node, Tree};

/// Lengths in characters, or in bytes for a pattern that can match invalid UTF-8. No bound is
/// `usize::MAX`.
#[derive(Clone, Copy, Default)]
struct Lengths {
    min_len: usize,
    max_len: usize,
    /// How far past the end an assertion may look.
    overhang: usize,
}

/// Whether an assertion may look past the end of a match.
pub fn has_overhang(tree: &Tree) -> bool {
    let counts_chars = tree.properties().is_utf8;
    let combine = |tree: &Tree, operands: Vec<Lengths>| {
        Ok::<_, Infallible>(Lengths::of(tree, operands, counts_chars))
    };
    let Ok(lengths) = tree.try_fold(Tree::operands, combine);
    lengths.overhang > 0
}

impl Lengths {
    fn of(tree: &Tree, operands: Vec<Self>, counts_chars: bool) -> Self {
        let of_len = |min_len, max_len| Self { min_len, max_len, overhang: 0 };
        let looking = |overhang| Self { overhang, ..Self::default() };
        match tree.node() {
            Node::Literal(bytes) if counts_chars => {
                let len = String::from_utf8_lossy(bytes).chars().count();
                of_len(len, len)
            }
            Node::Class(_) if counts_chars => of_len(1, 1),
            Node::Look(Look::Start | Look::LineStart) => looking(0),
            Node::Look(_) => looking(1),
            Node::LookAround(look) if look.kind.side == LookSide::Ahead => {
                looking(operands[0].max_len.saturating_add(operands[0].overhang))
            }
            Node::LookAround(_) => looking(operands[0].overhang),
            Node::Repeat(repeat) => {
                let Self { min_len, max_len, overhang } = operands[0];
                Self {
                    min_len: min_len.saturating_mul(repeat.min as usize),
                    max_len: max_len
                        .saturating_mul(repeat.max.map_or(usize::MAX, |it| it as usize)),
                    overhang,
                }
            }
            Node::Group(_) | Node::Concat(_) => operands.into_iter().fold(looking(0), Self::then),
            Node::Alternation(_) => operands.into_iter().reduce(Self::or).unwrap_or_default(),
            _ => {
                let (min_len, max_len) = (tree.properties().min_len, tree.properties().max_len);
                of_len(
                    if counts_chars { min_len.min(1) } else { min_len },
                    max_len.unwrap_or(usize::MAX),
                )
            }
        }
    }

    fn then(self, next: Self) -> Self {
        Self {
            min_len: self.min_len.saturating_add(next.min_len),
            max_len: self.max_len.saturating_add(next.max_len),
            overhang: next.overhang.max(self.overhang.saturating_sub(next.min_len)),
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            min_len: self.min_len.min(other.min_len),
            max_len: self.max_len.max(other.max_len),
            overhang: self.overhang.max(other.overhang),
        }
    }
}
