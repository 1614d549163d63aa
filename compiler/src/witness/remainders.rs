//! A *remainder* is what is left of a pattern to match, as a list of factors.
//!
//! The lists share their tails, and equal lists have the same number. So a derivative, which changes
//! only the front of a list, takes constant space.

use std::cmp::Reverse;

use super::factors::{Factor, FactorId, FactorTable};
use crate::interner::Interner;

/// The number of a list of factors.
pub type Remainder = u32;

pub struct RemainderTable {
    /// The key of a list is its first factor and the rest, or nothing if the list is empty.
    lists: Interner,
    /// The outline of each list.
    outlines: Vec<Outline>,
    /// Numbers the lists as they would be without the counts of their repeats.
    shapes: Interner,
}

/// A summary of a list, by which to find others that differ from it only in their counts.
#[derive(Clone, Copy)]
struct Outline {
    shape: u32,
    /// The sums of the least and of the greatest counts of its factors.
    min_sum: u64,
    max_sum: u64,
}

/// Any factor, seen as a repeat. One that is not a repeat is its own body, and occurs once.
struct AsRepeat {
    body: FactorId,
    min: u32,
    /// `u32::MAX` if there is no bound.
    max: u32,
}

impl AsRepeat {
    fn of(factor: FactorId, factors: &FactorTable) -> Self {
        match *factors.get(factor) {
            Factor::Repeat { body, min, max } => Self { body, min, max: max.unwrap_or(u32::MAX) },
            _ => Self { body: factor, min: 1, max: 1 },
        }
    }
}

impl RemainderTable {
    /// The list of no factors, which matches the empty word.
    pub const EMPTY: Remainder = 0;

    pub fn new() -> Self {
        let mut lists = Interner::new();
        lists.intern(&[]);
        // The interner never gives this shape to another list.
        let empty = Outline { shape: u32::MAX, min_sum: 0, max_sum: 0 };
        Self { lists, outlines: vec![empty], shapes: Interner::new() }
    }

    pub fn count(&self) -> usize {
        self.lists.len()
    }

    /// The first factor and the rest, unless the list is empty.
    pub fn split_first(&self, list: Remainder) -> Option<(FactorId, Remainder)> {
        match *self.lists.get(list as usize) {
            [first, rest] => Some((first, rest)),
            _ => None,
        }
    }

    /// The list of the factors in `front`, followed by those of `list`.
    pub fn prepend(
        &mut self,
        front: &[FactorId],
        mut list: Remainder,
        factors: &FactorTable,
    ) -> Remainder {
        for &factor in front.iter().rev() {
            let (longer, is_new) = self.lists.intern(&[factor, list]);
            if is_new {
                let first = AsRepeat::of(factor, factors);
                let rest = self.outlines[list as usize];
                let (shape, _) = self.shapes.intern(&[first.body, rest.shape]);
                self.outlines.push(Outline {
                    shape,
                    min_sum: rest.min_sum + u64::from(first.min),
                    max_sum: rest.max_sum + u64::from(first.max),
                });
            }
            list = longer;
        }
        list
    }

    /// Sorts a set of lists, and drops some that only have narrower counts than another: `a{0,3}b`
    /// adds nothing to `a{0,5}b`. Without this, counted repeats make the sets large and many.
    pub fn simplify(&self, lists: &mut Vec<Remainder>, factors: &FactorTable) {
        // This order brings the lists of one shape together, with the widest counts first.
        lists.sort_by_key(|&list| {
            let outline = &self.outlines[list as usize];
            (outline.shape, outline.min_sum, Reverse(outline.max_sum))
        });
        lists.dedup_by(|narrow, wide| self.includes(*wide, *narrow, factors));
        lists.sort();
        lists.dedup();
    }

    /// Whether the lists have one shape, and each repeat of `wide` allows all the counts that its
    /// counterpart in `narrow` does.
    fn includes(&self, mut wide: Remainder, mut narrow: Remainder, factors: &FactorTable) -> bool {
        if self.outlines[wide as usize].shape != self.outlines[narrow as usize].shape {
            return false;
        }
        // Lists of one shape have one length, so at the latest they meet in the empty list.
        while wide != narrow {
            let Some((wide_first, wide_rest)) = self.split_first(wide) else { break };
            let Some((narrow_first, narrow_rest)) = self.split_first(narrow) else { break };
            let outer = AsRepeat::of(wide_first, factors);
            let inner = AsRepeat::of(narrow_first, factors);
            if inner.min < outer.min || inner.max > outer.max {
                return false;
            }
            wide = wide_rest;
            narrow = narrow_rest;
        }
        true
    }
}
