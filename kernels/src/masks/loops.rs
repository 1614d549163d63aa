//! Repeated groups, with all their rounds run at once.
//!
//! In most formats the text itself shows where a round may begin: before each `/` of a path, or
//! after each line feed of a list. Those positions are the *cuts*, and the compiler makes sure that
//! no round passes over one. So the group's body is run once, from every cut. One addition then
//! finds how far the rounds join up. Here is `(/a+)+` on `/a/aa//a`:
//!
//! ```text
//! input              / a / a a / / a
//! entry              1 . . . . . . . .
//! cuts               1 . 1 . . 1 1 . .
//! ends of the body   . . 1 . 1 1 . . 1
//! passable           1 1 1 1 1 1 . 1 1    all but the cuts at which no round ends
//! reached            . 1 1 1 1 1 1 . .    spread from the entry
//! after the loop     . . 1 . 1 1 . . .    the ends that are reached
//! ```
//!
//! A loop's frame holds its entries and then its cuts.

use super::markers::{Markers, and, from_lowest, not, or, second};

impl<const WORDS: usize> Markers<'_, WORDS> {
    /// Begins a loop whose rounds start with a member of `set`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cut_before(&mut self, set: u8, frame: u16) -> Option<()> {
        self.open(frame as u8, self.slot(set)?)
    }

    /// Begins a loop whose rounds end with a member of `set`. Each entry must follow a member too,
    /// or be the start of the input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cut_after(&mut self, set: u8, frame: u16) -> Option<()> {
        let after_members = self.advance(self.slot(set)?);
        self.open(frame as u8, or(after_members, self.current))
    }

    /// Begins a loop whose rounds all have `len` symbols, from 1 to 63. There must be at most one
    /// entry in the whole input.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn cut_every(&mut self, frame: u8, len: u16) -> Option<()> {
        let cuts = self.every(len);
        self.open(frame, cuts)
    }

    /// Puts the cuts of such a loop in a slot, and does not begin it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn save_every(&mut self, slot: u8, len: u16) -> Option<()> {
        let cuts = self.every(len);
        self.store(slot, cuts)
    }

    /// The positions at each multiple of `len` from the only marker. The carry is the first of them in
    /// the next word.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn every(&mut self, len: u16) -> [u64; WORDS] {
        let len = u32::from(len.max(1));
        let mut multiples: u64 = 1;
        let mut distance = len;
        while distance < 64 {
            multiples |= multiples << distance;
            distance *= 2;
        }
        let mut cuts = self.current;
        let mut first_cut = self.carry_in();
        for word in &mut cuts {
            *word = (*word | first_cut).wrapping_mul(multiples);
            let overhang = (len - 1).wrapping_sub(word.leading_zeros());
            first_cut = u64::from(*word != 0).wrapping_shl(overhang);
        }
        self.carry = first_cut;
        cuts
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, frame: u8, cuts: [u64; WORDS]) -> Option<()> {
        self.save(frame)?;
        self.store(second(frame), cuts)?;
        self.load(second(frame))
    }

    /// Ends a loop. The markers are left where one round or more lead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, frame: u8) -> Option<()> {
        let ends = self.current;
        let cuts = self.slot(second(frame))?;
        let starts = and(self.slot(frame)?, cuts);
        let passable = or(or(not(cuts), ends), starts);
        let reached = self.spread(starts, passable);
        self.current = and(ends, reached);
        Some(())
    }

    /// After [`close`](Self::close), keeps the markers that took at most `rounds`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at_most(&mut self, frame: u8, rounds: u16) -> Option<()> {
        let beyond = self.beyond(frame, rounds)?;
        self.current = and(self.current, not(beyond));
        Some(())
    }

    /// After [`close`](Self::close), keeps the markers that took more than `rounds`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn more_than(&mut self, frame: u8, rounds: u16) -> Option<()> {
        let beyond = self.beyond(frame, rounds)?;
        self.current = and(self.current, beyond);
        Some(())
    }

    /// The positions that have more than `rounds` cuts between the loop's start and themselves. The
    /// loop must start at most once in the whole input. The carry counts the cuts so far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn beyond(&mut self, frame: u8, rounds: u16) -> Option<[u64; WORDS]> {
        let rounds = u64::from(rounds);
        let entries = self.slot(frame)?;
        let mut mask = self.slot(second(frame))?;
        let mut seen = self.carry_in();
        for (word, entry) in mask.iter_mut().zip(entries) {
            let mut cuts = if seen > 0 { *word } else { *word & from_lowest(*word & entry) };
            let total = seen + u64::from(cuts.count_ones());
            *word = if seen > rounds {
                u64::MAX
            } else if total <= rounds {
                0
            } else {
                for _ in seen..rounds {
                    cuts &= cuts.wrapping_sub(1);
                }
                from_lowest(cuts) << 1
            };
            seen = total;
        }
        self.carry = seen;
        Some(mask)
    }
}
