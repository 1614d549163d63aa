//! The bit-mask kernel for a short text that is not ASCII, with no branch on any character.
//!
//! A nibble table (see `masks.rs`) tests a number below 128 against a set. So this kernel finds
//! such a number for each character, in the first of three ways that settles the character's class:
//!
//! 1. An ASCII character is one already.
//! 2. The leading byte less `0x80`, if all the characters that start with that byte are in one
//!    class. For `\w` that holds of `0xE5`, which starts only Chinese letters.
//! 3. The character's place on a *page*: the 128 combinations of two neighbouring leading bytes
//!    with a second byte. The page of `0xCE` and `0xCF` holds the Greek letters, and `α`, which is
//!    `0xCE 0xB1`, has the place `0x31` on it.
//!
//! Each page has its own tables, and only one page is tried: that of the first character to need
//! one. A word is seldom in two scripts, so that is usually enough. If not, the kernel gives up.
//!
//! The masks then have a bit at the first byte of each character. With the bits of the continuation
//! bytes squeezed out, they are the masks that a program over [`Markers`] needs.

use super::markers::Markers;
use crate::table::utf8::Validity;
use crate::table::{byte_at, unreachable_or};
use crate::vector::{Isa, Scan, Simd, char_starts, row_bits};
use crate::whole::kernel::long::is_short_utf8;

// The tables come in groups: one for ASCII, one for the leading bytes, and one for each page.
const ASCII_GROUP: usize = 0;
const LEADING_GROUP: usize = 1;
const FIRST_PAGE_GROUP: usize = 2;
/// There are 64 leading bytes from `0xC0` up, and two to a page.
const PAGES: usize = 32;
/// The number of groups of tables that [`accepts_by_char_masks`] takes.
pub const CHAR_MASK_GROUPS: usize = FIRST_PAGE_GROUP + PAGES;

/// Whether `program` accepts `input`, or `None` if this kernel cannot tell.
///
/// `tables` gives groups of nibble tables. The first table of a group holds the numbers that settle
/// a class, and the others are the program's sets.
#[inline(always)]
pub fn accepts_by_char_masks<'a>(
    isa: Isa,
    input: &[u8],
    validity: Validity,
    tables: impl Fn() -> &'a [u8],
    program: impl Fn(&mut Markers),
) -> Option<bool> {
    if !isa.has_fast_extract() {
        return None;
    }
    let accepted = isa.run_on_widest(input, CharMaskScan { tables, program })??;
    Some(accepted && (validity == Validity::Valid || is_short_utf8(input)))
}

/// The arguments of [`accepts_by_char_masks`].
struct CharMaskScan<F, P> {
    tables: F,
    program: P,
}

impl<'a, F: Fn() -> &'a [u8], P: Fn(&mut Markers)> Scan<'_> for CharMaskScan<F, P> {
    type Output = Option<bool>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> Option<bool> {
        if !S::HAS_EXTRACT || !(1..=S::LANES).contains(&input.len()) {
            return None;
        }
        let tables = (self.tables)();
        let group_len = tables.len() / CHAR_MASK_GROUPS / 16;
        let bytes = simd.load_partial(input);
        let in_input = u32::MAX >> (32 - input.len());
        let starts = char_starts(simd, bytes) & in_input;

        // A lane with its high bit set is in no set. Flipping that bit turns the ASCII lanes off
        // and the others on, and leaves the bit of the table's entry as it was.
        let by_lead = NibbleLookup::new(simd, simd.xor(bytes, simd.splat(0x80)), tables);
        let by_ascii = NibbleLookup { numbers: bytes, ..by_lead };
        let leading_group = LEADING_GROUP * group_len;
        let needs_page = starts & simd.bitmask(bytes) & !by_lead.members(leading_group);

        // If no character needs a page, any will do, and this takes that of the last byte.
        let lead = byte_at(input, (needs_page.trailing_zeros() as usize).min(input.len() - 1));
        let page_group = (FIRST_PAGE_GROUP + usize::from(lead >> 1) % PAGES) * group_len;
        let by_place = NibbleLookup::new(simd, places_on_pages(simd, bytes), tables);
        let on_page = simd.equal(simd.or(bytes, simd.splat(1)), simd.splat(lead | 1));
        let settled_by_page = simd.bitmask(on_page) & by_place.members(page_group);
        if needs_page & !settled_by_page != 0 {
            return None;
        }

        let mut masks = [0; Markers::MAX_SETS];
        for (mask, set) in masks.iter_mut().zip(1..group_len) {
            let members = by_ascii.members(ASCII_GROUP * group_len + set)
                | by_lead.members(leading_group + set)
                | (needs_page & by_place.members(page_group + set));
            *mask = simd.extract_bits(members, starts).into();
        }
        Some(Markers::run(masks, starts.count_ones() as usize, self.program))
    }
}

/// For a character that starts in each lane, its place on its page: the lowest bit of the leading
/// byte, above the low six bits of the next.
#[inline(always)]
fn places_on_pages<S: Simd>(simd: S, bytes: S::Vector) -> S::Vector {
    let half = simd.shift_left::<6>(simd.and(bytes, simd.splat(1)));
    let second = simd.and(simd.next_lanes(bytes), simd.splat(0x3F));
    simd.or(half, second)
}

/// A vector of numbers, ready to be tested against several nibble tables.
#[derive(Clone, Copy)]
struct NibbleLookup<'a, S: Simd> {
    simd: S,
    numbers: S::Vector,
    /// For each number, the bit that stands for it in its entry of a table.
    bits: S::Vector,
    tables: &'a [u8],
}

impl<'a, S: Simd> NibbleLookup<'a, S> {
    #[inline(always)]
    fn new(simd: S, numbers: S::Vector, tables: &'a [u8]) -> Self {
        Self { simd, numbers, bits: row_bits(simd, numbers), tables }
    }

    /// The lanes whose numbers are in the `index`th table.
    #[inline(always)]
    fn members(self, index: usize) -> u32 {
        let Self { simd, numbers, bits, tables } = self;
        let table = tables.get(16 * index..).and_then(<[u8]>::first_chunk);
        let table = table.unwrap_or_else(|| unreachable_or(&[0; 16]));
        let entries = simd.lookup(simd.repeat(table), numbers);
        simd.bitmask(simd.equal(simd.and(entries, bits), bits))
    }
}
