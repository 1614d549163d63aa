//! One byte shuffle takes a step from 16 states at once.
//!
//! The *column* of a class is a function from states to states, and fits in a vector. A shuffle
//! looks each lane of one vector up in another, so it composes two such functions:
//!
//! ```text
//! state                   0 1 2 3
//! column of a             0 2 2 0
//! column of b             0 0 3 1
//! a, and then b           0 3 3 0    lookup(column of b, column of a)
//! ```
//!
//! The function of a *piece* of input can be found without knowing the state in which the piece
//! starts. So the processor works on several pieces side by side.
//!
//! A larger automaton spends most of its time in a few states, those of its loops. The compiler
//! numbers up to 15 of them as *hot*, and lane 0 stands for all the others, the dead one included. A
//! piece that ends in lane 0 is walked again through the table. Hyperscan's McSheng is of this kind.

use super::interleave;
use super::pairs::{self, ClassRows, Stride};
use super::steps::TableSteps;
use crate::cost::{PAIRED_SHUFFLE_BYTE, Picoseconds, SHUFFLE_BYTE};
use crate::vector::{ColumnList, ColumnMap, Isa, NarrowColumn, Scan, Simd, prefetch};
use kleene_runtime::table::{StateId, byte_or_zero, suffix, u16_at, unreachable_or};

/// The codes in a piece. Only one shuffle in this many waits for the pieces before.
const PIECE_LEN: usize = 8;
/// Fewer codes are walked through the table in less time than it takes to get here.
pub(super) const MIN_LEN: usize = 2 * PIECE_LEN;
/// How much longer each stretch that is walked through the table is than the one before.
const STRETCH_GROWTH: usize = 4;
/// Up to here, a walk that is not in a hot state is asked after every step whether it has come to one.
const MAX_COLD_START: usize = 64;
/// A walk that leaves the hot states for the fourth time will go on doing so, and is better
/// interleaved.
const MAX_STRETCH_BEFORE_LANES: usize = PIECE_LEN * STRETCH_GROWTH * STRETCH_GROWTH;
/// The codes that are turned into pairs at a time. Their pairs stay in the first-level cache.
const PAIRED_BLOCK_LEN: usize = 2048;
/// The codes in a turn of the loop over pairs: enough pieces to keep the shuffle units busy.
const PAIRED_TURN_LEN: usize = 8 * PIECE_LEN;
/// Fewer codes do not repay building a table of pairs.
pub(super) const MIN_PAIRED_LEN: usize = 1500;

/// What the kernel takes for each of `len` codes.
pub(super) fn cost_of_a_code(len: usize) -> Picoseconds {
    if len < MIN_PAIRED_LEN { SHUFFLE_BYTE } else { PAIRED_SHUFFLE_BYTE }
}

/// The hot states of an automaton, and the transitions among them.
///
/// The data has three parts. First comes the state of each lane, as a `u16`. Then there is a column
/// that changes nothing, followed by that of each class. Last is the lane of each state, as far as
/// the last hot one. With no hot states, the data is empty.
#[derive(Clone, Copy, Debug)]
pub struct HotStates<'a> {
    pub data: &'a [u8],
    pub class_count: u16,
}

impl<'a> HotStates<'a> {
    /// The lanes of a column, of which all but the first can be hot states.
    pub const LANES: usize = 16;

    const COLUMNS_START: usize = 2 * Self::LANES;

    #[inline(always)]
    fn state(self, lane: u8) -> StateId {
        StateId(u16_at(self.data, lane.into()).into())
    }

    #[inline(always)]
    fn columns(self) -> &'a [u8] {
        self.data.get(Self::COLUMNS_START..).unwrap_or_default()
    }

    /// The lane of a state, which is 0 unless it is hot.
    #[inline(always)]
    fn lane(self, state: StateId) -> u8 {
        let lanes_start = Self::COLUMNS_START + Self::LANES * (1 + usize::from(self.class_count));
        byte_or_zero(self.data, lanes_start.wrapping_add(state.index()))
    }

    /// The state after `codes`. `guesses` are for the [`interleave`]d walk of what is not hot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn walk(
        self,
        isa: Isa,
        steps: TableSteps<'_>,
        guesses: &[u8],
        mut state: StateId,
        codes: &[u8],
    ) -> StateId {
        if self.data.is_empty() || codes.len() < PIECE_LEN || !isa.has_lookup() {
            return interleave::walk(isa, steps, guesses, state, codes);
        }
        let mut at = 0;
        // Leaving the hot states costs as much as dozens of steps. So each time that it happens, the
        // table takes a longer stretch before they are tried again.
        let mut stretch_len = PIECE_LEN;
        while let Some(&code) = codes.get(at).filter(|_| !state.is_dead()) {
            let lane = self.lane(state);
            if lane != 0 {
                let walk = HotWalk { columns: self.columns(), classes: steps.classes, lane, at };
                let reached;
                (reached, at) = isa.run_on(codes, &walk);
                state = self.state(reached);
            } else if at < MAX_COLD_START {
                state = steps.step(state, code);
                at += 1;
                continue;
            }
            let rest = suffix(codes, at);
            if rest.is_empty() {
                break;
            }
            if stretch_len > MAX_STRETCH_BEFORE_LANES && !guesses.is_empty() {
                return interleave::walk(isa, steps, guesses, state, rest);
            }
            state = steps.walk(state, rest.get(..stretch_len).unwrap_or(rest));
            at = at.saturating_add(stretch_len);
            stretch_len = stretch_len.saturating_mul(STRETCH_GROWTH);
        }
        state
    }

    /// Reads `codes` in pairs for as long as the state is hot and many are left. It gives the state
    /// reached and the codes left.
    #[inline(never)]
    pub(super) fn walk_pairs<'i>(
        self,
        isa: Isa,
        classes: &[u8; 256],
        state: StateId,
        mut codes: &'i [u8],
    ) -> (StateId, &'i [u8]) {
        let class_count = usize::from(self.class_count);
        let table_len = class_count.saturating_mul(class_count).saturating_mul(Self::LANES);
        let mut lane = self.lane(state);
        if lane == 0 || table_len > pairs::max_cells(codes.len()) {
            return (state, codes);
        }
        let stride = Stride::Two { class_count: class_count as u8, column_len: Self::LANES as u16 };
        let rows = ClassRows::new(classes, stride);
        pairs::with_table(table_len, &mut |table| {
            let columns = suffix(self.columns(), Self::LANES);
            isa.run_on(columns, ComposeColumns { class_count, table });
            let mut buffer = [0; PAIRED_BLOCK_LEN];
            while codes.len() >= PAIRED_TURN_LEN {
                let len = codes.len().min(PAIRED_BLOCK_LEN) / PAIRED_TURN_LEN * PAIRED_TURN_LEN;
                let (block, rest) = codes.split_at(len);
                rows.translate(isa, block, &mut buffer);
                let Some(columns) = ColumnList::new(isa, table, &buffer) else {
                    return unreachable_or(());
                };
                match isa.run_on(rest, PairWalk { columns, turns: len / PAIRED_TURN_LEN, lane }) {
                    0 => break,
                    reached => lane = reached,
                }
                codes = rest;
            }
        });
        (self.state(lane), codes)
    }
}

/// The function of a piece, given the column of each of its steps.
///
/// It is composed from the last step to the first. The columns are then the shuffles' second
/// operands, which x86 can read straight from memory.
#[cfg_attr(not(debug_assertions), inline(always))]
fn compose<'a, S: Simd>(simd: S, column: impl Fn(usize) -> &'a NarrowColumn) -> S::Vector {
    let mut function = simd.repeat(column(PIECE_LEN - 1));
    for step in (0..PIECE_LEN - 1).rev() {
        function = simd.lookup(function, simd.repeat(column(step)));
    }
    function
}

/// Reads at least [`PIECE_LEN`] codes from `at` on, up to a piece that leaves the hot states. It
/// gives the lane and the position before that piece, or those at the end.
struct HotWalk<'a> {
    columns: &'a [u8],
    classes: &'a [u8; 256],
    lane: u8,
    at: usize,
}

impl Scan<'_> for &HotWalk<'_> {
    type Output = (u8, usize);
    const IS_WIDE: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, codes: &[u8]) -> (u8, usize) {
        /// From `n` on, this has a mask that keeps all but the first `PIECE_LEN - n` steps.
        const KEEP: [u32; 2 * PIECE_LEN] = [0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0];

        let HotWalk { columns, classes, mut lane, at } = *self;
        let Some(last_piece) = codes.last_chunk::<PIECE_LEN>().filter(|_| S::HAS_LOOKUP) else {
            return (lane, at);
        };
        let simd = simd.narrow();
        let Some(columns) = ColumnMap::new(columns, classes) else {
            return unreachable_or((lane, at));
        };
        // Every lane holds the current state.
        let mut state = simd.splat(lane);
        let mut rest = suffix(codes, at);
        while let Some((piece, after @ [_, ..])) = rest.split_first_chunk::<PIECE_LEN>() {
            let function = compose(simd, |step| columns.get(piece[step], u32::MAX));
            state = simd.lookup(function, state);
            match simd.to_array(state)[0] {
                0 => return (lane, codes.len() - rest.len()),
                reached => lane = reached,
            }
            rest = after;
        }

        // A loop over the last few codes would end in a mispredicted branch. So the last piece
        // overlaps the one before, and takes the column that changes nothing for the codes that
        // have been read.
        let keep = &KEEP[rest.len().min(PIECE_LEN)..];
        let function = compose(simd, |step| columns.get(last_piece[step], keep[step]));
        match simd.to_array(simd.lookup(function, state))[0] {
            0 => (lane, codes.len() - rest.len()),
            reached => (reached, codes.len()),
        }
    }
}

/// Fills a table of pairs from the columns of the classes.
struct ComposeColumns<'a> {
    class_count: usize,
    table: &'a mut [u8],
}

impl Scan<'_> for ComposeColumns<'_> {
    type Output = ();
    const IS_WIDE: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, columns: &[u8]) {
        if !S::HAS_LOOKUP {
            return;
        }
        let simd = simd.narrow();
        let columns = columns.chunks_exact(HotStates::LANES).take(self.class_count);
        let mut pairs = self.table.chunks_exact_mut(HotStates::LANES);
        for first in columns.clone() {
            for (second, pair) in columns.clone().zip(&mut pairs) {
                simd.store(simd.lookup(simd.load(second), simd.load(first)), pair);
            }
        }
    }
}

/// Finds the lane after some pairs. Its input is what comes after those, and is only prefetched.
struct PairWalk<'a> {
    columns: ColumnList<'a, PAIRED_BLOCK_LEN>,
    turns: usize,
    lane: u8,
}

impl Scan<'_> for PairWalk<'_> {
    type Output = u8;
    const IS_WIDE: bool = false;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, ahead: &[u8]) -> u8 {
        const PAIRS_IN_A_TURN: usize = PAIRED_TURN_LEN / 2;

        if !S::HAS_LOOKUP {
            return 0;
        }
        let simd = simd.narrow();
        let mut state = simd.splat(self.lane);
        for turn in 0..self.turns.min(PAIRED_BLOCK_LEN / PAIRED_TURN_LEN) {
            prefetch(ahead, turn * PAIRED_TURN_LEN);
            for piece in 0..PAIRS_IN_A_TURN / PIECE_LEN {
                let first = turn * PAIRS_IN_A_TURN + piece * PIECE_LEN;
                let function = compose(simd, |step| {
                    self.columns.get(first + step).first_chunk().unwrap_or(&[0; HotStates::LANES])
                });
                state = simd.lookup(function, state);
            }
        }
        simd.to_array(state)[0]
    }
}
