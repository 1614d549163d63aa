//! Looping states: vector tests find the next byte that leaves the loop.

use super::walk::{ByClass, ByCode, Stepper, with_stepper};
use super::{Stride, Walk};
use crate::kernel::Tuned;
use crate::table::{StateId, Width};
use crate::vector::{Isa, Simd, Task, prefetch};

/// A state that loops on many codes.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub state: u32,
    /// The codes that leave the state, those below `0x80` and then the others: bit `high & 7` of
    /// byte `low` stands for `high << 4 | low`.
    pub exits: [[u8; 16]; 2],
    /// For processors with no lookup: four ranges of codes that stay, as a bias and a limit each.
    pub stays: [[u8; 2]; 4],
}

/// For each byte, the bit that stands for its high half in a table indexed by its low half.
#[inline(always)]
pub fn row_bits<S: Simd>(simd: S, bytes: S::Vector) -> S::Vector {
    let bits = simd.repeat(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
    simd.lookup(bits, simd.shift_right::<4>(bytes))
}

impl Loop {
    /// The positions in `block` of codes that may leave the state.
    #[inline(always)]
    fn exits<S: Simd>(&self, simd: S, block: &[u8; 64]) -> u64 {
        let mut mask = 0;
        for at in (0..64 / S::LANES).map(|index| index * S::LANES) {
            let codes = simd.load_at(block, at);
            let mut exits = simd.splat(0xFF);
            if S::HAS_LOOKUP {
                let low = simd.lookup(simd.repeat(&self.exits[0]), codes);
                let high = simd.xor(codes, simd.splat(0x80));
                let row = simd.or(low, simd.lookup(simd.repeat(&self.exits[1]), high));
                let bit = row_bits(simd, codes);
                exits = simd.equal(simd.and(row, bit), bit);
            } else {
                for range in self.stays {
                    let biased = simd.wrapping_add(codes, simd.splat(range[0]));
                    exits = simd.and(exits, simd.greater(biased, simd.splat(range[1])));
                }
            }
            mask |= u64::from(simd.bitmask(exits)) << at;
        }
        mask
    }
}

/// Consumes `codes` for as long as skipping is quicker than walking, and returns the rest.
pub fn skip<'i>(
    tuned: &Tuned<'_>,
    isa: Isa,
    state: StateId,
    codes: &'i [u8],
) -> (StateId, &'i [u8]) {
    if tuned.loops.is_empty() {
        return (state, codes);
    }
    with_stepper!(tuned.walk, tuned.table, (StateId::DEAD, codes), |stepper| {
        isa.run(Skip { stepper, loops: tuned.loops, state, codes })
    })
}

struct Skip<'a, 'i, T> {
    stepper: T,
    loops: &'a [Loop],
    state: StateId,
    codes: &'i [u8],
}

impl<'i, T: Stepper> Task for Skip<'_, 'i, T> {
    type Output = (StateId, &'i [u8]);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S) -> (StateId, &'i [u8]) {
        // In bytes that a walk could read in the same time.
        const SKIP_COST: usize = 40;
        const STEP_COST: usize = 6;
        let Self { stepper, loops, mut state, mut codes } = self;
        // Skipping goes on while it is ahead of a walk, with a small start.
        let (total, mut spent) = (codes.len() + 4 * SKIP_COST, 0);
        while S::IS_NATIVE && spent + codes.len() < total && !state.is_dead() {
            if let Some(&looping) = loops.iter().find(|looping| looping.state == state.0) {
                spent += SKIP_COST;
                loop {
                    let Some((block, rest)) = codes.split_first_chunk() else {
                        return (state, codes);
                    };
                    prefetch(codes, 2048);
                    let exits = looping.exits(simd, block);
                    if exits != 0 {
                        codes = &codes[exits.trailing_zeros() as usize..];
                        break;
                    }
                    codes = rest;
                }
            }
            let Some((&code, rest)) = codes.split_first() else { break };
            (state, codes) = (stepper.leave(stepper.step(stepper.enter(state), code)), rest);
            spent += STEP_COST;
        }
        (state, codes)
    }
}
