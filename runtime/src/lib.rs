//! The runtime of the [`kleene`](https://docs.rs/kleene) crate, which re-exports it.
//!
//! The macros turn a pattern into tables, and this crate has the code that reads them. The plain
//! matcher is `whole/plain.rs`. With the table's accessors and a UTF-8 decoder it defines every answer
//! of `dfa!`, and the kernels are only quicker or smaller ways to those answers.
//!
//! | Folder | Job |
//! |---|---|
//! | `table/` | the format of an automaton, and UTF-8 |
//! | `vector/` | vector instructions behind one safe trait; all the `unsafe` code is here |
//! | `whole/` | matching a whole input: [`Dfa`], [`Stream`], [`Mismatch`], the plain matcher and the kernels |
//! | `search/` | finding a match in a haystack |
//! | `captures/` | finding the groups inside a match |
//! | `look_around/` | both of those, for a look-around that sees more than one symbol |
//! | `set/` | finding the matches of many patterns at once |
//! | `regex/` | the types that `regex!` and `regex_set!` give |
//! | `describe/` | from a table to a regex, a DOT graph or example words |
//! | `types/`, `straight.rs` | what `validated` and `Parse` call |
//! | `lex/` | what `#[derive(Lex)]` runs on |
//! | `logging.rs` | the `defmt` feature |
//!
//! `dfa!` needs only the first three, and they use nothing from the others.
//!
//! The modules are hidden because they are the interface to generated code and to the compiler, and
//! not a stable one. They trust the compiler's tables: a debug build asserts what it relies on, and
//! a release build links no panic. No read leaves its bounds in either.

#![no_std]

// The compiler needs the parts that allocate, and asks for them with the `host` feature. Cargo's
// first resolver gives that feature to the program's copy of this crate too, and then both copies
// have `host` and `target`. They differ in how they panic: a macro always unwinds, and a program
// without `std` cannot. All that the compiler uses of `alloc` is under this same condition.
#[cfg(any(
    feature = "alloc",
    all(feature = "host", any(panic = "unwind", not(feature = "target")))
))]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
pub mod captures;
#[doc(hidden)]
pub mod describe;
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
mod straight;
#[doc(hidden)]
pub mod table;
#[cfg(test)]
mod tests;
mod types;
#[doc(hidden)]
#[allow(unsafe_code)]
pub mod vector;
#[doc(hidden)]
pub mod whole;

#[cfg(any(
    feature = "alloc",
    all(feature = "host", any(panic = "unwind", not(feature = "target")))
))]
pub use describe::regex::{Dialect, Method, RegexTooLong};
pub use search::Engine;
pub use table::StateId;
pub use types::ParseError;
pub use whole::{Dfa, Mismatch, Run, Status, Step, Stream};

/// Every name that generated code uses.
#[doc(hidden)]
pub mod generated {
    pub use core::clone::Clone;
    pub use core::convert::{AsRef, From, Into, TryFrom};
    pub use core::default::Default;
    pub use core::marker::Copy;
    pub use core::ops::FnMut;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u32, usize};
    pub use core::result::Result;
    pub use core::str::FromStr;
    pub use core::{assert, fmt, format_args, include_bytes, matches};

    pub use crate::captures::*;
    pub use crate::lex::*;
    pub use crate::look_around::*;
    pub use crate::regex::{RegexParts, SetParts, bytes as byte_regex, text as text_regex};
    pub use crate::search::*;
    pub use crate::set::*;
    pub use crate::straight::StraightReader;
    pub use crate::table::utf8::Validity;
    pub use crate::table::*;
    pub use crate::types::*;
    pub use crate::vector::Isa;
    pub use crate::whole::kernel::machine::*;
    pub use crate::whole::kernel::masks::*;
    pub use crate::whole::kernel::short::*;
    pub use crate::whole::kernel::text::TextCodes;
    pub use crate::whole::kernel::walk::*;
    pub use crate::whole::kernel::{Rules, Tuned, is_valid};
    pub use crate::whole::{Dfa, Mismatch, Parts};
    pub use crate::{large_table, tuned_or};
}

/// Explains the one set-up in which the compiler's copy of this crate cannot be told from the
/// program's, and so lacks the parts that allocate.
#[cfg(not(any(
    feature = "alloc",
    all(feature = "host", any(panic = "unwind", not(feature = "target")))
)))]
#[doc(hidden)]
#[macro_export]
macro_rules! require_alloc {
    () => {
        compile_error!(
            "with `-C panic=abort` among the flags for macros, `kleene` needs `resolver = \"2\"` \
             in the workspace's Cargo.toml, or its `alloc` feature"
        );
    };
}

#[cfg(any(
    feature = "alloc",
    all(feature = "host", any(panic = "unwind", not(feature = "target")))
))]
#[doc(hidden)]
#[macro_export]
macro_rules! require_alloc {
    () => {};
}
