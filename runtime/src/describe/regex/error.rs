//! The one way in which rebuilding a regex can fail.

use core::fmt;

use crate::table::saturating_usize;

/// No regex was found within the limits: [`LIMIT`](Self::LIMIT) characters, the nesting that the
/// `regex` crate takes by default, and a fixed amount of work. A regex on which a backtracking engine
/// would be slow does not count.
///
/// The shortest regex for a language can be exponentially longer than its DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegexTooLong;

impl RegexTooLong {
    /// The most characters that a rebuilt regex has: 65,536, or one fewer where `usize` has 16 bits.
    pub const LIMIT: usize = saturating_usize(65_536);
}

impl fmt::Display for RegexTooLong {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "found no regex of at most {} characters for this automaton", Self::LIMIT)
    }
}

impl core::error::Error for RegexTooLong {}
