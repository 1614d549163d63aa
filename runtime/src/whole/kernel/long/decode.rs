//! Text for patterns that tell characters past ASCII apart.
//!
//! Vectors decode a block into 16-bit units with no branch on a character's length, the trie turns
//! units into codes, and an ordinary kernel reads those.

use super::Walk;
use super::characters::{Codes, astral_code};
use super::walk::Shift;
use crate::table::utf8;
use crate::table::{StateId, Table, Trie};
use crate::vector::{Isa, Scan, Simd, Task, char_starts, prefetch};
use crate::whole::kernel::{Aligned, Tuned};

/// The characters decoded at once, at most.
const UNITS: usize = 1024;
/// A vector store may write past the last unit.
type Units = [[u8; 2]; UNITS + 8];

/// The state after `input`.
pub fn advance_decoding(
    tuned: &Tuned<'_>,
    trie: &Trie<'_>,
    isa: Isa,
    mut state: StateId,
    mut input: &[u8],
) -> StateId {
    let (table, mut units): (_, Units) = (tuned.table, [[0; 2]; UNITS + 8]);
    let direct = trie.leaves.get(..trie.direct as usize).unwrap_or_default();
    while !input.is_empty() && !state.is_dead() {
        let ascii = isa.run(AsciiPrefix(input));
        if ascii >= input.len().min(256) {
            let (codes, rest) = input.split_at_checked(ascii).unwrap_or((input, &[]));
            (state, input) = (tuned.advance_codes(isa, state, codes), rest);
            continue;
        }
        let last_direct = (direct.len() >> 8).wrapping_sub(1) as u8;
        let decode = Decode { table, last_direct, units: &mut units };
        let Some(Block { len, is_direct, rest }) = isa.run_on(input, decode) else {
            return tuned.walk.serial(table, state, Codes { table, trie, input });
        };
        let units = units.get(..len).unwrap_or_default();
        state = if is_direct {
            advance_units(tuned, isa, state, units, move |unit| {
                direct.get(usize::from(u16::from_le_bytes(unit))).copied()
            })
        } else {
            let Trie { index, leaves, .. } = *trie;
            advance_units(tuned, isa, state, units, move |unit| look_up(index, leaves, unit))
        };
        input = rest;
    }
    state
}

#[inline(never)]
fn advance_units(
    tuned: &Tuned<'_>,
    isa: Isa,
    state: StateId,
    units: &[[u8; 2]],
    code: impl Fn([u8; 2]) -> Option<u8>,
) -> StateId {
    if let Walk::Packed(packed, _) = tuned.walk {
        // The shifts wait for each other, and the lookups fit in between.
        return isa.run(Shift { packed, state, units, code });
    }
    let mut codes = [0; UNITS];
    for (slot, &unit) in codes.iter_mut().zip(units) {
        *slot = code(unit).unwrap_or(0);
    }
    tuned.walk.advance(tuned, isa, state, codes.get(..units.len()).unwrap_or_default())
}

/// The length of a prefix that is all ASCII, within 64 bytes of the longest.
struct AsciiPrefix<'a>(&'a [u8]);

impl Task for AsciiPrefix<'_> {
    type Output = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S) -> usize {
        let mut rest = self.0;
        while let Some((block, after)) = rest.split_first_chunk::<64>() {
            let mut any = simd.splat(0);
            for index in 0..64 / S::LANES {
                any = simd.or(any, simd.load_at(block, index * S::LANES));
            }
            if simd.any(simd.greater(simd.splat(0), any)) {
                return self.0.len() - rest.len();
            }
            rest = after;
        }
        self.0.len() - if rest.is_ascii() { 0 } else { rest.len() }
    }
}

/// For each set of eight 16-bit lanes, the shuffle that moves them to the front.
static COMPRESS: Aligned<[[u8; 16]; 256]> = {
    let mut table = [[0; 16]; 256];
    let mut set = 0;
    while set < 256 {
        let (mut lanes, mut len) = (set as u8, 0);
        while lanes != 0 {
            table[set][len] = 2 * lanes.trailing_zeros() as u8;
            table[set][len + 1] = table[set][len] + 1;
            (lanes, len) = (lanes & (lanes - 1), len + 2);
        }
        set += 1;
    }
    Aligned(table)
};

/// Decodes from the start of an input until the units are nearly full.
struct Decode<'a> {
    table: &'a Table<'a>,
    /// The largest high byte of a unit that needs no index.
    last_direct: u8,
    units: &'a mut Units,
}

struct Block<'i> {
    len: usize,
    is_direct: bool,
    rest: &'i [u8],
}

impl<'i> Scan<'i> for Decode<'_> {
    type Output = Option<Block<'i>>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, mut rest: &'i [u8]) -> Option<Block<'i>> {
        if !S::HAS_LOOKUP {
            return None;
        }
        let Self { table, last_direct, units } = self;
        let (mut len, mut excess, mut is_direct) = (0, simd.splat(0), true);
        let full = UNITS - S::LANES - 2;
        while !rest.is_empty() && len < full {
            // Each step takes the characters that start in one vector.
            while let (true, Some(window)) = (len < full, rest.get(..S::LANES + 2)) {
                prefetch(rest, 2048);
                let bytes = [simd.load(window), simd.load_at(window, 1), simd.load_at(window, 2)];
                if has_four_byte_lead(simd, bytes[0]) {
                    break;
                }
                let (low, high) = units_at(simd, bytes);
                excess = simd.or(excess, simd.saturating_sub(high, simd.splat(last_direct)));
                let starts = char_starts(simd, bytes[0]);
                len = compress(simd, simd.interleave(low, high), starts, units, len);
                rest = &rest[S::LANES..];
            }
            // The end of the input, or a vector with a four-byte character.
            let stop =
                if len < full { rest.len().saturating_sub(S::LANES + 2) } else { rest.len() };
            while let (true, [byte, after @ ..]) = (rest.len() > stop, rest) {
                match utf8::split_first(rest) {
                    Some((c, after)) if !utf8::is_continuation(*byte) => {
                        let stand_in = |_| Trie::STAND_INS + u16::from(astral_code(table, c));
                        let unit = u16::try_from(c).unwrap_or_else(stand_in).to_le_bytes();
                        is_direct &= unit[1] <= last_direct;
                        (units[len % UNITS], len, rest) = (unit, len + 1, after);
                    }
                    _ => rest = after,
                }
            }
        }
        // The last character decoded may reach past its vector.
        while let [0x80..0xC0, after @ ..] = rest {
            rest = after;
        }
        is_direct &= !simd.any(simd.xor(simd.equal(excess, simd.splat(0)), simd.splat(0xFF)));
        Some(Block { len, is_direct, rest })
    }
}

/// Appends the units at `starts` to the `len` that there are, and returns the new length.
#[inline(always)]
fn compress<S: Simd>(
    simd: S,
    halves: [S::Vector; 2],
    starts: u32,
    units: &mut [[u8; 2]],
    mut len: usize,
) -> usize {
    for group in 0..S::LANES / 8 {
        let (lanes, narrow) = ((starts >> (8 * group)) as u8, simd.narrow());
        let shuffle = narrow.repeat(&COMPRESS.0[usize::from(lanes)]);
        let packed = narrow.lookup(simd.part(halves[group % 2], group / 2), shuffle);
        if let Some(slots) = units.get_mut(len..len + 8) {
            slots.as_flattened_mut().copy_from_slice(&narrow.to_array(packed));
        }
        len += lanes.count_ones() as usize;
    }
    len
}

/// The low and the high byte of the unit of a character starting at each lane.
#[inline(always)]
fn units_at<S: Simd>(simd: S, [a, b, c]: [S::Vector; 3]) -> (S::Vector, S::Vector) {
    let is_multiple = simd.greater(simd.splat(0), a);
    let is_triple = simd.and(is_multiple, simd.greater(a, simd.splat(0xDF)));
    let (second_last, last) = (simd.select(is_triple, b, a), simd.select(is_triple, c, b));
    let low = simd.or(simd.shift_left::<6>(second_last), simd.and(last, simd.splat(0x3F)));
    let middle = simd.and(simd.shift_right::<2>(second_last), simd.splat(0x0F));
    let high = simd.or(middle, simd.and(simd.shift_left::<4>(a), is_triple));
    (simd.select(is_multiple, low, a), simd.and(high, is_multiple))
}

/// [`Trie::code`] for an inner loop.
#[inline(always)]
fn look_up(index: &[u8; 1024], leaves: &[u8], unit: [u8; 2]) -> Option<u8> {
    let unit = usize::from(u16::from_le_bytes(unit));
    leaves.get(usize::from(index[unit >> 6]) << 6 | unit & 63).copied()
}

#[inline(always)]
fn has_four_byte_lead<S: Simd>(simd: S, bytes: S::Vector) -> bool {
    simd.bitmask(simd.saturating_sub(bytes, simd.splat(0xF0 - 0x80))) != 0
}
