//! The layout of an automaton as code, for the `match` back end and for tagged DFAs.
//!
//! Rust has no `goto`, so the layout makes as many edges as it can into something that Rust has:
//!
//! | Edge | Code |
//! |---|---|
//! | a self-loop | an inner loop |
//! | to a state that only this one leads to | none: that state's code follows, in the same *arm* |
//! | to a later arm of the same *group* | a `break` out of a labelled block (`match` back end only) |
//! | any other | a turn of `loop { match state { .. } }` |

use crate::dfa::StateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goto {
    /// The same state.
    Stay,
    /// The next state of this arm.
    Next,
    /// The later arm of this group that starts with this state.
    Forward(StateId),
    /// The arm that starts with this state, by way of the outer loop.
    Arm(StateId),
}

impl Goto {
    /// The way from the `index`th state of `arm` to `target`.
    pub fn new(arm: &[StateId], index: usize, target: StateId) -> Self {
        match arm[index..] {
            [state, ..] if state == target => Self::Stay,
            [_, next, ..] if next == target => Self::Next,
            _ => Self::Arm(target),
        }
    }
}

/// Puts each state of `order` in an arm. A state is followed by the first of its `targets` that has
/// no other predecessor.
pub fn arms(
    order: &[StateId],
    predecessors: &[u32],
    targets: &dyn Fn(StateId) -> Vec<StateId>,
) -> Vec<Vec<StateId>> {
    let (mut arms, mut is_placed) = (Vec::new(), vec![false; predecessors.len()]);
    for &head in order {
        let mut arm = Vec::new();
        let mut current = Some(head).filter(|head| !is_placed[head.index()]);
        while let Some(state) = current {
            is_placed[state.index()] = true;
            arm.push(state);
            let follows =
                |next: &StateId| !is_placed[next.index()] && predecessors[next.index()] == 1;
            current = targets(state).into_iter().find(follows);
        }
        if !arm.is_empty() {
            arms.push(arm);
        }
    }
    arms
}
