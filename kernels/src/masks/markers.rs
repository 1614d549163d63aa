//! The markers of one window, and the operations on them that are not about loops.
//!
//! A mask is `WORDS` words, the lowest first. The masks of the sets may hold anything past the end
//! of the input: markers only move forwards, so that has no effect on the bit that gives the answer.
//!
//! An operation gives `None` if its slot does not exist, which only a bug can bring about. Leaving on
//! a failed bounds check is cheaper than going on with a default.

use crate::vector::{carrying_add, keep_scalar};
use kleene_runtime::table::unreachable_or;

/// The most slots that a program may use.
pub(super) const MAX_SLOTS: usize = 64;

/// The words of a window in an input that has several. Half as many are used only for an input that
/// fits in them, where nothing is carried.
pub(super) const WINDOW_WORDS: usize = 4;
pub(super) const HALF_WINDOW_WORDS: usize = WINDOW_WORDS / 2;

/// The markers and the slots.
pub struct Markers<'s, const WORDS: usize> {
    pub(super) current: [u64; WORDS],
    pub(super) slots: &'s mut [[u64; WORDS]],
    /// Before an operation, what it left over in the previous window. After it, what it leaves for
    /// the next.
    pub(super) carry: u64,
}

/// The markers of a pattern's own code, which takes a word at a time. Once a program is inlined, they,
/// the slots and the carries all live in registers.
pub struct OwnMarkers<'s> {
    markers: Markers<'s, 1>,
    /// A spare cell, and then one for each operation. An input that fits in one word has none.
    carries: &'s mut [u64],
    /// The operations that have begun.
    begun: usize,
}

impl<'s> OwnMarkers<'s> {
    /// The most symbols in one word: a mask has 64 bits, and the end of the input needs one too.
    pub const MAX_LEN: usize = 63;

    /// The markers that `ops` leave in a word, given the masks of its sets.
    #[inline(always)]
    pub(super) fn run(
        slots: &'s mut [[u64; 1]; MAX_SLOTS],
        carries: &'s mut [u64],
        is_first: bool,
        ops: impl Fn(&mut OwnMarkers<'_>),
    ) -> u64 {
        let markers = Markers { current: [is_first.into()], slots, carry: 0 };
        let mut own = Self { markers, carries, begun: 0 };
        ops(&mut own);
        own.next_op().current[0]
    }

    /// Puts the last operation's carry away, and takes out that of the next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_op(&mut self) -> &mut Markers<'s, 1> {
        let carry = core::mem::take(&mut self.markers.carry);
        if self.begun + 1 < self.carries.len() {
            self.carries[self.begun] = carry;
            self.markers.carry = self.carries[self.begun + 1];
        }
        self.begun += 1;
        &mut self.markers
    }
}

impl<const WORDS: usize> Markers<'_, WORDS> {
    /// Reads one member of a set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn step(&mut self, set: u8) -> Option<()> {
        self.current = self.advance(and(self.current, self.slot(set)?));
        Some(())
    }

    /// Reads one member, or none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn maybe(&mut self, set: u8) -> Option<()> {
        let moved = self.advance(and(self.current, self.slot(set)?));
        self.current = or(self.current, moved);
        Some(())
    }

    /// Reads one member or more.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plus(&mut self, set: u8) -> Option<()> {
        self.current = self.spread(self.current, self.slot(set)?);
        Some(())
    }

    /// Reads any number of members.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn star(&mut self, set: u8) -> Option<()> {
        let moved = self.spread(self.current, self.slot(set)?);
        self.current = or(self.current, moved);
        Some(())
    }

    /// Reads `count` members, which is from 1 to 63.
    ///
    /// A marker is dropped if a stranger to the set stands within `count` positions of it, and the
    /// rest are shifted. Those that land in the next word must pass the strangers there too.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn exactly(&mut self, set: u8, count: u16) -> Option<()> {
        let members = self.slot(set)?;
        let count = u32::from(count % 64);
        let blocked = smear(not(members), count, |word, distance| word >> distance);
        let mut arriving = self.carry_in();
        for index in 0..WORDS {
            let up_to_first_stranger = members[index] ^ members[index].wrapping_add(1);
            // A product gives both halves of the shifted word in one instruction.
            let shifted = u128::from(self.current[index] & !blocked[index]) * (1 << count);
            self.current[index] = shifted as u64 | arriving & up_to_first_stranger;
            arriving = (shifted >> 64) as u64;
        }
        self.carry = arriving;
        Some(())
    }

    /// Reads up to `count` members.
    ///
    /// It is a `star` that keeps only the positions within `count` of some marker. That is enough,
    /// because if any marker reaches a position, the nearest one does. The carry has that of the
    /// `star` in its lowest bit, and above it the positions of the next word that are still near.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn up_to(&mut self, set: u8, count: u16) -> Option<()> {
        let entries = self.current;
        let mut near = match count {
            ..63 => smear(entries, u32::from(count) + 1, |word, distance| word << distance),
            _ => zip(entries, entries, |word, _| from_lowest(word)),
        };
        let mut reach = self.carry_in() >> 1;
        for index in 0..WORDS {
            near[index] |= if reach < 64 { (1 << reach) - 1 } else { u64::MAX };
            let gap = entries[index].leading_zeros().into();
            let from_here = if entries[index] == 0 { reach } else { count.into() };
            reach = from_here.saturating_sub(gap);
        }
        self.star(set)?;
        self.current = and(self.current, near);
        self.carry |= reach << 1;
        Some(())
    }

    /// Replaces the markers with those in a slot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn load(&mut self, slot: u8) -> Option<()> {
        self.current = zip(self.current, self.slot(slot)?, |_, saved| saved);
        Some(())
    }

    /// Copies the markers into a slot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn save(&mut self, slot: u8) -> Option<()> {
        self.store(slot, self.current)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn and(&mut self, slot: u8) -> Option<()> {
        self.current = and(self.current, self.slot(slot)?);
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn or(&mut self, slot: u8) -> Option<()> {
        self.current = or(self.current, self.slot(slot)?);
        Some(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn not(&mut self) -> Option<()> {
        self.current = not(self.current);
        Some(())
    }

    /// Begins a choice. The frame keeps the markers at its start, and then those at the ends of the
    /// branches so far. An `or` with the latter ends the choice.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fork(&mut self, frame: u8) -> Option<()> {
        self.save(frame)?;
        self.store(second(frame), [0; WORDS])
    }

    /// Ends one branch of a choice, and begins the next.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn branch(&mut self, frame: u8) -> Option<()> {
        self.or(second(frame))?;
        self.save(second(frame))?;
        self.load(frame)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn slot(&self, slot: u8) -> Option<[u64; WORDS]> {
        self.slots.get(usize::from(slot)).copied().or_else(|| unreachable_or(None))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn store(&mut self, slot: u8, mask: [u64; WORDS]) -> Option<()> {
        debug_assert!(usize::from(slot) < self.slots.len());
        *self.slots.get_mut(usize::from(slot))? = mask;
        Some(())
    }

    #[inline(always)]
    pub(super) fn carry_in(&self) -> u64 {
        if WORDS == HALF_WINDOW_WORDS { 0 } else { self.carry }
    }

    /// `mask`, one position on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn advance(&mut self, mask: [u64; WORDS]) -> [u64; WORDS] {
        self.add(mask, mask)
    }

    /// The positions that `markers` reach over one or more `members`.
    ///
    /// Adding a bit to a stretch of ones sends a carry along the rest of the stretch, and into the
    /// position after it. The two `^` pick out the positions that a carry came into.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn spread(&mut self, markers: [u64; WORDS], members: [u64; WORDS]) -> [u64; WORDS] {
        let starts = and(markers, members);
        let sum = self.add(starts, members);
        zip(zip(sum, members, |a, b| a ^ b), starts, |a, b| a ^ b)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add(&mut self, mut a: [u64; WORDS], b: [u64; WORDS]) -> [u64; WORDS] {
        if WORDS == 1 {
            // The optimiser sees through plain arithmetic more easily, and drops a carry that is not
            // used.
            let sum = a[0].wrapping_add(b[0]).wrapping_add(self.carry & 1);
            self.carry = (a[0] & b[0] | (a[0] | b[0]) & !sum) >> 63;
            a[0] = sum;
            return a;
        }
        let mut carry = self.carry_in() & 1 != 0;
        for index in 0..WORDS {
            (a[index], carry) = carrying_add(a[index], b[index], carry);
        }
        self.carry = carry.into();
        a.iter_mut().for_each(keep_scalar);
        a
    }
}

/// The second slot of a frame.
#[inline(always)]
pub(super) fn second(frame: u8) -> u8 {
    frame.wrapping_add(1)
}

/// The lowest bit of `word`, and all the bits above it.
#[inline(always)]
pub(super) fn from_lowest(word: u64) -> u64 {
    word | word.wrapping_neg()
}

/// Makes each bit a stretch of `len` bits, as far as its own word goes. `shift` gives the direction.
/// The stretches double in each round.
#[inline(always)]
fn smear<const WORDS: usize>(
    mut mask: [u64; WORDS],
    len: u32,
    shift: impl Fn(u64, u32) -> u64,
) -> [u64; WORDS] {
    let mut covered = 1;
    while covered < len {
        let distance = covered.min(len - covered) % 64;
        mask = zip(mask, mask, |word, _| word | shift(word, distance));
        covered *= 2;
    }
    mask
}

#[inline(always)]
pub(super) fn and<const WORDS: usize>(a: [u64; WORDS], b: [u64; WORDS]) -> [u64; WORDS] {
    zip(a, b, |a, b| a & b)
}

#[inline(always)]
pub(super) fn or<const WORDS: usize>(a: [u64; WORDS], b: [u64; WORDS]) -> [u64; WORDS] {
    zip(a, b, |a, b| a | b)
}

#[inline(always)]
pub(super) fn not<const WORDS: usize>(a: [u64; WORDS]) -> [u64; WORDS] {
    zip(a, a, |a, _| !a)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn zip<const WORDS: usize>(
    mut a: [u64; WORDS],
    b: [u64; WORDS],
    combine: impl Fn(u64, u64) -> u64,
) -> [u64; WORDS] {
    for index in 0..WORDS {
        a[index] = combine(a[index], b[index]);
        if WORDS > 1 {
            keep_scalar(&mut a[index]);
        }
    }
    a
}
