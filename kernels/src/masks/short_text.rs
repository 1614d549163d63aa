//! A bit-mask program as one pattern's own code, for a text in any script that fits in one vector.

use super::markers::{MAX_SLOTS, OwnMarkers};
use super::pages;
use super::program::MaskProgram;
use crate::short::is_ascii;
use crate::text::is_short_utf8;
use crate::vector::{Isa, Scan, Simd};
use kleene_runtime::table::utf8::Validity;

/// Whether `program`, whose operations `ops` performs, accepts `input`. `next` decides instead if
/// this kernel cannot.
#[inline(always)]
pub fn accepts_by_char_masks<'a>(
    isa: Isa,
    input: &[u8],
    validity: Validity,
    program: impl Fn() -> &'a MaskProgram<'a>,
    ops: impl Fn(&mut OwnMarkers<'_>),
    next: impl Fn(&[u8], Validity) -> bool + Copy,
) -> bool {
    let is_invalid = validity == Validity::Unknown && !is_ascii(input) && !is_short_utf8(input);
    if is_invalid || !isa.has_fast_extract() {
        return next(input, validity);
    }
    isa.try_run_on(input, CharMaskScan { validity, program, ops, next })
        .unwrap_or_else(|| next(input, validity))
}

/// The arguments of [`accepts_by_char_masks`].
struct CharMaskScan<P, O, N> {
    validity: Validity,
    program: P,
    ops: O,
    next: N,
}

impl<'a, P, O, N> Scan<'_> for CharMaskScan<P, O, N>
where
    P: Fn() -> &'a MaskProgram<'a>,
    O: Fn(&mut OwnMarkers<'_>),
    N: Fn(&[u8], Validity) -> bool,
{
    type Output = bool;
    /// Each pattern has a copy of this.
    const IS_WIDE: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> bool {
        let program = (self.program)();
        let Some(middle) = program.middle(input) else { return false };
        let mut slots = [[0]; MAX_SLOTS];
        match find_sets(simd, program, middle, &mut slots) {
            Some(len) => {
                OwnMarkers::run(&mut slots, &mut [], true, self.ops) >> (len % 64) & 1 != 0
            }
            None => (self.next)(input, self.validity),
        }
    }
}

/// Fills the slots of the sets, and gives the number of characters.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find_sets<S: Simd>(
    simd: S,
    program: &MaskProgram<'_>,
    input: &[u8],
    slots: &mut [[u64; 1]],
) -> Option<usize> {
    if !S::HAS_EXTRACT || !(1..=S::LANES.min(OwnMarkers::MAX_LEN)).contains(&input.len()) {
        return None;
    }
    let bytes = simd.load_partial(input);
    let starts = pages::starts_among(simd, bytes, input.len());
    let slots = slots.get_mut(program.first_set.into()..)?;
    let put = |slot: &mut [u64; 1], members: u64| *slot = [members];
    pages::find_in_vector(simd, program.pages, input, bytes, starts, slots, put)?;
    Some(starts.count_ones() as usize)
}
