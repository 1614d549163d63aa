//! The NFA.

use std::fmt;

use crate::syntax::{Look, LookSet};
use crate::{Label, SymbolSet, Symbols};

/// An index into [`Nfa::states`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NfaStateId(pub u32);

/// An index into [`Nfa::sets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetId(pub u32);

/// A position that an automaton records, because a group starts or ends there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag(pub u32);

/// A state, with its edges.
#[derive(Clone, Copy, Debug)]
pub enum NfaState {
    /// Reads a symbol of the set. Such a state is a *reader*.
    Symbol { set: SetId, next: NfaStateId },
    /// A plain ε-move. These are left over from the construction, and no edge leads to one.
    Epsilon { next: NfaStateId },
    /// Two ε-moves, in order of priority.
    Split { first: NfaStateId, second: NfaStateId },
    /// An ε-move on a condition.
    Look { look: Look, next: NfaStateId },
    /// An ε-move that records the position.
    Save { tag: Tag, next: NfaStateId },
    /// The pattern with this label has matched.
    Accept(Label),
}

/// A state's place among its copies in a counted repeat.
///
/// The copies of one state are a *family*. Of two states in one family, the one with the lower rank
/// accepts all that the other does: in `a{0,9}`, it has more copies left.
#[derive(Clone, Copy, Debug)]
pub struct Rank {
    /// The first state of the family.
    pub family: NfaStateId,
    pub rank: u32,
    /// The size of the family, or 0 for a state that has none.
    pub copies: u32,
}

#[derive(Clone, Debug)]
pub struct Nfa {
    pub symbols: Symbols,
    /// Whether it reads its input from the end.
    pub is_reversed: bool,
    pub states: Vec<NfaState>,
    /// One for each state.
    pub ranks: Vec<Rank>,
    pub start: NfaStateId,
    pub sets: Vec<SymbolSet>,
    pub looks: LookSet,
}

impl NfaState {
    /// The same state with `f` applied to each target.
    #[inline(always)]
    pub(super) fn map_targets(self, f: impl Fn(NfaStateId) -> NfaStateId) -> Self {
        match self {
            Self::Symbol { set, next } => Self::Symbol { set, next: f(next) },
            Self::Epsilon { next } => Self::Epsilon { next: f(next) },
            Self::Split { first, second } => Self::Split { first: f(first), second: f(second) },
            Self::Look { look, next } => Self::Look { look, next: f(next) },
            Self::Save { tag, next } => Self::Save { tag, next: f(next) },
            Self::Accept(label) => Self::Accept(label),
        }
    }
}

/// A dump: the sets, and then a state a line.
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
        for (index, &state) in self.states.iter().enumerate() {
            match state {
                NfaState::Symbol { set, next } => writeln!(f, "n{index}: s{}>n{}", set.0, next.0)?,
                NfaState::Epsilon { .. } => {}
                NfaState::Split { first, second } => {
                    writeln!(f, "n{index}: ε>n{} ε>n{}", first.0, second.0)?
                }
                NfaState::Look { look, next } => writeln!(f, "n{index}: {look:?}>n{}", next.0)?,
                NfaState::Save { tag, next } => writeln!(f, "n{index}: t{}>n{}", tag.0, next.0)?,
                NfaState::Accept(label) => writeln!(f, "n{index}*{}", label.0)?,
            }
        }
        Ok(())
    }
}
