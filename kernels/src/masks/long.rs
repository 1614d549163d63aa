//! A bit-mask program as one pattern's own code, for an input of many words.
//!
//! It is a second copy beside that of `short.rs`, which the carries would slow down.

use super::markers::{MAX_SLOTS, OwnMarkers};
use super::program::MaskProgram;
use super::short::add_members;
use crate::vector::{Isa, Scan, Simd};
use kleene_runtime::table::utf8::Validity;

/// The most operations that get this copy. More would take too long to build.
pub const MAX_LOOPED_OPS: usize = 48;
/// Whether a match is still possible is first asked after this many bytes, and then each time that
/// their number has doubled.
const FIRST_REVIEW: usize = 1024;
const WORD_LEN: usize = u64::BITS as usize;

/// [`accepts_by_masks`](super::accepts_by_masks) for an input that is too long for that.
#[inline(always)]
pub fn accepts_by_looped_masks<'a>(
    isa: Isa,
    input: &[u8],
    validity: Validity,
    program: impl Fn() -> &'a MaskProgram<'a>,
    ops: impl Fn(&mut OwnMarkers<'_>),
    general: impl Fn(&[u8], Validity) -> bool,
) -> bool {
    let answer = isa.try_run_on(input, LoopedMaskScan { validity, program, ops });
    answer.flatten().unwrap_or_else(|| general(input, validity))
}

/// The arguments of [`accepts_by_looped_masks`].
struct LoopedMaskScan<P, O> {
    validity: Validity,
    program: P,
    ops: O,
}

impl<'a, P, O> Scan<'_> for LoopedMaskScan<P, O>
where
    P: Fn() -> &'a MaskProgram<'a>,
    O: Fn(&mut OwnMarkers<'_>),
{
    type Output = Option<bool>;
    /// Each pattern has a copy of this.
    const IS_WIDE: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> Option<bool> {
        let program = (self.program)();
        let Some(input) = program.middle(input) else { return Some(false) };
        let mut carries = [0; MAX_LOOPED_OPS + 2];
        let (mut at, mut review_at) = (0, FIRST_REVIEW);
        loop {
            let mut slots = [[0]; MAX_SLOTS];
            find_sets(simd, program, input, at, self.validity, &mut slots)?;
            let markers = OwnMarkers::run(
                &mut slots,
                &mut carries,
                at == 0,
                #[inline(always)]
                |markers| (self.ops)(markers),
            );
            match input.len() - at {
                left @ ..WORD_LEN => return Some(markers >> left & 1 != 0),
                _ => at += WORD_LEN,
            }
            if at == review_at {
                // Lending out a copy leaves the carries free to stay in registers.
                let [_, copy @ ..] = carries;
                if !program.has_live_marker(&copy) {
                    return Some(false);
                }
                review_at = review_at.wrapping_mul(2);
            }
        }
    }
}

/// Fills the slots of the sets for the word at `at`, unless the input does not suit this kernel. It is
/// not generic over the pattern, so that a debug build has one copy.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find_sets<S: Simd>(
    simd: S,
    program: &MaskProgram<'_>,
    input: &[u8],
    at: usize,
    validity: Validity,
    slots: &mut [[u64; 1]],
) -> Option<()> {
    // A word that would pass the end of the input is loaded from further back, and then shifted.
    let from = at.min(input.len().checked_sub(WORD_LEN).filter(|_| S::HAS_LOOKUP)?);
    let word = input.get(from..)?.first_chunk::<WORD_LEN>()?;
    let sets = program.tests_of_bytes()?;
    let slots = slots.get_mut(program.first_set.into()..program.slot_count.into())?;
    let mut seen = simd.splat(0);
    for index in 0..WORD_LEN / S::LANES {
        let bytes = simd.load_at(word, index * S::LANES);
        add_members(simd, sets, bytes, index * S::LANES, slots);
        seen = simd.or(seen, bytes);
    }
    for [mask] in slots {
        *mask >>= (at - from) % WORD_LEN;
    }
    (!program.needs_ascii(validity) || simd.bitmask(seen) == 0).then_some(())
}
