//! The bit-mask kernel for a short text that is not ASCII, with no branch on any character.
//!
//! Most leading bytes decide a character's class alone. A word is seldom in two scripts, so those
//! that do not are likely to share one *page*: two leading bytes, whose 128 combinations with a
//! second byte are looked up just as ASCII is. The masks are then squeezed to one bit a character.

use super::Markers;
use crate::table::byte_at;
use crate::table::utf8::Validity;
use crate::vector::{Isa, Scan, Simd, char_starts, row_bits};
use crate::whole::kernel::long::is_short_utf8;

/// Whether `program` accepts `input`, or `None` if this kernel cannot tell.
///
/// `tables` gives sets of 128 members, 16 bytes each, in 34 groups. Each group starts with the
/// members that it decides, and goes on with the program's sets. The groups are for ASCII, for the
/// other bytes, and for each page from the leading byte `0xC0` up.
#[inline(always)]
pub fn accepts_by_char_masks<'a>(
    isa: Isa,
    input: &[u8],
    validity: Validity,
    tables: impl Fn() -> &'a [u8],
    program: impl Fn(&mut Markers),
) -> Option<bool> {
    let accepted = isa.run_on(input, CharMasks { tables, program })?;
    Some(accepted && (validity == Validity::Valid || is_short_utf8(input)))
}

struct CharMasks<F, P> {
    tables: F,
    program: P,
}

impl<'a, F: Fn() -> &'a [u8], P: Fn(&mut Markers)> Scan<'_> for CharMasks<F, P> {
    type Output = Option<bool>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> Option<bool> {
        if !S::HAS_EXTRACT || !(1..=S::LANES).contains(&input.len()) {
            return None;
        }
        let tables = (self.tables)();
        let group = tables.len() / 34 / 16;
        let bytes = simd.load_partial(input);
        let starts = char_starts(simd, bytes) & u32::MAX >> (32 - input.len());
        let high = Members::new(simd, simd.xor(bytes, simd.splat(0x80)), tables);
        let low = Members { indices: bytes, ..high };
        let open = starts & simd.bitmask(bytes) & !high.of(group);

        let lead = byte_at(input, (open.trailing_zeros() as usize).min(input.len() - 1));
        let page = (2 + usize::from(lead >> 1 & 31)) * group;
        let odd = simd.shift_left::<6>(simd.and(bytes, simd.splat(1)));
        let second = simd.and(simd.next_lanes(bytes), simd.splat(0x3F));
        let paged = Members::new(simd, simd.or(odd, second), tables);
        let on_page = simd.equal(simd.or(bytes, simd.splat(1)), simd.splat(lead | 1));
        if open & !(simd.bitmask(on_page) & paged.of(page)) != 0 {
            return None;
        }

        let mut sets = [0; Markers::MAX_SETS];
        for (set, index) in sets.iter_mut().zip(1..group) {
            let members = low.of(index) | high.of(group + index) | open & paged.of(page + index);
            *set = simd.extract_bits(members, starts).into();
        }
        Some(Markers::accept(sets, starts.count_ones() as usize, self.program))
    }
}

/// Tests a vector against sets. A lane with its high bit set is in none.
#[derive(Clone, Copy)]
struct Members<'a, S: Simd> {
    simd: S,
    indices: S::Vector,
    bits: S::Vector,
    tables: &'a [u8],
}

impl<'a, S: Simd> Members<'a, S> {
    #[inline(always)]
    fn new(simd: S, indices: S::Vector, tables: &'a [u8]) -> Self {
        Self { simd, indices, bits: row_bits(simd, indices), tables }
    }

    #[inline(always)]
    fn of(self, set: usize) -> u32 {
        let Self { simd, indices, bits, tables } = self;
        let table = tables.get(16 * set..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; 16]);
        simd.bitmask(simd.equal(simd.and(simd.lookup(simd.repeat(table), indices), bits), bits))
    }
}
