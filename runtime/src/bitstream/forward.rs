//! The forward pass: the leftmost-first match, and its tags.
//!
//! At each choice, it takes the first way in order of priority from which the backward pass found
//! that the rest can match. It does not look at the line again.

use super::backward::Slots;
use super::positions::Positions;
use super::program::{BitProgram, MoveKind};

/// Follows the match that starts at `at`, tells `save` each tag that it passes and where, and returns
/// the match's end.
#[inline(always)]
pub fn follow<const WORDS: usize, const COUNT: usize>(
    program: &BitProgram<'_>,
    slots: &Slots<WORDS, COUNT>,
    mut at: usize,
    mut save: impl FnMut(usize, usize),
) -> usize {
    let moves = program.code.get(program.ops_len.into()..).unwrap_or_default();
    let mut rest = moves;
    while let Some((before, &[kind, a, b, c])) = rest.split_last_chunk() {
        rest = before;
        let [a, b, c] = [usize::from(a), usize::from(b), usize::from(c)];
        match MoveKind::from_byte(kind) {
            MoveKind::Advance => at += a,
            MoveKind::Save => save(a, at),
            MoveKind::Greedy => {
                let end_of_run = (Positions::onwards(at) & !*slots.get(b)).first();
                at = (*slots.get(a) & Positions::up_to(end_of_run.min(at + c))).last();
            }
            MoveKind::Lazy => at = (*slots.get(a) & Positions::onwards(at + c)).first(),
            kind @ (MoveKind::JumpIf | MoveKind::JumpUnless) => {
                if slots.get(a).contains(at) == (kind == MoveKind::JumpIf) {
                    debug_assert!(4 * b <= moves.len());
                    rest = moves.get(..4 * b).unwrap_or_default();
                }
            }
        }
    }
    at
}
