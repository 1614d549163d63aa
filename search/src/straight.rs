//! Reading a pattern straight through, for `#[derive(Parse)]`.
//!
//! Each step tells whether it matched. All are inlined, so that the optimiser can merge the tests
//! here with those of the fields' conversions.

use crate::search::{Span, skip_loop};
use crate::types::{Field, Piece};
use kleene_kernels::vector::{Baseline, Simd};
use kleene_runtime::Target;

/// The bytes that [`StraightReader::long_run`] tests at once.
const LANES: usize = 16;
/// The bytes that it takes one by one before that.
const SHORT_FIELD_LEN: usize = 8;

/// Whether runs are read with vectors on this target.
const HAS_VECTORS: bool = Target::IS_HOSTED && Baseline::IS_NATIVE;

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

    /// [`run`](Self::run) with vectors. The bytes that pass `test` are those in the inclusive `ranges`,
    /// and `max` is above 16.
    #[inline(always)]
    pub fn long_run<const N: usize>(
        &mut self,
        min: usize,
        max: usize,
        test: impl Fn(u8) -> bool,
        ranges: [[u8; 2]; N],
    ) -> bool {
        if !HAS_VECTORS || !self.has(LANES) {
            return self.run(min, max, test);
        }
        // Most fields are short, and a branch on each byte lets the processor run ahead to the next.
        let start = self.at;
        if self.run(SHORT_FIELD_LEN, SHORT_FIELD_LEN, test) {
            self.pass_vectors(start, max, &ranges);
        }
        self.at - start >= min
    }

    /// [`long_run`](Self::long_run) with vectors from the first byte, and on a short input too. It has
    /// no branch to mispredict where a field's length varies from line to line, as that of a word does.
    #[inline(always)]
    pub fn vector_run<const N: usize>(
        &mut self,
        min: usize,
        max: usize,
        test: impl Fn(u8) -> bool,
        ranges: [[u8; 2]; N],
    ) -> bool {
        if !HAS_VECTORS {
            return self.run(min, max, test);
        }
        let start = self.at;
        if self.has(LANES) {
            self.pass_vectors(start, max, &ranges);
        } else {
            let bytes = self.input.bytes();
            let vector = Baseline::default().load_partial(bytes);
            // One more bit stands for the end.
            let strangers = strangers(vector, &ranges) | 1 << bytes.len();
            self.at += (strangers >> start.min(LANES)).trailing_zeros() as usize;
        }
        self.at - start >= min
    }

    /// Goes on with a run that began at `start`, in an input of [`LANES`] bytes or more.
    #[inline(always)]
    fn pass_vectors(&mut self, start: usize, max: usize, ranges: &[[u8; 2]]) {
        let bytes = self.input.bytes();
        let last_vector = bytes.len().saturating_sub(LANES);
        loop {
            // The last vector overlaps bytes that are done. One more bit stands for the end.
            let from = self.at.min(last_vector);
            let vector = Baseline::default().load_at(bytes, from);
            let strangers = strangers(vector, ranges) | 1 << LANES;
            let len = (strangers >> (self.at - from).min(LANES)).trailing_zeros() as usize;
            self.at += len;
            if len < LANES || self.at - start >= max {
                break;
            }
        }
        self.at = start + (self.at - start).min(max);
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
            self.at = skip_loop(self.input.bytes(), start, [a, b, c, 0]);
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

/// A bit for each lane that is in none of the `ranges`.
#[inline(always)]
fn strangers(bytes: <Baseline as Simd>::Vector, ranges: &[[u8; 2]]) -> u32 {
    let simd = Baseline::default();
    let mut outside_all = simd.splat(0xFF);
    for &[first, last] in ranges {
        // The bias moves the range's first byte to the lowest `i8`.
        let bias = 0x80_u8.wrapping_sub(first);
        let biased = simd.wrapping_add(bytes, simd.splat(bias));
        outside_all =
            simd.and(outside_all, simd.greater(biased, simd.splat(last.wrapping_add(bias))));
    }
    simd.bitmask(outside_all)
}
