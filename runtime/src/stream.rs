//! Matching input that arrives in pieces.

use core::fmt;
use core::panic::RefUnwindSafe;

use crate::Target;
use crate::debug;
#[cfg(target_os = "none")]
use crate::narrow::NarrowTable;
use crate::plain::Cursor;
use crate::table::utf8;
use crate::table::{StateId, Table};

/// A piece of up to this many bytes is walked, because a kernel would take longer to start.
const MAX_WALKED_PIECE: usize = 16;

/// [`Stream::fast_forward`] stops when it is down to pieces shorter than this. Walking them is as
/// quick as trying them with a kernel.
const MIN_TRIED_PIECE: usize = 64;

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

/// A quicker way than the plain walk to read a long piece of input.
pub trait StreamKernel: Sync + RefUnwindSafe {
    /// The state that `input` leads to from `state`. An input that ends inside a character is invalid.
    fn state_after(&self, state: StateId, input: &[u8]) -> StateId;
}

/// A match in progress, from [`Dfa::stream`](crate::Dfa::stream).
///
/// It is a few words and `Copy`, so a copy is a checkpoint. A piece of input may end inside a
/// character.
///
/// ```
/// use kleene::{Status, dfa};
///
/// let mut stream = dfa!("[0-9]+(px|em)").stream();
/// stream.feed(b"12");
/// let mut checkpoint = stream;
/// assert_eq!(stream.feed(b"pt"), Status::Dead);
/// assert_eq!(checkpoint.feed(b"px"), Status::Match);
/// ```
#[derive(Clone, Copy)]
pub struct Stream {
    pub(crate) table: &'static Table<'static>,
    kernel: Option<&'static &'static dyn StreamKernel>,
    #[cfg(target_os = "none")]
    narrow: NarrowTable<'static>,
    pub(crate) cursor: Cursor,
}

impl Stream {
    #[inline(always)]
    pub(crate) const fn new(
        table: &'static Table<'static>,
        kernel: Option<&'static &'static dyn StreamKernel>,
    ) -> Self {
        Self {
            table,
            kernel,
            #[cfg(target_os = "none")]
            narrow: NarrowTable::of(table),
            cursor: table.cursor(),
        }
    }

    /// Reads one byte.
    ///
    /// ```
    /// use kleene::{Status, dfa};
    ///
    /// let mut stream = dfa!("OK").stream();
    /// assert_eq!(stream.push(b'O'), Status::Partial);
    /// assert_eq!(stream.push(b'K'), Status::Match);
    /// assert_eq!(stream.push(b'!'), Status::Dead);
    /// ```
    #[inline]
    pub const fn push(&mut self, byte: u8) -> Status {
        // A `const fn` cannot call a function pointer, so this reads the table on every back end.
        #[cfg(target_os = "none")]
        if let Some(next) = self.narrow.step(self.cursor.state, byte) {
            self.cursor.state = next;
            return self.status();
        }
        self.table.push(&mut self.cursor, byte);
        self.status()
    }

    /// [`push`](Self::push) for a caller that is inlined where the table is a constant, and so needs no
    /// shortcut.
    #[inline(always)]
    pub(crate) fn advance(&mut self, byte: u8) {
        self.table.push(&mut self.cursor, byte);
    }

    /// Reads a piece of input. That is quicker than pushing its bytes one by one.
    ///
    /// ```
    /// use kleene::{Status, dfa};
    ///
    /// let mut stream = dfa!(r"\w+").stream();
    /// // The cut falls between the two bytes of `é`.
    /// let (first, second) = "café".as_bytes().split_at(4);
    /// assert_eq!(stream.feed(first), Status::Partial);
    /// assert_eq!(stream.feed(second), Status::Match);
    /// ```
    pub fn feed(&mut self, mut input: &[u8]) -> Status {
        if let Some(kernel) =
            self.kernel.filter(|_| Target::IS_HOSTED && input.len() > MAX_WALKED_PIECE)
        {
            // Kernels take only whole characters. The first character may have begun in the piece
            // before, and the last may end in the next, so those two are walked.
            while self.cursor.decoder.is_pending() {
                let [byte, rest @ ..] = input else { break };
                self.table.push(&mut self.cursor, *byte);
                input = rest;
            }
            let (middle, last_char) = utf8::split_near(input, input.len().saturating_sub(1));
            self.cursor.state = kernel.state_after(self.cursor.state, middle);
            input = last_char;
        }
        self.table.feed(&mut self.cursor, input);
        self.status()
    }

    /// What the input so far amounts to.
    ///
    /// ```
    /// use kleene::{Status, dfa};
    ///
    /// assert_eq!(dfa!("a*").stream().status(), Status::Match);
    /// assert_eq!(dfa!("a+").stream().status(), Status::Partial);
    /// ```
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline)]
    #[must_use]
    pub const fn status(&self) -> Status {
        if self.cursor.state.is_dead() {
            Status::Dead
        } else if self.table.accepts_at(self.cursor) {
            Status::Match
        } else {
            Status::Partial
        }
    }

    /// The state after the last whole symbol. Inputs that end between symbols and lead to the same
    /// state can be completed in exactly the same ways.
    ///
    /// ```
    /// let mut stream = kleene::dfa!("(ab)*").stream();
    /// let start = stream.state();
    /// stream.feed(b"abab");
    /// assert_eq!(stream.state(), start);
    /// stream.feed(b"b");
    /// assert!(stream.state().is_dead());
    /// ```
    #[inline]
    #[must_use]
    pub const fn state(&self) -> StateId {
        self.cursor.state
    }

    /// Forgets the input so far.
    ///
    /// ```
    /// use kleene::{Status, dfa};
    ///
    /// let mut stream = dfa!("[0-9]+").stream();
    /// assert_eq!(stream.feed(b"x"), Status::Dead);
    /// stream.reset();
    /// assert_eq!(stream.feed(b"42"), Status::Match);
    /// ```
    #[inline]
    pub const fn reset(&mut self) {
        self.cursor = self.table.cursor();
    }

    /// Whether there are kernels for long inputs. Where this is known to be false, a caller of
    /// [`fast_forward`](Self::fast_forward) that asks first does not link them.
    #[inline(always)]
    pub(crate) const fn has_kernels(&self) -> bool {
        Target::IS_HOSTED && self.kernel.is_some()
    }

    /// Feeds a prefix of `input` that ends between symbols, shortly before the input ends or the
    /// automaton dies, and returns its length. The plain walk can then find the exact place.
    ///
    /// A kernel tells only whether the automaton survived a piece, and not where it died. So this
    /// is an exponential search: the pieces double in length until one fails, and then they halve.
    pub(crate) fn fast_forward(&mut self, input: &[u8]) -> usize {
        let mut rest = input;
        let mut len = MIN_TRIED_PIECE;
        let mut is_growing = true;
        while len >= MIN_TRIED_PIECE {
            let (piece, after) = utf8::split_near(rest, len);
            let mut trial = *self;
            if after.len() >= MIN_TRIED_PIECE
                && trial.feed(piece) != Status::Dead
                && !trial.cursor.decoder.is_pending()
            {
                *self = trial;
                rest = after;
            } else {
                is_growing = false;
            }
            len = if is_growing { len.saturating_mul(2) } else { len / 2 };
        }
        input.len() - rest.len()
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "Stream", &[("state", &self.state()), ("status", &self.status())])
    }
}
