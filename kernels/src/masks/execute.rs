//! Performing a program's stored operations on the markers of one window.

use super::markers::{Markers, WINDOW_WORDS};
use super::op::{MaskOp, MaskOpKind};
use crate::vector::Simd;
use kleene_runtime::table::unreachable_or;

/// Performs the operations on one window, and gives the markers that they leave.
///
/// They use no vectors. But with AVX2 come quicker shifts and counts of bits, so it has a copy of its
/// own, and the other instruction sets share one.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn execute<S: Simd, const WORDS: usize>(
    ops: &[u8],
    is_first: bool,
    slots: &mut [[u64; WORDS]],
    carries: &mut [u64],
) -> [u64; WORDS] {
    #[inline(never)]
    fn shared<const WORDS: usize>(
        markers: &mut Markers<'_, WORDS>,
        ops: &[u8],
        carries: &mut [u64],
    ) {
        markers.apply_all(ops, carries);
    }

    let mut markers = Markers { current: [0; WORDS], slots, carry: 0 };
    markers.current[0] = is_first.into();
    if S::HAS_EXTRACT {
        markers.apply_all(ops, carries);
    } else {
        shared(&mut markers, ops, carries);
    }
    markers.current
}

#[inline(always)]
pub(super) fn stored_ops(ops: &[u8]) -> impl Iterator<Item = MaskOp> {
    ops.chunks_exact(MaskOp::SIZE).map(read_op)
}

#[inline(always)]
fn read_op(bytes: &[u8]) -> MaskOp {
    MaskOp::from_bytes(*bytes.first_chunk().unwrap_or_else(|| unreachable_or(&[0; MaskOp::SIZE])))
}

impl<const WORDS: usize> Markers<'_, WORDS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply_all(&mut self, ops: &[u8], carries: &mut [u64]) {
        // A copy of the markers stays in registers, whatever is written to the slots.
        let mut markers = Markers { current: self.current, slots: self.slots, carry: 0 };
        if WORDS < WINDOW_WORDS {
            for op in stored_ops(ops) {
                markers.apply(op);
            }
        } else {
            for (op, carry) in ops.chunks_exact(MaskOp::SIZE).zip(carries) {
                markers.carry = *carry;
                markers.apply(read_op(op));
                *carry = markers.carry;
            }
        }
        self.current = markers.current;
    }

    /// Performs one operation. A pattern's own code calls the method for each itself, which leaves
    /// the optimiser less to throw away.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn apply(&mut self, MaskOp { kind, slot, operand }: MaskOp) -> Option<()> {
        match kind {
            MaskOpKind::Step => self.step(slot),
            MaskOpKind::Maybe => self.maybe(slot),
            MaskOpKind::Plus => self.plus(slot),
            MaskOpKind::Star => self.star(slot),
            MaskOpKind::Exactly => self.exactly(slot, operand),
            MaskOpKind::UpTo => self.up_to(slot, operand),
            MaskOpKind::Load => self.load(slot),
            MaskOpKind::Save => self.save(slot),
            MaskOpKind::And => self.and(slot),
            MaskOpKind::Or => self.or(slot),
            MaskOpKind::Not => self.not(),
            MaskOpKind::Fork => self.fork(slot),
            MaskOpKind::Branch => self.branch(slot),
            MaskOpKind::CutBefore => self.cut_before(slot, operand),
            MaskOpKind::CutAfter => self.cut_after(slot, operand),
            MaskOpKind::CutEvery => self.cut_every(slot, operand),
            MaskOpKind::Close => self.close(slot),
            MaskOpKind::SaveEvery => self.save_every(slot, operand),
            MaskOpKind::AtMost => self.at_most(slot, operand),
            MaskOpKind::MoreThan => self.more_than(slot, operand),
        }
    }
}
