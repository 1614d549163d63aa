//! The NFA.

use std::fmt;

use crate::syntax::{Look, LookAroundKind, LookSet};
use crate::{Label, Neighbour, SymbolSet, Symbols};

/// An index into [`Nfa::states`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NfaStateId(pub u32);

/// An index into [`Nfa::sets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SetId(pub u32);

/// An index into [`Nfa::look_arounds`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LookAroundId(pub u32);

/// A look-around. Its body is an automaton of its own among the states, to which no edge leads.
#[derive(Clone, Copy, Debug)]
pub struct NfaLookAround {
    pub kind: LookAroundKind,
    pub start: NfaStateId,
    /// Whether the body has a look-behind, at any depth.
    pub holds_look_behind: bool,
}

/// A byte for each neighbour behind a position, with a bit for each one ahead that may go with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NeighbourTable(pub [u8; Neighbour::COUNT]);

impl NeighbourTable {
    pub fn holds(self, behind: Neighbour, ahead: Neighbour) -> bool {
        self.0[behind.index()] >> ahead.0 & 1 == 1
    }
}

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
    /// An ε-move on a look-around. No engine takes this: `dfa/look_around/` replaces it first.
    LookAround { id: LookAroundId, next: NfaStateId },
    /// An ε-move between some pairs of the [`Nfa::neighbours`].
    Between { table: NeighbourTable, next: NfaStateId },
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
    /// One that is nested in another comes after it.
    pub look_arounds: Vec<NfaLookAround>,
    /// The symbols that show as each neighbour, if the NFA has given those meanings of its own.
    pub neighbours: Vec<(SymbolSet, Neighbour)>,
}

impl NfaState {
    /// The states that its edges lead to.
    pub(crate) fn targets(self) -> impl Iterator<Item = NfaStateId> {
        let targets = match self {
            Self::Symbol { next, .. }
            | Self::Epsilon { next }
            | Self::Look { next, .. }
            | Self::LookAround { next, .. }
            | Self::Between { next, .. }
            | Self::Save { next, .. } => [Some(next), None],
            Self::Split { first, second } => [Some(first), Some(second)],
            Self::Accept(_) => [None; 2],
        };
        targets.into_iter().flatten()
    }

    /// The same state with `f` applied to each target.
    #[inline(always)]
    pub(super) fn map_targets(self, f: impl Fn(NfaStateId) -> NfaStateId) -> Self {
        match self {
            Self::Symbol { set, next } => Self::Symbol { set, next: f(next) },
            Self::Epsilon { next } => Self::Epsilon { next: f(next) },
            Self::Split { first, second } => Self::Split { first: f(first), second: f(second) },
            Self::Look { look, next } => Self::Look { look, next: f(next) },
            Self::LookAround { id, next } => Self::LookAround { id, next: f(next) },
            Self::Between { table, next } => Self::Between { table, next: f(next) },
            Self::Save { tag, next } => Self::Save { tag, next: f(next) },
            Self::Accept(label) => Self::Accept(label),
        }
    }
}

impl Nfa {
    /// An NFA that has no states yet.
    pub(crate) fn new(symbols: Symbols) -> Self {
        Self {
            symbols,
            is_reversed: false,
            states: Vec::new(),
            ranks: Vec::new(),
            start: NfaStateId(0),
            sets: Vec::new(),
            looks: LookSet::NONE,
            look_arounds: Vec::new(),
            neighbours: Vec::new(),
        }
    }

    /// Adds a state that has no family.
    #[inline(always)]
    pub(crate) fn push(&mut self, state: NfaState) -> NfaStateId {
        let id = NfaStateId(self.states.len() as u32);
        self.states.push(state);
        self.ranks.push(Rank { family: id, rank: 0, copies: 0 });
        id
    }

    /// Adds states with ε-moves to each of `targets` and then to `last`, and returns the first.
    pub(crate) fn push_split(&mut self, targets: &[NfaStateId], last: NfaStateId) -> NfaStateId {
        let split = |second, &first| self.push(NfaState::Split { first, second });
        targets.iter().rev().fold(last, split)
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
                NfaState::LookAround { id, next } => {
                    let NfaLookAround { kind, start, .. } = self.look_arounds[id.0 as usize];
                    let not = if kind.is_negated { "Not" } else { "" };
                    writeln!(f, "n{index}: {not}{:?}(n{})>n{}", kind.side, start.0, next.0)?
                }
                NfaState::Between { table, next } => {
                    writeln!(f, "n{index}: {:02X?}>n{}", table.0, next.0)?
                }
                NfaState::Save { tag, next } => writeln!(f, "n{index}: t{}>n{}", tag.0, next.0)?,
                NfaState::Accept(label) => writeln!(f, "n{index}*{}", label.0)?,
            }
        }
        Ok(())
    }
}
