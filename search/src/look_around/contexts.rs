//! The *context* of a position: all that a pattern's assertions know of the text before it.

use crate::search::{Checkpoint, LetterMap};
use kleene_runtime::table::{Transitions, bit_at};

/// A DFA whose states are the contexts. It starts in 0.
///
/// It need not be run from the start of the haystack. Most such automata forget all but the last few
/// letters, and most others forget everything at some letter, such as a line feed.
#[derive(Clone, Copy, Debug)]
pub struct Contexts<'a> {
    pub letters: &'a LetterMap<'a>,
    pub next: Transitions<'a>,
    /// So many letters decide the context, or [`UNBOUNDED`](Self::UNBOUNDED).
    pub memory: u32,
    /// A bit for each letter, set if it leads to the same context from all.
    pub resets: &'a [u8],
}

impl Contexts<'_> {
    pub const UNBOUNDED: u32 = u32::MAX;

    /// The context of `at`, which is not inside a letter. This reads no further back than `known`.
    /// It also gives the bytes that it has read.
    pub(crate) fn at(&self, haystack: &[u8], known: Checkpoint, at: usize) -> (Checkpoint, usize) {
        let known = if known.at <= at { known } else { Checkpoint::default() };
        let mut from = at;
        let mut left = if self.memory == Self::UNBOUNDED { u64::MAX } else { self.memory.into() };
        while from > known.at && left > 0 {
            let len = self.letters.before(haystack, from).1.max(1);
            from = from.saturating_sub(len);
            left -= 1;
            if left > 0 && bit_at(self.resets, self.letters.after_with_characters(haystack, from).0)
            {
                break;
            }
        }
        // Unless `from` is the known place, any context will do.
        let (mut context, len) = (known.context, at - from);
        while from < at {
            let (letter, len) = self.letters.after_with_characters(haystack, from);
            context = self.next.get(context as usize, letter);
            from += len.max(1);
        }
        (Checkpoint { at, context }, len)
    }
}
