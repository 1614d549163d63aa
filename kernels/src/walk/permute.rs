//! One permutation of 64 lanes takes a step from 64 states at once.
//!
//! This is the idea of `shuffle.rs`, for the processors that can look a lane up in a whole vector.
//! Most automata have no more states than that, so the columns of the plain table serve as they
//! are, and the kernel needs no data of its own. A byte takes a third of the time of a plain
//! step, but starting takes as long as twenty steps.

use crate::meter;
use crate::vector::{ColumnWindow, Isa, Scan, Simd};
use kleene_runtime::table::{Transitions, Width, unreachable_or};

const LANES: usize = 64;
/// The bytes whose columns are composed before the state has to wait for them.
const PIECE_LEN: usize = 8;

/// The column in which each state leads to itself.
static IDENTITY: [u8; LANES] = {
    let mut column = [0; LANES];
    let mut state = 0;
    while state < LANES {
        column[state] = state as u8;
        state += 1;
    }
    column
};

/// An automaton, as this kernel reads it.
#[derive(Clone, Copy)]
pub struct PermutedWalk<'a> {
    pub next: &'a Transitions<'a>,
    /// The letter of each byte.
    pub letters: &'a [u8; 256],
    /// None of those is above this one, and the table has its column.
    pub last_letter: u8,
    /// Whether a byte past ASCII is only a part of a letter, so that the walk must end before it.
    pub needs_ascii: bool,
    /// A bit for each state at which the walk is to stop. It must not start in one.
    pub stops: u64,
}

/// How far a walk has got.
#[derive(Clone, Copy)]
pub struct PermutedEnd {
    /// The bytes that lead to no stop, in whole pieces.
    pub read: usize,
    /// Both states in one number, so that the whole is returned in two registers.
    states: u16,
}

impl PermutedEnd {
    #[inline(always)]
    fn new(read: usize, reached: u8, next: u8) -> Self {
        Self { read, states: u16::from_le_bytes([reached, next]) }
    }

    /// The state after the bytes that have been read.
    #[inline(always)]
    pub fn state(self) -> usize {
        self.states.to_le_bytes()[0].into()
    }

    /// The stop to which the next piece leads. There is none near the end, or before a byte past ASCII.
    #[inline(always)]
    pub fn stop(self) -> Option<usize> {
        let [reached, next] = self.states.to_le_bytes();
        (next != reached).then_some(next.into())
    }
}

impl PermutedWalk<'_> {
    /// Fewer bytes do not repay the start.
    pub const MIN_LEN: usize = 32;

    /// Whether the kernel can take this table on this processor.
    #[inline(always)]
    pub fn suits(isa: Isa, next: &Transitions<'_>) -> bool {
        isa.has_permute() && next.states as usize <= LANES && next.width == Width::One
    }

    /// Steps from `state` over all but the last few bytes of `input`. The table must
    /// [suit](Self::suits) `isa`.
    #[inline(always)]
    pub fn walk(&self, isa: Isa, state: usize, input: &[u8]) -> PermutedEnd {
        let end = isa.run_on(input, PermutedScan { walk: self, state: state as u8 });
        meter::count(end.read);
        end
    }
}

/// The function of the piece of `window` from `first` on. In it, each of the `stops` leads to itself.
#[cfg_attr(not(debug_assertions), inline(always))]
fn compose<S: Simd>(simd: S, window: &ColumnWindow<'_>, first: usize, stops: u64) -> S::Vector {
    let mut columns = [simd.load(&IDENTITY); PIECE_LEN];
    for (step, column) in columns.iter_mut().enumerate() {
        *column = simd.load_over(*column, window.get(first + step), !stops);
    }
    // Composing in pairs makes the longest chain three permutations, and not seven.
    for distance in [1, 2, 4] {
        for step in (0..PIECE_LEN).step_by(2 * distance) {
            columns[step] = simd.permute(columns[step + distance], columns[step]);
        }
    }
    columns[0]
}

struct PermutedScan<'a> {
    walk: &'a PermutedWalk<'a>,
    state: u8,
}

impl Scan<'_> for PermutedScan<'_> {
    type Output = PermutedEnd;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> PermutedEnd {
        let (walk, mut reached, mut read) = (self.walk, self.state, 0);
        let &PermutedWalk { next: &Transitions { states, cells, .. }, last_letter, stops, .. } =
            walk;
        if S::LANES < LANES || !(1..=LANES).contains(&(states as usize)) {
            return unreachable_or(PermutedEnd::new(read, reached, reached));
        }
        // Every lane holds the current state.
        let mut state = simd.splat(reached);
        while let Some(rest) = input.get(read..).filter(|rest| rest.len() >= PIECE_LEN) {
            let bytes = simd.load_over(simd.splat(0), rest, u64::MAX);
            let is_readable = !walk.needs_ascii || simd.bitmask(bytes) == 0;
            let Some(letters) = simd.translate(walk.letters, bytes).filter(|_| is_readable) else {
                break;
            };
            let mut stored = [0; LANES];
            simd.store(letters, &mut stored);
            let Some(window) = ColumnWindow::new(cells, states as u8, last_letter, stored) else {
                return unreachable_or(PermutedEnd::new(read, reached, reached));
            };
            for piece in 0..rest.len().min(LANES) / PIECE_LEN {
                state = simd.permute(compose(simd, &window, piece * PIECE_LEN, stops), state);
                let next = simd.to_array(state)[0];
                if stops.wrapping_shr(next.into()) & 1 != 0 {
                    return PermutedEnd::new(read, reached, next);
                }
                (reached, read) = (next, read + PIECE_LEN);
            }
        }
        PermutedEnd::new(read, reached, reached)
    }
}
