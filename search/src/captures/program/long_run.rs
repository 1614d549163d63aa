//! The runs that one test of a window cannot decide: long ones, and those that go on past ASCII.

use super::format::{StepProgram, StoredSet};
use crate::search::MaybePosition;
use crate::search::ShortCodes;
use kleene_kernels::run::{AsciiTable, end_by_bytes, long_run_end};
use kleene_kernels::text::is_utf8;
use kleene_kernels::vector::{Isa, are_vectors_slow};
use kleene_runtime::table::utf8::first_char;
use kleene_runtime::table::{CharSet, bit_at, byte_or_zero, suffix};

/// A run that is being decoded tries the vectors again after so many letters, so that a stray
/// character past ASCII does not slow all that follows it.
const LETTERS_PER_SKIP: usize = 32;

/// With less room than this for a run, its bytes are tested one by one.
const MIN_VECTOR_RUN: usize = 8;

/// A run is validated in pieces of this size, so that little is read past an invalid byte.
const VALIDATED_BYTES: usize = 512;

/// How far a run goes.
pub(super) struct Extent {
    /// Where it has its fewest members. This is absent or past `end` if it has too few.
    pub floor: MaybePosition,
    pub end: usize,
}

impl Extent {
    /// Where the run has its fewest members, if it has that many.
    #[inline(always)]
    pub fn reached_floor(&self) -> Option<usize> {
        match self.floor.get() {
            Some(floor) if floor <= self.end => Some(floor),
            _ => None,
        }
    }
}

/// Reads `min..=max` members of `set` from `start` on.
#[inline(never)]
pub(super) fn read_run(
    program: &StepProgram<'_>,
    set: StoredSet<'_>,
    haystack: &[u8],
    start: usize,
    [min, max]: [usize; 2],
) -> Extent {
    let mut run = Extent { floor: MaybePosition::NONE, end: start };
    let mut count = 0;
    loop {
        if set.has_next(haystack, run.end) {
            let limit = haystack.len().min(run.end + (max - count));
            let len = end_of_bytes(set.bytes(), haystack, run.end, limit) - run.end;
            if (count..=count + len).contains(&min) {
                run.floor = MaybePosition::some(run.end + (min - count));
            }
            run.end += len;
            count += len;
        } else if count == min {
            run.floor = MaybePosition::some(run.end);
        }
        if !set.has_flag(StoredSet::IS_DECODED) || byte_or_zero(haystack, run.end).is_ascii() {
            return run;
        }
        if set.has_flag(StoredSet::HAS_ALL_CHARS) && count >= min && max >= haystack.len() + count {
            return Extent { end: end_of_chars(set, haystack, run.end), ..run };
        }
        let skip_at = count + LETTERS_PER_SKIP;
        let members = suffix(program.code, program.ops_len as usize + set.decoded());
        let codes = program.letters.short_codes();
        while count < skip_at.min(max) {
            let Some(len) = decode_member(program, set, members, codes, haystack, run.end) else {
                return run;
            };
            run.end += len;
            count += 1;
            if count == min {
                run.floor = MaybePosition::some(run.end);
            }
        }
        if count == max {
            return run;
        }
    }
}

/// The length of the letter at `at`, if it is a member. The pool has `members` for `set`.
#[inline(always)]
fn decode_member(
    program: &StepProgram<'_>,
    set: StoredSet<'_>,
    members: &[u8],
    codes: Option<&ShortCodes>,
    haystack: &[u8],
    at: usize,
) -> Option<usize> {
    let letters = program.letters;
    // The pool may have more of ASCII than the set has, since a lazy run takes some of it away.
    let is_ascii = haystack.get(at)?.is_ascii();
    if letters.reads_chars() || !set.has_flag(StoredSet::IS_OF_CHARS) {
        let (letter, len) = letters.read(codes, haystack, at);
        let is_member = if is_ascii { set.has_next(haystack, at) } else { bit_at(members, letter) };
        return is_member.then_some(len);
    }
    if is_ascii {
        return set.has_next(haystack, at).then_some(1);
    }
    let c = first_char(haystack.get(at..)?)?;
    CharSet(members).run_at(c.into()).0.then_some(c.len_utf8())
}

/// The end of a run of `set`, which has all characters past ASCII. It is where the bytes stop being
/// valid UTF-8, unless an ASCII byte ends the run sooner.
fn end_of_chars(set: StoredSet<'_>, haystack: &[u8], mut at: usize) -> usize {
    let with_all_bytes = AsciiTable { past_ascii: 0x80, ..set.bytes() };
    loop {
        let limit = haystack.len().min(at + VALIDATED_BYTES);
        let end = end_of_bytes(with_all_bytes, haystack, at, limit);
        let piece = haystack.get(at..end).unwrap_or_default();
        let valid = match is_utf8(Isa::detect(), piece) {
            true => piece.len(),
            false => core::str::from_utf8(piece).map_or_else(|error| error.valid_up_to(), str::len),
        };
        at += valid;
        // A piece may end inside a character, and the next one then starts with that.
        if valid == 0 || end < limit {
            return at;
        }
    }
}

/// The first position from `at` to `limit` that has no byte of `set`.
#[inline(always)]
fn end_of_bytes(set: AsciiTable<'_>, haystack: &[u8], at: usize, limit: usize) -> usize {
    let haystack = haystack.get(..limit).unwrap_or_default();
    if are_vectors_slow() || limit - at < MIN_VECTOR_RUN {
        return end_by_bytes(haystack, at, set);
    }
    long_run_end(haystack, at, set)
}
