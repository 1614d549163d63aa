//! Finding candidates, in two stages.
//!
//! A [`Skipper`] runs over whole blocks with a few of the tests, which it keeps in registers. Where it
//! finds something, and at the end of the haystack, all the tests are made on one window.

use super::blocks::OFFSET_LIMIT;
use super::classes::{self, RunStartScan};
use super::hits::{Hits, PackedTested, Tested};
use super::pairs::{self, PairTable};
use super::probes::{Probe, ProbeScan};
use super::teddy::{self, Reach, TeddyScan};
use kleene_kernels::vector::{Isa, Scan, Simd};
use kleene_kernels::window::{MaskWindow, WINDOW_LEN, first_bits};
use kleene_runtime::table::unreachable_or;

/// Tests that pass wherever a pattern's tail begins, and seldom elsewhere.
///
/// Offsets count from the place that is tested. One of them may lie just past the end of the match,
/// where an assertion looks; such a test passes a zero byte, and the end of the haystack. `classes`
/// and Teddy need a byte shuffle. On a processor without one they pass every place.
#[derive(Clone, Copy, Debug)]
pub struct CandidateFinder<'a> {
    pub skipper: Skipper,
    pub probes: &'a [Probe],
    /// Runs of bytes that must all be in a set. Each is stored as its offset or
    /// [`BEHIND`](Self::BEHIND), its length, and the 32 bytes of the set's lookup tables.
    pub classes: &'a [u8],
    /// Whether one of the classes is for the byte behind.
    pub looks_behind: bool,
    pub buckets: Buckets<'a>,
    pub second_stage: SecondStage,
    /// Every offset is below this, which is at most 32.
    pub span: u8,
    /// The fewest bytes from a true candidate to the end of the haystack, from 1 to 255.
    pub min_len: u8,
    /// For each offset, the byte that must be there whatever its case bit, or 0 if there is a choice.
    /// Other probes are taken from here if the haystack defeats the given ones.
    pub spelling: &'a [u8],
}

/// The loop for the first stage, and how many of the probes or of Teddy's offsets it tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skipper {
    /// Too many places would pass.
    None,
    /// One to three probes, each of which is [exact](Probe::is_exact).
    Bytes(u8),
    /// One to three probes of any kind.
    Ranges(u8),
    /// One to three offsets.
    Teddy(u8),
    /// The low nibbles alone, at four or six offsets.
    LowTeddy(u8),
    /// The first class, which is for a long run.
    Run,
}

/// When to make the tests that the skipper does not, on what it finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SecondStage {
    Never,
    /// Only in a haystack that turns out to have many false candidates.
    IfNeeded,
    Always,
}

/// A test that keeps alternatives apart.
#[derive(Clone, Copy, Debug)]
pub enum Buckets<'a> {
    None,
    Teddy(&'a [u8]),
    Pairs(&'a PairTable),
}

impl Buckets<'_> {
    pub const TEDDY_RECORD_LEN: usize = teddy::RECORD_LEN;
    pub const PAIR_OFFSETS: usize = pairs::OFFSETS;
    pub const PAIR_ENTRIES: usize = pairs::ENTRIES;
}

/// On less of a haystack than this, a skipper would not repay its set-up.
const MIN_SKIP: usize = 5 * WINDOW_LEN;

impl CandidateFinder<'_> {
    /// As the offset of a class, the byte before the place.
    pub const BEHIND: u8 = classes::BEHIND;

    /// A finder that makes these tests and no others.
    #[inline(always)]
    pub(super) fn of_probes(skipper: Skipper, probes: &[Probe]) -> CandidateFinder<'_> {
        CandidateFinder {
            skipper,
            probes,
            classes: &[],
            looks_behind: false,
            buckets: Buckets::None,
            second_stage: SecondStage::Never,
            span: OFFSET_LIMIT as u8,
            min_len: 1,
            spelling: &[],
        }
    }

    /// The first candidate from `at` on.
    #[inline(always)]
    pub fn first_from(&self, haystack: &[u8], at: usize) -> Option<usize> {
        self.first_with(Isa::detect(), haystack, at)
    }

    /// [`first_from`](Self::first_from) with the vectors of `isa`.
    #[inline(always)]
    pub(in crate::search) fn first_with(
        &self,
        isa: Isa,
        haystack: &[u8],
        at: usize,
    ) -> Option<usize> {
        // The test for a line leaves the pairs out, which pays only where a walk would be as quick.
        let max_len =
            if matches!(self.buckets, Buckets::Pairs(_)) { WINDOW_LEN / 2 } else { WINDOW_LEN };
        if at > 0 || haystack.len() > max_len {
            return self.first_in_any(isa, haystack, at);
        }
        self.first_in_line(isa, haystack)
    }

    /// This is kept apart, so that a short line need not pay for its set-up.
    #[inline(never)]
    fn first_in_any(&self, isa: Isa, haystack: &[u8], at: usize) -> Option<usize> {
        self.find(isa, haystack, at).map(Hits::first)
    }

    /// The first place that passes the cheaper tests, in a line that fits in a window.
    #[inline(always)]
    fn first_in_line(&self, isa: Isa, line: &[u8]) -> Option<usize> {
        let first = isa.run_on(line, LineScan(self));
        if first + self.min_len as usize <= line.len() { Some(first) } else { None }
    }

    /// The places of a stream's last bytes, which fit in a window, that could be candidates once more
    /// bytes have come.
    #[inline(always)]
    pub(in crate::search) fn open_candidates(&self, isa: Isa, last_bytes: &[u8]) -> u64 {
        isa.run_on(last_bytes, OpenScan(self))
    }

    /// The first offset at which `candidate` differs from the spelling.
    #[inline(always)]
    pub(super) fn misspelling(&self, haystack: &[u8], candidate: usize) -> Option<usize> {
        let found = haystack.get(candidate..).unwrap_or_default();
        for (offset, (&wanted, &byte)) in self.spelling.iter().zip(found).enumerate() {
            if (wanted ^ byte) & !Probe::CASE_BIT != 0 && wanted != 0 {
                return Some(offset);
            }
        }
        None
    }

    /// The first few candidates from `at` on, if the haystack has any more.
    #[inline(always)]
    pub(in crate::search) fn find(&self, isa: Isa, haystack: &[u8], at: usize) -> Option<Hits> {
        if haystack.len() <= WINDOW_LEN || matches!(self.skipper, Skipper::None) {
            // Most lines have no candidate, and Teddy's exact test has to copy a short one.
            let may_save_copy =
                haystack.len() <= WINDOW_LEN && matches!(self.buckets, Buckets::Teddy(_));
            if may_save_copy && at == 0 && self.first_in_line(isa, haystack).is_none() {
                return None;
            }
            isa.run_on(haystack, WindowScan { finder: self, at })
        } else if haystack.len().saturating_sub(at) < MIN_SKIP {
            self.find_near_end(isa, haystack, at)
        } else {
            self.skip_and_test(isa, haystack, at)
        }
    }

    /// [`find`](Self::find) where too little is left for a skipper. The haystack must fill a window.
    #[inline(always)]
    fn find_near_end(&self, isa: Isa, haystack: &[u8], at: usize) -> Option<Hits> {
        let hits = isa.run_on(haystack, RoughScan { finder: self, at })?;
        let has_more_tests = match self.buckets {
            Buckets::None => !self.classes.is_empty(),
            Buckets::Teddy(records) => {
                !self.classes.is_empty() || records.len() > teddy::RECORD_LEN
            }
            Buckets::Pairs(_) => true,
        };
        if !has_more_tests {
            return Some(hits);
        }
        isa.run_on(haystack, WindowScan { finder: self, at: hits.first() })
    }

    #[inline(never)]
    fn skip_and_test(&self, isa: Isa, haystack: &[u8], mut at: usize) -> Option<Hits> {
        loop {
            let hits = match self.skip(isa, haystack, at).unpack() {
                Tested::Passed(hits) => hits,
                Tested::FailedBefore(at) => return self.find_near_end(isa, haystack, at),
                Tested::FailedToEnd => return None,
            };
            if !matches!(self.second_stage, SecondStage::Always) {
                return Some(hits);
            }
            at = match isa.run_on(haystack, WindowTest { finder: self, at: hits.first() }).unpack()
            {
                Tested::Passed(hits) => return Some(hits),
                Tested::FailedBefore(next) => next,
                Tested::FailedToEnd => return None,
            };
        }
    }

    /// This is kept apart from its caller's loop, into which the set-up for every case would be hoisted.
    #[inline(never)]
    fn skip(&self, isa: Isa, haystack: &[u8], at: usize) -> PackedTested {
        self.run_skipper(isa, haystack, at)
            .unwrap_or_else(|| unreachable_or(PackedTested::failed_before(at)))
    }

    /// `None` if the finder lacks what its skipper needs.
    #[inline(always)]
    fn run_skipper(&self, isa: Isa, haystack: &[u8], at: usize) -> Option<PackedTested> {
        macro_rules! probes {
            ($count:literal, $exact:literal) => {{
                let probes = self.probes.first_chunk()?;
                isa.run_on(haystack, ProbeScan::<$count, $exact> { probes, at })
            }};
        }
        macro_rules! teddy {
            ($count:literal, $high:literal) => {{
                let Buckets::Teddy(records) = self.buckets else { return None };
                isa.run_on(haystack, TeddyScan::<$count, $high> { records, at })
            }};
        }
        Some(match self.skipper {
            Skipper::Bytes(1) => probes!(1, true),
            Skipper::Bytes(2) => probes!(2, true),
            Skipper::Bytes(3) => probes!(3, true),
            Skipper::Ranges(1) => probes!(1, false),
            Skipper::Ranges(2) => probes!(2, false),
            Skipper::Ranges(3) => probes!(3, false),
            Skipper::Teddy(1) => teddy!(1, true),
            Skipper::Teddy(2) => teddy!(2, true),
            Skipper::Teddy(3) => teddy!(3, true),
            Skipper::LowTeddy(4) => teddy!(4, false),
            Skipper::LowTeddy(6) => teddy!(6, false),
            Skipper::Run => {
                isa.run_on(haystack, RunStartScan { class: self.classes.first_chunk()?, at })
            }
            _ => return None,
        })
    }

    /// Makes all the tests on the window that has `at` as its first or its second place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn test_window<S: Simd>(&self, simd: S, haystack: &[u8], at: usize) -> PackedTested {
        let looks_behind = at > 0 && self.looks_behind;
        let base = at - usize::from(looks_behind);
        let Some(rest) = haystack.get(base..) else { return PackedTested::FAILED_TO_END };
        let window = MaskWindow::load(simd, rest);

        let mut failing =
            u64::from(looks_behind) | self.failing_probes(window) | self.failing_classes(window);
        if !matches!(self.buckets, Buckets::None) && window.valid & !failing != 0 {
            failing |= self.failing_buckets(window, rest);
        }

        // The tests of the last places in the window reach past it, so the next one has those again.
        let is_last = rest.len() <= WINDOW_LEN;
        let places = match is_last {
            true => (rest.len() + 1).saturating_sub(self.min_len.into()),
            false => self.places_in_window(),
        };
        match !failing & first_bits(places) {
            0 if is_last => PackedTested::FAILED_TO_END,
            0 => PackedTested::failed_before(base + places),
            mask => PackedTested::passed(base, mask),
        }
    }

    /// The places of a window whose tests all lie inside it.
    #[inline(always)]
    fn places_in_window(&self) -> usize {
        WINDOW_LEN + 1 - usize::from(self.span).clamp(1, OFFSET_LIMIT)
    }

    /// The places that the cheaper tests rule out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn failing_roughly<S: Simd>(&self, window: MaskWindow<S>) -> u64 {
        let failing = self.failing_probes(window);
        match self.buckets {
            Buckets::Teddy(records) if S::HAS_LOOKUP => {
                failing | teddy::failing_roughly(records, window)
            }
            // After two probes, the classes would seldom save as much as they cost.
            _ if self.probes.len() < 2 => failing | self.failing_classes(window),
            _ => failing,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn failing_probes<S: Simd>(&self, window: MaskWindow<S>) -> u64 {
        let mut failing = 0;
        for probe in self.probes {
            failing |= probe.failing(window);
        }
        failing
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn failing_classes<S: Simd>(&self, window: MaskWindow<S>) -> u64 {
        let mut failing = 0;
        let mut classes = self.classes;
        while let (true, Some((class, others))) = (S::HAS_LOOKUP, classes.split_first_chunk()) {
            failing |= classes::failing(class, window);
            classes = if window.valid & !failing == 0 { &[] } else { others };
        }
        failing
    }

    /// Sets of buckets must be lined up before they become bits, so no shift of a mask can apply their
    /// offsets. They are loaded from each offset, and near the end of the haystack from a copy.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn failing_buckets<S: Simd>(&self, window: MaskWindow<S>, rest: &[u8]) -> u64 {
        let copy;
        let reach = match rest.first_chunk() {
            Some(reach) => reach,
            None => {
                copy = copy_of(window, rest.len());
                &copy
            }
        };
        match self.buckets {
            Buckets::Teddy(records) if S::HAS_LOOKUP => {
                teddy::failing::<S, false>(window.simd, records, reach, rest.len())
            }
            Buckets::Pairs(table) => pairs::failing(window.simd, table, reach, rest.len()),
            _ => 0,
        }
    }
}

/// Tests the window at `at`.
struct WindowTest<'a> {
    finder: &'a CandidateFinder<'a>,
    at: usize,
}

impl Scan<'_> for WindowTest<'_> {
    type Output = PackedTested;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8]) -> PackedTested {
        self.finder.test_window(simd, haystack, self.at)
    }
}

/// Tests windows from `at` on until one has a candidate.
struct WindowScan<'a> {
    finder: &'a CandidateFinder<'a>,
    at: usize,
}

impl Scan<'_> for WindowScan<'_> {
    type Output = Option<Hits>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(mut self, simd: S, haystack: &[u8]) -> Option<Hits> {
        loop {
            self.at = match self.finder.test_window(simd, haystack, self.at).unpack() {
                Tested::Passed(hits) => return Some(hits),
                Tested::FailedBefore(next) => next,
                Tested::FailedToEnd => return None,
            };
        }
    }
}

/// The first place that passes, in a haystack that fits in one window. This is the most frequent search
/// of all, so it has code with no loop over windows, which needs no set-up.
struct LineScan<'a>(&'a CandidateFinder<'a>);

impl Scan<'_> for LineScan<'_> {
    type Output = usize;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, line: &[u8]) -> usize {
        self.0.failing_roughly(MaskWindow::load(simd, line)).trailing_ones() as usize
    }
}

/// For [`CandidateFinder::open_candidates`]. A test that shifts a mask passes what lies past the end
/// anyway.
struct OpenScan<'a>(&'a CandidateFinder<'a>);

impl Scan<'_> for OpenScan<'_> {
    type Output = u64;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, bytes: &[u8]) -> u64 {
        let window = MaskWindow::load(simd, bytes);
        let mut failing = self.0.failing_probes(window) | self.0.failing_classes(window);
        if let (Buckets::Teddy(records), true) = (self.0.buckets, S::HAS_LOOKUP) {
            failing |= teddy::failing::<S, true>(
                simd,
                records,
                &copy_of(window, bytes.len()),
                bytes.len(),
            );
        }
        window.valid & !failing
    }
}

/// The first places from `at` on that pass the same tests, in a longer haystack. Its last window
/// overlaps the one before, since a part of a window is slow to load.
struct RoughScan<'a> {
    finder: &'a CandidateFinder<'a>,
    at: usize,
}

impl Scan<'_> for RoughScan<'_> {
    type Output = Option<Hits>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, haystack: &[u8]) -> Option<Hits> {
        let Self { finder, mut at } = self;
        let places = finder.places_in_window();
        while let Some(rest) = haystack.get(at..).filter(|rest| rest.len() > WINDOW_LEN) {
            let mask = !finder.failing_roughly(MaskWindow::load(simd, rest)) & first_bits(places);
            if mask != 0 {
                return Hits::new(at, mask);
            }
            at += places;
        }
        let last = haystack.last_chunk::<WINDOW_LEN>().or_else(|| unreachable_or(None))?;
        let base = haystack.len() - WINDOW_LEN;
        let places = (WINDOW_LEN + 1).saturating_sub(finder.min_len.into());
        let passing = !finder.failing_roughly(MaskWindow::load(simd, last)) & first_bits(places);
        Hits::new(base, passing)?.not_before(at)
    }
}

/// The bytes of a window, with a zero after the first `len`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn copy_of<S: Simd>(window: MaskWindow<S>, len: usize) -> Reach {
    let mut copy = [0; size_of::<Reach>()];
    for (&vector, out) in window.vectors.iter().zip(copy[..WINDOW_LEN].chunks_exact_mut(S::LANES)) {
        window.simd.store(vector, out);
    }
    copy[len.min(WINDOW_LEN)] = 0;
    copy
}
