//! The candidates that a search has in hand, and what it has learnt of its haystack.
//!
//! The compiler chooses a finder by the frequencies of bytes in ordinary text, and any choice is
//! defeated by some haystack. So when false candidates are frequent, the search *retunes* the finder. It
//! finds out at which offset one of them fails, and probes that offset from then on. Failing that, it
//! turns on the second stage.

use super::blocks::OFFSET_LIMIT;
use super::finder::{CandidateFinder, SecondStage, Skipper};
use super::hits::Hits;
use super::probes::Probe;
use super::split::Prefilter;
use kleene_kernels::meter;
use kleene_kernels::vector::Isa;
use kleene_runtime::Target;

/// The finder is retuned after so many false candidates, if those came within `RETUNE_BYTES`. Each
/// costs about as much as skipping a thousand bytes.
const RETUNE_MISSES: u8 = 8;
const RETUNE_BYTES: usize = 2048;

/// In a shorter haystack, looking for the required byte would save too little to repay its set-up.
const MIN_LEN_FOR_REQUIRED: usize = 1024;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct CandidateQueue {
    hits: Option<Hits>,
    tuning: Tuning,
    /// The false candidates since the place `counted_from`.
    misses: u8,
    counted_from: usize,
    /// Whether the haystack has been searched for the required byte.
    has_sought_required: bool,
    /// The last candidate from which a search with look-around has stepped back.
    stepped_from: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default)]
enum Tuning {
    #[default]
    AsCompiled,
    WithSecondStage,
    /// The finder's tests give way to probes at these offsets of its spelling, the newest first. They
    /// lie within [`OFFSET_LIMIT`] of each other.
    Probing([u16; 3]),
}

impl CandidateQueue {
    /// Whether a long haystack turns out to lack the `required` byte from `at` on. No finder is as quick
    /// as a search for one byte. That is made only once, since it rules nothing out where it succeeds.
    #[inline(always)]
    pub fn lacks(&mut self, required: Option<u8>, isa: Isa, haystack: &[u8], at: usize) -> bool {
        #[inline(never)]
        fn is_absent(byte: u8, isa: Isa, haystack: &[u8], at: usize) -> bool {
            let probes = [Probe::exact(0, byte)];
            CandidateFinder::of_probes(Skipper::Bytes(1), &probes).find(isa, haystack, at).is_none()
        }
        let Some(byte) = required.filter(|_| Target::IS_HOSTED && !self.has_sought_required) else {
            return false;
        };
        self.has_sought_required = true;
        haystack.len() >= at + MIN_LEN_FOR_REQUIRED && is_absent(byte, isa, haystack, at)
    }

    /// The first candidate from `at` on. `at` must not be less than in the last call.
    #[inline(always)]
    pub fn first_from(
        &mut self,
        finder: &CandidateFinder<'_>,
        isa: Isa,
        haystack: &[u8],
        at: usize,
    ) -> Option<usize> {
        if let Some(hits) = self.hits.and_then(|hits| hits.not_before(at)) {
            return Some(hits.first());
        }
        self.hits = match self.tuning {
            Tuning::AsCompiled => finder.find(isa, haystack, at),
            _ => self.find_retuned(finder, isa, haystack, at),
        };
        let first = self.hits.map(Hits::first);
        meter::count(first.unwrap_or(haystack.len()).saturating_sub(at));
        first
    }

    /// [`first_from`](Self::first_from) for a prefilter. Stepping back over a head costs more than reading
    /// the tail, and so does an attempt with look-around. For those a candidate must also be spelled
    /// right.
    #[inline(always)]
    pub fn next_candidate(
        &mut self,
        prefilter: &Prefilter<'_>,
        has_look_around: bool,
        isa: Isa,
        haystack: &[u8],
        mut at: usize,
    ) -> Option<usize> {
        let Prefilter { finder, head, .. } = prefilter;
        loop {
            let candidate = self.first_from(finder, isa, haystack, at)?;
            let is_cheap = head.is_none() && !has_look_around;
            if is_cheap || finder.misspelling(haystack, candidate).is_none() {
                return Some(candidate);
            }
            self.note_false(finder, haystack, candidate);
            at = candidate + 1;
        }
    }

    /// Notes that the search steps back from `candidate`, and tells whether that is the first time. The
    /// candidate of `,(?=.*>)` lies in the look-ahead, and so may serve many matches.
    #[inline(always)]
    pub fn note_stepping_from(&mut self, candidate: usize) -> bool {
        self.stepped_from.replace(candidate) != Some(candidate)
    }

    #[inline(never)]
    fn find_retuned(
        &self,
        finder: &CandidateFinder<'_>,
        isa: Isa,
        haystack: &[u8],
        at: usize,
    ) -> Option<Hits> {
        let Tuning::Probing(offsets) = self.tuning else {
            return CandidateFinder { second_stage: SecondStage::Always, ..*finder }
                .find(isa, haystack, at);
        };
        // The haystack is shifted, to bring the offsets within reach.
        let origin = offsets.into_iter().fold(u16::MAX, u16::min);
        let probes = offsets.map(|offset| {
            let wanted = finder.spelling.get(usize::from(offset)).copied().unwrap_or(0);
            Probe::caseless((offset - origin) as u8, wanted)
        });
        let retuned = CandidateFinder::of_probes(Skipper::Ranges(probes.len() as u8), &probes);
        retuned.find(isa, haystack.get(origin.into()..).unwrap_or_default(), at)
    }

    /// Records that there is no match through `candidate`.
    #[inline(always)]
    pub fn note_false(&mut self, finder: &CandidateFinder<'_>, haystack: &[u8], candidate: usize) {
        self.misses += 1;
        if self.misses == RETUNE_MISSES {
            if candidate.saturating_sub(self.counted_from) < RETUNE_BYTES {
                self.retune(finder, haystack, candidate);
            }
            self.misses = 0;
            self.counted_from = candidate;
        }
    }

    /// Changes the finder in the hope that `candidate` will fail it, and tells whether it could.
    #[cold]
    pub fn retune(
        &mut self,
        finder: &CandidateFinder<'_>,
        haystack: &[u8],
        candidate: usize,
    ) -> bool {
        self.tuning = match (finder.misspelling(haystack, candidate), self.tuning) {
            (Some(offset), _) => Tuning::Probing(self.offsets_with(finder, offset as u16)),
            (None, Tuning::AsCompiled) if finder.second_stage == SecondStage::IfNeeded => {
                Tuning::WithSecondStage
            }
            _ => return false,
        };
        self.hits = None;
        true
    }

    /// The offset `new`, and those of the two newest probes if they can stand beside it.
    fn offsets_with(&self, finder: &CandidateFinder<'_>, new: u16) -> [u16; 3] {
        let compiled =
            |index: usize| finder.probes.get(index).map_or(new, |probe| probe.offset.into());
        let [first, second] = match self.tuning {
            Tuning::Probing([first, second, _]) => [first, second],
            _ => [compiled(0), compiled(1)],
        };
        let is_spelled =
            |offset: u16| finder.spelling.get(usize::from(offset)).is_some_and(|&byte| byte != 0);
        let is_near = |a: u16, b: u16| usize::from(a.abs_diff(b)) < OFFSET_LIMIT;
        let first = if is_spelled(first) && is_near(first, new) { first } else { new };
        let fits = is_spelled(second) && is_near(second, new) && is_near(second, first);
        [new, first, if fits { second } else { new }]
    }
}
