//! The two passes' programs.

/// What the backward pass does at one part of the pattern. It has one *current* set: the positions
/// from which all of the pattern after this part can match. It keeps other sets in numbered slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BitOpKind {
    /// Gives up if the line has no byte of the set. It only saves time.
    Require,
    /// Steps back over the first `min` bytes of the data.
    Literal,
    /// Steps back over one byte of the set.
    One,
    /// Steps back over any number of bytes of the set, and keeps their positions in `slot`.
    Star,
    /// The same for at least one byte.
    Plus,
    /// The same for `min..=max` bytes.
    Count,
    /// `\A`
    Start,
    /// `\z`
    End,
    /// An assertion on whether the two neighbours are in the set. Bit `2 * behind + ahead` of `min`
    /// says whether it holds. An end of the line counts as in the set if `max` is 1.
    Look,
    /// Takes `slot` as the current set.
    Load,
    /// Adds `slot` to the current set.
    Union,
    /// Ends a loop's body. If the current set has positions that `slot` lacks, it adds them there,
    /// and runs the body again from operation `min`.
    Loop,
}

/// One operation of the backward pass, as it is stored.
#[derive(Clone, Copy)]
pub struct BitOp<'a>(pub &'a [u8; BitOp::SIZE]);

impl<'a> BitOp<'a> {
    /// Six fields of a byte each, two bytes of padding, and the data.
    pub const SIZE: usize = 24;
    pub const KIND: usize = 0;
    /// The slot that the current set is stored in afterwards. Slot 0 is never read.
    pub const RESULT: usize = 1;
    /// 1 if there can be no match once the current set is empty after this operation.
    pub const STOPS_IF_EMPTY: usize = 2;
    pub const SLOT: usize = 3;
    pub const MIN: usize = 4;
    pub const MAX: usize = 5;
    /// A literal, or a set of ASCII bytes in the form that vectors look up.
    pub const DATA: usize = 8;

    #[inline(always)]
    pub(super) fn kind(self) -> BitOpKind {
        use BitOpKind::*;
        match self.0[Self::KIND] {
            0 => Require,
            1 => Literal,
            2 => One,
            3 => Star,
            4 => Plus,
            5 => Count,
            6 => Start,
            7 => End,
            8 => Look,
            9 => Load,
            10 => Union,
            _ => Loop,
        }
    }

    #[inline(always)]
    pub(super) fn field(self, field: usize) -> usize {
        self.0[field].into()
    }

    #[inline(always)]
    pub(super) fn data(self) -> &'a [u8; 16] {
        self.0.last_chunk().unwrap_or(&[0; 16])
    }
}

/// What the forward pass does next. A move is stored as its kind and three operands, `a`, `b` and `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MoveKind {
    /// Goes over `a` bytes.
    Advance,
    /// Records the position as tag `a`.
    Save,
    /// Goes to the last position of slot `a` that at most `c` of the bytes in slot `b` lead to.
    Greedy,
    /// Goes to the first position of slot `a` that is at least `c` bytes on.
    Lazy,
    /// Goes on with `b` moves left if the position is in slot `a`.
    JumpIf,
    /// The same if it is not.
    JumpUnless,
}

impl MoveKind {
    #[inline(always)]
    pub(super) fn from_byte(byte: u8) -> Self {
        match byte {
            0 => Self::Advance,
            1 => Self::Save,
            2 => Self::Greedy,
            3 => Self::Lazy,
            4 => Self::JumpIf,
            _ => Self::JumpUnless,
        }
    }
}

/// A pattern, for short lines.
#[derive(Clone, Copy, Debug)]
pub struct BitProgram<'a> {
    /// The [`BitOp`]s, and then the moves of four bytes each. Both are in the order of the backward
    /// pass, so the forward pass takes its moves from the last to the first.
    pub code: &'a [u8],
    /// The bytes of `code` that are operations.
    pub ops_len: u16,
    pub slots: u8,
    /// No match has fewer bytes.
    pub min_len: u8,
    /// One bit for each ASCII byte that a line with a match can start with.
    pub first_bytes: [u64; 2],
}

impl BitProgram<'_> {
    /// The longest line. It has 256 positions, one of which is its end.
    pub const MAX_LEN: usize = 255;
    /// A move names a tag in one byte.
    pub const MAX_TAGS: usize = 256;
    pub const MAX_SLOTS: usize = 128;
    /// The slot that holds every position of the line.
    pub const EVERYWHERE: u8 = 1;

    /// `program`, except in a debug build. There each vector operation is a call, which makes a
    /// program slower than a DFA. One that stands in for the NFA does not go through this.
    pub const fn if_optimised(program: Option<&Self>) -> Option<&Self> {
        if cfg!(debug_assertions) { None } else { program }
    }
}
