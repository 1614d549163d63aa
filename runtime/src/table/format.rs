//! The table of a minimal DFA.

use super::class_map::{ClassId, ClassMap};
use super::read::bit_at;
use super::sparse::{self, Layout};
use super::state::StateId;
use super::transitions::Transitions;

/// A minimal DFA. State 0 is the dead state, the only one from which nothing is accepted, and state
/// 1 is the start.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    pub alphabet: ClassMap<'a>,
    pub layout: Layout,
    /// In the dense layout, a column for each class. If the alphabet has classes past ASCII, one more
    /// column follows, in which every state leads to itself. Kernels use that one to pass over
    /// continuation bytes.
    pub next: Transitions<'a>,
    /// One bit a state.
    pub accepting: &'a [u8],
}

impl Table<'_> {
    /// The start state, which is dead if the language is empty.
    #[inline]
    pub const fn start(&self) -> StateId {
        StateId((self.next.states > 1) as u32)
    }

    /// The states other than the dead one.
    pub fn live_states(&self) -> impl Iterator<Item = StateId> + use<> {
        (1..self.next.states).map(StateId)
    }

    /// The number of classes of symbols.
    pub fn class_count(&self) -> usize {
        if let Layout::Sparse { class_count } = self.layout {
            return class_count.into();
        }
        let extra_columns = usize::from(self.alphabet.non_ascii.is_some());
        self.next.letters().saturating_sub(extra_columns)
    }

    /// The transition function.
    #[inline(always)]
    pub const fn step(&self, state: StateId, class: ClassId) -> StateId {
        match self.layout {
            Layout::Dense => StateId(self.next.get(state.index(), class.index())),
            Layout::Sparse { .. } => sparse::step(&self.next, state, class),
        }
    }

    #[inline]
    pub const fn is_accepting(&self, state: StateId) -> bool {
        bit_at(self.accepting, state.index())
    }

    /// The bytes of data behind this table.
    pub const fn size(&self) -> usize {
        self.alphabet.size() + self.next.cells.len() + self.accepting.len()
    }
}
