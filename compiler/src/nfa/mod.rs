//! Nondeterministic automata with ε-moves.

mod closure;
mod thompson;
mod trie;
pub(crate) mod utf8;

use std::fmt;

pub use closure::Closure;
use regex_syntax::hir::{Look, LookSet};
pub use thompson::{Variant, thompson, thompson_with};

use crate::{SymbolSet, Symbols};

/// An index into [`Nfa::states`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(pub u32);

/// An index into [`Nfa::sets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetId(pub u32);

/// A state, with its edges.
#[derive(Clone, Copy, Debug)]
pub enum Node {
    Symbol {
        set: SetId,
        next: NodeId,
    },
    Epsilon {
        next: NodeId,
    },
    /// Two ε-moves, in order of preference.
    Split {
        first: NodeId,
        second: NodeId,
    },
    /// An ε-move on a condition.
    Look {
        look: Look,
        next: NodeId,
    },
    /// An ε-move that records the position.
    Save {
        tag: u32,
        next: NodeId,
    },
    Accept,
}

/// A state's place among its copies in a counted repeat. Of two states in one family, the one with
/// the lower rank accepts all that the other does: in `a{0,9}`, it has more copies left.
#[derive(Clone, Copy, Debug)]
pub struct Rank {
    pub family: NodeId,
    pub rank: u32,
    /// The size of the family, or 0 for a state that has none.
    pub copies: u32,
}

#[derive(Clone, Debug)]
pub struct Nfa {
    pub symbols: Symbols,
    /// Whether it reads its input from the end.
    pub is_reversed: bool,
    pub states: Vec<Node>,
    pub ranks: Vec<Rank>,
    pub start: NodeId,
    pub sets: Vec<SymbolSet>,
    pub looks: LookSet,
}

impl Node {
    /// The same state with `f` applied to each target.
    #[inline(always)]
    fn map(self, f: impl Fn(NodeId) -> NodeId) -> Self {
        match self {
            Self::Symbol { set, next } => Self::Symbol { set, next: f(next) },
            Self::Epsilon { next } => Self::Epsilon { next: f(next) },
            Self::Split { first, second } => Self::Split { first: f(first), second: f(second) },
            Self::Look { look, next } => Self::Look { look, next: f(next) },
            Self::Save { tag, next } => Self::Save { tag, next: f(next) },
            Self::Accept => Self::Accept,
        }
    }
}

/// A dump: the sets, and then a state a line. Plain ε-moves are left out, as no edge leads to one.
impl fmt::Display for Nfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, set) in self.sets.iter().enumerate() {
            write!(f, "s{index}:")?;
            for (first, last) in set.ranges() {
                write!(f, " {first:X}-{last:X}")?;
            }
            writeln!(f)?;
        }
        writeln!(f, "start: n{}", self.start.0)?;
        for (index, &node) in self.states.iter().enumerate() {
            match node {
                Node::Symbol { set, next } => writeln!(f, "n{index}: s{}>n{}", set.0, next.0)?,
                Node::Epsilon { .. } => {}
                Node::Split { first, second } => {
                    writeln!(f, "n{index}: ε>n{} ε>n{}", first.0, second.0)?
                }
                Node::Look { look, next } => writeln!(f, "n{index}: {look:?}>n{}", next.0)?,
                Node::Save { tag, next } => writeln!(f, "n{index}: t{tag}>n{}", next.0)?,
                Node::Accept => writeln!(f, "n{index}*")?,
            }
        }
        Ok(())
    }
}
