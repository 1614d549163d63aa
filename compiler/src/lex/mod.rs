//! A lexer: from rules to one DFA that finds the longest match, and says whose it is.
//!
//! ```text
//! rules.rs       each rule's tree and priority
//! subpatterns.rs those that stand inside a class
//! look_around.rs a second automaton, if a look-around sees more than one symbol
//! matches.rs     the subset construction, whose states name all the rules that match
//! winners.rs     one rule for each state; ties, and rules that never win
//! keywords.rs    the rules that a lookup can stand in for
//! dfa.rs         the minimal DFA of the rest
//! table.rs       that DFA in the runtime's format
//! machine.rs     and as code
//! ```

mod dfa;
mod keywords;
mod look_around;
mod machine;
mod matches;
mod plan;
mod rules;
mod subpatterns;
mod table;
mod winners;

pub use look_around::RecheckPlan;
pub use machine::{FirstStep, LexMachine, LexState, Retreat, RunRanges};
pub use plan::{LexPlan, LexRules, compile_lexer};
pub use rules::{Rule, Spelling};
