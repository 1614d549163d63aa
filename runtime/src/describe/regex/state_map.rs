//! Small maps and sets of states, as sorted lists.

use alloc::vec::Vec;

use crate::describe::edge_lists::State;

#[derive(Clone)]
pub struct StateMap<V>(Vec<(State, V)>);

pub type StateSet = StateMap<()>;

impl<V: Copy> StateMap<V> {
    pub const fn new() -> Self {
        Self(Vec::new())
    }

    /// In the order of the states.
    pub fn entries(&self) -> &[(State, V)] {
        &self.0
    }

    pub fn get(&self, state: State) -> Option<V> {
        Some(self.0[self.place(state).ok()?].1)
    }

    pub fn insert(&mut self, state: State, value: V) {
        match self.place(state) {
            Ok(at) => self.0[at].1 = value,
            Err(at) => self.0.insert(at, (state, value)),
        }
    }

    pub fn remove(&mut self, state: State) -> Option<V> {
        Some(self.0.remove(self.place(state).ok()?).1)
    }

    /// Empties the map, and gives what it held.
    pub fn take(&mut self) -> Self {
        core::mem::replace(self, Self::new())
    }

    fn place(&self, state: State) -> Result<usize, usize> {
        self.0.binary_search_by_key(&state.0, |entry| entry.0.0)
    }
}
