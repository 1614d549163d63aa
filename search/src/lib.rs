//! The run-time code of every macro but `dfa!`. [`kleene`](https://docs.rs/kleene) re-exports it.
//!
//! | Folder | Job |
//! |---|---|
//! | `search/` | finding a match in a haystack |
//! | `captures/` | finding the groups inside a match |
//! | `look_around/` | both of those, for a look-around that sees more than one symbol |
//! | `set/` | finding the matches of many patterns at once |
//! | `regex/` | the types that `regex!` and `regex_set!` give |
//! | `types/`, `steps.rs` | what `validated` and `Parse` call |
//! | `lex/` | what `#[derive(Lex)]` runs on |
//!
//! The modules are hidden, and trust the compiler's tables, as those of `kleene-runtime` do.

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
pub mod captures;
mod debug;
#[doc(hidden)]
pub mod lex;
#[cfg(feature = "defmt")]
mod logging;
#[doc(hidden)]
pub mod look_around;
#[doc(hidden)]
pub mod regex;
#[doc(hidden)]
pub mod search;
#[doc(hidden)]
pub mod set;
mod steps;
mod types;

pub use search::Engine;
pub use types::ParseError;

/// Every name of this crate that generated code uses.
#[doc(hidden)]
pub mod generated {
    pub use crate::captures::*;
    pub use crate::lex::*;
    pub use crate::look_around::*;
    pub use crate::regex::{RegexParts, SetParts, bytes as byte_regex, text as text_regex};
    pub use crate::search::*;
    pub use crate::set::*;
    pub use crate::steps::{GroupMarks, StepReader, WideClass};
    pub use crate::types::*;
}
