//! Filters: vector tests that rule out most places at which a match could start.
//!
//! A filter splits the pattern in two. Its [`Sieve`] finds the first *candidate*, a place where the
//! second part may begin. No match can start before the stretch of bytes leading up to it that the
//! first part could be made of. So a filter only says where to start reading, and cannot change
//! which match is leftmost.

mod probes;
mod window;

pub use probes::Probe;
use probes::{Buckets, Probes};
pub(super) use window::{ByteClass, Window, long_runs};

use super::LetterMap;
use crate::table::utf8::is_continuation;
use crate::table::{bit_at, byte_at};
use crate::vector::{Isa, Scan, Simd};

#[derive(Clone, Copy, Debug)]
pub struct Prefilter<'a> {
    pub sieve: Sieve<'a>,
    /// Absent if the first part is empty.
    pub lead_in: Option<LeadIn<'a>>,
}

/// What is known of the first part's words.
#[derive(Clone, Copy, Debug)]
pub struct LeadIn<'a> {
    /// One bit for each byte that occurs in them.
    pub bytes: &'a [u8; 32],
    pub max_len: Option<u32>,
    /// Whether the pattern starts with a loop on just these bytes. If no match starts where a stretch
    /// of them does, none starts inside it.
    pub is_loop: bool,
}

/// Offsets are below 32.
#[derive(Clone, Copy, Debug)]
pub enum Sieve<'a> {
    /// Up to three bytes at their offsets.
    Bytes(&'a [Probe]),
    /// Up to three ranges of bytes.
    Ranges(&'a [Probe]),
    /// Alternatives, spread over eight buckets. For each of two to four offsets, `tables` has the
    /// buckets that allow each low half of a byte, and then each high half (as in Teddy).
    Buckets { offsets: &'a [u8], tables: &'a [u8] },
    /// `len` bytes in a row from one set, at most 32.
    Run { set: &'a [u8; 32], len: u8 },
}

impl Prefilter<'_> {
    /// The first place from `at` on at which a match through `candidate`, or a later one, can start.
    #[inline(always)]
    pub(super) fn earliest_start(
        &self,
        letters: &LetterMap<'_>,
        haystack: &[u8],
        at: usize,
        candidate: usize,
    ) -> usize {
        let mut start = candidate;
        if let Some(LeadIn { bytes, max_len, .. }) = self.lead_in {
            let floor =
                max_len.map_or(at, |max_len| at.max(candidate.saturating_sub(max_len as usize)));
            while start > floor && bit_at(bytes, byte_at(haystack, start - 1).into()) {
                start -= 1;
            }
        }
        // A scan of characters must not start inside one, and no match does.
        while letters.alphabet.non_ascii.is_some()
            && start < haystack.len()
            && is_continuation(byte_at(haystack, start))
        {
            start += 1;
        }
        start
    }
}

impl Sieve<'_> {
    /// The first candidate from `at` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, isa: Isa, haystack: &[u8], at: usize) -> Option<usize> {
        let input = haystack.get(at..)?;
        macro_rules! by_count {
            ($items:expr, $($count:literal)|*, |$array:ident, $n:ident| $scan:expr) => {
                match $items.len() {
                    $($count => {
                        const $n: usize = $count;
                        let $array = $items.first_chunk()?;
                        isa.run_on(input, $scan)
                    })*
                    _ => None,
                }
            };
        }
        let found = match *self {
            Self::Bytes(probes) => {
                by_count!(probes, 1 | 2 | 3, |probes, N| Probes::<N, true>(probes))
            }
            Self::Ranges(probes) => {
                by_count!(probes, 1 | 2 | 3, |probes, N| Probes::<N, false>(probes))
            }
            Self::Buckets { offsets, tables } => {
                by_count!(offsets, 2 | 3 | 4, |offsets, N| &Buckets::<N>(offsets, tables))
            }
            Self::Run { set, len } => isa.run_on(input, Run { set, len }),
        };
        Some(at + found?)
    }
}

struct Run<'a> {
    set: &'a [u8; 32],
    len: u8,
}

impl Scan<'_> for Run<'_> {
    type Output = Option<usize>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> Option<usize> {
        if !S::HAS_LOOKUP {
            return (!input.is_empty()).then_some(0);
        }
        let (class, len, mut at) =
            (ByteClass::new(simd, self.set), usize::from(self.len).clamp(1, 32), 0);
        loop {
            let rest = input.get(at..)?;
            match long_runs(Window::load(simd, rest).members(class), len) {
                0 if rest.len() <= 64 => return None,
                0 => at += 65 - len,
                found => return Some(at + found.trailing_zeros() as usize),
            }
        }
    }
}
