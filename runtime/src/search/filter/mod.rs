//! Filters: vector tests that rule out most places at which a match could start.
//!
//! A filter splits the pattern in two. Its [`Sieve`] finds the first *candidate*, a place where the
//! second part may begin. No match can start before the stretch of bytes leading up to it that the
//! first part could be made of. So a filter only says where to start reading, and cannot change
//! which match is leftmost.

mod probes;
mod window;

pub use probes::Probe;
use probes::{Buckets, Ranges, scan};
pub(super) use window::{ByteClass, Window, long_runs};

use super::Letters;
use crate::table::{bit_at, byte_at};
use crate::utf8::is_continuation;
use crate::vector::{Isa, Scan, Simd};

#[derive(Clone, Copy, Debug)]
pub struct Filter<'a> {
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
}

/// Offsets are below 32.
#[derive(Clone, Copy, Debug)]
pub enum Sieve<'a> {
    /// Two or three bytes, or ranges of them, at their offsets.
    Probes(&'a [Probe]),
    /// Alternatives, spread over eight buckets. For each of three or four offsets, `tables` has the
    /// buckets that allow each low half of a byte, and then each high half (as in Teddy).
    Buckets { offsets: &'a [u8], tables: &'a [u8] },
    /// `len` bytes in a row from one set, at most 32.
    Run { set: &'a [u8; 32], len: u8 },
}

impl Filter<'_> {
    /// The first place from `at` on at which a match through `candidate`, or a later one, can start.
    #[inline(always)]
    pub(super) fn earliest_start(
        &self,
        letters: &Letters<'_>,
        haystack: &[u8],
        at: usize,
        candidate: usize,
    ) -> usize {
        let mut start = candidate;
        if let Some(LeadIn { bytes, max_len }) = self.lead_in {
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
    #[inline(always)]
    pub fn find(&self, isa: Isa, haystack: &[u8], at: usize) -> Option<usize> {
        Some(at + isa.run_on(haystack.get(at..)?, self)?)
    }
}

impl Scan<'_> for &Sieve<'_> {
    type Output = Option<usize>;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S, input: &[u8]) -> Option<usize> {
        let everything = (!input.is_empty()).then_some(0);
        match *self {
            Sieve::Probes(&[a, b]) if a.is_exact() && b.is_exact() => {
                scan(simd, input, Ranges::<S, 2, true>::new(simd, [a, b]))
            }
            Sieve::Probes(&[a, b]) => scan(simd, input, Ranges::<S, 2, false>::new(simd, [a, b])),
            Sieve::Probes(&[a, b, c]) if a.is_exact() && b.is_exact() && c.is_exact() => {
                scan(simd, input, Ranges::<S, 3, true>::new(simd, [a, b, c]))
            }
            Sieve::Probes(&[a, b, c]) => {
                scan(simd, input, Ranges::<S, 3, false>::new(simd, [a, b, c]))
            }
            // The filter fires at once, and soon steps aside.
            _ if !S::HAS_LOOKUP => everything,
            Sieve::Buckets { offsets: &[a, b, c], tables } => {
                scan(simd, input, Buckets::new(simd, [a, b, c], tables))
            }
            Sieve::Buckets { offsets: &[a, b, c, d], tables } => {
                scan(simd, input, Buckets::new(simd, [a, b, c, d], tables))
            }
            Sieve::Run { set, len } => {
                let (class, len, mut at) =
                    (ByteClass::new(simd, set), usize::from(len).clamp(1, 32), 0);
                while let Some(rest) = input.get(at..).filter(|rest| rest.len() >= len) {
                    match long_runs(Window::load(simd, rest).members(class), len) {
                        0 => at += 65 - len,
                        found => return Some(at + found.trailing_zeros() as usize),
                    }
                }
                None
            }
            _ => everything,
        }
    }
}
