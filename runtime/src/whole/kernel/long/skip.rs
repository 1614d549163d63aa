//! Looping states: vector tests find the next code that leaves the loop, and the walk jumps there.
//!
//! Inside a JSON string the automaton stays in one state on nearly every code. The few others are
//! the loop's *exits*, and only at those does it need to take steps:
//!
//! ```text
//! input    " s o m e   t e x t \ n m o r e "
//! exits    1 . . . . . . . . . 1 . . . . . 1
//! steps    ^                   ^ ^         ^
//! ```
//!
//! The exits are found for 4,096 codes at a time, and kept as bits. Finding the next one is then
//! arithmetic, where a scan for each would end in a mispredicted branch.
//!
//! If exits come too often, skipping is slower than the other kernels. So this one keeps an account
//! of what it has cost, and hands the rest of the input back as soon as it falls behind.

use super::stepper::Stepper;
use crate::table::{StateId, byte_at, suffix};
use crate::vector::{Simd, Task, prefetch, row_bits};

/// The codes whose exits fit in one `u64`. A shorter input has nothing to skip.
pub(super) const BLOCK_LEN: usize = 64;
/// The blocks of a window, whose summary also fits in one `u64`.
const WINDOW_BLOCKS: usize = 64;
const WINDOW_LEN: usize = WINDOW_BLOCKS * BLOCK_LEN;

/// What a jump to an exit costs, counted in the codes that another kernel reads in the same time.
const JUMP_COST: usize = 40;
/// What a single step outside a loop costs, in the same unit.
const STEP_COST: usize = 12;
/// How far skipping may fall behind, so that a few early exits do not end it.
const ALLOWANCE: usize = 4 * JUMP_COST;
/// The steps after an exit within which a return to the loop is expected. An escape such as
/// `\u00e9` takes six.
const MAX_DETOUR: usize = 8;

/// A state that loops on many codes, and the tests for its exits. A test may take a code that stays
/// for an exit, which only costs a step, but never the other way round.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub state: u32,
    /// The ASCII codes that exit if `high_stays`, and otherwise those that stay. Bit `high` of byte
    /// `low` stands for the code `high << 4 | low`.
    pub exceptions: [u8; 16],
    /// Whether the codes past ASCII all stay. If not, they are all taken for exits.
    pub high_stays: bool,
    /// For processors with no lookup: four ranges of codes that stay, each as a bias and a limit. A
    /// code is outside a range if, with the bias added, it is greater than the limit as an `i8`.
    pub stays: [[u8; 2]; 4],
}

impl Loop {
    /// The most loops that are skipped in one automaton. Each has its window on the stack.
    pub const MAX: usize = 4;

    /// The positions in `block` of codes that may leave the state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exits<S: Simd>(&self, simd: S, block: &[u8; BLOCK_LEN]) -> u64 {
        let mut mask = 0;
        for index in 0..BLOCK_LEN / S::LANES {
            let at = index * S::LANES;
            let codes = simd.load_at(block, at);
            let found = if S::HAS_LOOKUP {
                self.exceptions_among(simd, codes)
            } else {
                self.outside_ranges(simd, codes)
            };
            mask |= u64::from(simd.bitmask(found)) << at;
        }
        if S::HAS_LOOKUP && !self.high_stays { !mask } else { mask }
    }

    #[inline(always)]
    fn exceptions_among<S: Simd>(&self, simd: S, codes: S::Vector) -> S::Vector {
        let entries = simd.lookup(simd.repeat(&self.exceptions), codes);
        let bits = row_bits(simd, codes);
        simd.equal(simd.and(entries, bits), bits)
    }

    #[inline(always)]
    fn outside_ranges<S: Simd>(&self, simd: S, codes: S::Vector) -> S::Vector {
        let mut outside_all = simd.splat(0xFF);
        for [bias, limit] in self.stays {
            let biased = simd.wrapping_add(codes, simd.splat(bias));
            outside_all = simd.and(outside_all, simd.greater(biased, simd.splat(limit)));
        }
        outside_all
    }
}

/// Consumes `codes` for as long as skipping pays. It gives the state reached and the codes left.
pub(super) struct Skip<'a, 'i, T> {
    pub stepper: T,
    pub loops: &'a [Loop],
    pub state: StateId,
    pub codes: &'i [u8],
}

impl<'i, T: Stepper> Task for Skip<'_, 'i, T> {
    type Output = (StateId, &'i [u8]);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S) -> (StateId, &'i [u8]) {
        let Self { stepper, loops, mut state, codes } = self;
        if !S::IS_NATIVE {
            return (state, codes);
        }
        let mut windows = [const { ExitWindow::UNFILLED }; Loop::MAX];
        let mut account = SkipAccount { at: 0, cost: 0 };
        while account.at < whole_blocks_len(codes) && account.is_ahead() && !state.is_dead() {
            let mut candidates = loops.iter().zip(&mut windows);
            if let Some((looping, window)) = candidates.find(|(it, _)| it.state == state.0) {
                let number = account.at / WINDOW_LEN;
                if window.number != number {
                    window.fill(simd, looping, codes, number);
                }
                state = jump_through_window(stepper, state, window, codes, &mut account);
            } else {
                let code = byte_at(codes, account.at);
                state = stepper.leave(stepper.step(stepper.enter(state), code));
                account.at += 1;
                account.cost += STEP_COST;
            }
        }
        (state, suffix(codes, account.at))
    }
}

/// The number of `codes` that are in whole blocks. Only those are tested for exits.
#[inline(always)]
fn whole_blocks_len(codes: &[u8]) -> usize {
    codes.len() & !(BLOCK_LEN - 1)
}

/// How far skipping has come, and what that has cost.
struct SkipAccount {
    at: usize,
    cost: usize,
}

impl SkipAccount {
    /// Whether another kernel would not have come further in the same time.
    #[inline(always)]
    fn is_ahead(&self) -> bool {
        self.cost < self.at + ALLOWANCE
    }
}

/// Jumps from exit to exit of the state `looping`, until the window ends, skipping falls behind, or
/// an exit does not soon lead back. Returns the state reached.
#[cfg_attr(not(debug_assertions), inline(always))]
fn jump_through_window<T: Stepper>(
    stepper: T,
    looping: StateId,
    window: &mut ExitWindow,
    codes: &[u8],
    account: &mut SkipAccount,
) -> StateId {
    let home = stepper.enter(looping);
    let start = account.at & !(WINDOW_LEN - 1);
    let end = whole_blocks_len(codes).min(start + WINDOW_LEN);
    'exits: while account.at - start < WINDOW_LEN && account.is_ahead() {
        let Some(exit) = window.next_exit(account.at - start) else {
            // The last detour may have gone past the last whole block.
            account.at = account.at.max(end);
            break;
        };
        account.at = start + exit;
        account.cost += JUMP_COST;
        let mut away = home;
        for &code in suffix(codes, account.at).iter().take(MAX_DETOUR) {
            away = stepper.step(away, code);
            account.at += 1;
            if stepper.is_same(away, home) {
                continue 'exits;
            }
        }
        account.cost += MAX_DETOUR * STEP_COST;
        return stepper.leave(away);
    }
    looping
}

/// The exits of one loop in one window of the input.
struct ExitWindow {
    /// Which window this is, counted from the start of the input.
    number: usize,
    /// For each block, a bit for each exit.
    blocks: [u64; WINDOW_BLOCKS],
    /// A bit for each block that had an exit when the window was filled.
    summary: u64,
}

impl ExitWindow {
    const UNFILLED: Self = Self { number: usize::MAX, blocks: [0; WINDOW_BLOCKS], summary: 0 };

    /// Finds the exits of `looping` in the `number`th window of `codes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill<S: Simd>(&mut self, simd: S, looping: &Loop, codes: &[u8], number: usize) {
        // The stores below cannot change a copy, so its tests can stay in registers.
        let looping = *looping;
        let mut rest = suffix(codes, number * WINDOW_LEN);
        let mut summary = 0;
        for (index, exits) in self.blocks.iter_mut().enumerate() {
            let Some((block, after)) = rest.split_first_chunk() else { break };
            prefetch(rest, WINDOW_LEN);
            *exits = looping.exits(simd, block);
            summary |= u64::from(*exits != 0) << index;
            rest = after;
        }
        self.number = number;
        self.summary = summary;
    }

    /// The first exit from `at` on, both counted from the start of the window. It forgets the
    /// earlier exits of that block, so `at` must not go down from one call to the next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_exit(&mut self, at: usize) -> Option<usize> {
        // The remainders by `WINDOW_BLOCKS` change nothing, but they remove the bounds checks.
        let current = at / BLOCK_LEN;
        let exits = &mut self.blocks[current % WINDOW_BLOCKS];
        *exits &= u64::MAX << (at % BLOCK_LEN);
        // The blocks with exits from this one on, less this one if it has none left.
        let ahead = (self.summary >> (current % WINDOW_BLOCKS)) & !u64::from(*exits == 0);
        if ahead == 0 {
            return None;
        }
        let block = current + ahead.trailing_zeros() as usize;
        Some(BLOCK_LEN * block + self.blocks[block % WINDOW_BLOCKS].trailing_zeros() as usize)
    }
}
