//! Which states can still come to a look-behind. The others need no context, and so are not copied for
//! each.

use crate::nfa::{Nfa, NfaState};
use crate::syntax::LookSide;

/// For each state, whether a thread there may yet ask what lies behind, or have a condition that does.
pub fn may_look_behind(nfa: &Nfa) -> Vec<bool> {
    let mut look_arounds = nfa.look_arounds.iter();
    if look_arounds.any(|it| it.kind.side == LookSide::Ahead && it.holds_look_behind) {
        return vec![true; nfa.states.len()];
    }
    let mut sources = vec![Vec::new(); nfa.states.len()];
    let mut pending = Vec::new();
    for (source, &state) in nfa.states.iter().enumerate() {
        for target in state.targets() {
            sources[target.0 as usize].push(source);
        }
        if let NfaState::LookAround { id, .. } = state {
            if nfa.look_arounds[id.0 as usize].kind.side == LookSide::Behind {
                pending.push(source);
            }
        }
    }
    let mut may = vec![false; nfa.states.len()];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut may[state], true) {
            pending.extend_from_slice(&sources[state]);
        }
    }
    may
}
