//! What each kernel for whole inputs costs, so that the planner can choose among them.
//!
//! `kleene_kernels::cost` has the unit and the method. A *fitted* constant is from a least-squares fit to
//! the times of the patterns in SchemaStore's JSON schemas that have the kernel.

use kleene_kernels::cost::{PAIRED_SHUFFLE_BYTE, Picoseconds, SHUFFLE_BYTE, TABLE_BYTE};
use kleene_kernels::generated::{HALF_WINDOW_LEN, MaskOp, MaskOpKind, WINDOW_LEN};

/// A cost that grows in step with the input.
#[derive(Clone, Copy)]
pub struct LinearCost {
    pub set_up: Picoseconds,
    pub byte: Picoseconds,
}

impl LinearCost {
    pub const fn of(self, len: usize) -> Picoseconds {
        self.set_up + self.byte * len as u64
    }
}

/// The plain table on a short input. From a slug of 12 and of 48 bytes.
pub const LEAN_WALK: LinearCost = LinearCost { set_up: 5400, byte: 1300 };
/// The set-up of these three is from the same runs as their cost for a byte.
pub const TABLE_WALK: LinearCost = LinearCost { set_up: 12_500, byte: TABLE_BYTE };
pub const SHUFFLE: LinearCost = LinearCost { set_up: 18_000, byte: SHUFFLE_BYTE };
pub const PAIRED_SHUFFLE: LinearCost = LinearCost { set_up: 104_000, byte: PAIRED_SHUFFLE_BYTE };
/// From lines of 40 hexadecimal digits, 3,000 and 100,000 bytes of them.
pub const INTERLEAVED: LinearCost = LinearCost { set_up: 930_000, byte: 210 };
/// What decoding adds to a kernel. From 200 and 800 bytes of Russian words, less the same of ASCII.
pub const DECODING: LinearCost = LinearCost { set_up: 94_000, byte: 180 };

/// The padded walk, for the bytes of the longest word and the steps that they take. Fitted to 113 patterns.
pub fn padded_walk(len: u8, steps: u8) -> Picoseconds {
    1400 + 280 * u64::from(len) + 370 * u64::from(steps)
}

/// Loading the input and finding its sets, in a pattern's own code. Fitted to 164 patterns.
const OWN_CODE_SET_UP: Picoseconds = 3000;

// The interpreter's costs are fitted to 544 programs, with a median error of 3%.

/// Getting to the interpreter, and clearing its slots.
const INTERPRETER_SET_UP: Picoseconds = 11_000;
/// The same for an input that fits in half a window, whose operations cost half.
const HALF_WINDOW_SET_UP: Picoseconds = 9800;
/// Loading a window, and testing it against one byte, a range and a table.
const WINDOW_LOAD: Picoseconds = 8100;
const WINDOW_SETS: [Picoseconds; 3] = [1800, 2100, 2600];

/// The fitted cost of an operation in a pattern's own code, and on a window in the interpreter.
fn op_costs(op: &MaskOp) -> (Picoseconds, Picoseconds) {
    use MaskOpKind::*;
    match op.kind {
        Load | Save | Fork | And | Or | Not => (0, 1100),
        Branch | CutBefore | Step => (220, 1800),
        Maybe | CutAfter => (330, 2400),
        Plus | Star => (560, 3500),
        Close | CutEvery | SaveEvery => (330, 6400),
        Exactly | AtMost | MoreThan => (710, 8100),
        UpTo => (1150, 10_800),
    }
}

/// The cost of a short input, for a bit-mask program that is the pattern's own code.
pub fn own_code(ops: &[MaskOp]) -> Picoseconds {
    OWN_CODE_SET_UP + ops.iter().map(|op| op_costs(op).0).sum::<Picoseconds>()
}

/// The same code in a loop over words, for an input of about `len` bytes. The carries make an operation
/// nearly twice as dear. From six programs on a megabyte.
pub fn looped_code(ops: &[MaskOp], len: usize) -> Picoseconds {
    const WORD_LOAD: Picoseconds = 1500;
    let word = WORD_LOAD + 9 * (own_code(ops) - OWN_CODE_SET_UP) / 5;
    OWN_CODE_SET_UP + word * (len as u64 / 64 + 1)
}

/// What a bit-mask program costs in the interpreter.
pub struct ProgramCost {
    window: Picoseconds,
}

impl ProgramCost {
    /// `test_counts` is as in `MaskProgram`.
    pub fn new(ops: &[MaskOp], test_counts: [u8; 4]) -> Self {
        let sets = WINDOW_SETS.iter().zip(test_counts).map(|(cost, count)| cost * u64::from(count));
        let ops = ops.iter().map(|op| op_costs(op).1);
        Self { window: WINDOW_LOAD + sets.chain(ops).sum::<Picoseconds>() }
    }

    /// The cost of an input of about `len` bytes.
    pub fn of(&self, len: usize) -> Picoseconds {
        if len < HALF_WINDOW_LEN {
            return HALF_WINDOW_SET_UP + self.window / 2;
        }
        // On average, the last window is half full.
        let positions = (len + WINDOW_LEN / 2) as u64;
        INTERPRETER_SET_UP + self.window * positions / WINDOW_LEN as u64
    }
}
