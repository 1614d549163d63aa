//! What may stand around a match.

use crate::HaystackKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Nothing: a match is all of the input.
    WholeInput,
    /// Any text or any bytes, as in a search or a lexer.
    Within(HaystackKind),
}
