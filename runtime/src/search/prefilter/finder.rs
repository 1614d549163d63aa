//! The ways to find a candidate.

use super::probes::{self, Probe};
use super::teddy;
use super::window::{ByteClass, MaskWindow, WINDOW_LEN, long_runs};
use crate::vector::{Isa, Scan, Simd};

/// A test that passes wherever a pattern's tail begins, and seldom elsewhere.
///
/// Offsets count from the place that is tested, and are below 32. `Teddy` and `Run` need a byte
/// shuffle. On a processor without one they pass every place, and the searcher soon stops asking.
#[derive(Clone, Copy, Debug)]
pub enum CandidateFinder<'a> {
    /// One to three probes, each of which is [exact](Probe::is_exact).
    Bytes(&'a [Probe]),
    /// One to three probes of any kind.
    Ranges(&'a [Probe]),
    /// Alternatives, spread over eight buckets. For each of two to four offsets, `tables` has 32
    /// bytes: the buckets that allow each low nibble there, and then those that allow each high one.
    Teddy { offsets: &'a [u8], tables: &'a [u8] },
    /// `len` bytes in a row, from 1 to 32, that are all in one set. The set is in the form of two
    /// lookup tables, one for ASCII and one for the other bytes.
    Run { set: &'a [u8; 32], len: u8 },
}

impl CandidateFinder<'_> {
    /// The first candidate from `at` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, isa: Isa, haystack: &[u8], at: usize) -> Option<usize> {
        let input = haystack.get(at..)?;
        let found = match *self {
            Self::Bytes(probes) => probes::find::<true>(isa, input, probes),
            Self::Ranges(probes) => probes::find::<false>(isa, input, probes),
            Self::Teddy { offsets, tables } => teddy::find(isa, input, offsets, tables),
            Self::Run { set, len } => isa.run_on(input, RunStartScan { set, len }),
        };
        Some(at + found?)
    }
}

/// The longest run that is looked for. With this bound, each window moves on by more than half of its length.
const MAX_RUN_LEN: usize = WINDOW_LEN / 2;

/// Finds the first place at which `len` bytes of `set` follow one another.
struct RunStartScan<'a> {
    set: &'a [u8; 32],
    len: u8,
}

impl Scan<'_> for RunStartScan<'_> {
    type Output = Option<usize>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> Option<usize> {
        if !S::HAS_LOOKUP {
            return (!input.is_empty()).then_some(0);
        }
        debug_assert!((1..=MAX_RUN_LEN).contains(&self.len.into()));
        let len = usize::from(self.len).clamp(1, MAX_RUN_LEN);
        let class = ByteClass::new(simd, self.set);
        let mut at = 0;
        loop {
            let rest = input.get(at..)?;
            let starts = long_runs(MaskWindow::load(simd, rest).members(class), len);
            if starts != 0 {
                return Some(at + starts.trailing_zeros() as usize);
            }
            if rest.len() <= WINDOW_LEN {
                return None;
            }
            // The next window starts at the first place whose run would not have fitted in this one.
            at += WINDOW_LEN + 1 - len;
        }
    }
}
