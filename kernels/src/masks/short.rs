//! A bit-mask program as one pattern's own code, for an input that fits in one word.
//!
//! Generated code calls this with constant data, so the optimiser unrolls the loops over the sets,
//! and turns each operation into a few instructions. No branch is left that depends on the bytes.

use super::markers::{MAX_SLOTS, OwnMarkers};
use super::program::MaskProgram;
use super::sets::SetTests;
use crate::vector::{Isa, Scan, Simd};
use kleene_runtime::table::unreachable_or;
use kleene_runtime::table::utf8::Validity;

/// Whether `program`, whose operations `ops` performs, accepts `input`. `general` decides instead if
/// the input is too long, if it has to be decoded or validated, or if `isa` has no lookup or is not
/// the widest.
///
/// The pattern's data comes in closures, whose types differ from pattern to pattern, so that each
/// gets its own copy of this code to optimise.
#[inline(always)]
pub fn accepts_by_masks<'a>(
    isa: Isa,
    input: &[u8],
    validity: Validity,
    program: impl Fn() -> &'a MaskProgram<'a>,
    ops: impl Fn(&mut OwnMarkers<'_>),
    general: impl Fn(&[u8], Validity) -> bool + Copy,
) -> bool {
    isa.try_run_on(input, MaskScan { validity, program, ops, general })
        .unwrap_or_else(|| general(input, validity))
}

/// The arguments of [`accepts_by_masks`].
struct MaskScan<P, O, G> {
    validity: Validity,
    program: P,
    ops: O,
    general: G,
}

impl<'a, P, O, G> Scan<'_> for MaskScan<P, O, G>
where
    P: Fn() -> &'a MaskProgram<'a>,
    O: Fn(&mut OwnMarkers<'_>),
    G: Fn(&[u8], Validity) -> bool,
{
    type Output = bool;
    /// Each pattern has a copy of this.
    const IS_WIDE: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> bool {
        let mut slots = [[0]; MAX_SLOTS];
        match find_sets(simd, (self.program)(), input, self.validity, &mut slots) {
            ShortInput::Marked { len } => {
                OwnMarkers::run(&mut slots, &mut [], true, self.ops) >> (len % 64) & 1 != 0
            }
            ShortInput::Rejected => false,
            ShortInput::Unsuitable => (self.general)(input, self.validity),
        }
    }
}

/// What [`find_sets`] made of an input.
#[derive(Clone, Copy)]
enum ShortInput {
    /// The slots have the masks for this many positions.
    Marked {
        len: usize,
    },
    /// It lacks the prefix or the suffix.
    Rejected,
    Unsuitable,
}

/// Fills the slots of the sets. It is not generic over the pattern, so that a debug build has one
/// copy.
#[cfg_attr(not(debug_assertions), inline(always))]
fn find_sets<S: Simd>(
    simd: S,
    program: &MaskProgram<'_>,
    input: &[u8],
    validity: Validity,
    slots: &mut [[u64; 1]],
) -> ShortInput {
    let Some(input) = program.middle(input) else { return ShortInput::Rejected };
    if !S::HAS_LOOKUP || input.len() > OwnMarkers::MAX_LEN {
        return ShortInput::Unsuitable;
    }
    let Some(sets) = program.tests_of_bytes() else {
        return unreachable_or(ShortInput::Unsuitable);
    };
    let slots = slots.get_mut(program.first_set.into()..).unwrap_or_default();

    // The `or` of all the bytes, whose high bits show whether the input is ASCII.
    let mut seen = if input.len() > S::LANES { simd.load(input) } else { simd.load_partial(input) };
    add_members(simd, sets, seen, 0, slots);
    if input.len() > S::LANES {
        // The number of loads does not depend on the length. Those that would pass the end of the
        // input are moved back, and find the same members again.
        for index in 1..64 / S::LANES {
            let at = (index * S::LANES).min(input.len() - S::LANES);
            let bytes = simd.load_at(input, at);
            add_members(simd, sets, bytes, at, slots);
            seen = simd.or(seen, bytes);
        }
    }

    if program.needs_ascii(validity) && simd.bitmask(seen) != 0 {
        return ShortInput::Unsuitable;
    }
    ShortInput::Marked { len: input.len() }
}

/// Adds to each set's mask its members among `bytes`, which start at position `at` of the input.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn add_members<S: Simd>(
    simd: S,
    sets: SetTests<'_>,
    bytes: S::Vector,
    at: usize,
    slots: &mut [[u64; 1]],
) {
    let put = |slot: &mut [u64; 1], [members]: [u64; 1]| slot[0] |= members << (at % 64);
    sets.find_members(simd, &[bytes], slots, put);
    sets.find_high_members(simd, &[bytes], slots, put);
}
