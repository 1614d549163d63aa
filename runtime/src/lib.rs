//! The runtime of the [`kleene`](https://docs.rs/kleene) crate, which re-exports it.
//!
//! `dfa!` turns a pattern into a table, and this crate runs that table. Read it in this order:
//!
//! | Where | What |
//! |---|---|
//! | `table/{format,transitions,class_map}.rs` | how a minimal DFA is stored; the rest of `table/` is Unicode and printing |
//! | `plain.rs` | the walk through the table, which defines every answer |
//! | `dfa.rs`, `stream.rs`, `mismatch.rs` | [`Dfa`], [`Stream`] and [`Mismatch`] |
//! | `stream_kernel.rs` | what moves a stream: the table, a pattern's own code, or a kernel |
//! | `watch.rs` | [`Watch`], which waits in a stream for the first of several patterns |
//! | `prefix.rs`, `run.rs` | the longest prefix, and the steps of a run |
//! | `target.rs` | the two kinds of target, for which different code is emitted |
//! | `machine.rs` | what a DFA that is emitted as a `match` calls |
//! | `describe/` | the reverse direction: from a table to a regex, a graph or example words |
//!
//! Quicker ways to the same answers are in `kleene-kernels`. This crate calls them only through the
//! function and the [`StreamKernel`](generated::StreamKernel) that a `Dfa` holds.
//!
//! The modules are hidden because they are the interface to generated code and to the other crates, and
//! not a stable one. They trust the compiler's tables: a debug build asserts what it relies on, and
//! a release build links no panic. No read leaves its bounds in either.

#![no_std]
#![forbid(unsafe_code)]
// The condition for `alloc` below would make a confusing badge, so the items name their own.
#![cfg_attr(docsrs, feature(doc_cfg), doc(auto_cfg = false))]

// The compiler needs the parts that allocate, and asks for them with the `host` feature. Cargo's
// first resolver gives that feature to the program's copy of this crate too, and then both copies
// have `host` and `target`. They differ in how they panic: a macro always unwinds, and a program
// without `std` cannot. All that the compiler uses of `alloc` is under this same condition.
#[cfg(any(
    feature = "alloc",
    all(feature = "host", any(panic = "unwind", not(feature = "target")))
))]
extern crate alloc;

#[doc(hidden)]
pub mod debug;
#[doc(hidden)]
pub mod describe;
mod dfa;
#[cfg(feature = "defmt")]
mod logging;
mod machine;
mod mismatch;
mod plain;
mod prefix;
mod run;
mod run_time;
mod stream;
mod stream_kernel;
#[doc(hidden)]
pub mod table;
mod target;
mod watch;

#[cfg(any(
    feature = "alloc",
    all(feature = "host", any(panic = "unwind", not(feature = "target")))
))]
pub use describe::regex::{Dialect, Method, RegexTooLong};
pub use dfa::Dfa;
pub use mismatch::Mismatch;
pub use run::{Run, Step};
pub use stream::Stream;
pub use stream_kernel::Status;
pub use table::StateId;
pub use watch::{Watch, Watcher};
#[doc(hidden)]
pub use {mismatch::MismatchCause, run_time::RunTimePattern, target::Target};

/// Every name of this crate that generated code uses.
#[doc(hidden)]
pub mod generated {
    pub use crate::dfa::{Dfa, Parts};
    pub use crate::large_table;
    pub use crate::machine::*;
    pub use crate::mismatch::{Hints, Mismatch};
    pub use crate::plain::Cursor;
    pub use crate::stream_kernel::{Progress, Status, StreamKernel};
    pub use crate::table::utf8::Validity;
    pub use crate::table::*;
    pub use crate::watch::Watch;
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
