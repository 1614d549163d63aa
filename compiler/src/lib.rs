//! The compiler behind the [`kleene`](https://docs.rs/kleene) crate's macros: from a pattern to a
//! minimal automaton to a plan. It knows nothing of tokens, and its interface is not stable.
//!
//! Cargo builds this crate unoptimised, so its inner loops index slices in `while` loops: there an
//! iterator costs several calls an element.
#![doc(hidden)]

pub mod alphabet;
pub mod dfa;
mod error;
mod interner;
mod limits;
mod look;
pub mod nfa;
mod parse;
pub mod plan;
mod symbol_set;

pub use bumpalo::Bump as Arena;
pub use error::Error;
pub use kleene_runtime::table::Symbols;
pub use limits::{Budget, Exceeded, Limit, Limits};
pub use parse::{Name, Pattern};
pub use symbol_set::SymbolSet;

use dfa::Dfa;

/// A language, as its minimal DFA.
#[derive(Clone, Debug)]
pub struct Language {
    pub dfa: Dfa,
    /// The named classes that the pattern used.
    pub names: Vec<Name>,
}

/// Compiles a pattern to the minimal DFA for its whole-input language.
pub fn compile(pattern: &Pattern, limits: Limits) -> Result<Language, Error> {
    let budget = &mut Budget::new(limits);
    let parsed = parse::parse(pattern, budget)?;
    let explain = |exceeded: Exceeded| exceeded.explain(parsed.heaviest_repeat.clone());
    let nfa = nfa::thompson(&parsed.hir, pattern.symbols, budget).map_err(explain)?;
    let dfa = dfa::determinize(&nfa, budget).map_err(explain)?;
    let dfa = dfa.minimize(budget).map_err(explain)?;
    budget.check_states(dfa.state_count(), nfa.states.len()).map_err(explain)?;
    Ok(Language { dfa, names: parsed.names })
}
