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
//! at a time, and that character is replaced by a stand-in (see [`Trie::STAND_INS`]).

use super::characters::supplementary_code;
use super::layout::Aligned;
use crate::table::{Table, Trie, unreachable_or, utf8};
use crate::vector::{Scan, Simd, char_starts, prefetch};

/// A character or a stand-in, in little-endian order.
pub(super) type Unit = [u8; 2];

/// The most units in a batch. They and their codes stay in the first-level cache.
pub(super) const MAX_UNITS: usize = 1024;
/// The units that one shuffle moves and one store writes.
const GROUP_LEN: usize = 8;
/// The bytes after a vector that its last lane may need.
const LOOKAHEAD: usize = 2;
/// How far ahead the input is asked for. It is about a batch, so the next arrives during this one.
const PREFETCH_DISTANCE: usize = 2048;

/// Room for a batch. A store writes a whole group, and so may go past the last unit.
type UnitBuffer = [Unit; MAX_UNITS + GROUP_LEN];
pub(super) const EMPTY_UNITS: UnitBuffer = [[0; 2]; MAX_UNITS + GROUP_LEN];

/// Decodes from the start of an input until the buffer is nearly full. It gives `None` if the
/// instruction set has no lookup.
pub(super) struct DecodeUnits<'a> {
    pub table: &'a Table<'a>,
    /// The greatest high byte of a unit in the trie's direct part.
    pub max_direct_high: u8,
    pub units: &'a mut UnitBuffer,
}

/// What [`DecodeUnits`] did.
pub(super) struct UnitBatch<'i> {
    /// The number of units.
    pub len: usize,
    /// Whether all of them are known to be in the trie's direct part.
    pub is_direct: bool,
    /// The input that is left.
    pub rest: &'i [u8],
}

impl<'i> Scan<'i> for DecodeUnits<'_> {
    type Output = Option<UnitBatch<'i>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(mut self, simd: S, input: &'i [u8]) -> Option<UnitBatch<'i>> {
        if !S::HAS_LOOKUP {
            return None;
        }
        let window_len = S::LANES + LOOKAHEAD;
        // Below this many units, there is room for those of one more window.
        let nearly_full = MAX_UNITS - window_len;
        let mut batch = UnitBatch { len: 0, is_direct: true, rest: input };
        // A lane of this is not zero if a unit in that lane was past the direct part.
        let mut excess = simd.splat(0);
        while !batch.rest.is_empty() && batch.len < nearly_full {
            match batch.rest.get(..window_len) {
                Some(window) if !has_four_byte_lead(simd, simd.load(window)) => {
                    prefetch(batch.rest, PREFETCH_DISTANCE);
                    let bytes =
                        [simd.load(window), simd.load_at(window, 1), simd.load_at(window, 2)];
                    let (low, high) = decode_every_lane(simd, bytes);
                    let above = simd.saturating_sub(high, simd.splat(self.max_direct_high));
                    excess = simd.or(excess, above);
                    let starts = char_starts(simd, bytes[0]);
                    let halves = simd.interleave(low, high);
                    batch.len = compress(simd, halves, starts, self.units, batch.len);
                    batch.rest = &batch.rest[S::LANES..];
                }
                // This is the end of the input, or there is a character of four bytes.
                _ => self.decode_serially(&mut batch, window_len),
            }
        }
        // The last character that was decoded may reach past its vector.
        while let [0x80..0xC0, after @ ..] = batch.rest {
            batch.rest = after;
        }
        let has_excess = simd.xor(simd.equal(excess, simd.splat(0)), simd.splat(0xFF));
        batch.is_direct &= !simd.any(has_excess);
        Some(batch)
    }
}

impl DecodeUnits<'_> {
    /// Adds to the batch the characters that start in its next `len` bytes, one at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode_serially(&mut self, batch: &mut UnitBatch<'_>, len: usize) {
        let left_at_end = batch.rest.len().saturating_sub(len);
        while batch.rest.len() > left_at_end {
            let [byte, after_byte @ ..] = batch.rest else { break };
            match utf8::split_first(batch.rest) {
                Some((code_point, after_char)) if !utf8::is_continuation(*byte) => {
                    let unit = unit_of(self.table, code_point);
                    batch.is_direct &= unit[1] <= self.max_direct_high;
                    // The remainder changes nothing, but it removes the bounds check.
                    self.units[batch.len % MAX_UNITS] = unit;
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

/// The unit of a character: itself if it fits, and otherwise the stand-in for its code.
#[inline(always)]
fn unit_of(table: &Table<'_>, code_point: u32) -> Unit {
    let stand_in = |_| Trie::STAND_INS + u16::from(supplementary_code(table, code_point));
    u16::try_from(code_point).unwrap_or_else(stand_in).to_le_bytes()
}

/// Whether any byte is `0xF0` or more. Only those keep their high bit in the subtraction.
#[inline(always)]
fn has_four_byte_lead<S: Simd>(simd: S, bytes: S::Vector) -> bool {
    simd.bitmask(simd.saturating_sub(bytes, simd.splat(0xF0 - 0x80))) != 0
}

/// The low and the high byte of the unit of a character that starts in each lane, given its first
/// three bytes.
///
/// ```text
/// bytes                          high       low
/// 0aaaaaaa                       00000000   0aaaaaaa
/// 110bbbbb 10aaaaaa              00000bbb   bbaaaaaa
/// 1110cccc 10bbbbbb 10aaaaaa     ccccbbbb   bbaaaaaa
/// ```
#[inline(always)]
fn decode_every_lane<S: Simd>(simd: S, bytes: [S::Vector; 3]) -> (S::Vector, S::Vector) {
    let [first, second, third] = bytes;
    let is_multibyte = simd.greater(simd.splat(0), first);
    let has_three = simd.and(is_multibyte, simd.greater(first, simd.splat(0xDF)));
    let b = simd.select(has_three, second, first);
    let a = simd.select(has_three, third, second);
    let low = simd.or(simd.shift_left::<6>(b), simd.and(a, simd.splat(0x3F)));
    let top_of_b = simd.and(simd.shift_right::<2>(b), simd.splat(0x0F));
    let high = simd.or(top_of_b, simd.and(simd.shift_left::<4>(first), has_three));
    (simd.select(is_multibyte, low, first), simd.and(high, is_multibyte))
}

/// Appends the units of the lanes in `starts` to the `len` that there are, and returns the new
/// length. `halves` has the unit of every lane, in the order that [`Simd::interleave`] gives.
#[inline(always)]
fn compress<S: Simd>(
    simd: S,
    halves: [S::Vector; 2],
    starts: u32,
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
