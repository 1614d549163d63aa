//! Decoding UTF-8 with vectors, with no branch on the length of a character.
//!
//! A *unit* is a character in 16 bits. Every lane is decoded as if a character started there, from
//! its own byte and the next two. The lanes of continuation bytes give nonsense, which a shuffle
//! then drops by moving the others to the front:
//!
//! ```text
//! text          a      é             €
//! bytes         61     C3     A9     E2     82     AC
//! every lane    0061   00E9   ....   20AC   ....   ....
//! starts        1      1      .      1      .      .
//! compressed    0061   00E9   20AC
//! ```
//!
//! A character of four bytes does not fit in a unit. A vector that holds one is decoded a character
//! at a time, and that character is replaced by a stand-in (see `Trie::STAND_INS`).

use super::codes::{TextCodes, Unit};
use super::repeats::IdempotentRange;
use super::split::split_first;
use crate::vector::{
    FOUR_BYTES, Scan, Simd, THREE_BYTES, char_starts, decode_every_lane, leads_from, prefetch,
};
use crate::window::first_bits;
use kleene_runtime::table::{unreachable_or, utf8};

/// The most units in a batch. Their buffer is cleared for each input, so it is small.
pub(super) const MAX_UNITS: usize = 512;
/// The most lanes of a vector, and the length below which a batch has room for that many more.
const MAX_LANES: usize = 64;
const NEARLY_FULL: usize = MAX_UNITS - MAX_LANES;
/// The units that one shuffle moves and one store writes.
const GROUP_LEN: usize = 8;
/// The bytes after a vector that its last lane may need.
const LOOKAHEAD: usize = 2;
/// How far ahead the input is asked for. It is about a batch, so the next arrives during this one.
const PREFETCH_DISTANCE: usize = 2048;

/// Room for a batch, and for what is written past its last unit.
pub(super) type UnitBuffer = [Unit; MAX_UNITS + MAX_LANES];
pub(super) const EMPTY_UNITS: UnitBuffer = [[0; 2]; MAX_UNITS + MAX_LANES];

/// Decodes from the start of an input until the buffer is nearly full.
pub(super) struct DecodeUnits<'a> {
    pub text: TextCodes<'a>,
    /// The characters that are dropped where they follow one of their own kind.
    pub range: IdempotentRange,
    pub units: &'a mut UnitBuffer,
}

/// What [`DecodeUnits`] did.
pub(super) struct UnitBatch<'i> {
    /// The number of units.
    pub len: usize,
    /// Whether all of them are in the trie's direct part.
    pub is_direct: bool,
    /// The input that is left.
    pub rest: &'i [u8],
}

impl<'i> Scan<'i> for DecodeUnits<'_> {
    type Output = UnitBatch<'i>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(mut self, simd: S, input: &'i [u8]) -> UnitBatch<'i> {
        let mut batch = UnitBatch { len: 0, is_direct: false, rest: input };
        while !batch.rest.is_empty() && batch.len < NEARLY_FULL {
            let len = batch.len;
            if S::HAS_LOOKUP {
                self.decode_windows(simd, &mut batch);
                self.decode_last_vector(simd, &mut batch);
            }
            if batch.len == len {
                self.decode_serially(&mut batch, S::LANES);
            }
        }
        // The last character that was decoded may reach past its vector.
        while let [0x80..0xC0, after @ ..] = batch.rest {
            batch.rest = after;
        }
        batch.is_direct = self.are_direct(simd, batch.len);
        batch
    }
}

impl DecodeUnits<'_> {
    /// Whether the first `len` units are all in the trie's direct part.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn are_direct<S: Simd>(&mut self, simd: S, len: usize) -> bool {
        let Some(trie) = self.text.trie() else { return false };
        // With zeros after the last unit, the loop needs no second one for a remainder.
        if let Some(after) = self.units.get_mut(len..).and_then(<[Unit]>::first_chunk_mut) {
            *after = [[0; 2]; MAX_LANES];
        }
        let greatest = (trie.direct.wrapping_sub(1) as u16).to_le_bytes();
        let greatest = simd.load([greatest; MAX_LANES / 2].as_flattened());
        let mut excess = simd.splat(0);
        let vectors = self.units.as_flattened().chunks_exact(S::LANES);
        for units in vectors.take((2 * len).div_ceil(S::LANES)) {
            excess = simd.or(excess, simd.saturating_sub(simd.load(units), greatest));
        }
        simd.bitmask(simd.equal(excess, simd.splat(0))).count_ones() as usize == S::LANES
    }

    /// Adds to the batch until it is nearly full, the input is nearly at its end, or a character has
    /// four bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_windows<S: Simd>(&mut self, simd: S, batch: &mut UnitBatch<'_>) {
        let range = self.range;
        let UnitBatch { mut len, mut rest, .. } = *batch;
        // The lanes that come just after a character of the range.
        let mut following = 0;
        while let Some(window) = rest.get(..S::LANES + LOOKAHEAD).filter(|_| len < NEARLY_FULL) {
            prefetch(rest, PREFETCH_DISTANCE);
            let bytes = [simd.load(window), simd.load_at(window, 1), simd.load_at(window, 2)];
            let (low, high) = if range.char_len == 2 && leads_from(simd, bytes[0], THREE_BYTES) == 0
            {
                decode_short_characters(simd, bytes[0], bytes[1])
            } else if leads_from(simd, bytes[0], FOUR_BYTES) != 0 {
                break;
            } else {
                decode_every_lane(simd, bytes)
            };
            let starts = char_starts(simd, bytes[0]);
            let members = starts & range.members(simd, low, high);
            let moved = u128::from(members) << (range.char_len % 4);
            let kept = starts & !(members & (following | moved as u64));
            following = (moved >> S::LANES) as u64;
            len = compress(simd, simd.interleave(low, high), kept, self.units, len);
            rest = &rest[S::LANES..];
        }
        batch.len = len;
        batch.rest = rest;
    }

    /// Adds the rest of the input, if it fits in a vector and has no character of four bytes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_last_vector<S: Simd>(&mut self, simd: S, batch: &mut UnitBatch<'_>) {
        if !(1..=S::LANES).contains(&batch.rest.len()) || batch.len >= NEARLY_FULL {
            return;
        }
        let first = simd.load_partial(batch.rest);
        if leads_from(simd, first, FOUR_BYTES) != 0 {
            return;
        }
        let second = simd.next_lanes(first);
        let (low, high) = decode_every_lane(simd, [first, second, simd.next_lanes(second)]);
        let starts = char_starts(simd, first) & first_bits(batch.rest.len());
        batch.len = compress(simd, simd.interleave(low, high), starts, self.units, batch.len);
        batch.rest = &[];
    }

    /// Adds to the batch the characters that start in its next `len` bytes, one at a time.
    #[inline(never)]
    fn decode_serially(&mut self, batch: &mut UnitBatch<'_>, len: usize) {
        let left_at_end = batch.rest.len().saturating_sub(len);
        while batch.rest.len() > left_at_end {
            let [byte, after_byte @ ..] = batch.rest else { break };
            match split_first(batch.rest) {
                Some((code_point, after_char)) if !utf8::is_continuation(*byte) => {
                    // The remainder changes nothing, but it removes the bounds check.
                    self.units[batch.len % MAX_UNITS] = self.text.unit(code_point);
                    batch.len += 1;
                    batch.rest = after_char;
                }
                // This is the end of a character that a vector has decoded, or it is invalid.
                _ => batch.rest = after_byte,
            }
        }
        debug_assert!(batch.len <= MAX_UNITS);
    }
}

/// [`decode_every_lane`] in half the time, where no character has more than two bytes.
#[inline(always)]
fn decode_short_characters<S: Simd>(
    simd: S,
    first: S::Vector,
    second: S::Vector,
) -> (S::Vector, S::Vector) {
    let is_multibyte = simd.greater(simd.splat(0), first);
    let low = simd.or(simd.shift_left::<6>(first), simd.and(second, simd.splat(0x3F)));
    let high = simd.and(simd.shift_right::<2>(first), simd.splat(0x07));
    (simd.select(is_multibyte, low, first), simd.and(high, is_multibyte))
}

/// Appends the units of the lanes in `starts` to the `len` that there are, and returns the new
/// length. `halves` has the unit of every lane, in the order that [`Simd::interleave`] gives.
#[inline(always)]
fn compress<S: Simd>(
    simd: S,
    halves: [S::Vector; 2],
    starts: u64,
    units: &mut [Unit],
    mut len: usize,
) -> usize {
    let narrow = simd.narrow();
    for group in 0..S::LANES / GROUP_LEN {
        let kept = (starts >> (GROUP_LEN * group)) as u8;
        let shuffle = narrow.repeat(&COMPRESSING_SHUFFLES.0[usize::from(kept)]);
        let compressed = narrow.lookup(simd.part(halves[group % 2], group / 2), shuffle);
        match units.get_mut(len..len + GROUP_LEN) {
            Some(slots) => slots.as_flattened_mut().copy_from_slice(&narrow.to_array(compressed)),
            None => unreachable_or(()),
        }
        len += kept.count_ones() as usize;
    }
    len
}

/// Starts a table at a cache line, so that none of its rows straddles two.
#[repr(align(64))]
struct Aligned<T>(T);

/// For each subset of a group of units, the byte shuffle that moves its members to the front.
static COMPRESSING_SHUFFLES: Aligned<[[u8; 16]; 256]> = {
    let mut shuffles = [[0; 16]; 256];
    let mut subset = 0;
    while subset < 256 {
        let mut members = subset as u8;
        let mut len = 0;
        while members != 0 {
            let lowest = members.trailing_zeros() as u8;
            shuffles[subset][len] = 2 * lowest;
            shuffles[subset][len + 1] = 2 * lowest + 1;
            len += 2;
            members &= members - 1;
        }
        subset += 1;
    }
    Aligned(shuffles)
};
