//! What moves a stream through its automaton.

use core::panic::RefUnwindSafe;

use crate::Target;
use crate::plain::Cursor;
use crate::table::utf8::Decoder;
use crate::table::{StateId, Table};

/// What the input so far amounts to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// It is accepted. More input may change that.
    Match,
    /// It is not accepted, but could become so.
    Partial,
    /// It never will be accepted. This is reported no later than the end of the offending
    /// character.
    Dead,
}

/// A [`Cursor`] and its [`Status`] in two words, which a call takes and returns in registers.
///
/// A kernel must not be lent a part of the stream. The optimiser would then have to assume that the
/// kernel itself may change, and could not inline it even where the stream is a local variable.
#[derive(Clone, Copy)]
pub struct Progress {
    /// The state after the last whole symbol.
    pub state: StateId,
    /// The packed decoder, with the status in its lowest byte.
    rest: u32,
}

impl Progress {
    /// At `cursor`, given whether the input so far is a word.
    #[inline(always)]
    pub const fn new(cursor: Cursor, is_match: bool) -> Self {
        let status = match is_match {
            true => Status::Match,
            false if cursor.state.is_dead() => Status::Dead,
            false => Status::Partial,
        };
        Self { state: cursor.state, rest: cursor.decoder.pack() | status as u32 }
    }

    /// The place in the walk.
    #[inline(always)]
    pub const fn cursor(self) -> Cursor {
        Cursor { state: self.state, decoder: Decoder::unpack(self.rest) }
    }

    /// What the input so far amounts to.
    #[inline(always)]
    pub const fn status(self) -> Status {
        match self.rest as u8 {
            0 => Status::Match,
            1 => Status::Partial,
            _ => Status::Dead,
        }
    }
}

/// What moves a [`Stream`](crate::Stream) or a [`Watcher`](crate::Watcher).
///
/// Those are often stored where the optimiser cannot see their table. So on bare metal each pattern
/// has a type of its own for this, and a firmware links only the code for that pattern's form of
/// table. There a stream calls only `push`, and the other methods read nothing, so that they take no
/// flash.
pub trait StreamKernel: Sync + RefUnwindSafe {
    /// Reads one byte.
    fn push(&self, from: Progress, byte: u8) -> Progress;

    /// Reads `input`, or stops in the dead state.
    fn feed(&self, from: Progress, input: &[u8]) -> Progress {
        let is_dead = |status| status == Status::Dead;
        if Target::IS_HOSTED { push_until(self, from, input, is_dead).0 } else { from }
    }

    /// Reads a prefix of `input`, if that is quicker than the plain walk, and also gives its length.
    /// It ends between symbols, before the automaton dies.
    fn fast_forward(&self, from: Progress, _input: &[u8]) -> (Progress, usize) {
        (from, 0)
    }

    /// Reads up to the first byte that does not give [`Status::Partial`], and also gives the number
    /// of bytes.
    fn feed_until(&self, from: Progress, input: &[u8]) -> (Progress, usize) {
        let is_decided = |status| status != Status::Partial;
        if Target::IS_HOSTED { push_until(self, from, input, is_decided) } else { (from, 0) }
    }
}

/// Pushes bytes until one gives a status that `stops`, and also gives their number.
#[inline(always)]
pub(crate) fn push_until<K: StreamKernel + ?Sized>(
    kernel: &K,
    mut progress: Progress,
    input: &[u8],
    stops: impl Fn(Status) -> bool,
) -> (Progress, usize) {
    for (index, &byte) in input.iter().enumerate() {
        progress = kernel.push(progress, byte);
        if stops(progress.status()) {
            return (progress, index + 1);
        }
    }
    (progress, input.len())
}

impl StreamKernel for Table<'_> {
    #[inline(always)]
    fn push(&self, from: Progress, byte: u8) -> Progress {
        let mut cursor = self.resume(from);
        Table::push(self, &mut cursor, byte);
        self.progress(cursor)
    }

    fn feed(&self, from: Progress, input: &[u8]) -> Progress {
        let mut cursor = self.resume(from);
        Table::feed(self, &mut cursor, input);
        self.progress(cursor)
    }
}

impl Table<'_> {
    /// The progress at `cursor`.
    #[inline(always)]
    pub const fn progress(&self, cursor: Cursor) -> Progress {
        Progress::new(cursor, self.accepts_at(cursor))
    }

    /// [`Progress::cursor`], with no code for the decoder if this table needs none.
    #[inline(always)]
    pub const fn resume(&self, progress: Progress) -> Cursor {
        if self.alphabet.non_ascii.is_some() {
            progress.cursor()
        } else {
            Cursor::at(progress.state)
        }
    }
}
