//! Any number of states: eight walks side by side, so that their loads overlap.
//!
//! The input is cut into eight *lanes*. The state in which a lane starts is not known until the lane
//! before it has ended, so it is guessed by a *run-up*: a walk over the codes just before the lane.
//! Whenever the run-up dies, it goes on from some state that the last code can lead to.
//!
//! That works because most formats have separators. In `([0-9a-f]{40}\n)*` a run-up may start with
//! the wrong count of digits, and die. But a line feed can lead to only one state, so from the next
//! one on, the run-up is in step with the real walk.
//!
//! Every guess is checked, and a lane whose guess was wrong is walked again. So a wrong guess costs
//! time, and never changes the answer.

use super::pairs::{self, ClassRows, Stride};
use super::steps::TableSteps;
use crate::vector::{ColumnList, Isa, prefetch};
use kleene_runtime::table::{
    StateId, Transitions, Width, byte_at, prefix, suffix, u16_at, unreachable_or,
};

/// Enough walks to cover the wait for a load, and few enough for their states to stay in registers.
const LANES: usize = 8;
/// The length of a lane is a multiple of this, so that it is whole vectors.
const LANE_UNIT: usize = 32;
/// Fewer codes do not repay the run-ups.
const MIN_LEN: usize = 3 * LANES * LANE_UNIT;

/// The steps of each lane whose columns are found at a time.
const ROUND_STEPS: usize = 256;
/// The bytes that the starts of those columns take, for one lane and for all.
const LANE_STARTS_LEN: usize = 2 * ROUND_STEPS;
const ROUND_STARTS_LEN: usize = LANES * LANE_STARTS_LEN;

/// A longer run-up guesses better, and a longer lane can afford one. It is this share of the lane,
/// within the two bounds.
const RUN_UP_SHARE: usize = 64;
const MIN_RUN_UP: usize = 32;
const MAX_RUN_UP: usize = 512;

/// The number of each lane's state.
type LaneStates = [usize; LANES];

/// The state after `codes`. `guesses` has for each class, as a `u16`, a live state that it can lead to. If
/// it is empty or the codes are few, there is one walk.
#[inline(always)]
pub(super) fn walk(
    isa: Isa,
    steps: TableSteps<'_>,
    guesses: &[u8],
    state: StateId,
    codes: &[u8],
) -> StateId {
    if codes.len() < MIN_LEN || guesses.is_empty() {
        return steps.walk(state, codes);
    }
    walk_lanes(isa, steps, guesses, state, codes)
}

#[inline(never)]
fn walk_lanes(
    isa: Isa,
    steps: TableSteps<'_>,
    guesses: &[u8],
    mut state: StateId,
    codes: &[u8],
) -> StateId {
    let lane_len = codes.len() / (LANES * LANE_UNIT) * LANE_UNIT;
    let lanes = LaneWalks { isa, steps, codes, lane_len };
    let starts = lanes.guess_starts(guesses, state);
    let ends = lanes.ends(starts);
    for lane in 0..LANES {
        if state.index() == starts[lane] {
            state = StateId(ends[lane] as u32);
        } else {
            state = steps.walk(state, lanes.lane(lane));
        }
        if state.is_dead() {
            break;
        }
    }
    steps.walk(state, suffix(codes, LANES * lane_len))
}

/// An input, cut into lanes.
struct LaneWalks<'a> {
    isa: Isa,
    steps: TableSteps<'a>,
    codes: &'a [u8],
    lane_len: usize,
}

impl LaneWalks<'_> {
    /// The codes of a lane.
    fn lane(&self, lane: usize) -> &[u8] {
        prefix(suffix(self.codes, lane * self.lane_len), self.lane_len)
    }

    /// The state in which each lane is likely to start. That of the first is known.
    fn guess_starts(&self, guesses: &[u8], first: StateId) -> LaneStates {
        let run_up = (self.lane_len / RUN_UP_SHARE).clamp(MIN_RUN_UP, MAX_RUN_UP);
        let mut states = [first.index(); LANES];
        for (lane_before, state) in states[1..].iter_mut().enumerate() {
            for &code in suffix(self.lane(lane_before), self.lane_len.saturating_sub(run_up)) {
                let class = self.steps.class(code);
                *state = match self.steps.next.get_by_column(*state, class) {
                    0 => u16_at(guesses, class).into(),
                    next => next,
                };
            }
        }
        states
    }

    /// The state at the end of each lane. If the first lane dies, the others may not be finished.
    fn ends(&self, mut states: LaneStates) -> LaneStates {
        let TableSteps { classes, next } = self.steps;
        let max_cells = pairs::max_cells(self.codes.len());
        if next.width != Width::One || next.cells.len() > max_cells {
            return self.walk_large_table(states);
        }
        let column_len = next.states as u16;
        let class_count = next.letters();
        let pair_cells = next.cells.len() * class_count;
        // A table of pairs takes about as long to build as so many codes take to read.
        if pair_cells <= max_cells.min(self.codes.len()) {
            let stride = Stride::Two { class_count: class_count as u8, column_len };
            pairs::with_table(pair_cells, &mut |table| {
                fill_pairs(next, table);
                self.walk(&ClassRows::new(classes, stride), table, &mut states);
            });
        } else {
            // The copy is for the padding after it.
            pairs::with_table(next.cells.len(), &mut |table| {
                table.iter_mut().zip(next.cells).for_each(|(copy, &cell)| *copy = cell);
                self.walk(&ClassRows::new(classes, Stride::One { column_len }), table, &mut states);
            });
        }
        states
    }

    /// Moves `states` along the lanes, through a table of bytes whose columns `rows` finds.
    #[inline(never)]
    fn walk(&self, rows: &ClassRows<'_>, table: &[u8], states: &mut LaneStates) {
        let round_len = ROUND_STEPS * rows.stride_len();
        let mut starts = [0; ROUND_STARTS_LEN];
        let mut at = 0;
        while at < self.lane_len && states[0] != 0 {
            let len = round_len.min(self.lane_len - at);
            for (lane, out) in starts.chunks_exact_mut(LANE_STARTS_LEN).enumerate() {
                let codes = suffix(self.lane(lane), at);
                // The processor does not foresee eight streams itself.
                for line in 0..LANE_STARTS_LEN / 64 {
                    prefetch(codes, len + 64 * line);
                }
                rows.translate(self.isa, prefix(codes, len), out);
            }
            let Some(columns) = ColumnList::new(self.isa, table, &starts) else {
                return unreachable_or(());
            };
            *states = walk_round(columns, len / rows.stride_len(), *states);
            at += len;
        }
    }

    /// [`ends`](Self::ends) for a table that does not fit on the stack. Its loads often miss the
    /// cache, and those of the lanes overlap all the same.
    #[inline(never)]
    fn walk_large_table(&self, mut states: LaneStates) -> LaneStates {
        for at in 0..self.lane_len {
            for (lane, state) in states.iter_mut().enumerate() {
                let class = self.steps.class(byte_at(self.codes, lane * self.lane_len + at));
                *state = self.steps.next.get(*state, class) as usize;
            }
        }
        states
    }
}

/// Takes `count` steps in each lane. It is not inlined, so that the eight states get the registers.
#[inline(never)]
fn walk_round(
    columns: ColumnList<'_, ROUND_STARTS_LEN>,
    count: usize,
    mut states: LaneStates,
) -> LaneStates {
    // The remainder changes nothing, but it removes the bounds check from every step.
    states.iter_mut().for_each(|state| *state %= 256);
    for step in 0..count.min(ROUND_STEPS) {
        for (lane, state) in states.iter_mut().enumerate() {
            *state = byte_at(columns.get(lane * ROUND_STEPS + step), *state).into();
        }
    }
    states
}

/// Writes the column of each pair of classes over zeros, for a table whose cells are bytes.
fn fill_pairs(next: Transitions<'_>, table: &mut [u8]) {
    // `max` shows the optimiser that `chunks` cannot panic.
    let states = (next.states as usize).max(1);
    let with_each_first = table.chunks_exact_mut(next.cells.len().max(1));
    for (first, pairs) in next.cells.chunks_exact(states).zip(with_each_first) {
        // Most cells of a large table are dead, and their pairs stay so.
        for (state, &middle) in first.iter().enumerate().filter(|&(_, &middle)| middle != 0) {
            let targets = suffix(next.cells, middle.into()).iter().step_by(states);
            for (cell, &target) in pairs.iter_mut().skip(state).step_by(states).zip(targets) {
                *cell = target;
            }
        }
    }
}
