//! A guard that looks past a run of any length, as a URI's parser looks for the `@` after a user name.

use super::lookahead::all_bytes;
use super::step::{ByteAhead, LookOffset};
use crate::ByteSet;
use crate::syntax::sequence::parts;
use crate::syntax::{Node, Tree};

/// What a scan over some set can find in the words of a part.
#[derive(Clone, Copy)]
struct ScanEnd {
    /// The first bytes outside the set.
    stops: ByteSet,
    /// Whether a word may have none.
    may_pass: bool,
}

/// A guard that holds before `branch` and before none of the `others`. It scans over the bytes of the
/// branch's first part. `later` has the rest of the pattern, from its end backwards.
pub fn scanning_guard(branch: &Tree, others: &[Tree], later: &[Tree]) -> Option<ByteAhead> {
    let set = all_bytes(parts(branch).first()?);
    let rest =
        later.iter().rev().map(|part| ScanEnd::of(part, set)).fold(ScanEnd::EMPTY, ScanEnd::then);
    let ours = ScanEnd::of(branch, set).then(rest);
    let theirs = others.iter().map(|other| ScanEnd::of(other, set)).reduce(ScanEnd::or)?.then(rest);
    let is_unclear = ours.stops.intersects(theirs.stops) || (ours.may_pass && theirs.may_pass);
    (!is_unclear).then_some(ByteAhead {
        offset: LookOffset::Past(set),
        bytes: ours.stops,
        allows_end: ours.may_pass,
    })
}

impl ScanEnd {
    const EMPTY: Self = Self { stops: ByteSet([0; 2]), may_pass: true };

    fn of(tree: &Tree, set: ByteSet) -> Self {
        let of_symbol =
            |bytes: ByteSet| Self { stops: bytes.minus(set), may_pass: bytes.intersects(set) };
        tree.fold(|tree, children: Vec<Self>| {
            let children = children.into_iter();
            match tree.node() {
                Node::Literal(bytes) => bytes
                    .iter()
                    .map(|&byte| of_symbol(ByteSet::single(byte)))
                    .fold(Self::EMPTY, Self::then),
                Node::Class(_) => of_symbol(all_bytes(tree)),
                Node::Alternation(_) => children.reduce(Self::or).unwrap_or(Self::EMPTY),
                Node::Repeat(repeat) if repeat.min == 0 => children.fold(Self::EMPTY, Self::or),
                Node::Automaton(_) => children.fold(Self::EMPTY, Self::or),
                _ => children.fold(Self::EMPTY, Self::then),
            }
        })
    }

    fn then(self, next: Self) -> Self {
        if self.may_pass { Self { stops: self.stops.union(next.stops), ..next } } else { self }
    }

    fn or(self, other: Self) -> Self {
        Self { stops: self.stops.union(other.stops), may_pass: self.may_pass || other.may_pass }
    }
}
