//! The format of a step program: operations that are taken in order, and a pool of their operands.

use crate::search::LetterMap;
use kleene_kernels::run::AsciiTable;
use kleene_runtime::table::unreachable_or;

/// A pattern as a program. A path that runs past the last operation has matched.
#[derive(Clone, Copy, Debug)]
pub struct StepProgram<'a> {
    pub letters: &'a LetterMap<'a>,
    /// The [`StoredOp`]s, and then the pool, which starts with the set of bytes that a match can
    /// start with.
    pub code: &'a [u8],
    /// The bytes of `code` that are operations.
    pub ops_len: u32,
    /// The work that it may take for each two bytes that it has got past. That is about what the
    /// automaton behind it would take.
    pub allowance: u16,
    /// Whether a match may leave a tag unset.
    pub has_optional_tags: bool,
    /// Whether it leaves out the pattern's assertions, and so must be shown the haystack only as far
    /// as a match that is known.
    pub is_for_span: bool,
    pub tags: u32,
}

/// What an operation does. One that fails resumes the last choice that is left open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OpKind {
    /// Reads the byte `min`.
    Byte,
    /// Reads the first `min` bytes of its data, of which there are 2 to 16.
    Literal,
    /// Reads a member of its set.
    One,
    /// Reads `min..=max` members of its set, and as many as it can. No fewer need be tried. Then,
    /// unless `operand` is 0, it reads the byte that is the low half of that.
    Possessive,
    /// Reads as many members too, but gives them back, to each place where the set `operand` has the
    /// next byte.
    Greedy,
    /// Goes on if its set has the next byte, and otherwise to `min`. If the set `operand` has that byte
    /// too, going to `min` is left open.
    Choice,
    /// Goes to `min`.
    Jump,
    /// Records the position in the slot `min`, until this path fails.
    Save,
    /// Records `min` as the label.
    Label,
    /// `\A`
    Start,
    /// `\z`
    End,
    /// Any other assertion. The pool has its truth table at `operand`: a byte for each neighbour
    /// behind, with a bit for each one ahead.
    Look,
}

/// An operation: its kind, a slot, three little-endian `u16`s and, for the kinds that have one, a
/// [`StoredSet`] or data of the same size. A place in the program is counted in [`UNIT`](Self::UNIT)s.
///
/// The slots are the tags. Every operation records in its own slot the position at
/// which it begins, which saves a step for a tag that every match passes.
#[derive(Clone, Copy)]
pub struct StoredOp<'a>(pub &'a [u8; StoredOp::LONG]);

impl<'a> StoredOp<'a> {
    /// The bytes of an operation without a set, and of one with. The pool starts with a set, so even
    /// the last operation can be read as a long one.
    pub const SHORT: usize = 8;
    pub const LONG: usize = Self::SHORT + StoredSet::SIZE;
    pub const UNIT: usize = 4;
    /// As an operation's own slot, none.
    pub const NO_SLOT: u8 = u8::MAX;
    /// As `max`, no bound.
    pub const UNBOUNDED: u16 = u16::MAX;

    #[inline(always)]
    pub(super) fn kind(self) -> OpKind {
        use OpKind::*;
        match self.0[0] {
            0 => Byte,
            1 => Literal,
            2 => One,
            3 => Possessive,
            4 => Greedy,
            5 => Choice,
            6 => Jump,
            7 => Save,
            8 => Label,
            9 => Start,
            10 => End,
            _ => Look,
        }
    }

    /// The operation's own slot, or a number past all slots.
    #[inline(always)]
    pub(super) fn slot(self) -> usize {
        self.0[1] as i8 as usize
    }

    #[inline(always)]
    pub(super) fn operand(self) -> usize {
        self.field(2)
    }

    #[inline(always)]
    pub(super) fn min(self) -> usize {
        self.field(4)
    }

    #[inline(always)]
    pub(super) fn target(self) -> usize {
        self.min() * Self::UNIT
    }

    #[inline(always)]
    pub(super) fn max(self) -> usize {
        let max = self.field(6);
        if max == Self::UNBOUNDED as usize { isize::MAX as usize } else { max }
    }

    /// `max` as it is stored. For a run within one window, `UNBOUNDED` works as a plain number.
    #[inline(always)]
    pub(super) fn short_max(self) -> usize {
        self.field(6)
    }

    #[inline(always)]
    pub(super) fn set(self) -> StoredSet<'a> {
        let [_, _, _, _, _, _, _, _, set @ ..] = self.0;
        StoredSet(set)
    }

    #[inline(always)]
    fn field(self, at: usize) -> usize {
        u16::from_le_bytes([self.0[at], self.0[at + 1]]) as usize
    }
}

/// A set of bytes or of characters.
///
/// | Bytes | Meaning |
/// |---|---|
/// | 0 to 15 | the ASCII members: bit `high` of byte `low` stands for the byte with those nibbles |
/// | 16 | `0xFF` if all other bytes are members, and otherwise 0 |
/// | 17 | the flags below |
/// | 18, 19 | where the pool has the members past ASCII, if those are decoded |
#[derive(Clone, Copy)]
pub struct StoredSet<'a>(&'a [u8; StoredSet::SIZE]);

impl<'a> StoredSet<'a> {
    pub const SIZE: usize = 20;
    /// The end of the haystack counts as a member.
    pub const HAS_END: u8 = 1;
    /// The members are characters, so a run must not be cut inside one.
    pub const IS_OF_CHARS: u8 = 2;
    /// Bytes past ASCII are decoded. The pool has a bit for each letter or, if the members are
    /// characters and the letters are bytes, a [`CharSet`].
    pub const IS_DECODED: u8 = 4;
    /// They are decoded only to count them or to see that they are valid: every character past ASCII is
    /// a member.
    pub const HAS_ALL_CHARS: u8 = 8;

    #[inline(always)]
    pub(super) fn at(pool: &'a [u8], offset: usize) -> Self {
        match chunk_at(pool, offset) {
            Some(bytes) => Self(bytes),
            None => unreachable_or(Self(&[0; Self::SIZE])),
        }
    }

    /// The members that need no decoding.
    #[inline(always)]
    pub(super) fn bytes(self) -> AsciiTable<'a> {
        let &[ref nibbles @ .., past_ascii, _, _, _] = self.0;
        AsciiTable { nibbles, past_ascii }
    }

    #[inline(always)]
    pub(super) fn has_flag(self, flag: u8) -> bool {
        self.0[17] & flag != 0
    }

    /// Whether the byte at `at` is a member or, if there is none, the end.
    #[inline(always)]
    pub(super) fn has_next(self, haystack: &[u8], at: usize) -> bool {
        // The end stands for the byte 0x100, whose bit is the lowest flag.
        let byte = if at < haystack.len() { haystack[at] as usize } else { 0x100 };
        let column =
            self.0[byte & 15] as u32 | (self.0[16] as u32) << 8 | (self.0[17] as u32) << 16;
        column >> (byte >> 4) & 1 != 0
    }

    /// Where the pool has the members past ASCII.
    #[inline(always)]
    pub(super) fn decoded(self) -> usize {
        u16::from_le_bytes([self.0[18], self.0[19]]) as usize
    }
}

/// The `N` bytes from `at` on, if there are so many.
#[inline(always)]
pub(super) fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    match bytes.split_at_checked(at) {
        Some((_, rest)) => rest.first_chunk(),
        None => None,
    }
}
