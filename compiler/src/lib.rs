//! The compiler behind the [`kleene`](https://docs.rs/kleene) crate's macros: from a pattern to a
//! minimal automaton to a plan. It knows nothing of tokens, and its interface is not stable.
//!
//! Every macro goes through the same core:
//!
//! ```text
//! syntax/            nfa/                        dfa/
//! text → tree → Thompson's construction → subset construction → minimization
//! ```
//!
//! | Macro | Driver | What it makes of the automata |
//! |---|---|---|
//! | `dfa!` | `language/` | `whole/`: a table and its kernels |
//! | `regex!` | `regex.rs` | `search/`: a searcher; `captures/`: a tagger |
//! | `regex_set!` | `set/` | labelled DFAs for all the patterns, or a searcher for each and filters |
//! | `Parse` | `variants/` | a tagger that also tells which variant matched |
//! | `Lex` | `lex/` | a table of longest matches, and the same as code |
//!
//! Before its driver, each macro calls `assertions/`, which refuses a pattern that can never match.
//!
//! Cargo builds this crate unoptimised, where an iterator costs several calls an element. So the few
//! loops that run for each cell of a table index slices in `while` loops, and say that they do.
#![doc(hidden)]

kleene_runtime::require_alloc!();

mod arena;
mod assertions;
mod byte_set;
pub mod captures;
pub mod code;
pub mod describe;
pub mod dfa;
mod error;
mod interner;
mod language;
pub mod lex;
mod limits;
pub mod nfa;
mod pattern;
mod regex;
pub mod search;
pub mod set;
mod symbol_set;
pub mod syntax;
mod table;
pub mod variants;
pub mod whole;
pub mod witness;

pub use arena::Arena;
pub use assertions::{Scope, check_assertions};
pub use byte_set::ByteSet;
pub use dfa::words::Word;
pub use error::Error;
pub use kleene_runtime::search::{Label, Neighbour};
pub use kleene_runtime::table::Symbols;
pub use language::{Language, compile, compile_expression, proof};
pub use limits::{Budget, Exceeded, Limit, Limits};
pub use pattern::{Pattern, PatternId};
pub use regex::{RegexPlan, TargetKind, compile_regex};
pub use symbol_set::SymbolSet;
pub use syntax::{EdgeList, Expression, Name, Operator, Parser, Term};
