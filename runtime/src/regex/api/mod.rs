//! The types of `regex::Regex`, over the parent's `Haystack`.

mod captures;
mod found;
mod iter;
mod regex;
#[cfg(feature = "alloc")]
mod replace;

pub use captures::{CaptureLocations, CaptureNames, Captures, SubCaptureMatches};
pub use found::Match;
pub use iter::{CaptureMatches, Matches, Split, SplitN};
pub use regex::Regex;
#[cfg(feature = "alloc")]
#[allow(unused_imports, reason = "only bytes have further templates")]
pub(super) use replace::template_replacers;
#[cfg(feature = "alloc")]
pub use replace::{NoExpand, Replacer, ReplacerRef};

use super::{CONTENTS, Haystack, align, show};
#[cfg(feature = "alloc")]
use super::{Owned, append};

/// `haystack[start..end]`, without the panic that the engines never give cause for.
#[inline(always)]
fn slice(haystack: &Haystack, start: usize, end: usize) -> &Haystack {
    haystack.get(start..end).unwrap_or_default()
}

#[inline(always)]
fn bytes(haystack: &Haystack) -> &[u8] {
    AsRef::<[u8]>::as_ref(haystack)
}
