//! Reading a pattern straight through, for `#[derive(Parse)]`.
//!
//! Each step tells whether it matched. All are inlined, so that the optimiser can merge the tests
//! here with those of the fields' conversions.

use crate::search::{Span, UNSET, skip_loop};
use crate::table::TUNED;
use crate::types::Field;

/// A position in an input, and the start and the end of each group that has been passed.
pub struct StraightReader<'h, const SLOTS: usize> {
    input: &'h str,
    at: usize,
    slots: [usize; SLOTS],
}

impl<'h, const SLOTS: usize> StraightReader<'h, SLOTS> {
    /// At the start of `input`.
    #[inline(always)]
    pub fn new(input: &'h str) -> Self {
        Self { input, at: 0, slots: [UNSET; SLOTS] }
    }

    /// Whether the input has at least `len` bytes.
    #[inline(always)]
    pub fn has(&self, len: usize) -> bool {
        self.input.len() >= len
    }

    /// Whether all of the input has been taken.
    #[inline(always)]
    pub fn is_at_end(&self) -> bool {
        self.at == self.input.len()
    }

    /// Records the position. It cannot fail.
    #[inline(always)]
    pub fn mark(&mut self, slot: usize) -> bool {
        if let Some(slot) = self.slots.get_mut(slot) {
            *slot = self.at;
        }
        true
    }

    /// Whether there is a next byte, and it passes `test`.
    #[inline(always)]
    pub fn sees(&self, test: impl Fn(u8) -> bool) -> bool {
        self.input.as_bytes().get(self.at).is_some_and(|&byte| test(byte))
    }

    #[inline(always)]
    fn take<const N: usize>(&mut self) -> Option<&'h [u8; N]> {
        let bytes = self.input.as_bytes().get(self.at..)?.first_chunk()?;
        self.at += N;
        Some(bytes)
    }

    /// Takes these bytes.
    #[inline(always)]
    pub fn literal<const N: usize>(&mut self, literal: &[u8; N]) -> bool {
        self.take() == Some(literal)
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

    /// Takes the bytes up to one of `exits`, or to the end.
    #[inline(always)]
    pub fn until(&mut self, min: usize, [a, b, c]: [u8; 3]) -> bool {
        let (start, stays) = (self.at, |byte| byte != a && byte != b && byte != c);
        if !TUNED {
            return self.run(min, usize::MAX, stays);
        }
        // A field that may be empty often is, and is then not worth a vector.
        if min > 0 || self.sees(stays) {
            self.at = skip_loop(self.input.as_bytes(), start, [a, b, c, 0]);
        }
        self.at - start >= min
    }

    /// The group with this number.
    #[inline(always)]
    pub fn field(&self, group: usize) -> Field<'h> {
        let slot = |slot: usize| self.slots.get(slot).copied().unwrap_or(UNSET);
        Field::new(self.input, Span { start: slot(2 * group), end: slot(2 * group + 1) })
    }
}
