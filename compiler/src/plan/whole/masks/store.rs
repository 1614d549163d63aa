//! A program in the kernel's format, with the cheapest test for each of its sets.

use kleene_kernels::generated::{MaskOp, MaskProgram, Reading, TextCodes};

use super::generate::{Argument, Generator, PendingOp};
use super::lower::Literals;
use super::pattern::PAST_ASCII;
use crate::arena::Arena;
use crate::byte_set::ByteSet;

/// A program, and the parts of it that are needed to give a pattern code of its own.
#[derive(Clone, Copy, Debug)]
pub struct MaskPlan<'a> {
    pub program: &'a MaskProgram<'a>,
    pub ops: &'a [MaskOp],
    /// The codes of each set, in the order of their slots.
    pub sets: &'a [ByteSet],
}

/// How vectors tell the members of a set. The runtime numbers the sets in the order of these.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SetTest {
    Single(u8),
    /// The first and the last member. If the first is the greater, the range wraps round.
    Range(u8, u8),
    Table([u8; 16]),
}

impl SetTest {
    /// The test for a set, and the members past ASCII that it leaves out.
    fn of(set: ByteSet) -> (Self, ByteSet) {
        if let Some(test) = Self::without_table(set) {
            return (test, ByteSet::default());
        }
        let ascii = set.minus(PAST_ASCII);
        (Self::without_table(ascii).unwrap_or(Self::Table(ascii.ascii_table())), set.minus(ascii))
    }

    fn without_table(set: ByteSet) -> Option<Self> {
        match set.ranges()[..] {
            // The kernel's test for a range needs a byte that is outside it.
            [(0, 0xFF)] => None,
            [(first, last)] if first == last => Some(Self::Single(first)),
            [(first, last)] | [(0, last), (first, 0xFF)] => Some(Self::Range(first, last)),
            _ => None,
        }
    }

    /// The list that the test is stored in, and its bytes.
    fn encode(self) -> (usize, Vec<u8>) {
        match self {
            Self::Single(byte) => (0, vec![byte]),
            Self::Range(first, last) => {
                // The bias moves the last member to 127, the greatest `i8`.
                let bias = 0x7F_u8.wrapping_sub(last);
                (1, vec![bias, first.wrapping_add(bias).wrapping_sub(1)])
            }
            Self::Table(table) => (2, table.to_vec()),
        }
    }
}

/// A set, its test, and the members that the test leaves out.
type TestedSet = (ByteSet, SetTest, ByteSet);

/// The finished program, or `None` if it takes too many slots.
pub fn store<'a>(
    literals: &Literals,
    generated: &Generator,
    reading: Reading,
    text: TextCodes<'a>,
    arena: &'a Arena,
) -> Option<MaskPlan<'a>> {
    let first_set = generated.frame_slots;
    let tested = tested_sets(&generated.ops);
    let slot_count = usize::from(first_set) + tested.len();
    if slot_count > MaskProgram::MAX_SLOTS {
        return None;
    }
    let sets: Vec<ByteSet> = tested.iter().map(|&(set, ..)| set).collect();

    let (mut data, test_counts) = encode_tests(&tested);
    let ops_start = data.len();
    let mut ops = Vec::new();
    for &PendingOp { kind, argument, operand } in &generated.ops {
        let slot = match argument {
            Argument::Slot(slot) => slot,
            Argument::Set(set) => first_set + sets.iter().position(|&known| known == set)? as u8,
        };
        let op = MaskOp { kind, slot, operand };
        data.extend_from_slice(&op.to_bytes());
        ops.push(op);
    }
    let starts = [ops_start, data.len(), data.len() + literals.prefix.len()];
    data.extend(literals.prefix.iter().chain(&literals.suffix));
    let program = MaskProgram {
        data: arena.slice(&data),
        test_counts,
        starts: starts.map(|start| start as u16),
        first_set,
        slot_count: slot_count as u8,
        reading,
        text,
        pages: &[],
    };
    Some(MaskPlan {
        program: arena.alloc(program),
        ops: arena.slice(&ops),
        sets: arena.slice(&sets),
    })
}

/// The kernel's four lists of tests, and the number of entries in each.
fn encode_tests(tested: &[TestedSet]) -> (Vec<u8>, [u8; 4]) {
    let mut data = Vec::new();
    let mut counts = [0; 4];
    for (_, test, _) in tested {
        let (list, bytes) = test.encode();
        counts[list] += 1;
        data.extend(bytes);
    }
    for (number, (.., left_out)) in tested.iter().enumerate() {
        if *left_out != ByteSet::default() {
            counts[3] += 1;
            data.push(number as u8);
            data.extend_from_slice(&left_out.tables()[16..]);
        }
    }
    (data, counts)
}

/// The different sets of `ops`, in the order of their slots.
fn tested_sets(ops: &[PendingOp]) -> Vec<TestedSet> {
    let mut tested: Vec<TestedSet> = Vec::new();
    for op in ops {
        let Argument::Set(set) = op.argument else { continue };
        if tested.iter().all(|&(known, ..)| known != set) {
            let (test, left_out) = SetTest::of(set);
            let place = tested.partition_point(|&(_, earlier, _)| earlier <= test);
            tested.insert(place, (set, test, left_out));
        }
    }
    tested
}
