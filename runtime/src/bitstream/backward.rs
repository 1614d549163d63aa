//! The backward pass: from which positions can the rest of the pattern match?

use super::line::Line;
use super::positions::Positions;
use super::program::{BitOp, BitOpKind, BitProgram};
use crate::vector::Simd;

/// A loop over a group runs its body once for each round in the line. After so many rounds of all
/// loops together, the automata are the quicker way.
const MAX_ROUNDS: u32 = 40;

/// The sets that the backward pass has stored.
pub struct Slots<const WORDS: usize, const COUNT: usize>([Positions<WORDS>; COUNT]);

impl<const WORDS: usize, const COUNT: usize> Slots<WORDS, COUNT> {
    #[inline(always)]
    pub fn new() -> Self {
        Self([Positions::NONE; COUNT])
    }

    #[inline(always)]
    pub fn get(&self, slot: usize) -> &Positions<WORDS> {
        debug_assert!(slot < COUNT);
        &self.0[slot % COUNT]
    }

    #[inline(always)]
    fn set(&mut self, slot: usize, positions: Positions<WORDS>) {
        debug_assert!(slot < COUNT);
        self.0[slot % COUNT] = positions;
    }
}

/// The positions at which a match starts, or `None` if finding them takes too long.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn match_starts<S: Simd, const WORDS: usize, const COUNT: usize>(
    program: &BitProgram<'_>,
    line: &Line<'_, S, WORDS>,
    slots: &mut Slots<WORDS, COUNT>,
) -> Option<Positions<WORDS>> {
    let ops = program.code.get(..program.ops_len.into())?;
    let everywhere = Positions::up_to(line.bytes.len());
    slots.set(BitProgram::EVERYWHERE.into(), everywhere);
    let mut current = everywhere;
    let mut rounds = 0;
    let mut rest = ops;
    while let Some((op, after)) = rest.split_first_chunk() {
        rest = after;
        let op = BitOp(op);
        let slot = op.field(BitOp::SLOT);
        current = match op.kind() {
            BitOpKind::Require if line.members(op.data()).is_empty() => Positions::NONE,
            BitOpKind::Require => current,
            BitOpKind::Literal => line.back_over_literal(current, op.data(), op.field(BitOp::MIN)),
            BitOpKind::One => current.back(1) & line.members(op.data()),
            BitOpKind::Star => {
                let bytes = line.members(op.data());
                slots.set(slot, bytes);
                current.back_over_any(bytes)
            }
            BitOpKind::Plus => {
                let bytes = line.members(op.data());
                slots.set(slot, bytes);
                current.back_over_any(bytes).back(1) & bytes
            }
            BitOpKind::Count => {
                let bytes = line.members(op.data());
                slots.set(slot, bytes);
                let min = op.field(BitOp::MIN);
                let optional = op.field(BitOp::MAX).saturating_sub(min);
                current.back_over_at_most(bytes, optional).back_over_exactly(bytes, min)
            }
            BitOpKind::Start => current & Positions::only(0),
            BitOpKind::End => current & Positions::only(line.bytes.len()),
            BitOpKind::Look => current & holds(op, line, everywhere),
            BitOpKind::Load => *slots.get(slot),
            BitOpKind::Union => current | *slots.get(slot),
            BitOpKind::Loop => {
                let known = *slots.get(slot);
                if !(current & !known).is_empty() {
                    rounds += 1;
                    if rounds > MAX_ROUNDS {
                        return None;
                    }
                    current = current | known;
                    slots.set(slot, current);
                    rest = ops.get(op.field(BitOp::MIN) * BitOp::SIZE..)?;
                    continue;
                }
                current
            }
        };
        slots.set(op.field(BitOp::RESULT), current);
        if current.is_empty() && op.field(BitOp::STOPS_IF_EMPTY) != 0 {
            break;
        }
    }
    Some(current)
}

/// The positions at which the assertion of a [`BitOpKind::Look`] holds.
#[cfg_attr(not(debug_assertions), inline(always))]
fn holds<S: Simd, const WORDS: usize>(
    op: BitOp<'_>,
    line: &Line<'_, S, WORDS>,
    everywhere: Positions<WORDS>,
) -> Positions<WORDS> {
    let mut ahead = line.members(op.data()) & everywhere.back(1);
    let mut behind = ahead.after();
    if op.field(BitOp::MAX) != 0 {
        ahead = ahead | Positions::only(line.bytes.len());
        behind = behind | Positions::only(0);
    }
    let cases = [!behind & !ahead, !behind & ahead, behind & !ahead, behind & ahead];
    let mut holds = Positions::NONE;
    for (bit, case) in cases.into_iter().enumerate() {
        if op.field(BitOp::MIN) >> bit & 1 != 0 {
            holds = holds | case;
        }
    }
    holds
}
