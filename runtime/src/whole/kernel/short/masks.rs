//! The bit-mask kernel for ASCII: vectors find the mask of each set of bytes, and a program over
//! [`Markers`] does the rest.
//!
//! A set of ASCII bytes is a *nibble table* of 16 bytes. A byte's low four bits choose an entry,
//! and its high four choose a bit of that entry: `a` is `0x61`, so it is bit 6 of entry 1. One
//! vector lookup fetches the entries for a whole vector of input, and another makes the bits to
//! test.

use super::markers::Markers;
use crate::table::utf8::Validity;
use crate::vector::{Isa, Scan, Simd, row_bits};

/// Whether `program` accepts `input`. `general` decides instead if the input is too long or not
/// ASCII, or if `isa` has no lookup or is not the widest.
///
/// `sets` gives the nibble tables of the program's sets. The pattern's data comes in closures,
/// whose types differ from pattern to pattern, so that each gets its own copy of this code to
/// optimise.
#[inline(always)]
pub fn accepts_by_masks<'a>(
    isa: Isa,
    input: &[u8],
    validity: Validity,
    sets: impl Fn() -> &'a [u8],
    program: impl Fn(&mut Markers),
    general: impl Fn(&[u8], Validity) -> bool + Copy,
) -> bool {
    isa.run_on_widest(input, MaskScan { validity, sets, program, general })
        .unwrap_or_else(|| general(input, validity))
}

/// The arguments of [`accepts_by_masks`].
struct MaskScan<F, P, G> {
    validity: Validity,
    sets: F,
    program: P,
    general: G,
}

impl<'a, F, P, G> Scan<'_> for MaskScan<F, P, G>
where
    F: Fn() -> &'a [u8],
    P: Fn(&mut Markers),
    G: Fn(&[u8], Validity) -> bool,
{
    type Output = bool;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> bool {
        if !S::HAS_LOOKUP || input.len() > Markers::MAX_LEN {
            return (self.general)(input, self.validity);
        }
        let tables = (self.sets)();
        let mut masks = [0; Markers::MAX_SETS];
        // The `or` of all the bytes, whose high bits show whether the input is ASCII.
        let mut seen;
        if input.len() <= S::LANES {
            seen = simd.load_partial(input);
            add_members(simd, seen, 0, tables, &mut masks);
        } else {
            // The number of loads does not depend on the length. Those that would pass the end of
            // the input are moved back, and find the same members again.
            let last_load = input.len() - S::LANES;
            seen = simd.load(input);
            add_members(simd, seen, 0, tables, &mut masks);
            for index in 1..64 / S::LANES {
                let at = last_load.min(index * S::LANES);
                let bytes = simd.load_at(input, at);
                add_members(simd, bytes, at, tables, &mut masks);
                seen = simd.or(seen, bytes);
            }
        }
        if simd.bitmask(seen) != 0 {
            return (self.general)(input, self.validity);
        }
        Markers::run(masks, input.len(), self.program)
    }
}

/// Adds to each set's mask its members among `bytes`, which start at position `at` of the input.
#[cfg_attr(not(debug_assertions), inline(always))]
fn add_members<S: Simd>(
    simd: S,
    bytes: S::Vector,
    at: usize,
    tables: &[u8],
    masks: &mut [u64; Markers::MAX_SETS],
) {
    let bits = row_bits(simd, bytes);
    // The loop has a constant length so that it is unrolled. Most programs have fewer tables.
    for (index, mask) in masks.iter_mut().enumerate() {
        if let Some(table) = tables.get(16 * index..).and_then(<[u8]>::first_chunk) {
            let entries = simd.lookup(simd.repeat(table), bytes);
            let members = simd.equal(simd.and(entries, bits), bits);
            *mask |= u64::from(simd.bitmask(members)) << (at % 64);
        }
    }
}
