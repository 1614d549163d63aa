//! Matching a whole input with a tagger, and explaining an input that does not match.

use super::field::Field;
use super::piece::Piece;
use crate::captures::Groups;
use crate::search::{Checkpoint, Label, MaybePosition, Span};
use kleene_runtime::{Dfa, Mismatch};

/// The word at the front of `input` and its length, given where [`Dfa::locate`] stops. It is `None`
/// if the input ends too early. No word of the language may start another.
#[inline(always)]
pub fn split_word<P: Piece + ?Sized>(
    input: &P,
    stop: Mismatch,
) -> Result<Option<(&P, usize)>, Mismatch> {
    match stop.offset() {
        len if stop.follows_word() => Ok(input.slice(0..len).map(|word| (word, len))),
        len if len == input.bytes().len() => Ok(None),
        _ => Err(stop),
    }
}

/// Whether all of `input` matches.
#[inline(always)]
pub fn matches_whole<P: Piece + ?Sized>(dfa: &Dfa, input: &P) -> bool {
    dfa.decide(input.bytes(), P::VALIDITY)
}

/// An input, with its start, its end and its tags. `BASES` is at least two more than the tags.
pub struct Matched<'h, P: ?Sized, const BASES: usize> {
    input: &'h P,
    groups: &'static Groups<'static>,
    bases: [MaybePosition; BASES],
    label: Label,
}

impl<'h, P: Piece + ?Sized, const BASES: usize> Matched<'h, P, BASES> {
    /// Before the match.
    #[inline(always)]
    pub fn new(groups: &'static Groups<'static>, input: &'h P) -> Self {
        Self { input, groups, bases: [MaybePosition::NONE; BASES], label: Label::FIRST }
    }

    /// Finds the variant and its tags. False unless the whole input matches.
    #[inline(always)]
    pub fn run(&mut self, dfa: &Dfa) -> bool {
        let (input, groups) = (self.input, self.groups);
        let [start, end, tags @ ..] = &mut self.bases[..] else { return false };
        let whole = Span { start: 0, end: input.bytes().len() };
        (*start, *end) = (MaybePosition::some(whole.start), MaybePosition::some(whole.end));
        if !groups.is_whole && !matches_whole(dfa, input) {
            return false;
        }
        if let Some(tagger) = groups.tagger {
            let Some(label) = tagger.tag(input.bytes(), Checkpoint::default(), whole, 0, tags)
            else {
                return false;
            };
            self.label = label;
        }
        true
    }

    /// The index of the variant that matched.
    #[inline(always)]
    pub fn variant(&self) -> usize {
        self.label.index()
    }

    /// The group with this number.
    #[inline(always)]
    pub fn field(&self, group: usize) -> Field<'h, P> {
        let base = |base: usize| self.bases.get(base).copied().unwrap_or(MaybePosition::NONE);
        Field::of_group(self.input, self.groups.span(group, self.label, base))
    }
}
