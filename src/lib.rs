//! Regexes compiled to minimal DFAs while your crate compiles.
//!
//! ```
//! use kleene::{Dfa, dfa};
//!
//! static DATE: &Dfa = dfa!(r"[0-9]{4}-[0-9]{2}-[0-9]{2}");
//!
//! assert!(DATE.is_match("2026-12-20"));
//! assert!(!DATE.is_match("on 2026-12-20")); // the whole input must match
//!
//! let error = DATE.check("2026-1x-20").unwrap_err();
//! assert_eq!(error.to_string(), "expected [0-9] at byte 6, found 'x'");
//! ```
//!
//! The syntax and the answers are those of the [`regex`](https://docs.rs/regex) crate. A bad
//! pattern is a compile error. Matching needs no allocator and no set-up, takes linear time and
//! constant stack, and never panics.
//!
//! # Input in pieces
//!
//! ```
//! use kleene::{Status, dfa};
//!
//! let mut stream = dfa!(br"AT\+[A-Z]+\r").stream();
//! assert_eq!(stream.feed(b"AT+"), Status::Partial);
//! assert_eq!(stream.feed(b"CSQ\r"), Status::Match);
//! assert_eq!(stream.push(b'!'), Status::Dead);
//! ```
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `std` (default) | vector instructions chosen at run time, not at compile time; implies `alloc` |
//! | `alloc` | what returns a `String` or a `Vec` |

#![no_std]

pub use kleene_runtime::{Dfa, Mismatch, Run, StateId, Status, Step, Stream};
#[cfg(feature = "alloc")]
pub use kleene_runtime::{Method, RegexTooLong};

/// Compiles a pattern to a `&'static` [`Dfa`], which asks whether the **whole** input matches.
///
/// `dfa!(p).is_match(s)` is the `regex` crate's `is_match` for `\A(?:p)\z`. Unicode is on, so `\d`
/// takes more than `[0-9]`. In a byte string the symbols are bytes, and Unicode is off. The pattern
/// may be `concat!` of literals.
///
/// ```
/// use kleene::{Dfa, dfa};
///
/// static WORD: &Dfa = dfa!(r"\w{3,30}");
/// const FRAME: &Dfa = dfa!(br"\xAA\x55[\x00-\xFF]{2}");
///
/// assert!(WORD.is_match("слово"));
/// const _: () = assert!(FRAME.is_match_bytes_const(b"\xAA\x55\x00\xFF"));
/// assert_eq!(dfa!("ab*|b", backend = match).state_count(), 3);
/// ```
///
/// | Option | Default | Meaning |
/// |---|---|---|
/// | `backend` | the quickest kernel; on bare metal, the smallest | `match` for a state machine in code, `table` for a plain table walk |
/// | `state_limit` | `65_535` | states of the minimal DFA; raising it raises the next two in proportion |
/// | `work_limit` | `100_000_000` | steps of the construction |
/// | `memory_limit` | `200_000_000` | bytes of the construction |
/// | `nest_limit` | `250` | depth of the pattern |
#[macro_export]
macro_rules! dfa {
    ($($arguments:tt)*) => {
        $crate::__private::dfa! { $crate; $($arguments)* }
    };
}

#[doc(hidden)]
pub mod __private {
    pub use kleene_macro::*;
    pub use kleene_runtime::generated::*;
}

/// The manual's code is compiled and run with the doctests.
#[cfg(all(doctest, feature = "std"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/syntax.md")]
    struct Syntax;
}
