//! The codes of a long text.
//!
//! The text goes through three stages, a few hundred characters at a time:
//!
//! ```text
//! UTF-8  --vectors (units.rs)-->  16-bit units  --the trie-->  codes  -->  a kernel
//! ```
//!
//! An ASCII character is its own code, so a long stretch of ASCII is only copied.

use super::codes::{TextCodes, Unit};
use super::repeats::IdempotentRange;
use super::units::{DecodeUnits, EMPTY_UNITS, MAX_UNITS, UnitBuffer};
use crate::vector::{Isa, Scan, Simd};
use kleene_runtime::table::{Trie, prefix, suffix, unreachable_or};

/// The buffer of codes is cleared for each input, so a text that fits gets a small one. The large
/// one lets a kernel repay its set-up.
const SMALL_BUFFER_LEN: usize = 1024;
const LARGE_BUFFER_LEN: usize = 8192;

/// A shorter stretch of ASCII is decoded with the text around it, which saves looking for its end.
const MIN_ASCII_STRETCH: usize = 256;

/// The bytes that are tested for ASCII together, with one branch.
const ASCII_BLOCK_LEN: usize = 64;

/// Learning an [`IdempotentRange`] takes as long as decoding several hundred bytes. So it is tried
/// only with this much text left, and only once in so many batches.
const MIN_LEARNING_LEN: usize = 2048;
const BATCHES_PER_RANGE: usize = 32;

/// Is given some codes, and whether they are the last. It returns how many it has read, which must
/// be at least half, or `None` if it wants no more. Those that it leaves come again.
type Consumer<'a> = &'a mut dyn FnMut(&[u8], bool) -> Option<usize>;

impl TextCodes<'_> {
    /// Whether decoding `text` may drop most of its characters, which makes it much quicker.
    #[inline(always)]
    pub(crate) fn may_drop_repeats(self, text: &[u8]) -> bool {
        self.idempotent != 0 && text.len() >= 2 * MIN_LEARNING_LEN
    }

    /// Gives `consume` the codes of `text`, less some that repeat an idempotent one.
    pub(crate) fn decode(self, isa: Isa, text: &[u8], consume: Consumer<'_>) {
        if text.len() <= SMALL_BUFFER_LEN {
            self.decode_in::<SMALL_BUFFER_LEN>(isa, text, consume);
        } else {
            self.decode_in::<LARGE_BUFFER_LEN>(isa, text, consume);
        }
    }

    /// It is not inlined, so that only one of the buffers is on the stack.
    #[inline(never)]
    fn decode_in<const LEN: usize>(self, isa: Isa, text: &[u8], consume: Consumer<'_>) {
        let mut decoder = TextDecoder {
            text: self,
            isa,
            rest: text,
            range: IdempotentRange::NONE,
            batches: 0,
            units: &mut EMPTY_UNITS.clone(),
        };
        decoder.run(&mut [0; LEN], consume);
    }
}

struct TextDecoder<'a> {
    text: TextCodes<'a>,
    isa: Isa,
    /// What is left of the input.
    rest: &'a [u8],
    range: IdempotentRange,
    /// The number of batches of units so far.
    batches: usize,
    units: &'a mut UnitBuffer,
}

impl TextDecoder<'_> {
    #[inline(never)]
    fn run(&mut self, buffer: &mut [u8], consume: Consumer<'_>) {
        let mut len = 0;
        loop {
            let room = buffer.get_mut(len..).unwrap_or_default();
            let is_last = self.rest.is_empty();
            if !is_last && room.len() >= self.rest.len().min(MAX_UNITS) {
                len += self.copy_ascii(room).unwrap_or_else(|| self.decode_batch(room));
                continue;
            }
            let read = consume(prefix(buffer, len), is_last);
            let Some(read) = read.filter(|_| !is_last) else { return };
            let Some((front, unread)) = buffer.split_at_mut_checked(read) else {
                return unreachable_or(());
            };
            len = len.saturating_sub(read);
            for (slot, &code) in front.iter_mut().zip(prefix(unread, len)) {
                *slot = code;
            }
        }
    }

    /// If a long stretch of ASCII comes next, copies what fits into `codes`, and gives its length.
    fn copy_ascii(&mut self, codes: &mut [u8]) -> Option<usize> {
        if !self.rest.get(..MIN_ASCII_STRETCH)?.first_chunk::<8>()?.is_ascii() {
            return None;
        }
        let len = ascii_len(self.isa, prefix(self.rest, self.rest.len().min(codes.len())));
        if len < MIN_ASCII_STRETCH {
            return None;
        }
        codes.get_mut(..len)?.copy_from_slice(self.rest.get(..len)?);
        self.rest = suffix(self.rest, len);
        Some(len)
    }

    /// Decodes a batch into `codes`, and gives its length.
    fn decode_batch(&mut self, codes: &mut [u8]) -> usize {
        let Self { text, range, .. } = *self;
        let batch = self.isa.run_on(self.rest, DecodeUnits { text, range, units: self.units });
        self.rest = batch.rest;

        let units = prefix(self.units, batch.len);
        let done = match text.trie() {
            None => translate(units, codes, |unit| {
                Some(if unit < 0x80 { unit as u8 } else { TextCodes::ONLY_CLASS })
            }),
            Some(&Trie { leaves, .. }) if batch.is_direct => {
                translate(units, codes, |unit| leaves.get(unit).copied())
            }
            Some(&Trie { index, leaves, .. }) => translate(units, codes, |unit| {
                let leaf = usize::from(index[unit / 64 % index.len()]);
                leaves.get(64 * leaf + unit % 64).copied()
            }),
        };
        debug_assert!(done.is_some(), "the trie has a code for every unit");

        if self.rest.len() >= MIN_LEARNING_LEN && self.batches % BATCHES_PER_RANGE == 0 {
            self.range =
                IdempotentRange::learn(text, units, prefix(codes, batch.len)).unwrap_or(range);
        }
        self.batches += 1;
        batch.len
    }
}

/// Writes the `code` of each unit. Every unit has one, but leaving the loop on a failed bounds check
/// is cheaper than choosing a default at every step.
#[inline(always)]
fn translate(units: &[Unit], codes: &mut [u8], code: impl Fn(usize) -> Option<u8>) -> Option<()> {
    /// The units between two tests for the end.
    const UNROLLED: usize = 8;

    let translate_all = |units: &[Unit], codes: &mut [u8]| {
        for (slot, &unit) in codes.iter_mut().zip(units) {
            *slot = code(u16::from_le_bytes(unit).into())?;
        }
        Some(())
    };
    let mut unit_groups = units.chunks_exact(UNROLLED);
    let mut code_groups = codes.get_mut(..units.len())?.chunks_exact_mut(UNROLLED);
    for (units, codes) in (&mut unit_groups).zip(&mut code_groups) {
        translate_all(units, codes)?;
    }
    translate_all(unit_groups.remainder(), code_groups.into_remainder())
}

/// The length of a prefix of `input` that is all ASCII. It is less than a block short of the longest,
/// and is the whole input if that is ASCII.
#[inline(never)]
pub(crate) fn ascii_len(isa: Isa, input: &[u8]) -> usize {
    isa.run_on(input, AsciiPrefix)
}

struct AsciiPrefix;

impl Scan<'_> for AsciiPrefix {
    type Output = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> usize {
        let mut rest = input;
        while let Some((block, after)) = rest.split_first_chunk() {
            if !is_ascii_block(simd, block) {
                return input.len() - rest.len();
            }
            rest = after;
        }
        // The last block overlaps the one before it.
        let ends_in_ascii = match input.last_chunk() {
            Some(block) => is_ascii_block(simd, block),
            None => are_ascii(simd, &simd.load_window(rest)),
        };
        if ends_in_ascii { input.len() } else { input.len() - rest.len() }
    }
}

#[inline(always)]
fn is_ascii_block<S: Simd>(simd: S, block: &[u8; ASCII_BLOCK_LEN]) -> bool {
    let mut vectors = [simd.splat(0); 4];
    for (vector, bytes) in vectors.iter_mut().zip(block.chunks_exact(S::LANES)) {
        *vector = simd.load(bytes);
    }
    are_ascii(simd, &vectors)
}

#[inline(always)]
fn are_ascii<S: Simd>(simd: S, &[a, b, c, d]: &[S::Vector; 4]) -> bool {
    let seen = simd.or(simd.or(a, b), simd.or(c, d));
    // A byte past ASCII is negative as an `i8`.
    !simd.any(simd.greater(simd.splat(0), seen))
}
