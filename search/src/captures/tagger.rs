//! What every tagger does.

use core::panic::RefUnwindSafe;

use crate::search::{Checkpoint, Label, MaybePosition, Span};

/// Finds the tags of a match.
pub trait Tagger: Sync + RefUnwindSafe {
    /// Writes the tags from `first` on to `out`, as many as fit, and gives the label of the pattern
    /// that matches `span`, if any does. A look-behind need not read back past `known`.
    fn tag(
        &self,
        haystack: &[u8],
        known: Checkpoint,
        span: Span,
        first: usize,
        out: &mut [MaybePosition],
    ) -> Option<Label>;
}
