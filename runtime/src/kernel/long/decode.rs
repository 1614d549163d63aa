//! Text for patterns that tell characters past ASCII apart.
//!
//! Vectors decode a block into 16-bit units with no branch on a character's length, the trie turns
//! units into codes, and an ordinary kernel reads those.

use super::Walk;
use super::walk::Shift;
use crate::kernel::{Aligned, Tuned};
use crate::table::{StateId, Table, Trie};
use crate::utf8;
use crate::vector::{Isa, Simd, Task};

/// The bytes decoded at once.
const BLOCK: usize = 1024;
/// A vector store may write past the last unit.
type Units = [[u8; 2]; BLOCK + 8];

/// The codes of valid UTF-8, a character at a time.
#[inline(always)]
pub fn codes<'a>(
    table: &'a Table<'_>,
    trie: &'a Trie<'_>,
    mut input: &'a [u8],
) -> impl Iterator<Item = u8> + 'a {
    core::iter::from_fn(move || {
        let c;
        (c, input) = utf8::split_first(input)?;
        Some(match c {
            ..0x80 => c as u8,
            ..0x1_0000 => trie.code(c as u16),
            _ => astral_code(table, c),
        })
    })
}

#[inline(never)]
fn astral_code(table: &Table<'_>, c: u32) -> u8 {
    0x80 | table.alphabet.run_at(c).0.0 as u8
}

/// The state after `input`.
pub fn advance_decoding(
    tuned: &Tuned<'_>,
    trie: &Trie<'_>,
    isa: Isa,
    mut state: StateId,
    mut input: &[u8],
) -> StateId {
    let mut units: Units = [[0; 2]; BLOCK + 8];
    while !input.is_empty() && !state.is_dead() {
        let ascii = isa.run(AsciiPrefix(input));
        let block;
        if ascii >= input.len().min(256) {
            (block, input) = input.split_at_checked(ascii).unwrap_or((input, &[]));
            state = tuned.advance_codes(isa, state, block);
            continue;
        }
        (block, input) = utf8::split_near(input, BLOCK);
        state = match isa.run(Decode { table: tuned.table, block, units: &mut units }) {
            None => tuned.walk.serial(tuned.table, state, codes(tuned.table, trie, block)),
            Some((len, all_direct)) => {
                let units = units.get(..len).unwrap_or_default();
                match trie.leaves.first_chunk::<{ Trie::DIRECT }>() {
                    Some(direct) if all_direct => advance_units(tuned, isa, state, units, |unit| {
                        direct[usize::from(u16::from_le_bytes(unit)) % Trie::DIRECT]
                    }),
                    _ => advance_units(tuned, isa, state, units, |unit| {
                        trie.code(u16::from_le_bytes(unit))
                    }),
                }
            }
        };
    }
    state
}

#[inline(never)]
fn advance_units(
    tuned: &Tuned<'_>,
    isa: Isa,
    state: StateId,
    units: &[[u8; 2]],
    code: impl Fn([u8; 2]) -> u8,
) -> StateId {
    if let Walk::Packed(packed, _) = tuned.walk {
        // The shifts wait for each other, and the lookups fit in between.
        return isa.run(Shift { packed, state, units, code });
    }
    let mut codes = [0; BLOCK];
    for (slot, &unit) in codes.iter_mut().zip(units) {
        *slot = code(unit);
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

/// Decodes a block. Gives the number of units and whether all are below [`Trie::DIRECT`].
struct Decode<'a> {
    table: &'a Table<'a>,
    block: &'a [u8],
    units: &'a mut Units,
}

impl Task for Decode<'_> {
    type Output = Option<(usize, bool)>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S) -> Option<(usize, bool)> {
        if !S::HAS_LOOKUP {
            return None;
        }
        let Self { table, block: mut rest, units } = self;
        let (mut len, mut triples, mut all_direct) = (0, simd.splat(0), true);
        while !rest.is_empty() {
            // Each step takes the characters that start in one vector.
            while let Some(window) = rest.get(..S::LANES + 2) {
                let bytes = [simd.load(window), simd.load_at(window, 1), simd.load_at(window, 2)];
                if simd.bitmask(simd.saturating_sub(bytes[0], simd.splat(0xF0 - 0x80))) != 0 {
                    break;
                }
                let (halves, is_triple) = units_at(simd, bytes);
                triples = simd.or(triples, is_triple);
                let starts = simd.bitmask(simd.greater(bytes[0], simd.splat(0xBF)));
                for group in 0..S::LANES / 8 {
                    let (lanes, narrow) = ((starts >> (8 * group)) as u8, simd.narrow());
                    let shuffle = narrow.repeat(&COMPRESS.0[usize::from(lanes)]);
                    let packed = narrow.lookup(simd.part(halves[group % 2], group / 2), shuffle);
                    units[len % BLOCK..][..8]
                        .as_flattened_mut()
                        .copy_from_slice(&narrow.to_array(packed));
                    len += lanes.count_ones() as usize;
                }
                rest = &rest[S::LANES..];
            }
            // The end of the block, or a vector with a four-byte character.
            let stop = rest.len().saturating_sub(S::LANES + 2);
            while let (true, Some((&byte, after))) = (rest.len() > stop, rest.split_first()) {
                let Some((c, after)) =
                    utf8::split_first(rest).filter(|_| !utf8::is_continuation(byte))
                else {
                    rest = after;
                    continue;
                };
                let unit = u16::try_from(c)
                    .unwrap_or_else(|_| Trie::STAND_INS + u16::from(astral_code(table, c)));
                all_direct &= usize::from(unit) < Trie::DIRECT;
                units[len % BLOCK] = unit.to_le_bytes();
                (len, rest) = (len + 1, after);
            }
        }
        Some((len, all_direct && !simd.any(triples)))
    }
}

/// The unit of a character starting at each lane, and the lanes where it has three bytes.
#[inline(always)]
fn units_at<S: Simd>(simd: S, [a, b, c]: [S::Vector; 3]) -> ([S::Vector; 2], S::Vector) {
    let is_multiple = simd.greater(simd.splat(0), a);
    let is_triple = simd.and(is_multiple, simd.greater(a, simd.splat(0xDF)));
    let (second_last, last) = (simd.select(is_triple, b, a), simd.select(is_triple, c, b));
    let low = simd.or(simd.shift_left::<6>(second_last), simd.and(last, simd.splat(0x3F)));
    let middle = simd.and(simd.shift_right::<2>(second_last), simd.splat(0x0F));
    let high = simd.or(middle, simd.and(simd.shift_left::<4>(a), is_triple));
    (simd.interleave(simd.select(is_multiple, low, a), simd.and(high, is_multiple)), is_triple)
}
