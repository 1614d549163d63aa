//! An automaton over codes, and the choice of the kernels that walk it.

use super::permute::PermutedWalk;
use super::shuffle::{self, HotStates};
use super::skip::{Loop, LoopSkip};
use super::steps::TableSteps;
use super::{lean, shift};
use crate::text::{self, TextCodes};
use crate::vector::Isa;
use kleene_runtime::generated::{Progress, StreamKernel};
use kleene_runtime::table::utf8::Validity;
use kleene_runtime::table::{StateId, Table, saturating_usize, suffix};

/// [`StreamKernel::fast_forward`] stops when it is down to pieces shorter than this. Walking them is as
/// quick as trying them with a kernel.
const MIN_TRIED_PIECE: usize = 64;

/// A shorter piece of a stream is walked, because a kernel would take longer to start.
const MIN_FED_LEN: usize = 16;

/// Up to this many bytes of text are decoded and walked a character at a time.
const MAX_SHORT_TEXT: usize = 96;

/// A loop that takes in every code past ASCII, such as that of `[^"]*`, is likely to have long runs,
/// and is tried as soon as skipping could repay its set-up. Others are tried only in an input so long
/// that a vain attempt costs little.
const MIN_WIDE_SKIP_LEN: usize = 80;
const MIN_NARROW_SKIP_LEN: usize = 2048;

/// Some kernels read on for a while after the automaton has died, so a long input is given to them in
/// chunks. The first is small, in order that an early mismatch stays cheap.
const FIRST_CHUNK: usize = 4096;
/// Each chunk is this many times as long as the one before, so that there are few small ones.
const CHUNK_GROWTH: usize = 16;
/// The longest chunk is still in the cache when it is validated.
const LONGEST_CHUNK: usize = saturating_usize(1 << 20);

/// A pattern's automaton as the kernels read it. It has the states of the plain table.
#[derive(Clone, Copy, Debug)]
pub struct CodeDfa<'a> {
    pub table: &'a Table<'a>,
    /// The class of each code.
    pub classes: &'a [u8; 256],
    pub hot: HotStates<'a>,
    /// For the interleaved kernel: for each class, as a `u16`, a live state that it can lead to. It
    /// is empty if that kernel is not to be used.
    pub guesses: &'a [u8],
    /// The states that are worth skipping through, those with the most codes first.
    pub loops: &'a [Loop],
    /// [`TextCodes::idempotent`].
    pub idempotent: u64,
}

impl<'a> CodeDfa<'a> {
    /// Whether `input` matches.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepts(&self, isa: Isa, input: &[u8], validity: Validity) -> bool {
        if input.len() < shuffle::MIN_LEN {
            return lean::accepts_short(self.table, input, validity);
        }
        let start = self.table.start();
        let takes_any_bytes = self.text().trie().is_none() && !self.must_validate(validity);
        let is_one_piece_of_codes =
            input.len() <= FIRST_CHUNK && (takes_any_bytes || is_ascii(isa, input));
        let state = if !is_one_piece_of_codes {
            self.advance(isa, start, input, validity)
        } else if input.len() >= shuffle::MIN_PAIRED_LEN
            || !isa.has_lookup()
            || self.may_skip(input.len())
        {
            self.advance_codes(isa, start, input)
        } else if self.has_cold_states()
            && !start.is_dead()
            && input.len() >= PermutedWalk::MIN_LEN
            && PermutedWalk::suits(isa, &self.table.next)
        {
            self.permute(isa, start, input)
        } else {
            self.hot.walk(isa, self.steps(), self.guesses, start, input)
        };
        self.table.is_accepting(state)
    }

    /// The state after `input`. An input that ends inside a character counts as invalid.
    #[inline(never)]
    pub fn advance(
        &self,
        isa: Isa,
        mut state: StateId,
        mut input: &[u8],
        validity: Validity,
    ) -> StateId {
        let mut chunk_len = FIRST_CHUNK;
        while !input.is_empty() && !state.is_dead() {
            let (chunk, rest) = text::split_near(input, chunk_len);
            state = match self.text().trie() {
                None => self.advance_codes(isa, state, chunk),
                Some(_) if chunk.len() <= MAX_SHORT_TEXT => {
                    lean::walk_lean(self.table, state, chunk)
                }
                Some(_) => self.advance_text(isa, state, chunk),
            };
            if self.must_validate(validity) && !state.is_dead() && !text::is_utf8(isa, chunk) {
                return StateId::DEAD;
            }
            input = rest;
            chunk_len = LONGEST_CHUNK.min(chunk_len * CHUNK_GROWTH);
        }
        state
    }

    /// The state after a text that may need decoding.
    #[inline(never)]
    fn advance_text(&self, isa: Isa, mut state: StateId, input: &[u8]) -> StateId {
        let (ascii, rest) = text::split_near(input, text::ascii_len(isa, input));
        state = self.advance_codes(isa, state, ascii);
        if !rest.is_empty() && !state.is_dead() {
            self.text().decode(isa, rest, &mut |codes, _| {
                state = self.advance_codes(isa, state, codes);
                (!state.is_dead()).then_some(codes.len())
            });
        }
        state
    }

    /// The state after `codes`. Each kernel reads what it is good at, and leaves the rest to the next.
    #[inline(never)]
    fn advance_codes(&self, isa: Isa, mut state: StateId, mut codes: &[u8]) -> StateId {
        let steps = self.steps();
        if isa.has_lookup() {
            if self.may_skip(codes.len()) {
                let other_cost = shuffle::cost_of_a_code(codes.len());
                (state, codes) =
                    isa.run(LoopSkip { steps, loops: self.loops, state, codes, other_cost });
            }
            if codes.len() >= shuffle::MIN_PAIRED_LEN {
                (state, codes) = self.hot.walk_pairs(isa, self.classes, state, codes);
            }
        } else if steps.next.states <= shift::MAX_STATES && codes.len() >= shift::MIN_LEN {
            return shift::advance(steps, state, codes);
        }
        self.hot.walk(isa, steps, self.guesses, state, codes)
    }

    fn has_cold_states(&self) -> bool {
        self.table.next.states as usize > HotStates::LANES
    }

    /// The state after `codes`, by the kernel for 64 lanes.
    fn permute(&self, isa: Isa, state: StateId, codes: &[u8]) -> StateId {
        let next = &self.table.next;
        let walk = PermutedWalk {
            next,
            letters: self.classes,
            last_letter: next.letters().saturating_sub(1).try_into().unwrap_or(u8::MAX),
            needs_ascii: false,
            stops: 1 << StateId::DEAD.index(),
        };
        let end = walk.walk(isa, state.index(), codes);
        match end.stop() {
            Some(_) => StateId::DEAD,
            None => self.steps().walk(StateId(end.state() as u32), suffix(codes, end.read)),
        }
    }

    fn may_skip(&self, len: usize) -> bool {
        let min_len = |widest: &Loop| match widest.high_stays {
            true => MIN_WIDE_SKIP_LEN,
            false => MIN_NARROW_SKIP_LEN,
        };
        self.loops.first().is_some_and(|widest| len >= min_len(widest))
    }

    #[inline(always)]
    fn steps(&self) -> TableSteps<'a> {
        TableSteps { classes: self.classes, next: self.table.next }
    }

    #[inline(always)]
    fn text(&self) -> TextCodes<'a> {
        TextCodes { classes: self.table.alphabet.non_ascii, idempotent: self.idempotent }
    }

    /// Byte patterns need no check, and nor do ASCII patterns, which die on any other byte.
    #[inline(always)]
    fn must_validate(&self, validity: Validity) -> bool {
        validity == Validity::Unknown && self.table.alphabet.non_ascii.is_some()
    }

    /// The bytes of data beyond the plain table's.
    pub const fn size(&self) -> usize {
        self.classes.len() + self.hot.data.len() + self.guesses.len() + size_of_val(self.loops)
    }
}

impl StreamKernel for CodeDfa<'_> {
    #[inline(always)]
    fn push(&self, from: Progress, byte: u8) -> Progress {
        StreamKernel::push(self.table, from, byte)
    }

    fn feed(&self, from: Progress, mut input: &[u8]) -> Progress {
        let cursor = &mut from.cursor();
        if input.len() >= MIN_FED_LEN {
            // Kernels take only whole characters. The first character may have begun in the piece
            // before, and the last may end in the next, so those two are walked.
            while cursor.decoder.is_pending() {
                let [byte, rest @ ..] = input else { break };
                self.table.push(cursor, *byte);
                input = rest;
            }
            let (middle, last_char) = text::split_near(input, input.len().saturating_sub(1));
            cursor.state = self.advance(Isa::detect(), cursor.state, middle, Validity::Unknown);
            input = last_char;
        }
        self.table.feed(cursor, input);
        self.table.progress(*cursor)
    }

    /// A kernel tells only whether the automaton survived a piece, and not where it died. So this is
    /// an exponential search: the pieces double in length until one fails, and then they halve.
    fn fast_forward(&self, mut progress: Progress, input: &[u8]) -> (Progress, usize) {
        let mut rest = input;
        let mut len = MIN_TRIED_PIECE;
        let mut is_growing = true;
        while len >= MIN_TRIED_PIECE {
            let (piece, after) = text::split_near(rest, len);
            match (after.len() >= MIN_TRIED_PIECE).then(|| self.feed(progress, piece)) {
                Some(trial) if !trial.state.is_dead() && !trial.cursor().decoder.is_pending() => {
                    (progress, rest) = (trial, after);
                }
                _ => is_growing = false,
            }
            len = if is_growing { len.saturating_mul(2) } else { len / 2 };
        }
        (progress, input.len() - rest.len())
    }
}

#[inline(always)]
fn is_ascii(isa: Isa, input: &[u8]) -> bool {
    text::ascii_len(isa, input) == input.len()
}
