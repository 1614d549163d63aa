//! The masks of a text that is not ASCII, with no decoding and no branch on any character.
//!
//! A nibble table (see `sets.rs`) tests a number below 128 against a set. So this file finds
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
//! one. A vector is seldom in two scripts, so that is usually enough. If not, it gives up.
//!
//! The masks then have a bit at the first byte of each character. With the bits of the continuation
//! bytes squeezed out, they are the masks that the program's operations need.

use crate::vector::{Simd, char_starts, row_bits};
use crate::window::first_bits;

// The tables come in groups: one for ASCII, one for the leading bytes, and one for each page.
const ASCII_GROUP: usize = 0;
const LEADING_GROUP: usize = 1;
const FIRST_PAGE_GROUP: usize = 2;
/// There are 64 leading bytes from `0xC0` up, and two to a page.
const PAGES: usize = 32;
/// The number of groups. The first table of each holds the numbers that settle no class, and the
/// others are the program's sets.
pub const CHAR_MASK_GROUPS: usize = FIRST_PAGE_GROUP + PAGES;
/// Each set takes three vector lookups and 544 bytes of tables. With more, decoding is as quick.
pub const MAX_CHAR_MASK_SETS: usize = 6;

/// Fills `slots` for the characters at the start of `text`, as many as they have room for. It gives
/// the number of characters, and the rest of the text.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find_in_window<'i, S: Simd, const WORDS: usize>(
    simd: S,
    tables: &[u8],
    mut text: &'i [u8],
    slots: &mut [[u64; WORDS]],
) -> Option<(usize, &'i [u8])> {
    let set_count = (tables.len() / CHAR_MASK_GROUPS / 16).checked_sub(1)?;
    let slots = slots.get_mut(..set_count)?;
    for slot in &mut *slots {
        *slot = [0; WORDS];
    }
    let mut len = 0;
    while len < 64 * WORDS && !text.is_empty() {
        // A character needs its second byte, so the last lane serves only at the end of the text.
        let (bytes, mut lanes) = match text.len() > S::LANES {
            true => (simd.load(text), S::LANES - 1),
            false => (simd.load_partial(text), text.len()),
        };
        let mut starts = starts_among(simd, bytes, lanes);
        while starts.count_ones() as usize > 64 * WORDS - len {
            lanes = starts.checked_ilog2()? as usize;
            starts ^= 1 << lanes;
        }
        let (word, shift) = (len / 64, len % 64);
        find_in_vector(simd, tables, text, bytes, starts, slots, |slot, members| {
            let shifted = u128::from(members) << shift;
            slot[word % WORDS] |= shifted as u64;
            slot[(word + 1) % WORDS] |= (shifted >> 64) as u64;
        })?;
        len += starts.count_ones() as usize;
        text = text.get(lanes..)?;
    }
    Some((len, text))
}

/// The lanes among the first `lanes` in which a character starts.
#[inline(always)]
pub(super) fn starts_among<S: Simd>(simd: S, bytes: S::Vector, lanes: usize) -> u64 {
    char_starts(simd, bytes) & first_bits(lanes)
}

/// Gives `put` each of `slots` in turn, with a bit for each of `starts`: whether that character is in
/// its set. `bytes` is the first vector of `input`, which must not be empty.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find_in_vector<S: Simd, const WORDS: usize>(
    simd: S,
    tables: &[u8],
    input: &[u8],
    bytes: S::Vector,
    starts: u64,
    slots: &mut [[u64; WORDS]],
    put: impl Fn(&mut [u64; WORDS], u64),
) -> Option<()> {
    let group_len = tables.len() / CHAR_MASK_GROUPS;
    let group =
        |index: usize| tables.get(index * group_len..)?.get(..group_len)?.split_first_chunk();
    let (_, ascii_tables) = group(ASCII_GROUP)?;
    let (unsettled_leads, lead_tables) = group(LEADING_GROUP)?;
    // A lane with its high bit set is in no table. Flipping that bit turns the ASCII lanes off and
    // the others on, and leaves the bit of the table's entry as it was.
    let leads = simd.xor(bytes, simd.splat(0x80));
    let bits = row_bits(simd, bytes);
    let needs_page = has_bits(simd, entries(simd, unsettled_leads, leads), bits);
    let paged_starts = starts & simd.bitmask(needs_page);

    // If no character needs a page, any will do, and this takes that of the last byte.
    let last = input.len().checked_sub(1)?;
    let lead = *input.get(last.min(paged_starts.trailing_zeros() as usize))?;
    let (unsettled_places, page_tables) = group(FIRST_PAGE_GROUP + usize::from(lead >> 1) % PAGES)?;
    let places = places_on_pages(simd, bytes);
    let bits = simd.select(needs_page, row_bits(simd, places), bits);
    let on_page = simd.equal(simd.or(bytes, simd.splat(1)), simd.splat(lead | 1));
    let is_unsettled = has_bits(simd, entries(simd, unsettled_places, places), bits);
    if paged_starts & !simd.bitmask(simd.and_not(on_page, is_unsettled)) != 0 {
        return None;
    }

    // Each lane is turned off in two of the three lookups.
    let places = simd.or(places, simd.and_not(simd.splat(0x80), needs_page));
    let leads = simd.or(leads, needs_page);
    let by_byte = ascii_tables.chunks_exact(16).zip(lead_tables.chunks_exact(16));
    for (((ascii, lead), page), slot) in by_byte.zip(page_tables.chunks_exact(16)).zip(slots) {
        let found = simd.or(
            entries(simd, ascii.first_chunk()?, bytes),
            entries(simd, lead.first_chunk()?, leads),
        );
        let found = simd.or(found, entries(simd, page.first_chunk()?, places));
        put(slot, simd.extract_bits(simd.bitmask(has_bits(simd, found, bits)), starts));
    }
    Some(())
}

/// For a character that starts in each lane, its place on its page: the lowest bit of the leading
/// byte, above the low six bits of the next.
#[inline(always)]
fn places_on_pages<S: Simd>(simd: S, bytes: S::Vector) -> S::Vector {
    let half = simd.shift_left::<6>(simd.and(bytes, simd.splat(1)));
    let second = simd.and(simd.next_lanes(bytes), simd.splat(0x3F));
    simd.or(half, second)
}

/// The entries of `numbers` in a nibble table.
#[inline(always)]
fn entries<S: Simd>(simd: S, table: &[u8; 16], numbers: S::Vector) -> S::Vector {
    simd.lookup(simd.repeat(table), numbers)
}

#[inline(always)]
fn has_bits<S: Simd>(simd: S, entries: S::Vector, bits: S::Vector) -> S::Vector {
    simd.equal(simd.and(entries, bits), bits)
}
