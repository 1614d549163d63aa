//! From a table back to a regex: the other direction of Kleene's theorem.
//!
//! `arden` and `paths` are the two textbook methods. The length of their answer depends on the
//! automaton that they are given and on the order in which they take its states, so `search`
//! tries several of each: the table, its pieces between `bridges`, its `reversal`, and their
//! `residual` NFAs. Terms are simplified as they are built (`concat`, `union`), and the
//! shortest is tidied and printed.
//!
//! Recursion follows only terms, whose nesting is limited, or has a small limit of its own.
//!
//! Every function is `#[inline]`, here and in `examples` and `automaton`, so that it is compiled only
//! in a crate that calls it. Few programs do, and optimising it all takes seconds.

mod arden;
mod bridges;
mod budget;
mod concat;
mod count;
pub mod fold;
mod graph;
mod paths;
mod print;
mod residual;
mod reversal;
mod search;
mod sets;
mod state_map;
mod term;
mod tidy;
mod union;

#[cfg(test)]
mod tests;

use alloc::string::String;
use core::fmt;

use crate::Dfa;
use crate::describe::edge_lists::EdgeLists;
use crate::table::{NamedSet, Table};

/// A way to turn an automaton into a regex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Method {
    /// Writes an equation for each state, and solves them by Arden's rule: `x = gx + t` gives
    /// `x = g*t`. Its answer is usually the shorter.
    #[default]
    Equations,
    /// Kleene's recurrence over the paths from `i` to `j` through the first `k` states:
    /// `R(i,j,k+1) = R(i,j,k) | R(i,k+1,k) R(k+1,k+1,k)* R(k+1,j,k)`.
    Paths,
}

/// No regex was found within the limits: [`LIMIT`](Self::LIMIT) characters, the nesting that the
/// `regex` crate takes by default, and a fixed amount of work.
///
/// The shortest regex for a language can be exponentially longer than its DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegexTooLong;

impl RegexTooLong {
    /// The most characters that a rebuilt regex has.
    pub const LIMIT: usize = 65_536;
}

impl fmt::Display for RegexTooLong {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "found no regex of at most {} characters for this automaton", Self::LIMIT)
    }
}

impl core::error::Error for RegexTooLong {}

impl Dfa {
    /// A pattern for the same language, rebuilt from the table alone.
    ///
    /// Like the pattern of `dfa!`, it describes the whole input and has no anchors. The result for
    /// a byte pattern means the same with Unicode on and off.
    ///
    /// # Errors
    /// [`RegexTooLong`], if no pattern is found within its limits.
    #[inline]
    pub fn to_regex(&self) -> Result<String, RegexTooLong> {
        self.to_regex_with(Method::default())
    }

    /// [`to_regex`](Self::to_regex) by the given method.
    ///
    /// # Errors
    /// [`RegexTooLong`], if no pattern is found within its limits.
    #[inline]
    pub fn to_regex_with(&self, method: Method) -> Result<String, RegexTooLong> {
        to_regex(self.0.table, self.0.names, method)
    }
}

/// [`Dfa::to_regex_with`] for a table that need not be static.
#[inline]
pub fn to_regex(
    table: &Table<'_>,
    names: &[NamedSet<'_>],
    method: Method,
) -> Result<String, RegexTooLong> {
    let dfa = EdgeLists::from_table(table);
    let mut terms = term::Terms::new(sets::Sets::new(table, names, &dfa));
    let term = search::shortest(&dfa, method, &mut terms).ok_or(RegexTooLong)?;
    print::print(&terms, term).ok_or(RegexTooLong)
}
