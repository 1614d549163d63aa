//! A validated type's `len`, which is counted beside its automaton.

use kleene_runtime::generated::Hints;
use kleene_runtime::table::utf8::is_continuation;
use kleene_runtime::{Dfa, Mismatch};

/// What a validated type asks of a text.
#[derive(Clone, Copy)]
pub struct Validator {
    /// The language.
    pub dfa: &'static Dfa,
    /// The fewest characters, and the message for fewer.
    pub min: Option<(usize, &'static Hints<'static>)>,
    /// The most characters, and the message for more.
    pub max: Option<(usize, &'static Hints<'static>)>,
}

impl Validator {
    /// Of two faults, the one that comes first in the text is reported.
    #[inline(always)]
    pub fn check(&self, text: &str) -> Result<(), Mismatch> {
        let wrong_length = |offset, hints| {
            Mismatch::no_room(self.dfa.table(), text, offset).with_hints(Some(hints), &[])
        };
        // A character has one to four bytes, so most texts need no counting.
        if let Some((max, hints)) = self.max.filter(|&(max, _)| text.len() > max) {
            if let Some((allowed, _)) = split_after(text, max) {
                let earlier =
                    self.dfa.check(allowed).err().filter(|it| it.offset() < allowed.len());
                return Err(earlier.unwrap_or(wrong_length(allowed.len(), hints)));
            }
        }
        let result = self.dfa.check(text);
        match self.min {
            Some((min, hints))
                if is_shorter(text, min)
                    && result.err().is_none_or(|it| it.offset() == text.len()) =>
            {
                Err(wrong_length(text.len(), hints))
            }
            _ => result,
        }
    }

    /// [`check`](Self::check) for constant expressions.
    pub const fn is_valid(&self, text: &str) -> bool {
        let count = count_chars(text);
        !matches!(self.min, Some((min, _)) if count < min)
            && !matches!(self.max, Some((max, _)) if count > max)
            && self.dfa.is_match_const(text)
    }
}

/// The first `count` characters and the rest, if there is a rest.
fn split_after(text: &str, count: usize) -> Option<(&str, &str)> {
    let mut starts = text.bytes().enumerate().filter(|&(_, byte)| !is_continuation(byte));
    text.split_at_checked(starts.nth(count)?.0)
}

#[inline(always)]
fn is_shorter(text: &str, min: usize) -> bool {
    text.len() < min || (text.len().div_ceil(4) < min && count_chars(text) < min)
}

const fn count_chars(text: &str) -> usize {
    let (mut bytes, mut count) = (text.as_bytes(), 0);
    // A `const fn` cannot use `for`.
    while let [byte, rest @ ..] = bytes {
        count += !is_continuation(*byte) as usize;
        bytes = rest;
    }
    count
}
