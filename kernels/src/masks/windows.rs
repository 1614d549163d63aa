//! The interpreter of bit-mask programs, for inputs of any length.
//!
//! Choosing the next operation costs about as much as performing it on one word. So a window has
//! four words, which is as many as leaves the processor enough registers for the markers. An input
//! that fits in half a window gets a copy of the interpreter that has two words and no carries.

use super::execute::{execute, stored_ops};
use super::markers::{HALF_WINDOW_WORDS, WINDOW_WORDS, or};
use super::op::{MaskOp, MaskOpKind};
use super::pages;
use super::program::{MaskProgram, Reading};
use super::room::{CarryRoom, SlotRoom};
use crate::text::is_utf8;
use crate::vector::{Isa, Scan, Simd};
use kleene_runtime::table::suffix;
use kleene_runtime::table::utf8::Validity;

/// The positions of a window.
pub const WINDOW_LEN: usize = 64 * WINDOW_WORDS;
pub const HALF_WINDOW_LEN: usize = WINDOW_LEN / 2;

/// Whether a match is still possible is first asked after this many windows, and then each time that
/// their number has doubled. Asking takes nearly as long as a window.
const FIRST_REVIEW: usize = 4;

impl MaskProgram<'_> {
    /// Whether `input` matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts(&self, isa: Isa, input: &[u8], validity: Validity) -> bool {
        let Some(middle) = self.middle(input) else { return false };
        if middle.len() < HALF_WINDOW_LEN {
            let half = HalfWindow { program: self, takes_only_ascii: self.needs_ascii(validity) };
            if let Some(Some(accepted)) = isa.try_run_on(middle, half) {
                return accepted;
            }
        }
        self.accepts_by_windows(isa, middle, validity)
    }

    /// Whether the operations accept `input`.
    #[inline(never)]
    fn accepts_by_windows(&self, isa: Isa, input: &[u8], validity: Validity) -> bool {
        let mut carries = CarryRoom::new();
        let mut slots = SlotRoom::new();
        let mut run = WindowRun {
            program: self,
            slots: slots.clear(self.slot_count.into(), [0; WINDOW_WORDS]),
            carries: carries.clear(self.ops().len() / MaskOp::SIZE, 0),
            windows: 0,
            takes_only_ascii: self.reading == Reading::Chars,
            may_use_pages: isa.has_fast_extract() && !self.text.may_drop_repeats(input),
            is_ascii: true,
            is_last_piece: true,
        };
        let accepted = match isa.run_on(input, &mut run) {
            WindowOutcome::Decided(accepted) => accepted,
            WindowOutcome::Read(len) => run.finish_decoded(isa, suffix(input, len)),
        };
        // `|` has one branch where `||` has two.
        if run.is_ascii | !self.must_validate(validity) {
            return accepted;
        }
        accepted && is_utf8(isa, input)
    }

    /// Fills the slots of the sets for the window at the start of `input`, and tells whether that is
    /// ASCII. If it is not and `takes_only_ascii`, it gives up.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_sets<S: Simd, const WORDS: usize>(
        &self,
        simd: S,
        input: &[u8],
        takes_only_ascii: bool,
        slots: &mut [[u64; WORDS]],
    ) -> Option<bool> {
        let mut vectors = [simd.splat(0); WINDOW_LEN / 16];
        let vectors = &mut vectors[..64 * WORDS / S::LANES];
        for (index, half) in vectors.chunks_exact_mut(HALF_WINDOW_LEN / S::LANES).enumerate() {
            let bytes = input.get(index * HALF_WINDOW_LEN..).unwrap_or_default();
            half.copy_from_slice(&simd.load_long_window(bytes)[..half.len()]);
        }
        let mut seen = simd.splat(0);
        for &vector in &*vectors {
            seen = simd.or(seen, vector);
        }
        let is_ascii = simd.bitmask(seen) == 0;
        if !is_ascii && takes_only_ascii {
            return None;
        }

        let tests = self.tests()?;
        let slots = slots.get_mut(self.first_set.into()..)?;
        tests.find_members(simd, vectors, slots, |slot, members| *slot = members);
        if !is_ascii {
            tests.find_high_members(simd, vectors, slots, |slot, members| {
                *slot = or(*slot, members)
            });
        }
        Some(is_ascii)
    }

    /// Whether these `carries`, one for each operation, take any marker into the next window.
    ///
    /// A loop's body runs from every cut, so its carries may be those of rounds that are not
    /// reached. They count only if the loop's own addition has come this far too.
    #[inline(never)]
    pub(super) fn has_live_marker(&self, carries: &[u64]) -> bool {
        let mut open_loops = 0_u32;
        let mut is_body_live = false;
        for (op, &carry) in stored_ops(self.ops()).zip(carries) {
            let mut is_live = carry != 0;
            match op.kind {
                // It makes markers out of none.
                MaskOpKind::Not => return true,
                // Their carries are counts and distances.
                MaskOpKind::AtMost | MaskOpKind::MoreThan | MaskOpKind::SaveEvery => continue,
                MaskOpKind::CutBefore | MaskOpKind::CutAfter | MaskOpKind::CutEvery => {
                    open_loops += 1;
                }
                MaskOpKind::Close => {
                    open_loops = open_loops.saturating_sub(1);
                    if open_loops == 0 {
                        is_live &= core::mem::take(&mut is_body_live);
                    }
                }
                _ => {}
            }
            if open_loops > 0 {
                is_body_live |= is_live;
            } else if is_live {
                return true;
            }
        }
        false
    }
}

/// Decides an input that is shorter than half a window, unless that should be ASCII and is not.
struct HalfWindow<'a> {
    program: &'a MaskProgram<'a>,
    takes_only_ascii: bool,
}

impl Scan<'_> for HalfWindow<'_> {
    type Output = Option<bool>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> Option<bool> {
        let Self { program, takes_only_ascii } = self;
        if !S::HAS_LOOKUP {
            return None;
        }
        let mut slots = SlotRoom::new();
        let slots = slots.clear(program.slot_count.into(), [0; HALF_WINDOW_WORDS]);
        program.find_sets(simd, input, takes_only_ascii, slots)?;
        let markers = execute::<S, HALF_WINDOW_WORDS>(program.ops(), true, slots, &mut []);
        Some(has_marker(markers, input.len()))
    }
}

/// A match in progress.
struct WindowRun<'a> {
    program: &'a MaskProgram<'a>,
    slots: &'a mut [[u64; WINDOW_WORDS]],
    /// One for each operation.
    carries: &'a mut [u64],
    /// The number of windows that are done.
    windows: usize,
    /// Whether to stop before a window that is not ASCII.
    takes_only_ascii: bool,
    /// Whether to try `pages.rs` on such a window first.
    may_use_pages: bool,
    /// Whether all that has been looked at is ASCII.
    is_ascii: bool,
    /// Whether the input ends with the piece that is being read.
    is_last_piece: bool,
}

enum WindowOutcome {
    Decided(bool),
    /// This many bytes of the piece have been read. They are whole windows.
    Read(usize),
}

impl Scan<'_> for &mut WindowRun<'_> {
    type Output = WindowOutcome;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, piece: &[u8]) -> WindowOutcome {
        let program = self.program;
        let mut rest = piece;
        while self.is_last_piece || rest.len() >= WINDOW_LEN {
            let Some((len, after)) = self.find_sets(simd, rest) else { break };
            let is_first = self.windows == 0;
            let markers =
                execute::<S, WINDOW_WORDS>(program.ops(), is_first, self.slots, self.carries);
            if len < WINDOW_LEN {
                return WindowOutcome::Decided(has_marker(markers, len));
            }
            rest = after;
            self.windows += 1;
            let is_review_due = self.windows >= FIRST_REVIEW && self.windows.is_power_of_two();
            if is_review_due && !program.has_live_marker(self.carries) {
                return WindowOutcome::Decided(false);
            }
        }
        WindowOutcome::Read(piece.len() - rest.len())
    }
}

impl WindowRun<'_> {
    /// Fills the slots of the sets for the window at the start of `input`. It gives the positions that
    /// the window has and the rest of the input, or `None` if the input has to be decoded.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find_sets<'i, S: Simd>(&mut self, simd: S, input: &'i [u8]) -> Option<(usize, &'i [u8])> {
        let program = self.program;
        let found = program.find_sets(simd, input, self.takes_only_ascii, self.slots);
        self.is_ascii &= found == Some(true);
        if found.is_some() {
            let len = input.len().min(WINDOW_LEN);
            return Some((len, suffix(input, len)));
        }
        if !S::HAS_EXTRACT || !self.may_use_pages {
            return None;
        }
        let slots = self.slots.get_mut(program.first_set.into()..)?;
        pages::find_in_window(simd, program.pages, input, slots)
    }

    /// Goes on over the codes of `text`, and gives the answer.
    #[inline(never)]
    fn finish_decoded(&mut self, isa: Isa, text: &[u8]) -> bool {
        self.takes_only_ascii = false;
        let mut accepted = false;
        self.program.text.decode(isa, text, &mut |codes, is_last| {
            self.is_last_piece = is_last;
            match isa.run_on(codes, &mut *self) {
                WindowOutcome::Read(len) => Some(len),
                WindowOutcome::Decided(answer) => {
                    accepted = answer;
                    None
                }
            }
        });
        accepted
    }
}

#[inline(always)]
fn has_marker<const WORDS: usize>(markers: [u64; WORDS], position: usize) -> bool {
    markers[position / 64 % WORDS] >> (position % 64) & 1 != 0
}
