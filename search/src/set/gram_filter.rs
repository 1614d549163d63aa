//! Finding the literals of thousands of patterns in one pass.
//!
//! A *gram* is four bytes in a row, without their case. Its last three are hashed to a word of a table,
//! and its first picks a bit of that word. So a literal of only three bytes fits too: it sets the whole
//! word. Where a bit is set, the triggers that have a gram in that word are compared with the haystack.
//!
//! Only the even places are tested, so each trigger has two grams: one at an even offset and one at an odd.

use core::ops::Range;

use super::bits::ones;
use kleene_kernels::vector::{Isa, Scan, Simd, keep_scalar, zero_padded};
use kleene_runtime::table::{Width, byte_or_zero, unreachable_or};

const HASH_BITS: u32 = 13;
const WORD_LEN: usize = size_of::<u32>();

type GramTable = [u8; WORD_LEN * GramFilter::WORDS];

const STRIDE: usize = GramFilter::STRIDE;

/// A first pass, which has no branch on the text, only notes the *batches* of so many tests in which
/// one passes.
const BATCH: usize = 8;
const BATCH_LEN: usize = STRIDE * BATCH;

/// The bytes that the grams of a batch are made of.
type BatchBytes = [u8; BATCH_LEN - STRIDE + WORD_LEN];

/// A gram's place is that of its second byte.
#[derive(Clone, Copy, Debug)]
pub struct GramFilter<'a> {
    /// Little-endian words.
    pub table: &'a GramTable,
    /// Numbers of `width`. Those at `word` and `word + 1` are the indices between which the numbers of
    /// that word's triggers lie, further on.
    pub buckets: &'a [u8],
    pub width: Width,
    /// Each is a mask and a value for [`COMPARED`](Self::COMPARED) bytes, its member as a `u32`, and
    /// the offset of its gram as a byte.
    pub triggers: &'a [u8],
    /// A hit lies within so many bytes of the start of its match, unless its member is far.
    pub reach: u8,
}

impl GramFilter<'_> {
    pub const WORDS: usize = 1 << HASH_BITS;
    /// The distance between the places that are tested.
    pub const STRIDE: usize = 2;
    /// The bytes of a trigger. The end of the haystack is followed by zeros.
    pub const COMPARED: usize = size_of::<u128>();
    /// The most places that one call tests.
    pub(super) const MAX_PLACES: usize = BATCH_LEN * u64::BITS as usize;
    const RECORD_LEN: usize = 2 * Self::COMPARED + size_of::<u32>() + 1;

    /// The word of a gram, whose first byte is the lowest.
    #[inline(always)]
    pub const fn word_of(gram: u32) -> usize {
        const LAST_THREE_WITHOUT_CASE: u32 = 0xDFDF_DF00;
        /// 2³² over the golden ratio, which spreads similar keys well.
        const MULTIPLIER: u32 = 0x9E37_79B1;
        ((gram & LAST_THREE_WITHOUT_CASE).wrapping_mul(MULTIPLIER) >> (u32::BITS - HASH_BITS))
            as usize
    }

    /// Gives `visit` the member and the start of each trigger that has its gram at one of `places`.
    #[inline(always)]
    pub(super) fn for_each_trigger(
        &self,
        haystack: &[u8],
        places: Range<usize>,
        mut visit: impl FnMut(usize, usize),
    ) {
        debug_assert!(places.len() <= Self::MAX_PLACES);
        let first = places.start.next_multiple_of(STRIDE);
        let count = places.end.saturating_sub(first).div_ceil(BATCH_LEN);
        // The scan has no vectors, but the newer instruction sets have a quicker shift.
        let batches = Isa::detect().run_on(haystack, GramScan { table: self.table, first, count });
        for base in ones(batches).map(|batch| first + BATCH_LEN * batch) {
            let hits = ones(hits_in_batch(self.table, haystack, base));
            for place in hits.map(|hit| base + STRIDE * hit).filter(|&place| place < places.end) {
                self.compare_triggers(haystack, place, &mut visit);
            }
        }
    }

    #[inline(always)]
    fn compare_triggers(
        &self,
        haystack: &[u8],
        place: usize,
        visit: &mut impl FnMut(usize, usize),
    ) {
        let number = |index| self.width.read(self.buckets, index) as usize;
        let word = Self::word_of(gram_at(haystack, place));
        for index in number(word)..number(word + 1) {
            let Some((mask, value, member, offset)) = self.trigger(number(index)) else {
                return unreachable_or(());
            };
            let Some(start) = place.checked_sub(offset) else { continue };
            if bytes_from(haystack, start) & mask == value {
                visit(member, start);
            }
        }
    }

    #[inline(always)]
    fn trigger(&self, index: usize) -> Option<(u128, u128, usize, usize)> {
        let record: &[u8; GramFilter::RECORD_LEN] =
            self.triggers.get(index * Self::RECORD_LEN..)?.first_chunk()?;
        let (mask, rest) = record.split_first_chunk()?;
        let (value, rest) = rest.split_first_chunk()?;
        let (member, rest) = rest.split_first_chunk()?;
        let [mask, value] = [*mask, *value].map(u128::from_le_bytes);
        Some((mask, value, u32::from_le_bytes(*member) as usize, usize::from(*rest.first()?)))
    }
}

/// Gives a bit for each of `count` batches from the place `first` on. It is set if the batch may have a hit.
struct GramScan<'a> {
    table: &'a GramTable,
    first: usize,
    count: usize,
}

impl Scan<'_> for GramScan<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<S: Simd>(self, _: S, haystack: &[u8]) -> u64 {
        let mut batches = 0;
        for batch in 0..self.count {
            let any = match batch_bytes(haystack, self.first + BATCH_LEN * batch) {
                Some(bytes) => {
                    bits_for(self.table, bytes).into_iter().fold(0, |any, bit| any | bit)
                }
                None => 1,
            };
            batches |= u64::from(any & 1).wrapping_shl(batch as u32);
        }
        batches
    }
}

/// A bit for each test of the batch at `base` that passes.
#[inline(always)]
fn hits_in_batch(table: &GramTable, haystack: &[u8], base: usize) -> u64 {
    let near_an_end = |test| match base + STRIDE * test {
        // No byte comes before this place, so any bit will do.
        0 => u32::from(word_for(table, gram_at(haystack, 0)) != 0),
        place => bit_for(table, gram_at(haystack, place)),
    };
    let bits = match batch_bytes(haystack, base) {
        Some(bytes) => bits_for(table, bytes),
        None => core::array::from_fn(near_an_end),
    };
    bits.into_iter().rev().fold(0, |hits, bit| hits << 1 | u64::from(bit & 1))
}

/// `None` if the batch at `base` reaches past an end of the haystack.
#[inline(always)]
fn batch_bytes(haystack: &[u8], base: usize) -> Option<&BatchBytes> {
    haystack.get(base.wrapping_sub(1)..)?.first_chunk()
}

#[inline(always)]
fn bits_for(table: &GramTable, bytes: &BatchBytes) -> [u32; BATCH] {
    let mut bits = [0; BATCH];
    for (test, bit) in bits.iter_mut().enumerate() {
        let at = STRIDE * test;
        let gram = bytes[at..at + WORD_LEN].try_into().unwrap_or_default();
        let mut gram = u32::from_le_bytes(gram).into();
        // Hashes that were made in a vector would have to be taken out of it one by one.
        keep_scalar(&mut gram);
        *bit = bit_for(table, gram as u32);
    }
    bits
}

#[inline(always)]
fn word_for(table: &GramTable, gram: u32) -> u32 {
    let word = table[WORD_LEN * GramFilter::word_of(gram)..].first_chunk();
    u32::from_le_bytes(*word.unwrap_or(&[0; WORD_LEN]))
}

/// A number whose lowest bit is that of the gram.
#[inline(always)]
fn bit_for(table: &GramTable, gram: u32) -> u32 {
    word_for(table, gram).wrapping_shr(gram)
}

#[inline(always)]
fn gram_at(haystack: &[u8], place: usize) -> u32 {
    if let Some(gram) = haystack.get(place.wrapping_sub(1)..).and_then(<[u8]>::first_chunk) {
        return u32::from_le_bytes(*gram);
    }
    let byte = |offset: usize| byte_or_zero(haystack, place.wrapping_add(offset).wrapping_sub(1));
    u32::from_le_bytes([byte(0), byte(1), byte(2), byte(3)])
}

#[inline(always)]
fn bytes_from(haystack: &[u8], start: usize) -> u128 {
    let rest = haystack.get(start..).unwrap_or_default();
    match rest.first_chunk() {
        Some(bytes) => u128::from_le_bytes(*bytes),
        None => zero_padded(rest, 0, GramFilter::COMPARED),
    }
}
