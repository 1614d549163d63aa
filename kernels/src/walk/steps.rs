//! Steps through the plain table, by code.

use kleene_runtime::table::{StateId, Transitions, unreachable_or};

/// The plain table's transitions, and the class of each code.
#[derive(Clone, Copy)]
pub(super) struct TableSteps<'a> {
    pub classes: &'a [u8; 256],
    pub next: Transitions<'a>,
}

impl TableSteps<'_> {
    #[inline(always)]
    pub fn class(self, code: u8) -> usize {
        self.classes[usize::from(code)].into()
    }

    /// The state after `code`.
    #[inline(always)]
    pub fn step(self, state: StateId, code: u8) -> StateId {
        StateId(self.next.get_by_column(state.index(), self.class(code)) as u32)
    }

    /// The state after `codes`.
    #[inline(never)]
    pub fn walk(&self, mut state: StateId, codes: &[u8]) -> StateId {
        let Some(Transitions { cells, states, .. }) = self.next.narrow() else {
            for &code in codes {
                state = self.step(state, code);
                if state.is_dead() {
                    break;
                }
            }
            return state;
        };
        let mut state = state.index();
        for &code in codes {
            let column = cells.get(self.class(code).wrapping_mul(states as usize)..);
            state = match column.and_then(|column| column.get(state)) {
                // This test is free, because the next step is waiting for its load anyway.
                Some(0) => return StateId::DEAD,
                Some(&next) => next.into(),
                None => return unreachable_or(StateId::DEAD),
            };
        }
        StateId(state as u32)
    }
}
