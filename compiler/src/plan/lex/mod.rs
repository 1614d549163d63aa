//! A lexer: from rules to one DFA that finds the longest match, and says whose it is.
//!
//! ```text
//! rules.rs       each rule's tree and priority
//! subpatterns.rs those whose meaning is in doubt
//! matches.rs     the subset construction, whose states name all the rules that match
//! marked.rs      the same for lazy repeats and look-around, over words with a mark at the token's end
//! winners.rs     one rule for each state; ties, and rules that never win
//! keywords.rs    the rules that a lookup can stand in for
//! open_ends.rs   from marked words back to the input
//! dfa.rs         the minimal DFA
//! table.rs       that DFA in the format of `kleene-search`
//! machine.rs     and as code
//! ```

mod dfa;
mod keywords;
mod labels;
mod machine;
mod marked;
mod matches;
mod open_ends;
mod plan;
mod rules;
mod subpatterns;
mod table;
mod winners;

pub use machine::{FirstStep, LexMachine, LexState, Retreat, RunRanges};
pub use plan::{LexErrors, LexPlan, LexRules, compile_lexer};
pub use rules::{Rule, Spelling};
