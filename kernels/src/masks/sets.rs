//! From vectors of input to the mask of each set.
//!
//! A set gets the cheapest test that can tell its members:
//!
//! | Test | Data | Vector instructions |
//! |---|---|---|
//! | one byte | the byte | a comparison |
//! | a range, which may wrap round from 0xFF to 0 | a bias and a limit | an addition and a comparison |
//! | any ASCII bytes | a *nibble table* | a lookup, an `and` and a comparison |
//!
//! In a nibble table, a byte's low four bits choose one of 16 entries and its high four choose a bit
//! of that entry: `a` is `0x61`, so it is bit 6 of entry 1. Members past ASCII that a set's test
//! leaves out are in a second nibble table, which is consulted only if the input has such bytes.

use crate::vector::{Simd, row_bits};

/// The tests of a program's sets. The sets are numbered in this order.
#[derive(Clone, Copy)]
pub(super) struct SetTests<'a> {
    pub singles: &'a [u8],
    /// A byte is a member if, with the bias added, it is greater than the limit as an `i8`.
    pub ranges: &'a [u8],
    pub tables: &'a [u8],
    /// For some of the sets, the number and the nibble table of the further members less `0x80`.
    pub high_tables: &'a [u8],
}

impl SetTests<'_> {
    pub const RANGE_SIZE: usize = 2;
    pub const TABLE_SIZE: usize = 16;
    pub const HIGH_TABLE_SIZE: usize = 1 + Self::TABLE_SIZE;

    /// Gives `put` each of `slots` in turn, with the members of its set among `vectors`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_members<S: Simd, const WORDS: usize>(
        self,
        simd: S,
        vectors: &[S::Vector],
        slots: &mut [[u64; WORDS]],
        put: impl Fn(&mut [u64; WORDS], [u64; WORDS]),
    ) {
        let mut slots = slots.iter_mut();
        for &byte in self.singles {
            let Some(slot) = slots.next() else { return };
            let mut members = [0; WORDS];
            for (index, &bytes) in vectors.iter().enumerate() {
                add_lanes(simd, &mut members, index, simd.equal(bytes, simd.splat(byte)));
            }
            put(slot, members);
        }
        for range in self.ranges.chunks_exact(Self::RANGE_SIZE) {
            let Some(slot) = slots.next() else { return };
            let mut members = [0; WORDS];
            for (index, &bytes) in vectors.iter().enumerate() {
                let biased = simd.wrapping_add(bytes, simd.splat(range[0]));
                add_lanes(simd, &mut members, index, simd.greater(biased, simd.splat(range[1])));
            }
            put(slot, members);
        }
        for table in self.tables.chunks_exact(Self::TABLE_SIZE) {
            let Some(slot) = slots.next() else { return };
            put(slot, table_members(simd, table, vectors, 0));
        }
    }

    /// The same for the members past ASCII that [`find_members`](Self::find_members) leaves out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_high_members<S: Simd, const WORDS: usize>(
        self,
        simd: S,
        vectors: &[S::Vector],
        slots: &mut [[u64; WORDS]],
        put: impl Fn(&mut [u64; WORDS], [u64; WORDS]),
    ) {
        for entry in self.high_tables.chunks_exact(Self::HIGH_TABLE_SIZE) {
            let Some(slot) = slots.get_mut(usize::from(entry[0])) else { return };
            put(slot, table_members(simd, &entry[1..], vectors, 0x80));
        }
    }
}

/// The lanes whose bytes, less `base`, are in a nibble table.
#[cfg_attr(not(debug_assertions), inline(always))]
fn table_members<S: Simd, const WORDS: usize>(
    simd: S,
    table: &[u8],
    vectors: &[S::Vector],
    base: u8,
) -> [u64; WORDS] {
    let table = simd.repeat(table.first_chunk().unwrap_or(&[0; 16]));
    let mut members = [0; WORDS];
    for (index, &bytes) in vectors.iter().enumerate() {
        let entries = simd.lookup(table, simd.xor(bytes, simd.splat(base)));
        let bits = row_bits(simd, bytes);
        add_lanes(simd, &mut members, index, simd.equal(simd.and(entries, bits), bits));
    }
    members
}

/// Adds to `mask` the lanes of the `index`th vector in which a comparison holds.
#[inline(always)]
fn add_lanes<S: Simd, const WORDS: usize>(
    simd: S,
    mask: &mut [u64; WORDS],
    index: usize,
    comparison: S::Vector,
) {
    let position = index * S::LANES;
    mask[position / 64 % WORDS] |= simd.bitmask(comparison) << (position % 64);
}
