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
//! The exits are found for 2,048 codes at a time, and kept as bits. Finding the next one is then
//! arithmetic, where a scan for each would end in a mispredicted branch.
//!
//! If exits come too often, skipping is slower than the other kernels. So this one keeps an account
//! of what it has cost, and hands the rest of the input back as soon as it falls behind.

use super::steps::TableSteps;
use crate::cost::{JUMP, Picoseconds, TABLE_BYTE};
use crate::run::AsciiTable;
use crate::vector::{Simd, Task};
use crate::window::MaskWindow;
use kleene_runtime::table::{StateId, byte_at, suffix};

/// The codes whose exits fit in one `u64`. A shorter input has nothing to skip.
pub(super) const BLOCK_LEN: usize = 64;
/// The blocks of a window. Its summary fits in one `u64`, and it is quick to clear for each input.
const WINDOW_BLOCKS: usize = 32;
const SUMMARY_SPAN: usize = WINDOW_BLOCKS * BLOCK_LEN;

/// How far skipping may fall behind, so that a few early exits or a literal do not end it.
const ALLOWANCE: Picoseconds = 2 * JUMP;
/// The steps after an exit within which a return to the loop is expected. An escape such as
/// `\u00e9` takes six.
const MAX_DETOUR: usize = 8;

/// A state that loops on many codes, and the test for its exits. The test may take a code that stays
/// for an exit, which only costs a step, but never the other way round.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub state: u32,
    /// The ASCII codes that exit if `high_stays`, and otherwise those that stay. Bit `high` of byte
    /// `low` stands for the code `high << 4 | low`.
    pub exceptions: [u8; 16],
    /// Whether the codes past ASCII all stay. If not, they are all taken for exits.
    pub high_stays: bool,
}

impl Loop {
    /// The most loops that are skipped in one automaton. Each has its window on the stack.
    pub const MAX: usize = 3;

    /// The positions in `block` of codes that may leave the state.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn exits<S: Simd>(&self, simd: S, block: &[u8; BLOCK_LEN]) -> u64 {
        let exceptions = AsciiTable { nibbles: &self.exceptions, past_ascii: 0 };
        let others = MaskWindow::load(simd, block).outsiders(exceptions);
        if self.high_stays { !others } else { others }
    }
}

/// Consumes `codes` for as long as skipping pays. It gives the state reached and the codes left.
pub(super) struct LoopSkip<'a, 'i> {
    pub steps: TableSteps<'a>,
    pub loops: &'a [Loop],
    pub state: StateId,
    pub codes: &'i [u8],
    /// What another kernel would take for each code.
    pub other_cost: Picoseconds,
}

impl<'i> Task for LoopSkip<'_, 'i> {
    type Output = (StateId, &'i [u8]);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S) -> (StateId, &'i [u8]) {
        let Self { steps, loops, mut state, codes, other_cost } = self;
        if !S::HAS_LOOKUP {
            return (state, codes);
        }
        let mut windows = [const { ExitWindow::UNFILLED }; Loop::MAX];
        let mut account = SkipAccount { at: 0, cost: 0, other_cost };
        while account.at < whole_blocks_len(codes) && account.is_ahead() && !state.is_dead() {
            let mut candidates = loops.iter().zip(&mut windows);
            if let Some((looping, window)) = candidates.find(|(it, _)| it.state == state.0) {
                if account.at >= window.end {
                    account.cost += TABLE_BYTE;
                    window.fill(simd, looping, codes, account.at / SUMMARY_SPAN);
                }
                state = jump_through_window(steps, state, window, codes, &mut account);
            } else {
                state = steps.step(state, byte_at(codes, account.at));
                account.at += 1;
                account.cost += TABLE_BYTE;
            }
        }
        let rest = suffix(codes, account.at);
        // The codes after the last whole block are tested in a block that overlaps it.
        let looping = loops.iter().find(|it| it.state == state.0);
        if let (Some(looping), Some(block), 1..BLOCK_LEN) =
            (looping, codes.last_chunk(), rest.len())
        {
            let exits = looping.exits(simd, block) >> (BLOCK_LEN - rest.len());
            return (state, rest.get(exits.trailing_zeros() as usize..).unwrap_or_default());
        }
        (state, rest)
    }
}

/// The number of `codes` that are in whole blocks. Only those have their exits in a window.
#[inline(always)]
fn whole_blocks_len(codes: &[u8]) -> usize {
    codes.len() & !(BLOCK_LEN - 1)
}

/// How far skipping has come, and what that has cost.
struct SkipAccount {
    at: usize,
    cost: Picoseconds,
    other_cost: Picoseconds,
}

impl SkipAccount {
    /// Whether another kernel would not have come further in the same time.
    #[inline(always)]
    fn is_ahead(&self) -> bool {
        self.cost < self.at as u64 * self.other_cost + ALLOWANCE
    }
}

/// Jumps from exit to exit of the state `looping`, until the window ends, skipping falls behind, or
/// an exit does not soon lead back. Returns the state reached.
#[cfg_attr(not(debug_assertions), inline(always))]
fn jump_through_window(
    steps: TableSteps<'_>,
    looping: StateId,
    window: &mut ExitWindow,
    codes: &[u8],
    account: &mut SkipAccount,
) -> StateId {
    let start = account.at & !(SUMMARY_SPAN - 1);
    let end = whole_blocks_len(codes).min(start + SUMMARY_SPAN);
    'exits: while account.at - start < SUMMARY_SPAN && account.is_ahead() {
        let Some(exit) = window.next_exit(account.at - start) else {
            // The last detour may have gone past the last whole block.
            account.at = account.at.max(end);
            break;
        };
        account.at = start + exit;
        account.cost += JUMP;
        let mut away = looping;
        for &code in suffix(codes, account.at).iter().take(MAX_DETOUR) {
            away = steps.step(away, code);
            account.at += 1;
            if away == looping {
                continue 'exits;
            }
        }
        account.cost += MAX_DETOUR as u64 * TABLE_BYTE;
        return away;
    }
    looping
}

/// The exits of one loop in one window of the input.
struct ExitWindow {
    /// The position in the input at which the next window starts.
    end: usize,
    /// For each block, a bit for each exit.
    blocks: [u64; WINDOW_BLOCKS],
    /// A bit for each block that had an exit when the window was filled.
    summary: u64,
}

impl ExitWindow {
    /// It is all zeros, which are the quickest to write.
    const UNFILLED: Self = Self { end: 0, blocks: [0; WINDOW_BLOCKS], summary: 0 };

    /// Finds the exits of `looping` in the `number`th window of `codes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fill<S: Simd>(&mut self, simd: S, looping: &Loop, codes: &[u8], number: usize) {
        // The stores below cannot change a copy, so its tests can stay in registers.
        let looping = *looping;
        let mut rest = suffix(codes, number * SUMMARY_SPAN);
        let mut summary = 0;
        for (index, exits) in self.blocks.iter_mut().enumerate() {
            let Some((block, after)) = rest.split_first_chunk() else { break };
            *exits = looping.exits(simd, block);
            summary |= u64::from(*exits != 0) << index;
            rest = after;
        }
        self.end = (number + 1) * SUMMARY_SPAN;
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
