//! Finding the ends of runs, with a window of the haystack kept in vectors.
//!
//! Which bytes of the window are in a set does not depend on where a run starts. So the processor
//! can test the sets of later operations while the earlier ones are still deciding that.

use super::format::StoredSet;
use kleene_kernels::vector::{Simd, row_bits};
use kleene_kernels::window::{MaskWindow, WINDOW_LEN, WINDOW_VECTORS};

/// Where a window starts, if one has been loaded.
#[derive(Clone, Copy)]
struct WindowStart(usize);

impl WindowStart {
    /// It is far from every position, so one comparison finds that this window has none of them.
    const NOWHERE: Self = Self(isize::MAX as usize + 1);

    /// The index of `at` in the window, if it is there.
    #[inline(always)]
    fn index_of(self, at: usize) -> Option<usize> {
        let index = at.wrapping_sub(self.0);
        if index < WINDOW_LEN { Some(index) } else { None }
    }
}

pub(super) struct RunReader<S: Simd> {
    start: WindowStart,
    window: MaskWindow<S>,
    /// The [`row_bits`] of its vectors, which every set needs.
    rows: [S::Vector; WINDOW_VECTORS],
}

impl<S: Simd> RunReader<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        // The first run loads a window, so a pattern with no run never does.
        let window = MaskWindow { simd, vectors: [simd.splat(0); WINDOW_VECTORS], valid: 0 };
        Self { start: WindowStart::NOWHERE, window, rows: window.vectors }
    }

    /// The number of ASCII members of `set` in a row from `at` on. `None` if they may go on past the
    /// window, or there are no vectors.
    #[inline(always)]
    pub fn short_run(&mut self, set: StoredSet<'_>, haystack: &[u8], at: usize) -> Option<usize> {
        if !S::HAS_LOOKUP {
            return None;
        }
        let index = match self.start.index_of(at) {
            Some(index) => index,
            None => at - self.load(haystack, at),
        };
        let MaskWindow { simd, vectors, valid } = self.window;
        let mut outside = !valid;
        for (part, (&bytes, &rows)) in
            vectors.iter().zip(&self.rows).enumerate().take(WINDOW_LEN / S::LANES)
        {
            let lanes = set.bytes().all_but_ascii_members(simd, bytes, rows);
            outside |= simd.bitmask(lanes) << (part * S::LANES);
        }
        let outside = outside.wrapping_shr(index as u32);
        if outside == 0 { None } else { Some(outside.trailing_zeros() as usize) }
    }

    /// The last position from `floor` to just before `at` that has a byte of `set`.
    #[inline(always)]
    pub fn last_member(
        &mut self,
        set: StoredSet<'_>,
        haystack: &[u8],
        floor: usize,
        mut at: usize,
    ) -> Option<usize> {
        while at > floor {
            let last = at - 1;
            if !S::HAS_LOOKUP {
                if set.has_next(haystack, last) {
                    return Some(last);
                }
                at = last;
                continue;
            }
            let index = match self.start.index_of(last) {
                Some(index) => index,
                None => last - self.load(haystack, at.saturating_sub(WINDOW_LEN)),
            };
            let members = !self.window.outsiders(set.bytes());
            let members = members.wrapping_shl((WINDOW_LEN - 1 - index) as u32);
            if members != 0 {
                return last
                    .checked_sub(members.leading_zeros() as usize)
                    .filter(|&found| found >= floor);
            }
            at = last - index;
        }
        None
    }

    /// Moves the window to `base`, and gives where it starts. If all of the haystack fits in one,
    /// that is the haystack's start.
    #[inline(always)]
    fn load(&mut self, haystack: &[u8], base: usize) -> usize {
        let base = if haystack.len() < WINDOW_LEN { 0 } else { base };
        self.start = WindowStart(base);
        self.window = MaskWindow::load(self.window.simd, haystack.get(base..).unwrap_or_default());
        for index in 0..WINDOW_LEN / S::LANES {
            self.rows[index] = row_bits(self.window.simd, self.window.vectors[index]);
        }
        base
    }
}
