//! Matching input that arrives in pieces.

use core::fmt;

use crate::plain::Cursor;
use crate::stream_kernel::{Progress, Status, StreamKernel, push_until};
use crate::table::{StateId, Table};
use crate::{Target, debug};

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
    kernel: &'static dyn StreamKernel,
    progress: Progress,
    /// The status before any input.
    first_status: Status,
}

impl Stream {
    #[inline(always)]
    pub(crate) const fn new(table: &Table<'_>, kernel: &'static dyn StreamKernel) -> Self {
        let progress = table.progress(table.cursor());
        Self { kernel, progress, first_status: progress.status() }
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
    #[inline(always)]
    pub fn push(&mut self, byte: u8) -> Status {
        self.progress = self.kernel.push(self.progress, byte);
        self.status()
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
    #[inline]
    pub fn feed(&mut self, input: &[u8]) -> Status {
        self.progress = match Target::IS_HOSTED {
            true => self.kernel.feed(self.progress, input),
            false => push_until(self.kernel, self.progress, input, |it| it == Status::Dead).0,
        };
        self.status()
    }

    /// Reads `input` up to the first byte that gives [`Match`](Status::Match) or
    /// [`Dead`](Status::Dead). Returns the number of bytes that it took, that one included, and the
    /// status. A stream that has matched or died already still takes a byte, if there is one.
    ///
    /// ```
    /// use kleene::{Status, dfa};
    ///
    /// let mut reply = dfa!(br"OK\r\n").stream();
    /// assert_eq!(reply.feed_until(b"OK"), (2, Status::Partial));
    /// // The `RING` is left for whoever reads on.
    /// assert_eq!(reply.feed_until(b"\r\nRING"), (2, Status::Match));
    /// ```
    #[inline]
    pub fn feed_until(&mut self, input: &[u8]) -> (usize, Status) {
        let used;
        (self.progress, used) = match Target::IS_HOSTED {
            true => self.kernel.feed_until(self.progress, input),
            false => push_until(self.kernel, self.progress, input, |it| it != Status::Partial),
        };
        (used, self.status())
    }

    /// What the input so far amounts to.
    ///
    /// ```
    /// use kleene::{Status, dfa};
    ///
    /// assert_eq!(dfa!("a*").stream().status(), Status::Match);
    /// assert_eq!(dfa!("a+").stream().status(), Status::Partial);
    /// ```
    #[inline]
    #[must_use]
    pub const fn status(&self) -> Status {
        self.progress.status()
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
        self.progress.state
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
        // Only the empty language starts in the dead state.
        let start = StateId(!matches!(self.first_status, Status::Dead) as u32);
        self.progress =
            Progress::new(Cursor::at(start), matches!(self.first_status, Status::Match));
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "Stream", &[("state", &self.state()), ("status", &self.status())])
    }
}
