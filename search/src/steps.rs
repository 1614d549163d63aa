//! The steps of a step program, each of which tells whether it matched.
//!
//! They are inlined, so that the optimiser can merge their tests with those of the fields' conversions.
//!
//! A long program on bare metal calls *shared* steps instead. One that fails leaves the reader past
//! the end of the input, where every later step fails too. So no call needs a branch after it.

use kleene_kernels::run::{ByteRanges, run_end};
use kleene_kernels::text::split_first;
use kleene_runtime::table::{CharClasses, ClassId, bit_at};

use crate::search::Span;
use crate::types::{Field, Piece};

/// The bytes that [`StepReader::long_run`] takes one by one.
const SHORT_FIELD_LEN: usize = 8;

/// Each byte from this one on begins a character past ASCII.
const FIRST_LEAD_BYTE: u8 = 0xC0;

/// A class of characters, not all of which are ASCII.
#[derive(Clone, Copy, Debug)]
pub struct WideClass<'a> {
    /// A bit for each ASCII character.
    pub ascii: &'a [u8],
    /// The classes of the other characters.
    pub others: &'a CharClasses<'a>,
    /// The class of the members.
    pub members: ClassId,
}

/// The start and the end of each group that has been passed.
pub struct GroupMarks<'h, P: ?Sized, const SLOTS: usize> {
    input: &'h P,
    /// These are `Option`s so that the optimiser sees which are always set.
    slots: [Option<usize>; SLOTS],
}

impl<'h, P: Piece + ?Sized, const SLOTS: usize> GroupMarks<'h, P, SLOTS> {
    /// Before any group.
    #[inline(always)]
    pub fn new(input: &'h P) -> Self {
        Self { input, slots: [None; SLOTS] }
    }

    /// A copy, for a variant that may fail after it has set some marks.
    #[inline(always)]
    pub fn fork(&self) -> Self {
        Self { ..*self }
    }

    /// Records the reader's position. It cannot fail.
    #[inline(always)]
    pub fn mark(&mut self, slot: usize, reader: &StepReader<'_>) -> bool {
        if let Some(slot) = self.slots.get_mut(slot) {
            *slot = Some(reader.at);
        }
        true
    }

    /// The group with this number.
    #[inline(always)]
    pub fn field(&self, group: usize) -> Field<'h, P> {
        let slot = |slot: usize| *self.slots.get(slot)?;
        let span = slot(2 * group).zip(slot(2 * group + 1)).map(|(start, end)| Span { start, end });
        Field::of_group(self.input, span)
    }
}

/// A position in an input.
pub struct StepReader<'h> {
    input: &'h [u8],
    /// The bytes that have been taken.
    pub at: usize,
}

impl<'h> StepReader<'h> {
    /// At the start of `input`.
    #[inline(always)]
    pub fn new<P: Piece + ?Sized>(input: &'h P) -> Self {
        Self { input: input.bytes(), at: 0 }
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

    /// The byte so far ahead.
    #[inline(always)]
    pub fn peek(&self, offset: usize) -> Option<u8> {
        self.input.get(self.at + offset).copied()
    }

    /// The byte that would come next after `run`.
    #[inline(always)]
    pub fn peek_after(&self, run: impl FnOnce(&mut Self) -> bool) -> Option<u8> {
        let mut ahead = Self { input: self.input, at: self.at.min(self.input.len()) };
        run(&mut ahead);
        ahead.peek(0)
    }

    /// Ends a shared step.
    #[inline(always)]
    pub fn go_on_if(&mut self, has_matched: bool) {
        if !has_matched {
            self.at = self.input.len() + 1;
        }
    }

    /// Whether no shared step has failed.
    #[inline(always)]
    pub fn is_going_on(&self) -> bool {
        self.at <= self.input.len()
    }

    /// Takes one byte if it passes `test`.
    #[inline(always)]
    pub fn byte(&mut self, test: impl Fn(u8) -> bool) -> bool {
        self.peek(0).is_some_and(test) && self.skip(1)
    }

    /// Takes these bytes.
    #[inline(always)]
    pub fn literal<const N: usize>(&mut self, literal: &[u8; N]) -> bool {
        self.take() == Some(literal)
    }

    /// Takes the bytes of `literal`. If `IS_CASELESS`, its letters are small, and stand for either
    /// case.
    #[inline(always)]
    pub fn spelling<const IS_CASELESS: bool>(&mut self, literal: &[u8]) -> bool {
        let (input, mut at) = (self.input, self.at);
        for wanted in literal {
            let found =
                input.get(at).map(|&it| if IS_CASELESS { it.to_ascii_lowercase() } else { it });
            if found != Some(*wanted) {
                return false;
            }
            at += 1;
        }
        self.at = at;
        true
    }

    /// The same as a shared step.
    #[inline(never)]
    pub fn shared_spelling<const IS_CASELESS: bool>(&mut self, literal: &[u8]) {
        let has_matched = self.spelling::<IS_CASELESS>(literal);
        self.go_on_if(has_matched);
    }

    #[inline(always)]
    fn take<const N: usize>(&mut self) -> Option<&'h [u8; N]> {
        let bytes = self.input.get(self.at..)?.first_chunk()?;
        self.at += N;
        Some(bytes)
    }

    /// Takes `N` bytes that pass `test`.
    #[inline(always)]
    pub fn exactly<const N: usize>(&mut self, test: impl Fn(u8) -> bool) -> bool {
        self.take::<N>().is_some_and(|bytes| bytes.iter().all(|&byte| test(byte)))
    }

    /// Takes as many bytes as pass `test`, up to `max`.
    #[inline(always)]
    pub fn run(&mut self, min: usize, max: usize, test: impl Fn(u8) -> bool) -> bool {
        let (start, mut at) = (self.at, self.at);
        while (max == usize::MAX || at - start < max)
            && self.input.get(at).is_some_and(|&it| test(it))
        {
            at += 1;
        }
        self.at = at;
        at - start >= min
    }

    /// [`run`](Self::run) with vectors after the first few bytes. `test` and `set` have the same
    /// members.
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

    /// [`run`](Self::run) with vectors from the first byte. It has no branch to mispredict where a
    /// field's length varies from line to line, as that of a word does.
    #[inline(always)]
    pub fn vector_run(&mut self, min: usize, max: usize, set: ByteRanges<'_>) -> bool {
        let (start, bytes) = (self.at, self.input);
        self.at = run_end(bytes.get(..start.saturating_add(max)).unwrap_or(bytes), start, set);
        self.at - start >= min
    }

    /// Takes the bytes up to one of `exits`, or to the end.
    #[inline(always)]
    pub fn until(&mut self, min: usize, [a, b, c]: [u8; 3]) -> bool {
        let start = self.at;
        // A field that may be empty often is, and is then not worth a vector.
        if min > 0 || self.peek(0).is_some_and(|byte| byte != a && byte != b && byte != c) {
            self.at = run_end(self.input, start, [a, b, c, 0]);
        }
        self.at - start >= min
    }

    /// Takes as many characters of `class` as there are, up to `max`. `ascii_run` takes some of those
    /// that are ASCII, up to the same number.
    #[inline(always)]
    pub fn chars(
        &mut self,
        min: usize,
        max: usize,
        class: &WideClass<'_>,
        ascii_run: impl FnOnce(&mut Self) -> bool,
    ) -> bool {
        let start = self.at;
        ascii_run(self);
        let mut count = self.at - start;
        // A run that leaves some bytes may have stopped inside a character, whose rest is no character.
        if self.peek(0).is_some_and(|byte| byte >= FIRST_LEAD_BYTE) {
            let more;
            (self.at, more) = decoded_run(self.input, self.at, max - count, class);
            count += more;
        }
        count >= min
    }

    /// Takes `len` bytes that the input is known to have.
    #[inline(always)]
    pub fn skip(&mut self, len: usize) -> bool {
        self.at += len;
        true
    }

    /// Takes all that is left, which must be `min` bytes or more.
    #[inline(always)]
    pub fn rest(&mut self, min: usize) -> bool {
        let start = self.at;
        self.at = self.input.len().max(start);
        self.at - start >= min
    }

    /// Takes a step that does not see the last `len` bytes of the input.
    #[inline(always)]
    pub fn leaving(&mut self, len: usize, step: impl FnOnce(&mut Self) -> bool) -> bool {
        let whole = self.input;
        let Some((seen, _)) =
            whole.len().checked_sub(len).and_then(|end| whole.split_at_checked(end))
        else {
            return false;
        };
        self.input = seen;
        let is_taken = self.at <= seen.len() && step(self);
        self.input = whole;
        is_taken
    }
}

/// The end of the run of up to `max` characters of `class` from `at` on, and their number. From
/// there on the input is text, of which the last character may be cut short.
#[inline(never)]
fn decoded_run(input: &[u8], at: usize, max: usize, class: &WideClass<'_>) -> (usize, usize) {
    let mut rest = input.get(at..).unwrap_or_default();
    let mut count = 0;
    while let Some((code_point, after)) = split_first(rest).filter(|_| count < max) {
        let is_member = match code_point {
            ..0x80 => bit_at(class.ascii, code_point as usize),
            _ => class.others.class(code_point) == class.members,
        };
        if !is_member {
            break;
        }
        (rest, count) = (after, count + 1);
    }
    (input.len() - rest.len(), count)
}
