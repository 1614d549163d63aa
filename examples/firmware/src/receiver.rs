//! Collects a line while a [`Stream`] vouches for it.

use kleene::{Dfa, Status, Stream};

/// The longest sentence that NMEA 0183 allows.
pub const CAPACITY: usize = 82;

#[derive(Clone, Copy)]
pub enum Event<'a> {
    /// A whole line that matches.
    Line(&'a [u8]),
    /// A line up to and including the first byte that rules it out.
    BadByte(&'a [u8]),
    TooLong,
}

pub struct Receiver {
    stream: Stream,
    line: [u8; CAPACITY],
    len: usize,
    /// Whether the rest of a rejected line is still arriving.
    is_skipping: bool,
}

impl Receiver {
    /// Each word of `line` must end at its only line feed.
    pub const fn new(line: &Dfa) -> Self {
        Self { stream: line.stream(), line: [0; CAPACITY], len: 0, is_skipping: false }
    }

    /// Takes a bounded time, so it can be called from the UART's interrupt.
    pub fn push(&mut self, byte: u8) -> Option<Event<'_>> {
        if self.is_skipping {
            self.is_skipping = byte != b'\n';
            return None;
        }
        let Some(slot) = self.line.get_mut(self.len) else {
            self.finish(byte);
            return Some(Event::TooLong);
        };
        *slot = byte;
        self.len += 1;
        match self.stream.push(byte) {
            Status::Partial => None,
            Status::Match => Some(Event::Line(self.finish(byte))),
            Status::Dead => Some(Event::BadByte(self.finish(byte))),
        }
    }

    /// Gives the line so far, and gets ready for the next.
    fn finish(&mut self, last: u8) -> &[u8] {
        self.stream.reset();
        self.is_skipping = last != b'\n';
        self.line.get(..core::mem::take(&mut self.len)).unwrap_or_default()
    }
}
