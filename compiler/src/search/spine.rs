//! The spine of a pattern: the parts that every match goes through once, in order.

use regex_syntax::hir::{Hir, HirKind};

#[derive(Clone, Copy)]
pub enum Vertebra<'a> {
    /// The start (`2 * index`) or the end (`2 * index + 1`) of a group.
    Slot(usize),
    /// Neither a group nor a concatenation.
    Part(&'a Hir),
}

pub fn spine(hir: &Hir) -> Vec<Vertebra<'_>> {
    let (mut spine, mut pending) = (Vec::new(), vec![Vertebra::Part(hir)]);
    while let Some(vertebra) = pending.pop() {
        match if let Vertebra::Part(part) = vertebra { Some(part.kind()) } else { None } {
            Some(HirKind::Concat(parts)) => pending.extend(parts.iter().rev().map(Vertebra::Part)),
            Some(HirKind::Capture(group)) => {
                let start = 2 * group.index as usize;
                pending.extend([
                    Vertebra::Slot(start + 1),
                    Vertebra::Part(&group.sub),
                    Vertebra::Slot(start),
                ]);
            }
            _ => spine.push(vertebra),
        }
    }
    spine
}

/// The spine without its slots.
pub fn parts(hir: &Hir) -> Vec<&Hir> {
    let part = |vertebra| if let Vertebra::Part(part) = vertebra { Some(part) } else { None };
    spine(hir).into_iter().filter_map(part).collect::<Vec<_>>()
}

/// The length in bytes, if all matches have the same one.
pub fn fixed_len(hir: &Hir) -> Option<usize> {
    hir.properties().minimum_len().filter(|&len| hir.properties().maximum_len() == Some(len))
}

/// Every node of the tree.
pub fn nodes(hir: &Hir) -> impl Iterator<Item = &Hir> {
    let mut pending = vec![hir];
    std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.kind().subs())))
}
