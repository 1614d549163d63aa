//! The operations of a bit-mask program.
//!
//! They work on one mask, the *markers*, and on numbered *slots*. The masks of the sets are in
//! slots, and so are markers that have been put aside. A choice or a loop needs two neighbouring
//! slots, its *frame*.

/// What an operation does. Each is the method of [`Markers`](super::Markers) with the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MaskOpKind {
    // These read the set in the slot.
    Step,
    Maybe,
    Plus,
    Star,
    Exactly,
    UpTo,
    // These combine the markers with the slot.
    Load,
    Save,
    And,
    Or,
    Not,
    // These make a choice.
    Fork,
    Branch,
    // These make a loop.
    CutBefore,
    CutAfter,
    CutEvery,
    Close,
    SaveEvery,
    AtMost,
    MoreThan,
}

/// An operation and its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MaskOp {
    pub kind: MaskOpKind,
    pub slot: u8,
    /// A count, or the frame of a loop that is cut at the set in `slot`. Most kinds have neither.
    pub operand: u16,
}

impl MaskOp {
    /// The bytes of a stored operation.
    pub const SIZE: usize = 4;

    /// The greatest count of `Exactly`, `CutEvery` and `SaveEvery`, whose carry must fit in a word.
    pub const MAX_DISTANCE: u16 = 63;

    pub fn to_bytes(self) -> [u8; Self::SIZE] {
        let [low, high] = self.operand.to_le_bytes();
        [self.kind as u8, self.slot, low, high]
    }

    #[inline(always)]
    pub(super) fn from_bytes(bytes: [u8; Self::SIZE]) -> Self {
        // As one number it is one load, and each kind takes out only the fields that it needs.
        let fields = u32::from_le_bytes(bytes);
        let kind = match fields as u8 {
            0 => MaskOpKind::Step,
            1 => MaskOpKind::Maybe,
            2 => MaskOpKind::Plus,
            3 => MaskOpKind::Star,
            4 => MaskOpKind::Exactly,
            5 => MaskOpKind::UpTo,
            6 => MaskOpKind::Load,
            7 => MaskOpKind::Save,
            8 => MaskOpKind::And,
            9 => MaskOpKind::Or,
            10 => MaskOpKind::Not,
            11 => MaskOpKind::Fork,
            12 => MaskOpKind::Branch,
            13 => MaskOpKind::CutBefore,
            14 => MaskOpKind::CutAfter,
            15 => MaskOpKind::CutEvery,
            16 => MaskOpKind::Close,
            17 => MaskOpKind::SaveEvery,
            18 => MaskOpKind::AtMost,
            _ => MaskOpKind::MoreThan,
        };
        Self { kind, slot: (fields >> 8) as u8, operand: (fields >> 16) as u16 }
    }
}

#[cfg(test)]
mod tests {
    use super::{MaskOp, MaskOpKind};

    #[test]
    fn each_kind_is_read_as_it_was_stored() {
        for kind in 0..=MaskOpKind::MoreThan as u8 {
            let bytes = [kind, 1, 2, 3];
            assert_eq!(MaskOp::from_bytes(bytes).to_bytes(), bytes);
        }
    }
}
