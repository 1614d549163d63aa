//! Looping states: vector tests find the next byte that leaves the loop.

use super::walk::{ByClass, ByCode, Stepper, with_stepper};
use super::{Stride, Walk};
use crate::table::{StateId, Width, byte_at};
use crate::vector::{Isa, Simd, Task, prefetch, row_bits};
use crate::whole::kernel::Tuned;

/// A state that loops on many codes.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub state: u32,
    /// The ASCII codes that do the opposite of the others: bit `high` of byte `low` stands for
    /// `high << 4 | low`.
    pub exceptions: [u8; 16],
    /// Whether the codes past ASCII all stay. If not, they are all taken for exits.
    pub high_stays: bool,
    /// For processors with no lookup: four ranges of codes that stay, as a bias and a limit each.
    pub stays: [[u8; 2]; 4],
}

impl Loop {
    /// The loops of one automaton that are skipped.
    pub const MAX: usize = 4;

    /// The positions in `block` of codes that may leave the state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exits<S: Simd>(&self, simd: S, block: &[u8; 64]) -> u64 {
        let mut mask = 0;
        for at in (0..64 / S::LANES).map(|index| index * S::LANES) {
            let codes = simd.load_at(block, at);
            let mut exits = simd.splat(0xFF);
            if S::HAS_LOOKUP {
                let row = simd.lookup(simd.repeat(&self.exceptions), codes);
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
        if S::HAS_LOOKUP && !self.high_stays { !mask } else { mask }
    }
}

/// Consumes `codes` for as long as skipping is quicker than walking, and returns the rest.
pub fn skip<'i>(
    tuned: &Tuned<'_>,
    isa: Isa,
    state: StateId,
    codes: &'i [u8],
) -> (StateId, &'i [u8]) {
    if tuned.loops.is_empty() || codes.len() < 64 {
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
        const STEP_COST: usize = 12;
        let Self { stepper, loops, mut state, codes } = self;
        if !S::IS_NATIVE {
            return (state, codes);
        }
        let mut windows =
            [const { Window { number: usize::MAX, words: [0; 64], summary: 0 } }; Loop::MAX];
        let (mut at, mut spent, end) = (0, 0, codes.len() & !63);
        // Skipping goes on while it is ahead of a walk, with a small start.
        while at < end && spent < at + 4 * SKIP_COST && !state.is_dead() {
            let home = stepper.enter(state);
            let Some((looping, window)) =
                loops.iter().zip(&mut windows).find(|l| l.0.state == state.0)
            else {
                state = stepper.leave(stepper.step(home, byte_at(codes, at)));
                (at, spent) = (at + 1, spent + STEP_COST);
                continue;
            };
            let (number, start) = (at / Window::LEN, at & !(Window::LEN - 1));
            if window.number != number {
                window.fill(simd, looping, codes, number);
            }
            // Most exits, such as escapes, lead back to the loop in a few steps.
            'home: while at - start < Window::LEN && spent < at + 4 * SKIP_COST {
                let Some(exit) = window.next_exit(at - start) else {
                    at = at.max(end.min(start + Window::LEN));
                    break;
                };
                (at, spent) = (start + exit, spent + SKIP_COST);
                let mut away = home;
                for &code in codes.get(at..).unwrap_or_default().iter().take(8) {
                    (away, at) = (stepper.step(away, code), at + 1);
                    if stepper.is_same(away, home) {
                        continue 'home;
                    }
                }
                (state, spent) = (stepper.leave(away), spent + 8 * STEP_COST);
                break;
            }
        }
        (state, codes.get(at..).unwrap_or_default())
    }
}

/// The exits from one loop in a stretch of the input. Finding them all at once, and then the next
/// one by arithmetic, saves the mispredicted branch with which a scan ends.
struct Window {
    number: usize,
    /// One bit a code.
    words: [u64; 64],
    /// One bit a word: whether it has any.
    summary: u64,
}

impl Window {
    const LEN: usize = 64 * 64;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill<S: Simd>(&mut self, simd: S, &looping: &Loop, codes: &[u8], number: usize) {
        let (mut rest, mut summary) = (codes.get(number * Self::LEN..).unwrap_or_default(), 0);
        for (index, word) in self.words.iter_mut().enumerate() {
            let Some((block, after)) = rest.split_first_chunk() else { break };
            prefetch(rest, Self::LEN);
            (*word, rest) = (looping.exits(simd, block), after);
            summary |= u64::from(*word != 0) << index;
        }
        (self.number, self.summary) = (number, summary);
    }

    /// The first exit from `at` on. Earlier ones are forgotten.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_exit(&mut self, at: usize) -> Option<usize> {
        let word = &mut self.words[at / 64 % 64];
        *word &= u64::MAX << (at % 64);
        let ahead = (self.summary >> (at / 64 % 64)) & !u64::from(*word == 0);
        let index = at / 64 + ahead.trailing_zeros() as usize;
        (ahead != 0).then(|| 64 * index + self.words[index % 64].trailing_zeros() as usize)
    }
}
