//! Running an automaton over all positions of an input at once, with arithmetic on bit masks.
//!
//! Bit `i` of a mask is about position `i` of the input. For each set of symbols on the automaton's
//! edges there is a mask of the positions that hold a member. For each state there is a *marker*:
//! the mask of the positions at which the run is in that state. A *program* of [`MaskOp`]s computes
//! the markers one after another, in topological order. Here is `a+b` on `aaab`, lowest bit first:
//!
//! ```text
//! input             a a a b
//! set a             1 1 1 . .
//! set b             . . . 1 .
//! start             1 . . . .
//! middle, by Step   . 1 . . .    (start & a) << 1
//! middle, by Star   . 1 1 1 .    spread along the a's
//! end, by Step      . . . . 1    (middle & b) << 1
//! ```
//!
//! The input matches, because the marker of an accepting state has the bit just past its end.
//! `Star` is one addition, whose carry runs along the stretch: Cameron and others call it
//! `MatchStar`.
//!
//! # Cycles of several states
//!
//! These have no topological order, but they can be handled if, inside the cycle, the last symbol
//! tells the state. In `[a-z]+(-[a-z]+)*` the run is in the state `word` after a letter, and back
//! in `start` after a hyphen. So each state is assumed wherever the symbols suggest it, one
//! addition finds how far the run really stays in the cycle, and the assumptions are cut down to
//! that stretch:
//!
//! ```text
//! input               a b - - c
//! cycle, by Enter     1 . . . . .
//! start, by Assume    1 . . 1 1 .
//! word, by Assume     . 1 1 . . 1
//! staying             1 1 1 . 1 .    the assumed state has an edge on this symbol
//! cycle, by Circle    1 1 1 1 . .    spread along `staying`
//! word, by Confirm    . 1 1 . . .    not at the end, so the input is rejected
//! ```

/// One operation of a program. The fields are the numbers of markers and of sets. Marker 0 starts
/// with position 0, and the others start empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MaskOp {
    /// Follows an edge.
    Step { from: u8, set: u8, to: u8 },
    /// Follows a self-loop for as long as it can.
    Star { marker: u8, set: u8 },
    /// Follows a chain of up to `count` edges on one set, as in `[a-z]{0,30}`. Afterwards `marker`
    /// stands for all the states of the chain, and `last` for the one at its end.
    Chain { marker: u8, set: u8, count: u8, last: u8 },
    /// Notes in `cycle` where the run enters the cycle at the state of `from`.
    Enter { from: u8, cycle: u8 },
    /// Assumes the state of `marker` after each symbol of the set `entry`, except where the cycle
    /// is entered. Where that state then reads a symbol of the set `stay`, adds it to `staying`.
    Assume { marker: u8, entry: u8, stay: u8, cycle: u8, staying: u8 },
    /// Spreads `cycle` from its entry over all the positions at which the run is in the cycle.
    Circle { cycle: u8, staying: u8 },
    /// Drops the assumptions outside `cycle`.
    Confirm { marker: u8, cycle: u8 },
    /// Accepts if `marker` holds the end of the input.
    Accept { marker: u8 },
}

/// The masks of one input. Once a program is inlined, they all live in registers.
pub struct Markers {
    sets: [u64; Self::MAX_SETS],
    markers: [u64; Self::MAX_MARKERS],
    /// The union of the accepting states' markers.
    accepted: u64,
}

impl Markers {
    /// The most sets that a program may use. One that needs more is hardly quicker than a walk, and
    /// is much code to compile.
    pub const MAX_SETS: usize = 8;
    /// The most markers. A program that needs more would be slower than a walk.
    pub const MAX_MARKERS: usize = 32;
    /// The most symbols in an input: a mask has 64 bits, and the end of the input needs one too.
    pub const MAX_LEN: usize = 63;

    /// Whether `program` accepts an input of `len` symbols whose sets have these masks.
    #[inline(always)]
    pub(super) fn run(
        sets: [u64; Self::MAX_SETS],
        len: usize,
        program: impl Fn(&mut Self),
    ) -> bool {
        debug_assert!(len <= Self::MAX_LEN);
        let mut markers = Self { sets, markers: [0; Self::MAX_MARKERS], accepted: 0 };
        markers.markers[0] = 1;
        program(&mut markers);
        // The masks may hold anything past the input. Markers only move forwards, so that has no
        // effect on this bit.
        markers.accepted >> (len % 64) & 1 != 0
    }

    /// Performs one operation. Generated code calls the method for each itself, which leaves the
    /// optimiser less to throw away.
    pub fn apply(&mut self, op: MaskOp) {
        match op {
            MaskOp::Step { from, set, to } => self.step(from, set, to),
            MaskOp::Star { marker, set } => self.star(marker, set),
            MaskOp::Chain { marker, set, count, last } => self.chain(marker, set, count, last),
            MaskOp::Enter { from, cycle } => self.enter(from, cycle),
            MaskOp::Assume { marker, entry, stay, cycle, staying } => {
                self.assume(marker, entry, stay, cycle, staying);
            }
            MaskOp::Circle { cycle, staying } => self.circle(cycle, staying),
            MaskOp::Confirm { marker, cycle } => self.confirm(marker, cycle),
            MaskOp::Accept { marker } => self.accept(marker),
        }
    }

    /// [`MaskOp::Step`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step(&mut self, from: u8, set: u8, to: u8) {
        *self.marker(to) |= (*self.marker(from) & self.set(set)) << 1;
    }

    /// [`MaskOp::Star`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn star(&mut self, marker: u8, set: u8) {
        *self.marker(marker) = match_star(*self.marker(marker), self.set(set));
    }

    /// [`MaskOp::Chain`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn chain(&mut self, marker: u8, set: u8, count: u8, last: u8) {
        // The automaton is deterministic and the chain is in no cycle, so `entry` has at most one
        // bit. The subtraction gives all the bits from there to `end`.
        let entry = *self.marker(marker);
        let end = entry.checked_shl(count.into()).unwrap_or(0);
        let covered = match_star(entry, self.set(set)) & (end << 1).wrapping_sub(entry);
        *self.marker(marker) = covered;
        *self.marker(last) = covered & end;
    }

    /// [`MaskOp::Enter`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self, from: u8, cycle: u8) {
        *self.marker(cycle) |= *self.marker(from);
    }

    /// [`MaskOp::Assume`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn assume(&mut self, marker: u8, entry: u8, stay: u8, cycle: u8, staying: u8) {
        *self.marker(marker) |= self.set(entry) << 1 & !*self.marker(cycle);
        *self.marker(staying) |= *self.marker(marker) & self.set(stay);
    }

    /// [`MaskOp::Circle`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn circle(&mut self, cycle: u8, staying: u8) {
        *self.marker(cycle) = match_star(*self.marker(cycle), *self.marker(staying));
    }

    /// [`MaskOp::Confirm`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn confirm(&mut self, marker: u8, cycle: u8) {
        *self.marker(marker) &= *self.marker(cycle);
    }

    /// [`MaskOp::Accept`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accept(&mut self, marker: u8) {
        self.accepted |= *self.marker(marker);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set(&self, number: u8) -> u64 {
        self.sets[in_bounds(number, Self::MAX_SETS)]
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn marker(&mut self, number: u8) -> &mut u64 {
        &mut self.markers[in_bounds(number, Self::MAX_MARKERS)]
    }
}

/// `number` as an index below `len`. The remainder changes nothing, but it removes the bounds
/// check.
#[cfg_attr(not(debug_assertions), inline(always))]
fn in_bounds(number: u8, len: usize) -> usize {
    let index = number as usize;
    debug_assert!(index < len);
    index % len
}

/// The positions that can be reached from `marker` over any number of members of `set`.
///
/// Adding a bit to a stretch of ones clears them from that bit on, and sets the bit after them. The
/// `^` picks out the bits that changed.
#[cfg_attr(not(debug_assertions), inline(always))]
fn match_star(marker: u64, set: u64) -> u64 {
    ((marker & set).wrapping_add(set) ^ set) | marker
}
