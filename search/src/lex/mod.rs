//! What `#[derive(Lex)]` runs on.
//!
//! [`LexTable::scan`] defines which token comes next. On a hosted target the derive also writes the
//! automaton out as code, with the help of `bytes.rs` and `keywords.rs`. That code takes the common
//! cases, and leaves each of the others to the table.

mod action;
mod bytes;
mod callback;
mod context;
mod keywords;
mod lexer;
mod marks;
pub mod source;
mod table;

pub use action::{Action, Lexeme};
pub use bytes::{is_space, peek};
pub use callback::{
    CallbackResult, Filter, FilterResult, Skip, SkipCallbackResult, Verdict, call_back, skip,
    verdict,
};
pub use context::{Context, ContextStarts};
pub use keywords::{KeywordHash, KeywordList};
pub use lexer::{Lex, Lexer, SpannedIter, TokenSpan, advance, pass_over};
pub use marks::{MarkFate, MarkTable};
pub use table::{Accept, LexTable};
