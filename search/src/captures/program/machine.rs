//! Making an attempt: trying paths through the program, within its allowance.

use super::format::{StepProgram, StoredSet};
use super::path::ProgramPath;
use crate::captures::tagger::Tagger;
use crate::search::{Checkpoint, Label, MaybePosition, Span};
use kleene_kernels::vector::{Isa, Portable, Scan, Simd, are_vectors_slow};

/// An attempt has so many allowances before it has got anywhere, and one more for so many bytes.
const HEAD_START: usize = 40;
const BYTES_PER_ALLOWANCE: usize = 2;
/// After so many operations, an attempt that goes back begins to remember where it has been.
const FORGETFUL_WORK: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A match with this label ends here.
    Match(Label, usize),
    NoMatch,
    /// The program gave up, and an automaton must decide.
    Unknown,
}

impl StepProgram<'_> {
    /// Looks for a match that starts at `start`, and writes its tags from `first` on to `out`, as
    /// many as fit. Unless it matches, what that then holds means nothing.
    #[inline(always)]
    pub fn attempt(
        &self,
        haystack: &[u8],
        start: usize,
        first: usize,
        out: &mut [MaybePosition],
    ) -> Outcome {
        let len = out.len().min((self.tags as usize).saturating_sub(first));
        let slots = out.get_mut(..len).unwrap_or_default();
        if self.has_optional_tags {
            slots.fill(MaybePosition::NONE);
        }
        let job = &mut Job { program: self, start, first, slots };
        if are_vectors_slow() {
            Scan::run(job, Portable, haystack)
        } else {
            Isa::detect().run_on(haystack, job)
        }
    }

    /// Whether the next byte allows a match to start at `start`.
    #[inline(always)]
    pub fn may_start(&self, haystack: &[u8], start: usize) -> bool {
        StoredSet::at(self.code, self.ops_len as usize).has_next(haystack, start)
    }
}

/// For a program that leaves no choice open, and so never gives up on a match.
impl Tagger for StepProgram<'_> {
    fn tag(
        &self,
        haystack: &[u8],
        _: Checkpoint,
        span: Span,
        first: usize,
        out: &mut [MaybePosition],
    ) -> Option<Label> {
        let haystack = if self.is_for_span { haystack.get(..span.end)? } else { haystack };
        match self.attempt(haystack, span.start, first, out) {
            Outcome::Match(label, _) => Some(label),
            Outcome::NoMatch | Outcome::Unknown => None,
        }
    }
}

/// The arguments of an attempt.
struct Job<'a> {
    program: &'a StepProgram<'a>,
    start: usize,
    first: usize,
    slots: &'a mut [MaybePosition],
}

impl Scan<'_> for &mut Job<'_> {
    type Output = Outcome;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8]) -> Outcome {
        let Job { program, start, first, .. } = *self;
        let room = &mut Default::default();
        let mut path = ProgramPath::new(simd, program, haystack, start, first, self.slots, room);
        let mut furthest = start;
        while !path.follow() {
            furthest = furthest.max(path.at);
            if !path.backtrack() {
                return if path.memory.has_lost_frames() {
                    Outcome::Unknown
                } else {
                    Outcome::NoMatch
                };
            }
            let allowances = HEAD_START + (furthest - start) / BYTES_PER_ALLOWANCE;
            if path.work > allowances.saturating_mul(program.allowance.into()) {
                return Outcome::Unknown;
            }
            if path.work > FORGETFUL_WORK {
                path.memory.remember_places();
            }
        }
        Outcome::Match(path.label, path.at)
    }
}
