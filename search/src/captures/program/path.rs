//! A path through the program: taking its operations, and going back to the last open choice.

use super::format::{OpKind, StepProgram, StoredOp, StoredSet, chunk_at};
use super::long_run::{Extent, read_run};
use super::memory::{Frame, PathMemory, PathRoom};
use super::reader::RunReader;
use crate::search::{Label, MaybePosition};
use kleene_kernels::meter;
use kleene_kernels::vector::Simd;
use kleene_runtime::table::utf8::is_continuation;
use kleene_runtime::table::{bit_at, byte_or_zero, unreachable_or};

/// Reading so many bytes of a long run is as much work as an operation.
const RUN_BYTES_PER_STEP: usize = 16;

pub(super) struct ProgramPath<'a, S: Simd> {
    program: &'a StepProgram<'a>,
    haystack: &'a [u8],
    reader: RunReader<S>,
    /// They are for the tags from `first_tag` on.
    slots: &'a mut [MaybePosition],
    first_tag: usize,
    pub memory: PathMemory<'a>,
    /// Where the next operation is in the program.
    pc: usize,
    pub at: usize,
    /// The operations taken so far.
    pub work: usize,
    pub label: Label,
}

impl<'a, S: Simd> ProgramPath<'a, S> {
    #[inline(always)]
    pub fn new(
        simd: S,
        program: &'a StepProgram<'a>,
        haystack: &'a [u8],
        at: usize,
        first_tag: usize,
        slots: &'a mut [MaybePosition],
        room: &'a mut PathRoom,
    ) -> Self {
        Self {
            program,
            haystack,
            reader: RunReader::new(simd),
            slots,
            memory: PathMemory::new(room, at),
            first_tag,
            pc: 0,
            at,
            work: 0,
            label: Label::FIRST,
        }
    }

    /// Takes operations until one fails, and tells whether it got to the end instead.
    #[inline(always)]
    pub fn follow(&mut self) -> bool {
        let (code, end) = (self.program.code, self.program.ops_len as usize);
        let Some(last) = code.len().checked_sub(StoredOp::LONG) else { return end == 0 };
        // This bound is the same, and shows the optimiser that each operation is inside the code.
        while self.pc < end.min(last + 1) {
            let Some(op) = chunk_at(code, self.pc) else { break };
            if !self.take(StoredOp(op)) {
                return false;
            }
        }
        true
    }

    /// Takes the next operation, and tells whether it succeeded.
    #[inline(always)]
    fn take(&mut self, op: StoredOp<'a>) -> bool {
        let (pc, at) = (self.pc, self.at);
        self.pc += StoredOp::SHORT;
        self.work += 1;
        if let Some(slot) = self.slot(op.slot()) {
            *slot = MaybePosition::some(at);
        }
        match op.kind() {
            OpKind::Byte => self.byte(op.min() as u8),
            OpKind::Literal => self.literal(op),
            OpKind::One => self.one(op),
            OpKind::Possessive => {
                self.run(op).is_some() && (op.operand() == 0 || self.byte(op.operand() as u8))
            }
            OpKind::Greedy => self.greedy(op, pc),
            OpKind::Choice => self.choose(op, pc),
            OpKind::Jump => {
                self.pc = op.target();
                true
            }
            OpKind::Save => {
                if let Some(slot) = self.slot(op.min()) {
                    let before = core::mem::replace(slot, MaybePosition::some(at));
                    self.memory.push(Frame { pc, at: before.to_word(), floor: 0 });
                }
                true
            }
            OpKind::Label => {
                self.label = Label(op.min() as u32);
                true
            }
            OpKind::Start => at == 0,
            OpKind::End => at == self.haystack.len(),
            OpKind::Look => holds(self.program, op, self.haystack, at),
        }
    }

    /// The index of a tag before the first wraps, and so is out of range too.
    #[inline(always)]
    fn slot(&mut self, tag: usize) -> Option<&mut MaybePosition> {
        let index = tag.wrapping_sub(self.first_tag);
        if index < self.slots.len() { Some(&mut self.slots[index]) } else { None }
    }

    /// The set in the pool that the operand of `op` names.
    #[inline(always)]
    fn guard(&self, op: StoredOp<'_>) -> StoredSet<'a> {
        StoredSet::at(self.program.code, self.program.ops_len as usize + op.operand())
    }

    #[inline(always)]
    fn byte(&mut self, byte: u8) -> bool {
        let is_next = self.at < self.haystack.len() && self.haystack[self.at] == byte;
        self.at += 1;
        is_next
    }

    #[inline(always)]
    fn literal(&mut self, op: StoredOp<'_>) -> bool {
        self.pc += StoredSet::SIZE;
        let Some(wanted) = op.set().bytes().nibbles.get(..op.min()) else {
            return unreachable_or(false);
        };
        let Some(found) = self.haystack.get(self.at..self.at + wanted.len()) else { return false };
        self.at += wanted.len();
        match wanted.len() {
            8.. => have_equal_ends::<8>(found, wanted),
            4.. => have_equal_ends::<4>(found, wanted),
            _ => have_equal_ends::<2>(found, wanted),
        }
    }

    #[inline(always)]
    fn one(&mut self, op: StoredOp<'_>) -> bool {
        self.pc += StoredSet::SIZE;
        if op.set().has_next(self.haystack, self.at) {
            self.at += 1;
            return true;
        }
        if byte_or_zero(self.haystack, self.at).is_ascii() {
            return false;
        }
        let run = read_run(self.program, op.set(), self.haystack, self.at, [1, 1]);
        self.at = run.end;
        run.reached_floor().is_some()
    }

    /// Reads as long a run as it can. Gives the place where that has its fewest members, if it has
    /// them.
    #[inline(always)]
    fn run(&mut self, op: StoredOp<'_>) -> Option<usize> {
        self.pc += StoredSet::SIZE;
        let start = self.at;
        let run = match self.reader.short_run(op.set(), self.haystack, start) {
            Some(len) if byte_or_zero(self.haystack, start + len).is_ascii() => {
                let floor = MaybePosition::some(start + op.min());
                Extent { floor, end: start + len.min(op.short_max()) }
            }
            _ => {
                let run =
                    read_run(self.program, op.set(), self.haystack, start, [op.min(), op.max()]);
                self.work += (run.end - start) / RUN_BYTES_PER_STEP;
                meter::count(run.end - start);
                run
            }
        };
        self.at = run.end;
        run.reached_floor()
    }

    #[inline(always)]
    fn greedy(&mut self, op: StoredOp<'_>, pc: usize) -> bool {
        if !self.memory.is_new(pc, self.at) {
            return false;
        }
        let Some(floor) = self.run(op) else { return false };
        self.memory.push(Frame { pc, at: self.at, floor });
        // If the rest cannot start here, backtracking finds the last place where it can.
        self.guard(op).has_next(self.haystack, self.at)
    }

    #[inline(always)]
    fn choose(&mut self, op: StoredOp<'_>, pc: usize) -> bool {
        if !op.set().has_next(self.haystack, self.at) {
            self.pc = op.target();
            return true;
        }
        self.pc += StoredSet::SIZE;
        if self.guard(op).has_next(self.haystack, self.at) {
            if !self.memory.is_new(pc, self.at) {
                return false;
            }
            self.memory.push(Frame { pc, at: self.at, floor: 0 });
        }
        true
    }

    /// Resumes the last choice that is left open, if there is one.
    #[inline(always)]
    pub fn backtrack(&mut self) -> bool {
        while let Some(Frame { pc, at, floor }) = self.memory.pop() {
            let Some(op) = chunk_at(self.program.code, pc).map(StoredOp) else {
                return unreachable_or(false);
            };
            match op.kind() {
                OpKind::Choice => {
                    self.pc = op.target();
                    self.at = at;
                    return true;
                }
                OpKind::Greedy => {
                    if let Some(shorter) = self.give_back(op, floor, at) {
                        self.memory.push(Frame { pc, at: shorter, floor });
                        self.pc = pc + StoredOp::LONG;
                        self.at = shorter;
                        return true;
                    }
                }
                _ => {
                    if let Some(slot) = self.slot(op.min()) {
                        *slot = MaybePosition::from_word(at);
                    }
                }
            }
        }
        false
    }

    /// The last place from `floor` to just before `at` where the run of `op` can end, and the rest
    /// may start.
    #[inline(always)]
    fn give_back(&mut self, op: StoredOp<'_>, floor: usize, mut at: usize) -> Option<usize> {
        let is_of_chars = op.set().has_flag(StoredSet::IS_OF_CHARS);
        loop {
            at = self.reader.last_member(self.guard(op), self.haystack, floor, at)?;
            let is_inside_char = is_continuation(byte_or_zero(self.haystack, at)) && is_of_chars;
            if !is_inside_char {
                return Some(at);
            }
            self.work += 1;
        }
    }
}

/// Whether the assertion of an [`OpKind::Look`] holds at `at`.
#[inline(never)]
fn holds(program: &StepProgram<'_>, op: StoredOp<'_>, haystack: &[u8], at: usize) -> bool {
    let behind = program.letters.behind(haystack, at).index();
    let ahead = program.letters.ahead(haystack, at).index();
    bit_at(program.code, 8 * (program.ops_len as usize + op.operand() + behind) + ahead)
}

/// Whether two slices of `N` to `2 * N` bytes are equal, with no loop and no call.
#[inline(always)]
fn have_equal_ends<const N: usize>(a: &[u8], b: &[u8]) -> bool {
    (a.first_chunk::<N>() == b.first_chunk()) & (a.last_chunk::<N>() == b.last_chunk())
}
