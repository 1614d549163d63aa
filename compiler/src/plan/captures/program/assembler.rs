//! The operations of a program and their pool, as they are written.
//!
//! A program is written from its end to its start, so that the target of most jumps is known. A
//! method gives `None` if the program outgrows the format of `kleene-search`.

use std::collections::BTreeMap;

use kleene_search::captures::{OpKind, StoredOp, StoredSet};

use crate::ByteSet;
use crate::plan::steps::ByteAhead;

/// A place in the program, as the number of operations after it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Place(usize);

/// An operation. The fields that its kind does not read are zero.
#[derive(Clone, Copy)]
pub struct Op {
    pub kind: OpKind,
    pub slot: u8,
    pub operand: u16,
    pub min: u16,
    pub max: u16,
    /// Its set, or its literal.
    pub data: Option<[u8; StoredSet::SIZE]>,
    /// Where a choice or a jump goes. It is stored as `min`.
    pub target: Option<Place>,
}

impl Op {
    pub fn new(kind: OpKind) -> Self {
        Self { kind, slot: StoredOp::NO_SLOT, operand: 0, min: 0, max: 0, data: None, target: None }
    }

    pub fn with_set(kind: OpKind, set: PoolSet) -> Self {
        Self { data: Some(set.to_bytes()), ..Self::new(kind) }
    }

    fn len(&self) -> usize {
        if self.data.is_some() { StoredOp::LONG } else { StoredOp::SHORT }
    }
}

/// A [`StoredSet`], field by field.
#[derive(Clone, Copy)]
pub struct PoolSet {
    pub ascii: u128,
    pub has_all_past_ascii: bool,
    pub flags: u8,
    /// Where the pool has the members to be decoded.
    pub decoded: u16,
}

impl PoolSet {
    /// It does not tell the bytes past ASCII apart.
    pub fn of_guard(
        ByteAhead { bytes: ByteSet([ascii, others]), allows_end, .. }: ByteAhead,
    ) -> Self {
        let flags = if allows_end { StoredSet::HAS_END } else { 0 };
        Self { ascii, has_all_past_ascii: others != 0, flags, decoded: 0 }
    }

    /// The guard that holds where either does.
    pub fn or(self, other: Self) -> Self {
        let has_all_past_ascii = self.has_all_past_ascii || other.has_all_past_ascii;
        Self {
            ascii: self.ascii | other.ascii,
            has_all_past_ascii,
            flags: self.flags | other.flags,
            decoded: 0,
        }
    }

    fn to_bytes(self) -> [u8; StoredSet::SIZE] {
        let mut bytes = [0; StoredSet::SIZE];
        let (ascii, rest) = bytes.split_at_mut(16);
        ascii.copy_from_slice(&ByteSet([self.ascii, 0]).ascii_table());
        let [low, high] = self.decoded.to_le_bytes();
        rest.copy_from_slice(&[
            if self.has_all_past_ascii { u8::MAX } else { 0 },
            self.flags,
            low,
            high,
        ]);
        bytes
    }
}

#[derive(Default)]
pub struct Assembler {
    /// From the last to the first, each with the bytes from its start to the end of the last.
    ops: Vec<(Op, usize)>,
    /// Whether the first operation so far has a place that something may jump to.
    is_first_labelled: bool,
    /// Whether a later operation jumps back to the first one so far.
    is_first_in_loop: bool,
    pool: Vec<u8>,
    data: BTreeMap<Vec<u8>, u16>,
    /// Whether any operation can leave a choice open.
    pub is_open: bool,
}

impl Assembler {
    /// Puts an operation before all the others.
    pub fn push(&mut self, op: Op) -> Option<()> {
        let len = self.len_after(Place(self.ops.len())) + op.len();
        self.ops.push((op, len));
        self.is_open |= op.kind == OpKind::Greedy;
        self.is_first_in_loop = false;
        self.is_first_labelled = false;
        (len / StoredOp::UNIT <= usize::from(u16::MAX)).then_some(())
    }

    /// Puts a possessive run before all the others. If a byte is to be read next, the run does that
    /// too.
    pub fn push_possessive(&mut self, mut run: Op) -> Option<()> {
        if let Some(&(next @ Op { kind: OpKind::Byte, slot: StoredOp::NO_SLOT, .. }, _)) =
            self.ops.last()
        {
            if !self.is_first_labelled {
                self.ops.pop();
                run.operand = 0x100 | next.min;
            }
        }
        self.push(run)
    }

    /// The place of the first operation so far.
    pub fn here(&mut self) -> Place {
        self.is_first_labelled = true;
        Place(self.ops.len())
    }

    pub fn jump(&mut self, target: Place) -> Option<Place> {
        self.push(Op { target: Some(target), ..Op::new(OpKind::Jump) })?;
        Some(self.here())
    }

    /// A choice between going on, which `first` guards, and going to `target`, which `second` does.
    pub fn choice(&mut self, first: PoolSet, second: PoolSet, target: Place) -> Option<Place> {
        // The second guard is asked only about a byte that the first has.
        let both = PoolSet {
            ascii: first.ascii & second.ascii,
            has_all_past_ascii: first.has_all_past_ascii && second.has_all_past_ascii,
            flags: first.flags & second.flags,
            decoded: 0,
        };
        self.is_open |= both.ascii != 0 || both.has_all_past_ascii || both.flags != 0;
        let operand = self.guard(both)?;
        let op = Op::with_set(OpKind::Choice, first);
        self.push(Op { operand, target: Some(target), ..op })?;
        Some(self.here())
    }

    /// Aims the jump or the choice at `place` back at the first operation so far.
    pub fn close_loop(&mut self, place: Place) {
        self.ops[place.0 - 1].0.target = Some(self.here());
        self.is_first_in_loop = true;
    }

    /// Records the position in a slot that every match fills once, so that it need never be undone.
    pub fn save_for_good(&mut self, slot: i8) -> Option<()> {
        let is_free = self.ops.last().is_some_and(|(op, _)| op.slot == StoredOp::NO_SLOT);
        if !is_free || self.is_first_in_loop {
            let next = self.here();
            self.jump(next)?;
        }
        self.ops.last_mut()?.0.slot = slot as u8;
        Some(())
    }

    /// Where the pool has these bytes.
    pub fn data(&mut self, bytes: &[u8]) -> Option<u16> {
        if let Some(&offset) = self.data.get(bytes) {
            return Some(offset);
        }
        let offset = self.pool.len().try_into().ok()?;
        self.pool.extend_from_slice(bytes);
        self.data.insert(bytes.to_vec(), offset);
        Some(offset)
    }

    /// Where the pool has this guard.
    pub fn guard(&mut self, guard: PoolSet) -> Option<u16> {
        self.data(&guard.to_bytes())
    }

    fn len_after(&self, place: Place) -> usize {
        place.0.checked_sub(1).map_or(0, |index| self.ops[index].1)
    }

    /// The bytes of the operations before `place`.
    pub fn len_before(&self, place: Place) -> usize {
        self.len_after(Place(self.ops.len())) - self.len_after(place)
    }

    /// The operations in the order in which they run, and then the pool.
    pub fn code(&self) -> Vec<u8> {
        let mut code = Vec::new();
        for (op, _) in self.ops.iter().rev() {
            let min = op
                .target
                .map_or(op.min, |target| (self.len_before(target) / StoredOp::UNIT) as u16);
            code.extend_from_slice(&[op.kind as u8, op.slot]);
            code.extend_from_slice([op.operand, min, op.max].map(u16::to_le_bytes).as_flattened());
            code.extend_from_slice(op.data.as_ref().map_or(&[], |data| data));
        }
        code.extend_from_slice(&self.pool);
        code
    }
}
