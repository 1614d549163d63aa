//! Rough counts of the instructions that a program takes.

use kleene_kernels::generated::{HALF_WINDOW_LEN, MaskOp, MaskOpKind, Reading, WINDOW_LEN};

use super::store::MaskPlan;
use crate::plan::whole::codes::decoding_cost;

// These are for a pattern's own code.

/// Choosing the instruction set, and loading the input into a vector.
const SHORT_SET_UP: usize = 45;
/// Finding the mask of one byte, of a range, and of a table.
const SHORT_SETS: [usize; 3] = [2, 3, 5];

// These are for the interpreter.

/// Getting to the interpreter, clearing the slots, and a mispredicted branch on the length.
const SET_UP: usize = 240;
/// The same for an input that fits in half a window, whose operations cost less too.
const HALF_WINDOW_SET_UP: usize = 130;
/// Loading a window, and testing it against one byte, a range and a table.
const WINDOW: usize = 170;
const WINDOW_SETS: [usize; 3] = [34, 45, 60];
/// Fetching an operation and its carry.
const DISPATCH: usize = 12;

/// The cost of an operation on one word, and on a window.
fn op_costs(op: &MaskOp) -> (usize, usize) {
    match op.kind {
        MaskOpKind::Load | MaskOpKind::Save | MaskOpKind::Fork => (0, 10),
        MaskOpKind::And | MaskOpKind::Or | MaskOpKind::Not => (1, 10),
        MaskOpKind::Branch | MaskOpKind::CutBefore => (1, 25),
        MaskOpKind::Step => (2, 16),
        MaskOpKind::Maybe | MaskOpKind::CutAfter => (3, 35),
        MaskOpKind::Plus | MaskOpKind::Star => (4, 45),
        MaskOpKind::Close => (7, 90),
        MaskOpKind::CutEvery => (1, 90),
        MaskOpKind::SaveEvery => (1, 70),
        MaskOpKind::Exactly => (9, 115),
        MaskOpKind::AtMost | MaskOpKind::MoreThan => (12, 90),
        MaskOpKind::UpTo => (14, 170),
    }
}

/// What a program costs in the interpreter.
pub struct ProgramCost {
    window: usize,
}

impl ProgramCost {
    /// The cost of an input of about `len` bytes.
    pub fn of(&self, len: usize) -> usize {
        if len < HALF_WINDOW_LEN {
            return HALF_WINDOW_SET_UP + self.window / 2;
        }
        // On average, the last window is half full.
        let positions = (len + WINDOW_LEN / 2) as u64;
        SET_UP + (self.window as u64 * positions / WINDOW_LEN as u64) as usize
    }
}

impl MaskPlan<'_> {
    /// The cost of a short input in the pattern's own code.
    pub(in crate::plan::whole) fn short_cost(&self) -> usize {
        let ops: usize = self.ops.iter().map(|op| op_costs(op).0).sum();
        SHORT_SET_UP + self.sets_cost(SHORT_SETS) + ops
    }

    /// The cost in the interpreter.
    pub(in crate::plan::whole) fn cost(&self) -> ProgramCost {
        let ops: usize = self.ops.iter().map(|op| DISPATCH + op_costs(op).1).sum();
        ProgramCost { window: WINDOW + self.sets_cost(WINDOW_SETS) + ops }
    }

    /// The cost of a window of text that is not ASCII.
    pub(super) fn cost_on_text(&self) -> usize {
        let decodes = self.program.reading == Reading::Chars;
        self.cost().of(WINDOW_LEN) + if decodes { decoding_cost(WINDOW_LEN) } else { 0 }
    }

    fn sets_cost(&self, costs: [usize; 3]) -> usize {
        let [singles, ranges, tables, _] = self.program.test_counts.map(usize::from);
        singles * costs[0] + ranges * costs[1] + tables * costs[2]
    }
}
