//! The driver of `dfa!`: from an expression to the minimal DFA of its language.

mod compile;
pub(crate) mod evaluate;
pub mod proof;
mod union;

pub use compile::{Formula, Language, compile, compile_expression};
