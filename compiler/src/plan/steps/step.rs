//! The steps of a program.

use crate::syntax::Look;
use crate::{ByteSet, SymbolSet};

/// A step takes some input, or fails. Only a search's steps go back, to a choice that is *open*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ProgramStep {
    /// Records the position as this slot.
    Mark(usize),
    /// One byte of the set. A literal is a row of these.
    Byte(ByteSet),
    Run(RunStep),
    /// The steps of the first branch whose guard holds. The last has an empty guard, except in a
    /// search. There the choice is open if a later guard holds too.
    Choice(Vec<Guarded>),
    /// `min` rounds, and then up to `max` while the guard holds. Each round takes some input.
    Loop {
        round: Guarded,
        min: u32,
        max: Option<u32>,
    },
    /// The end of the input.
    End,
    /// In a search, an assertion.
    Look(Look),
    /// In a search, a run or a loop that may end wherever the guard of its `sequel` holds.
    Open {
        repeat: Box<Self>,
        sequel: ByteAhead,
        is_greedy: bool,
    },
}

/// As many members as there are, up to `max`. It fails with fewer than `min`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RunStep {
    /// The members of one byte.
    pub bytes: ByteSet,
    /// All the members, if they are characters that must be decoded.
    pub chars: Option<SymbolSet>,
    pub min: u32,
    pub max: Option<u32>,
    /// The bytes at the end of the input that it must leave.
    pub leaves: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guarded {
    /// It holds if all of these do.
    pub guard: Vec<ByteAhead>,
    pub steps: Vec<ProgramStep>,
}

/// Whether the byte so far ahead is in a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ByteAhead {
    pub offset: LookOffset,
    pub bytes: ByteSet,
    /// The answer if the input ends before that byte.
    pub allows_end: bool,
}

/// Where the byte that a guard tests is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LookOffset {
    Bytes(usize),
    /// After as many members of the set as there are.
    Past(ByteSet),
}

impl ProgramStep {
    /// The bytes that it takes, if it only tests so many at fixed places.
    pub fn fixed_len(&self) -> Option<usize> {
        match *self {
            Self::Mark(_) | Self::End => Some(0),
            Self::Byte(_) => Some(1),
            Self::Run(RunStep { chars: None, min, max, .. }) if max == Some(min) => {
                Some(min as usize)
            }
            _ => None,
        }
    }

    /// This step, and all those inside it.
    pub fn with_inner(&self) -> Vec<&Self> {
        let inner = match self {
            Self::Choice(branches) => &branches[..],
            Self::Loop { round, .. } => std::slice::from_ref(round),
            Self::Open { repeat, .. } => return repeat.with_inner(),
            _ => &[],
        };
        inner.iter().flat_map(|it| &it.steps).flat_map(Self::with_inner).chain([self]).collect()
    }
}
