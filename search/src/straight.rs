//! Reading a pattern straight through, for `#[derive(Parse)]`.
//!
//! Each step tells whether it matched. All are inlined, so that the optimiser can merge the tests
//! here with those of the fields' conversions.

use crate::search::Span;
use crate::types::{Field, Piece};
use kleene_kernels::run::{ByteRanges, run_end};
use kleene_runtime::Target;

/// The bytes that [`StraightReader::long_run`] takes one by one.
const SHORT_FIELD_LEN: usize = 8;

/// A position in an input, and the start and the end of each group that has been passed.
pub struct StraightReader<'h, P: ?Sized, const SLOTS: usize> {
    input: &'h P,
    at: usize,
    /// These are `Option`s so that the optimiser sees which are always set.
    slots: [Option<usize>; SLOTS],
}

impl<'h, P: Piece + ?Sized, const SLOTS: usize> StraightReader<'h, P, SLOTS> {
    /// At the start of `input`.
    #[inline(always)]
    pub fn new(input: &'h P) -> Self {
        Self { input, at: 0, slots: [None; SLOTS] }
    }

    /// Whether the input has at least `len` bytes.
    #[inline(always)]
    pub fn has(&self, len: usize) -> bool {
        self.input.bytes().len() >= len
    }

    /// Whether all of the input has been taken.
    #[inline(always)]
    pub fn is_at_end(&self) -> bool {
        self.at == self.input.bytes().len()
    }

    /// Records the position. It cannot fail.
    #[inline(always)]
    pub fn mark(&mut self, slot: usize) -> bool {
        if let Some(slot) = self.slots.get_mut(slot) {
            *slot = Some(self.at);
        }
        true
    }

    /// Whether there is a next byte, and it passes `test`.
    #[inline(always)]
    pub fn sees(&self, test: impl Fn(u8) -> bool) -> bool {
        self.input.bytes().get(self.at).is_some_and(|&byte| test(byte))
    }

    #[inline(always)]
    fn take<const N: usize>(&mut self) -> Option<&'h [u8; N]> {
        let bytes = self.input.bytes().get(self.at..)?.first_chunk()?;
        self.at += N;
        Some(bytes)
    }

    /// Takes these bytes, or else nothing, so that another literal can be tried.
    #[inline(always)]
    pub fn literal<const N: usize>(&mut self, literal: &[u8; N]) -> bool {
        let start = self.at;
        let is_there = self.take() == Some(literal);
        if !is_there {
            self.at = start;
        }
        is_there
    }

    /// Takes `N` bytes that pass `test`.
    #[inline(always)]
    pub fn exactly<const N: usize>(&mut self, test: impl Fn(u8) -> bool) -> bool {
        self.take::<N>().is_some_and(|bytes| bytes.iter().all(|&byte| test(byte)))
    }

    /// Takes as many bytes as pass `test`, up to `max`.
    #[inline(always)]
    pub fn run(&mut self, min: usize, max: usize, test: impl Fn(u8) -> bool) -> bool {
        let start = self.at;
        while (max == usize::MAX || self.at - start < max) && self.sees(&test) {
            self.at += 1;
        }
        self.at - start >= min
    }

    /// [`run`](Self::run) with vectors after the first few bytes. `test` and `set` have the same members.
    #[inline(always)]
    pub fn long_run(
        &mut self,
        min: usize,
        max: usize,
        test: impl Fn(u8) -> bool,
        set: ByteRanges<'_>,
    ) -> bool {
        // Most fields are short, and a branch on each byte lets the processor run ahead to the next.
        let start = self.at;
        if self.run(SHORT_FIELD_LEN, SHORT_FIELD_LEN, test) {
            self.vector_run(0, max.saturating_add(start) - self.at, set);
        }
        self.at - start >= min
    }

    /// [`run`](Self::run) with vectors from the first byte. It has no branch to mispredict where a field's
    /// length varies from line to line, as that of a word does.
    #[inline(always)]
    pub fn vector_run(&mut self, min: usize, max: usize, set: ByteRanges<'_>) -> bool {
        let (start, bytes) = (self.at, self.input.bytes());
        self.at = run_end(bytes.get(..start.saturating_add(max)).unwrap_or(bytes), start, set);
        self.at - start >= min
    }

    /// Takes `len` bytes of an input that is known to have them.
    #[inline(always)]
    pub fn skip(&mut self, len: usize) -> bool {
        self.at += len;
        true
    }

    /// Takes all but the last `len` bytes.
    #[inline(always)]
    pub fn leave(&mut self, len: usize) -> bool {
        self.at = self.input.bytes().len().saturating_sub(len);
        true
    }

    /// Takes all that is left, which must be `min` bytes or more.
    #[inline(always)]
    pub fn rest(&mut self, min: usize) -> bool {
        let start = self.at;
        self.at = self.input.bytes().len();
        self.at - start >= min
    }

    /// Takes the bytes up to one of `exits`, or to the end.
    #[inline(always)]
    pub fn until(&mut self, min: usize, [a, b, c]: [u8; 3]) -> bool {
        let (start, stays) = (self.at, |byte| byte != a && byte != b && byte != c);
        if !Target::IS_HOSTED {
            return self.run(min, usize::MAX, stays);
        }
        // A field that may be empty often is, and is then not worth a vector.
        if min > 0 || self.sees(stays) {
            self.at = run_end(self.input.bytes(), start, [a, b, c, 0]);
        }
        self.at - start >= min
    }

    /// The group with this number.
    #[inline(always)]
    pub fn field(&self, group: usize) -> Field<'h, P> {
        let slot = |slot: usize| *self.slots.get(slot)?;
        let span = slot(2 * group).zip(slot(2 * group + 1)).map(|(start, end)| Span { start, end });
        Field::of_group(self.input, span)
    }
}
