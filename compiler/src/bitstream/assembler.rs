//! The operations and the moves of a program, as they are written.
//!
//! Both are written from the pattern's end to its start. That is the order in which the operations
//! run, and the reverse of the order in which the moves do. Each method gives `None` if the program
//! outgrows the runtime's format.

use kleene_runtime::bitstream::{BitOp, BitOpKind, BitProgram, MoveKind};

use crate::ByteSet;

/// Operations and moves refer to each other by numbers of one byte.
const MAX_STEPS: usize = u8::MAX as usize;

/// A place for a set of positions.
#[derive(Clone, Copy)]
pub struct Slot(pub u8);

/// A place among the moves, as the number of those that are left to take from there.
#[derive(Clone, Copy)]
pub struct MoveLabel(u8);

/// An operation's fields. Those that its kind does not read are zero.
#[derive(Clone, Copy, Default)]
pub struct Operands {
    pub slot: u8,
    pub min: u8,
    pub max: u8,
    pub data: [u8; 16],
}

impl Operands {
    pub fn set(bytes: ByteSet) -> Self {
        Self { data: bytes.ascii_table(), ..Self::default() }
    }

    pub fn slot(slot: Slot) -> Self {
        Self { slot: slot.0, ..Self::default() }
    }
}

pub struct Assembler {
    pub ops: Vec<[u8; BitOp::SIZE]>,
    pub moves: Vec<[u8; 4]>,
    pub slots: u8,
    /// The moves that there were when the last label was taken. A later move cannot be merged into
    /// one of them.
    labelled: usize,
}

impl Assembler {
    pub fn new() -> Self {
        Self { ops: Vec::new(), moves: Vec::new(), slots: BitProgram::EVERYWHERE + 1, labelled: 0 }
    }

    pub fn op(&mut self, kind: BitOpKind, operands: Operands) -> Option<()> {
        let mut op = [0; BitOp::SIZE];
        op[BitOp::KIND] = kind as u8;
        op[BitOp::SLOT] = operands.slot;
        op[BitOp::MIN] = operands.min;
        op[BitOp::MAX] = operands.max;
        op[BitOp::DATA..].copy_from_slice(&operands.data);
        self.ops.push(op);
        (self.ops.len() <= MAX_STEPS).then_some(())
    }

    /// Says that there can be no match if the current set is empty here.
    pub fn stop_if_empty(&mut self) {
        if let Some(op) = self.ops.last_mut() {
            op[BitOp::STOPS_IF_EMPTY] = 1;
        }
    }

    pub fn new_slot(&mut self) -> Option<Slot> {
        self.slots += 1;
        (usize::from(self.slots) <= BitProgram::MAX_SLOTS).then_some(Slot(self.slots - 1))
    }

    /// A slot that holds the set which is current here.
    pub fn keep_current(&mut self) -> Option<Slot> {
        let Some(last) = self.ops.last() else { return Some(Slot(BitProgram::EVERYWHERE)) };
        if last[BitOp::RESULT] != 0 {
            return Some(Slot(last[BitOp::RESULT]));
        }
        let slot = self.new_slot()?;
        self.ops.last_mut()?[BitOp::RESULT] = slot.0;
        Some(slot)
    }

    pub fn push_move(&mut self, kind: MoveKind, [a, b, c]: [u8; 3]) -> Option<()> {
        self.moves.push([kind as u8, a, b, c]);
        (self.moves.len() <= MAX_STEPS).then_some(())
    }

    pub fn advance(&mut self, bytes: usize) -> Option<()> {
        let is_mergeable = self.moves.len() > self.labelled;
        match self.moves.last_mut() {
            _ if bytes == 0 => Some(()),
            Some([kind, distance, ..]) if is_mergeable && *kind == MoveKind::Advance as u8 => {
                *distance = distance.checked_add(bytes.try_into().ok()?)?;
                Some(())
            }
            _ => self.push_move(MoveKind::Advance, [bytes.try_into().ok()?, 0, 0]),
        }
    }

    /// The place from which the moves written so far are taken.
    pub fn label(&mut self) -> MoveLabel {
        self.labelled = self.moves.len();
        MoveLabel(self.moves.len() as u8)
    }

    /// A jump of this `kind`, on whether the position is in `slot`.
    pub fn jump(&mut self, kind: MoveKind, slot: Slot, target: MoveLabel) -> Option<()> {
        self.push_move(kind, [slot.0, target.0, 0])
    }

    /// Leaves room for a jump whose target is yet to be written, and returns its index.
    pub fn reserve_jump(&mut self) -> Option<usize> {
        self.push_move(MoveKind::JumpIf, [0; 3])?;
        Some(self.moves.len() - 1)
    }

    pub fn fill_jump(&mut self, index: usize, kind: MoveKind, slot: Slot, target: MoveLabel) {
        self.moves[index] = [kind as u8, slot.0, target.0, 0];
    }
}
