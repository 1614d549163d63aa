//! Rebuilding a regex from a table: the other direction of Kleene's theorem.
//!
//! The textbook has two methods, state elimination by Arden's lemma (`arden`) and Kleene's
//! recurrence over paths (`paths`). Applied naively, either gives a regex that is correct and far
//! too long to read. Four things make it fit to publish:
//!
//! 1. Regexes are `term`s that are simplified as they are built (`concat`, `union`).
//! 2. The answer depends on the automaton and on the `order` of its states. So a `portfolio` tries
//!    several orders on several automata for the same language: the DFA, its pieces between
//!    `bridges`, its `reversal`, and their `residual` NFAs.
//! 3. Simplifying and NFAs can bring in `ambiguity`, which makes a backtracking engine slow. Of the
//!    `candidates`, only safe ones are kept, and they are ranked as a reader would rank them.
//! 4. The best is rewritten for the eye (`tidy`) and written with the flags that make it shortest
//!    (`print`). JavaScript has no flags here, and its own way to write a set (`ecmascript`).
//!
//! The answer can be exponentially long, so all work is paid for in `fuel`. Recursion either
//! follows a term, whose nesting is limited, or has a small limit of its own.

mod ambiguity;
mod arden;
mod bridges;
mod candidates;
mod concat;
mod count;
mod dialect;
mod ecmascript;
mod error;
pub mod fold;
mod fuel;
mod gnfa;
mod method;
mod order;
mod paths;
mod portfolio;
mod print;
mod residual;
mod reversal;
mod sets;
mod speller;
mod state_bits;
mod term;
mod tidy;
mod union;

#[cfg(test)]
mod tests;

use alloc::string::String;

pub use dialect::Dialect;
pub use error::RegexTooLong;
pub use method::Method;

use crate::Dfa;
use crate::describe::sparse_nfa::SparseNfa;
use crate::table::{NamedSet, Table};

// These methods are inlined so that the linker sees which parts of the `Dfa` they read.
#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
impl Dfa {
    /// A pattern for the same language, rebuilt from the table alone.
    ///
    /// Like the pattern of `dfa!`, it describes the whole input and has no anchors. The result for
    /// a byte pattern means the same with Unicode on and off. No backtracking engine takes
    /// exponential time on the result, whatever the source was.
    ///
    /// # Errors
    ///
    /// [`RegexTooLong`], if no pattern is found within its limits.
    ///
    /// # Examples
    ///
    /// ```
    /// use kleene::dfa;
    ///
    /// assert_eq!(dfa!("(a|b)*abb").to_regex()?, "[ab]*abb");
    /// assert_eq!(dfa!(r"\d\d\d\d?").to_regex()?, r"\d{3,4}");
    /// # Ok::<(), kleene::RegexTooLong>(())
    /// ```
    #[inline]
    pub fn to_regex(&self) -> Result<String, RegexTooLong> {
        self.to_regex_with(Method::default())
    }

    /// [`to_regex`](Self::to_regex) by the given method. The text may depend on the method, but
    /// its language does not.
    ///
    /// # Errors
    ///
    /// [`RegexTooLong`], if no pattern is found within its limits.
    ///
    /// # Examples
    ///
    /// ```
    /// use kleene::{Method, dfa};
    ///
    /// assert_eq!(dfa!("(ab|abc)*").to_regex_with(Method::Paths)?, "(abc?)*");
    /// # Ok::<(), kleene::RegexTooLong>(())
    /// ```
    #[inline]
    pub fn to_regex_with(&self, method: Method) -> Result<String, RegexTooLong> {
        to_regex(self.0.table, self.names(), method)
    }

    /// [`to_regex`](Self::to_regex) in the syntax of another engine. It too has no anchors, so for
    /// JavaScript's `RegExp` wrap it in `^(?:..)$`, and give the flag `u`. That takes linear time.
    ///
    /// # Errors
    ///
    /// [`RegexTooLong`], if no pattern is found within its limits. For JavaScript, a class such as
    /// `\w` is written out, in a few thousand characters.
    ///
    /// # Examples
    ///
    /// ```
    /// use kleene::{Dialect, dfa};
    ///
    /// let name = dfa!("[a-z-]+" - "-.*|.*-|.*--.*");
    /// assert_eq!(name.to_regex_for(Dialect::EcmaScript)?, "[a-z](-?[a-z])*");
    /// let consonant = dfa!("[a-f--[ae]]");
    /// assert_eq!(consonant.to_regex_for(Dialect::EcmaScript)?, "[b-df]");
    /// # Ok::<(), kleene::RegexTooLong>(())
    /// ```
    #[inline]
    pub fn to_regex_for(&self, dialect: Dialect) -> Result<String, RegexTooLong> {
        rebuild(self.0.table, self.names(), Method::default(), dialect)
    }
}

/// [`Dfa::to_regex_with`] for a table that need not be static.
pub fn to_regex(
    table: &Table<'_>,
    names: &[NamedSet<'_>],
    method: Method,
) -> Result<String, RegexTooLong> {
    rebuild(table, names, method, Dialect::Rust)
}

/// [`to_regex`] in any dialect.
pub fn rebuild(
    table: &Table<'_>,
    names: &[NamedSet<'_>],
    method: Method,
    dialect: Dialect,
) -> Result<String, RegexTooLong> {
    let dfa = SparseNfa::from_table(table);
    let speller = speller::ClassSpeller::new(&table.alphabet, names, dialect);
    let sets = sets::ClassSets::new(speller, &table.alphabet, &dfa);
    let mut terms = term::TermPool::new(sets);
    let term = portfolio::best_term(&dfa, method, &mut terms)?;
    print::print(&terms, term)
}
