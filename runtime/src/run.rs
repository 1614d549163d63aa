//! Watching an automaton read its input, a byte at a time.

use core::borrow::Borrow;
use core::fmt;
use core::iter::FusedIterator;

use crate::debug;
use crate::stream::Stream;
use crate::stream_kernel::Status;
use crate::table::StateId;

/// Where the automaton stands after one byte of a [`Run`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Step {
    state: StateId,
    status: Status,
}

impl Step {
    /// The state after the last whole symbol: inside a character it has not moved yet.
    ///
    /// ```
    /// let run = kleene::dfa!("éa").run("éa".bytes());
    /// let states: Vec<usize> = run.map(|step| step.state().index()).collect();
    /// assert_eq!(states, [1, 2, 3]);
    /// ```
    #[must_use]
    pub const fn state(&self) -> StateId {
        self.state
    }

    /// What the input up to and including this byte amounts to.
    ///
    /// ```
    /// use kleene::{Status, dfa};
    ///
    /// let mut run = dfa!("[0-9]+").run(b"12x4");
    /// assert_eq!(run.position(|step| step.status() == Status::Dead), Some(2));
    /// ```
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

/// The run of an automaton, from [`Dfa::run`](crate::Dfa::run). It gives a [`Step`] for every byte,
/// even after the automaton has died.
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
        let byte = self.input.next()?;
        let status = self.stream.push(*byte.borrow());
        Some(Step { state: self.stream.state(), status })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.input.size_hint()
    }
}

impl<I: ExactSizeIterator<Item: Borrow<u8>>> ExactSizeIterator for Run<I> {}
impl<I: FusedIterator<Item: Borrow<u8>>> FusedIterator for Run<I> {}
