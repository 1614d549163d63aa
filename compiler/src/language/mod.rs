//! The driver of `dfa!`: from an expression to the minimal DFA of its language.

mod compile;
pub(crate) mod evaluate;
mod exclusions;
pub(crate) mod fragments;
pub mod proof;
mod union;

pub use compile::{Formula, Language, compile, compile_expression};
pub use exclusions::before_exclusions;
pub use fragments::resolve_fragments;
