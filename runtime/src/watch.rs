//! Waiting in a stream for the first of several patterns.
//!
//! The automaton is the minimal DFA for any input that ends in a match and has none before. It has one
//! accepting state for each pattern, and these are numbered from [`Watch::FIRST_MATCH`] on.
//!
//! Its dead state means "read this byte again from the start". That is what a byte that is not UTF-8
//! needs. It also lets a small table leave out each edge that leads where the start's does, which is
//! nearly all.

use core::fmt;

use crate::plain::Cursor;
use crate::stream_kernel::{Progress, Status, StreamKernel, push_until};
use crate::table::StateId;
use crate::{Target, debug};

/// Patterns to wait for in a stream, from `watch!`.
///
/// A match may start anywhere since the last match or [`reset`](Watcher::reset). The one that ends
/// first wins, and of those that end together the one with the lowest index.
///
/// ```
/// use kleene::{Watch, watch};
///
/// static ENDS: &Watch = watch![b"\r\nOK\r\n", br"\r\n\+CME ERROR: [0-9]+\r\n", b"> "];
///
/// let mut watcher = ENDS.watcher();
/// assert_eq!(watcher.feed(b"AT+CPIN?\r\n+CME ERR"), None);
/// assert_eq!(watcher.feed(b"OR: 10\r\nRING"), Some((1, 8)));
/// ```
pub struct Watch {
    kernel: &'static dyn StreamKernel,
}

impl Watch {
    /// The accepting state of the first pattern.
    #[doc(hidden)]
    pub const FIRST_MATCH: StateId = StateId(2);

    /// Before any input.
    #[doc(hidden)]
    pub const START: Progress = Progress::new(Cursor::at(StateId(1)), false);

    /// A step of a watcher, given one of its automaton.
    #[doc(hidden)]
    #[inline(always)]
    pub fn step(from: Progress, step: impl Fn(Progress) -> Progress) -> Progress {
        let mut next = step(from);
        if next.state.is_dead() {
            next = step(Self::START);
        }
        if next.state.is_dead() { Self::START } else { next }
    }

    /// The kernel's steps must be those of [`step`](Self::step).
    #[doc(hidden)]
    #[must_use]
    pub const fn from_kernel(kernel: &'static dyn StreamKernel) -> Self {
        Self { kernel }
    }

    /// A watcher that has read nothing.
    ///
    /// ```
    /// const WAITING: kleene::Watcher = kleene::watch!["login: "].watcher();
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn watcher(&self) -> Watcher {
        Watcher { kernel: self.kernel, progress: Self::START }
    }
}

/// A place in a stream, from [`Watch::watcher`].
///
/// It is a few words and `Copy`, and holds no input. How the input is cut into chunks changes nothing.
/// For text patterns, invalid UTF-8 is noise that no match includes.
#[derive(Clone, Copy)]
pub struct Watcher {
    kernel: &'static dyn StreamKernel,
    progress: Progress,
}

impl Watcher {
    /// Reads one byte. If a match ends with it, this gives the pattern's index and starts afresh.
    ///
    /// ```
    /// let mut watcher = kleene::watch![b"OK", b"NO"].watcher();
    /// assert_eq!(b"NOK".map(|byte| watcher.push(byte)), [None, Some(1), None]);
    /// ```
    #[inline(always)]
    pub fn push(&mut self, byte: u8) -> Option<usize> {
        let progress = self.kernel.push(self.progress, byte);
        self.settle(progress)
    }

    /// Reads `chunk` up to the end of the first match, and then starts afresh. Gives the pattern's
    /// index and the number of bytes that it took. With no match, it takes them all.
    ///
    /// ```
    /// let mut watcher = kleene::watch!["WARN", "ERROR"].watcher();
    /// let (mut rest, mut levels) = (&b"ERROR disk, INFO, WARN fan"[..], Vec::new());
    /// while let Some((level, used)) = watcher.feed(rest) {
    ///     levels.push(level);
    ///     rest = &rest[used..];
    /// }
    /// assert_eq!(levels, [1, 0]);
    /// ```
    #[inline]
    pub fn feed(&mut self, chunk: &[u8]) -> Option<(usize, usize)> {
        let (progress, used) = match Target::IS_HOSTED {
            true => self.kernel.feed_until(self.progress, chunk),
            false => push_until(self.kernel, self.progress, chunk, |it| it == Status::Match),
        };
        Some((self.settle(progress)?, used))
    }

    /// Forgets the input so far.
    ///
    /// ```
    /// let mut watcher = kleene::watch![b"OK"].watcher();
    /// watcher.push(b'O');
    /// watcher.reset();
    /// assert_eq!(watcher.push(b'K'), None);
    /// ```
    #[inline(always)]
    pub const fn reset(&mut self) {
        self.progress = Watch::START;
    }

    #[inline(always)]
    fn settle(&mut self, progress: Progress) -> Option<usize> {
        if progress.status() != Status::Match {
            self.progress = progress;
            return None;
        }
        self.reset();
        Some(progress.state.index().wrapping_sub(Watch::FIRST_MATCH.index()))
    }
}

impl fmt::Debug for Watch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Watch")
    }
}

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "Watcher", &[("state", &self.progress.state)])
    }
}
