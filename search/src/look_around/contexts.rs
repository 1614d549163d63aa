//! The *context* of a position: all that a pattern's assertions know of the text before it.

use crate::search::{Checkpoint, LetterMap, Neighbour};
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
    pub(crate) fn at(&self, haystack: &[u8], known: Checkpoint, at: usize) -> Checkpoint {
        let known = if known.at <= at { known } else { Checkpoint::default() };
        let mut from = at;
        let mut left = if self.memory == Self::UNBOUNDED { u64::MAX } else { self.memory.into() };
        while from > known.at && left > 0 {
            let len = self.letters.before(haystack, from).1.max(1);
            from = from.saturating_sub(len);
            left -= 1;
            if left > 0 && bit_at(self.resets, read(self.letters, haystack, from).0) {
                break;
            }
        }
        // Unless `from` is the known place, any context will do.
        let mut context = known.context;
        while from < at {
            let (letter, len) = read(self.letters, haystack, from);
            context = self.next.get(context as usize, letter);
            from += len.max(1);
        }
        Checkpoint { at, context }
    }
}

/// The letter at `at`, and its length. The end of the haystack is a letter that no state reads.
///
/// Where a Unicode word boundary stands among raw bytes, a byte has nine letters. They say whether the
/// character that starts at it, and then the one that ends with it, is in `\w`, outside it or invalid.
#[inline(always)]
pub(super) fn read(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> (usize, usize) {
    #[inline(never)]
    fn with_characters(letters: &LetterMap<'_>, haystack: &[u8], at: usize, class: usize) -> usize {
        let kind = |neighbour: Neighbour| match neighbour {
            Neighbour::INVALID => 2,
            _ => usize::from(!neighbour.is_word()),
        };
        9 * class + 3 * kind(letters.ahead(haystack, at)) + kind(letters.behind(haystack, at + 1))
    }
    match letters.after(haystack, at) {
        (class, len) if letters.word.is_some() => {
            (with_characters(letters, haystack, at, class), len)
        }
        plain => plain,
    }
}
