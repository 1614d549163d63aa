//! Matching input that arrives in pieces.

use core::borrow::Borrow;
use core::fmt;
use core::iter::FusedIterator;

use crate::table::utf8::{self, Validity};
use crate::table::{Cursor, StateId, Table};
use crate::vector::Isa;
use crate::whole::debug;
use crate::whole::kernel::Tuned;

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

/// A match in progress, from [`Dfa::stream`](crate::Dfa::stream).
///
/// It is a few words and `Copy`, so a copy is a checkpoint. A piece of input may end inside a
/// character.
#[derive(Clone, Copy)]
pub struct Stream {
    pub(crate) table: &'static Table<'static>,
    tuned: Option<&'static Tuned<'static>>,
    pub(crate) cursor: Cursor,
}

impl Stream {
    /// Below this length a piece is not worth handing to a kernel.
    const KERNEL_MIN: usize = 16;

    #[inline(always)]
    pub(crate) const fn new(
        table: &'static Table<'static>,
        tuned: Option<&'static Tuned<'static>>,
    ) -> Self {
        Self { table, tuned, cursor: table.cursor() }
    }

    /// Reads one byte.
    #[inline]
    pub const fn push(&mut self, byte: u8) -> Status {
        self.table.push(&mut self.cursor, byte);
        self.status()
    }

    /// Reads a piece of input.
    pub fn feed(&mut self, mut input: &[u8]) -> Status {
        if let Some(tuned) = self.tuned.filter(|_| crate::TUNED && input.len() > Self::KERNEL_MIN) {
            // Kernels take whole characters. The first and the last may be shared with a neighbour.
            while let ([byte, rest @ ..], true) = (input, self.cursor.decoder.is_pending()) {
                self.table.push(&mut self.cursor, *byte);
                input = rest;
            }
            let whole;
            (whole, input) = utf8::split_near(input, input.len().saturating_sub(1));
            let state = self.cursor.state;
            self.cursor.state = tuned.advance(Isa::detect(), state, whole, Validity::Unknown);
        }
        self.table.feed(&mut self.cursor, input);
        self.status()
    }

    /// What the input so far amounts to.
    #[inline]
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

    /// The state after the last whole symbol.
    #[inline]
    #[must_use]
    pub const fn state(&self) -> StateId {
        self.cursor.state
    }

    /// Forgets the input so far.
    #[inline]
    pub const fn reset(&mut self) {
        self.cursor = self.table.cursor();
    }

    /// Feeds a prefix of `input` that ends between symbols, shortly before the input ends or the
    /// automaton dies, and returns its length. A plain walk can then find the exact place.
    pub(crate) fn fast_forward(&mut self, input: &[u8]) -> usize {
        const SMALLEST: usize = 64;
        if !crate::TUNED || self.tuned.is_none() {
            return 0;
        }
        let (mut rest, mut len, mut growing) = (input, SMALLEST, true);
        while len >= SMALLEST {
            let (piece, after) = utf8::split_near(rest, len);
            let mut probe = *self;
            if after.len() >= SMALLEST
                && probe.feed(piece) != Status::Dead
                && !probe.cursor.decoder.is_pending()
            {
                (*self, rest) = (probe, after);
            } else {
                growing = false;
            }
            len = if growing { len.saturating_mul(2) } else { len / 2 };
        }
        input.len() - rest.len()
    }

    /// The longest accepted prefix of `input` whose length is `allowed`.
    pub(crate) fn longest_prefix(
        self,
        input: &[u8],
        allowed: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let last_match = |mut stream: Self, mut len: usize, end: usize| {
            let (mut status, mut longest) = (stream.status(), None);
            loop {
                match status {
                    Status::Match if allowed(len) => longest = Some(len),
                    Status::Dead => return longest,
                    _ => {}
                }
                let Some(&byte) = input.get(len).filter(|_| len < end) else { return longest };
                (status, len) = (stream.push(byte), len + 1);
            }
        };
        let mut ahead = self;
        let skipped = ahead.fast_forward(input);
        match last_match(ahead, skipped, input.len()) {
            None if skipped > 0 => last_match(self, 0, skipped),
            longest => longest,
        }
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "Stream", &[("state", &self.state()), ("status", &self.status())])
    }
}

/// Where the automaton stands after one byte of a [`Run`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Step {
    state: StateId,
    status: Status,
}

impl Step {
    /// The state after the last whole symbol: inside a character it has not moved yet.
    #[must_use]
    pub const fn state(&self) -> StateId {
        self.state
    }

    /// What the input up to and including this byte amounts to.
    #[must_use]
    pub const fn status(&self) -> Status {
        self.status
    }
}

impl fmt::Debug for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "Step", &[("state", &self.state), ("status", &self.status)])
    }
}

/// The run of an automaton, from [`Dfa::run`](crate::Dfa::run). It goes on in the dead state.
#[derive(Clone)]
#[must_use = "iterators do nothing until they are consumed"]
pub struct Run<I> {
    stream: Stream,
    input: I,
}

impl<I> Run<I> {
    pub(crate) const fn new(stream: Stream, input: I) -> Self {
        Self { stream, input }
    }
}

impl<I: fmt::Debug> fmt::Debug for Run<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(f, "Run", &[("stream", &self.stream), ("input", &self.input)])
    }
}

impl<I: Iterator<Item: Borrow<u8>>> Iterator for Run<I> {
    type Item = Step;

    #[inline]
    fn next(&mut self) -> Option<Step> {
        let status = self.stream.push(*self.input.next()?.borrow());
        Some(Step { state: self.stream.state(), status })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.input.size_hint()
    }
}

impl<I: ExactSizeIterator<Item: Borrow<u8>>> ExactSizeIterator for Run<I> {}
impl<I: FusedIterator<Item: Borrow<u8>>> FusedIterator for Run<I> {}
