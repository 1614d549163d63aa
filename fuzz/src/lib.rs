//! Turns a fuzzer's bytes into a pattern and an input.

use kleene_compiler::{Limit, Limits, Pattern};
use kleene_oracle::{Choices, patterns, realistic_pattern};

/// Small automata make for many runs.
pub fn limits() -> Limits {
    Limits::default().with(Limit::States, 300).with(Limit::Work, 300_000)
}

pub struct Case<'a> {
    pub source: String,
    pub is_text: bool,
    /// The bits of the first byte that are left for the target.
    pub flags: u8,
    pub rest: &'a [u8],
}

impl<'a> Case<'a> {
    /// After a byte of flags and one of length comes the pattern itself, or a generator's tape.
    pub fn new(data: &'a [u8]) -> Option<Self> {
        let (&[flags, len], data) = data.split_first_chunk()?;
        let (head, rest) = data.split_at_checked(usize::from(len % 64))?;
        let (is_text, tape) = (flags & 1 == 0, &mut Choices::Tape(head));
        let source = match flags >> 1 & 3 {
            0 => std::str::from_utf8(head).ok()?.to_owned(),
            _ if len >= 128 => patterns::with_look_around(tape, is_text),
            _ if len >= 64 && is_text => realistic_pattern(tape),
            1 => patterns::any(tape, is_text),
            2 => patterns::words(tape),
            _ => patterns::format(tape),
        };
        Some(Self { source, is_text, flags: flags >> 3, rest })
    }

    pub fn pattern(&self) -> Pattern {
        match self.is_text {
            true => Pattern::text(&self.source),
            false => Pattern::bytes(self.source.as_bytes()),
        }
    }

    /// Varies what a generator of inputs draws.
    pub fn seed(&self) -> u64 {
        self.rest.iter().take(8).fold(0, |seed, &byte| seed << 8 | u64::from(byte))
    }
}
