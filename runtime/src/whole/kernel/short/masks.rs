//! Automata with only simple cycles: one bit mask a class, and no walk at all.
//!
//! Vector compares give, for each set of bytes, the mask of the positions that hold a member. A
//! state's *marker* is the mask of the positions at which the run is in that state. Taken in
//! topological order, an edge is an `and` and a shift, and a self-loop is an addition, whose carry
//! runs to the end of the stretch (Cameron and others' `MatchStar`).
//!
//! A larger cycle will do too if, inside it, the last byte tells the state, as in `[a-z]+(-[a-z]+)*`.
//! Each of its states is then assumed wherever its bytes say, one addition finds how far the run
//! really stays in the cycle, and the assumptions are cut down to that.

use crate::table::utf8::Validity;
use crate::vector::{Isa, Scan, Simd, row_bits};

/// One operation on markers. Marker 0 starts at position 0, and the others start empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// An edge.
    Step { from: u8, set: u8, to: u8 },
    /// A self-loop.
    Star { marker: u8, set: u8 },
    /// A chain of `count` edges on one set. The marker then covers the whole chain, and `last`
    /// only its end.
    Chain { marker: u8, set: u8, count: u8, last: u8 },
    /// The entries into a cycle's state, added to those into the whole cycle.
    Enter { from: u8, cycle: u8 },
    /// The state is assumed after each byte of `entry`, except where the cycle is entered. Where it
    /// then reads a byte of `stay`, the run stays in the cycle.
    Assume { marker: u8, entry: u8, stay: u8, cycle: u8, staying: u8 },
    /// The run through a cycle.
    Circle { cycle: u8, staying: u8 },
    /// The assumptions that the run bore out.
    Confirm { marker: u8, cycle: u8 },
    /// The run accepts if it ends on this marker.
    Accept { marker: u8 },
}

/// The masks of one input.
pub struct Markers {
    sets: [u64; Self::MAX_SETS],
    markers: [u64; Self::MAX_MARKERS],
    accepted: u64,
}

impl Markers {
    pub const MAX_SETS: usize = 16;
    pub const MAX_MARKERS: usize = 32;
    /// The end of the input needs a bit too.
    pub const MAX_LEN: usize = 63;

    /// Whether `program` accepts `len` symbols with these masks.
    #[inline(always)]
    pub(super) fn accept(
        sets: [u64; Self::MAX_SETS],
        len: usize,
        program: impl Fn(&mut Self),
    ) -> bool {
        let mut markers = Self { sets, markers: [0; Self::MAX_MARKERS], accepted: 0 };
        markers.markers[0] = 1;
        program(&mut markers);
        // Markers only move forwards, so the lanes past the input cannot reach this bit.
        markers.accepted >> (len & 63) & 1 != 0
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn apply(&mut self, op: Op) {
        let sets = &self.sets;
        let mask = |set: u8| sets[usize::from(set) % Self::MAX_SETS];
        let index = |marker: u8| usize::from(marker) % Self::MAX_MARKERS;
        let star = |marker: u64, set: u64| ((marker & set).wrapping_add(set) ^ set) | marker;
        let markers = &mut self.markers;
        match op {
            Op::Step { from, set, to } => {
                markers[index(to)] |= (markers[index(from)] & mask(set)) << 1;
            }
            Op::Star { marker, set } => {
                markers[index(marker)] = star(markers[index(marker)], mask(set));
            }
            Op::Chain { marker, set, count, last } => {
                // The automaton is deterministic, so the chain is entered at one position at most.
                let entry = markers[index(marker)];
                let end = entry.checked_shl(count.into()).unwrap_or(0);
                let covered = star(entry, mask(set)) & (end << 1).wrapping_sub(entry);
                (markers[index(marker)], markers[index(last)]) = (covered, covered & end);
            }
            Op::Enter { from, cycle } => markers[index(cycle)] |= markers[index(from)],
            Op::Assume { marker, entry, stay, cycle, staying } => {
                markers[index(marker)] |= mask(entry) << 1 & !markers[index(cycle)];
                markers[index(staying)] |= markers[index(marker)] & mask(stay);
            }
            Op::Circle { cycle, staying } => {
                markers[index(cycle)] = star(markers[index(cycle)], markers[index(staying)]);
            }
            Op::Confirm { marker, cycle } => markers[index(marker)] &= markers[index(cycle)],
            Op::Accept { marker } => self.accepted |= markers[index(marker)],
        }
    }
}

/// Whether `program` accepts `input`. `general` decides if the input is too long or not ASCII, or
/// `isa` has no lookup.
///
/// `sets` gives 16 bytes a set: bit `high` of byte `low` says whether `high << 4 | low` is a member.
/// The pattern's data comes in closures, so that each pattern gets its own copy of this code.
#[inline(always)]
pub fn accepts_by_masks<'a>(
    isa: Isa,
    input: &[u8],
    validity: Validity,
    sets: impl Fn() -> &'a [u8],
    program: impl Fn(&mut Markers),
    general: impl Fn(&[u8], Validity) -> bool,
) -> bool {
    isa.run_on(input, Masks { validity, sets, program, general })
}

struct Masks<F, P, G> {
    validity: Validity,
    sets: F,
    program: P,
    general: G,
}

impl<'a, F, P, G> Scan<'_> for Masks<F, P, G>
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
        let mut sets = [0; Markers::MAX_SETS];
        let all = if input.len() <= S::LANES {
            classify(simd, simd.load_partial(input), tables, &mut sets, 0)
        } else {
            let last = input.len() - S::LANES;
            let mut all = classify(simd, simd.load(input), tables, &mut sets, 0);
            for index in 1..64 / S::LANES {
                let at = last.min(index * S::LANES);
                all = simd.or(all, classify(simd, simd.load_at(input, at), tables, &mut sets, at));
            }
            all
        };
        if simd.bitmask(all) != 0 {
            return (self.general)(input, self.validity);
        }
        Markers::accept(sets, input.len(), self.program)
    }
}

/// Adds the positions of `bytes`, which start at `at`, to each set's mask.
#[cfg_attr(not(debug_assertions), inline(always))]
fn classify<S: Simd>(
    simd: S,
    bytes: S::Vector,
    tables: &[u8],
    sets: &mut [u64; Markers::MAX_SETS],
    at: usize,
) -> S::Vector {
    let bit = row_bits(simd, bytes);
    for (index, set) in sets.iter_mut().enumerate() {
        if let Some(table) = tables.get(16 * index..).and_then(<[u8]>::first_chunk) {
            let members = simd.equal(simd.and(simd.lookup(simd.repeat(table), bytes), bit), bit);
            *set |= u64::from(simd.bitmask(members)) << (at & 63);
        }
    }
    bytes
}
