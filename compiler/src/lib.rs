//! The compiler behind the [`kleene`](https://docs.rs/kleene) crate's macros: from a pattern to a
//! minimal automaton to a plan. It knows nothing of tokens, and its interface is not stable.
//!
//! Every macro goes through the stages of the textbook, a folder each:
//!
//! | Folder | Stage |
//! |---|---|
//! | `syntax/` | from text to a tree |
//! | `nfa/` | Thompson's construction, and the ε-closure |
//! | `dfa/` | the subset construction, minimization and products |
//! | `table/` | from the minimal DFA to the runtime's table |
//! | `code/` | from the same to a machine of `match`es |
//!
//! `language/` calls the first three in order, and is the place to start reading. None of these knows
//! of `plan/`, where the planners choose kernels and searchers. Beside them, `assertions/` refuses a
//! pattern that can never match, `witness/` checks a table independently, and `describe/` writes
//! rustdoc and JSON Schemas.
//!
//! Cargo builds this crate unoptimised, where an iterator costs several calls an element. So the few
//! loops that run for each cell of a table index slices in `while` loops, and say that they do.
#![doc(hidden)]

kleene_runtime::require_alloc!();

mod arena;
mod assertions;
mod byte_set;
pub mod code;
pub mod describe;
pub mod dfa;
mod error;
mod interner;
mod language;
mod limits;
pub mod nfa;
mod pattern;
pub mod plan;
mod symbol_set;
pub mod syntax;
mod table;
pub mod witness;

pub use arena::Arena;
pub use assertions::{Scope, check_assertions};
pub use byte_set::ByteSet;
pub use dfa::words::Word;
pub use error::Error;
pub use kleene_runtime::Target;
pub use kleene_runtime::table::Symbols;
pub use kleene_search::search::{Label, Neighbour};
pub use language::{Language, compile, compile_expression, proof, resolve_fragments};
pub use limits::{Budget, Exceeded, Limit, Limits};
pub use pattern::{HaystackKind, Pattern, PatternId};
pub use symbol_set::SymbolSet;
pub use syntax::{EdgeList, Expression, Fragment, Name, Operator, Parser, Term};
