//! `Regex`, `RegexSet` and the types that their methods return, written for either type of `Haystack`.

mod captures;
mod found;
mod iter;
mod regex;
#[cfg(feature = "alloc")]
mod replace;
mod set;

pub use captures::{CaptureLocations, CaptureNames, Captures, SubCaptureMatches};
pub use found::Match;
pub use iter::{CaptureMatches, Matches, Split, SplitN};
pub use regex::Regex;
#[cfg(feature = "alloc")]
#[allow(unused_imports, reason = "only bytes have further templates")]
pub(super) use replace::template_replacers;
#[cfg(feature = "alloc")]
pub use replace::{NoExpand, Replacer, ReplacerRef};
pub use set::{RegexSet, SetFindIter};

use super::haystack::{CONTENTS, Haystack, align, write_quoted};
#[cfg(feature = "alloc")]
use super::haystack::{Owned, append};
pub use crate::set::{SetMatches, SetMatchesIntoIter, SetMatchesIter};

/// `haystack[start..end]`, for offsets that are known to be in bounds and, in text, between
/// characters. Indexing would link a panic into firmware, so only a debug build checks.
#[inline(always)]
fn slice(haystack: &Haystack, start: usize, end: usize) -> &Haystack {
    let piece = haystack.get(start..end);
    debug_assert!(piece.is_some(), "{start}..{end} is not a piece of the haystack");
    piece.unwrap_or_default()
}

#[inline(always)]
fn bytes(haystack: &Haystack) -> &[u8] {
    AsRef::<[u8]>::as_ref(haystack)
}
