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
//! The syntax and the answers are those of the [`regex`](https://docs.rs/regex) crate, with
//! look-around added. A bad pattern is a compile error. Matching needs no allocator and no set-up,
//! takes linear time and constant stack, and never panics.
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
//! [`watch!`] waits in a stream for the first of several patterns.
//!
//! # Searching
//!
//! [`regex!`] has the methods of `regex::Regex`, and [`bytes::regex!`] those of its twin for bytes.
//!
//! ```
//! let setting = kleene::regex!(r"(?<key>\w+)=(?<value>[0-9]+)");
//! assert_eq!(&setting.captures("speed: max=90").unwrap()["value"], "90");
//! ```
//!
//! [`regex_set!`] looks for many patterns at once, and says which of them match and where.
//!
//! # Types
//!
//! [`validated`] makes a string that is known to match, and [`Parse`] fills a struct or an enum from
//! a pattern's groups.
//!
//! ```
//! #[derive(kleene::Parse)]
//! #[pattern("([0-9]{2}):([0-9]{2})")]
//! struct Time(u8, u8);
//!
//! assert!(matches!(Time::parse("09:30"), Ok(Time(9, 30))));
//! ```
//!
//! # Lexers
//!
//! [`lex`] makes a lexer from an enum of tokens, with the interface of logos.
//!
//! # Languages
//!
//! Patterns combine with `!`, `-`, `&` and `|`. [`assert_equivalent!`], [`assert_subset!`] and
//! [`assert_disjoint!`] prove claims during compilation, and [`documented!`] writes a language's
//! description into its rustdoc.
//!
//! ```
//! let name = kleene::dfa!("[a-z-]+" - "-.*|.*-|.*--.*");
//! # #[cfg(feature = "alloc")]
//! assert_eq!(name.to_regex().unwrap(), "[a-z](-?[a-z])*");
//! kleene::assert_subset!("[a-z]+", "[a-z](-?[a-z])*");
//! ```
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `std` (default) | vector instructions chosen at run time, not at compile time; implies `alloc` |
//! | `diagrams` | state diagrams in what [`documented!`] writes |
//! | `serde` | the `serde` argument of [`validated`] and [`Parse`] |
//! | `schemars` | the `schemars` argument of [`validated`]; implies `alloc` |
//! | `arbitrary` | the `arbitrary` argument of [`validated`]; implies `std` |
//! | `defmt` | `defmt::Format` for errors and statuses, and the `defmt` argument of [`validated`] |
//! | `alloc` | what returns a `String` or a `Vec` |

#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(any(feature = "arbitrary", feature = "schemars"))]
extern crate alloc;

#[cfg(feature = "arbitrary")]
mod arbitrary_field;
pub mod lex;
#[cfg(feature = "schemars")]
mod schema;
#[cfg(feature = "serde")]
mod serde_field;
#[cfg(feature = "serde")]
mod serde_parse;

pub use kleene_runtime::{Dfa, Mismatch, Run, StateId, Status, Step, Stream, Watch, Watcher};
#[cfg(feature = "alloc")]
pub use kleene_runtime::{Dialect, Method, RegexTooLong};
pub use kleene_search::regex::text::*;
pub use kleene_search::{Engine, ParseError};
pub use lex::Lex;

/// Compiles a pattern to a `&'static` [`Dfa`], which asks whether the **whole** input matches.
///
/// `dfa!(p).is_match(s)` is the `regex` crate's `is_match` for `\A(?:p)\z`. Unicode is on, so `\d`
/// takes more than `[0-9]`. In a byte string the symbols are bytes, and Unicode is off. The pattern
/// may be `concat!` of literals, but not a constant or another macro's result.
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
/// # Operators and fragments
///
/// `!`, `-`, `&` and `|` are complement, difference, intersection and union, with Rust's
/// precedence. An operand is a pattern or an [`automaton!`]. `(?&name)` stands for a fragment,
/// which is a pattern, a range of numbers or an expression.
///
/// ```
/// use kleene::dfa;
///
/// let user = dfa!("[a-z]{3,16}" - "admin|root");
/// assert!(user.is_match("ada") && !user.is_match("root"));
///
/// let ipv4 = dfa!(r"(?&octet)(\.(?&octet)){3}", octet = 0..=255);
/// assert!(ipv4.is_match("10.0.0.255"));
/// ```
///
/// # Grammars
///
/// Every macro takes `grammar = "file"`, once or several times, for fragments from a file that is
/// relative to the crate's `Cargo.toml`. One that ends in `.abnf` has ABNF, as it is copied from an
/// RFC. Any other has fragments as a call writes them.
///
/// ```
/// let address = kleene::dfa!("(?&IPv6address)", grammar = "examples/grammars/ip.abnf");
/// assert!(address.is_match("2001:db8::1"));
/// ```
///
/// # Options
///
/// | Option | Default | Meaning |
/// |---|---|---|
/// | `backend` | the quickest kernel; on bare metal, a small one | `compact` for that small one on any target, `match` for a state machine in code, `table` for a plain table walk |
/// | `verify` | `false` | check the table against an independent construction, during compilation |
/// | `accepts`, `rejects` | `[]` | texts that must match, and that must not; checked during compilation |
/// | `state_limit` | `65_535` | states of the minimal DFA; raising it raises the next two in proportion |
/// | `work_limit` | `100_000_000` | steps of the construction |
/// | `memory_limit` | `200_000_000` | bytes of the construction |
/// | `nest_limit` | `250` | depth of the pattern |
#[macro_export]
macro_rules! dfa {
    ($($arguments:tt)*) => {
        $crate::__private::expand! { Dfa $crate; $($arguments)* }
    };
}

/// Compiles a DFA, an NFA or an ε-NFA, given as a list of edges, to a `&'static` [`Dfa`].
///
/// A state is an identifier or a number. A label is a pattern, and `""` is an ε-move. A state that
/// cannot be reached or leads nowhere is an error, and so is a missing `accept` line. For options,
/// write `dfa!(automaton! { .. }, option = value)`.
///
/// ```
/// static ENDS_IN_AB: &kleene::Dfa = kleene::automaton! {
///     start: q0;
///     accept: q2;
///     q0 -> q0: "[ab]";
///     q0 -> q1: "a";
///     q1 -> q2: "b";
/// };
///
/// assert!(ENDS_IN_AB.is_match("bbab"));
/// ```
#[macro_export]
macro_rules! automaton {
    ($($lines:tt)*) => {
        $crate::__private::expand! { Dfa $crate; automaton! { $($lines)* } }
    };
}

/// Fails the build unless two languages are the same.
///
/// The error gives a shortest counterexample and the side that accepts it. Each side is anything
/// that [`dfa!`] takes, and fragments and limits may follow. It stands where an item or a statement
/// can, and leaves nothing in the program.
///
/// ```
/// kleene::assert_equivalent!("(a|b)*", "(a*b*)*");
/// ```
#[macro_export]
macro_rules! assert_equivalent {
    ($($arguments:tt)*) => {
        $crate::__private::expand! { Prove equivalent; $($arguments)* }
    };
}

/// Fails the build unless every word of the first language is in the second.
///
/// The error gives a shortest counterexample and the side that accepts it. Each side is anything
/// that [`dfa!`] takes, and fragments and limits may follow. It stands where an item or a statement
/// can, and leaves nothing in the program.
///
/// ```
/// kleene::assert_subset!("[0-9]{4}", "[0-9]+");
/// ```
#[macro_export]
macro_rules! assert_subset {
    ($($arguments:tt)*) => {
        $crate::__private::expand! { Prove subset; $($arguments)* }
    };
}

/// Fails the build if two languages share a word.
///
/// The error gives a shortest counterexample and the side that accepts it. Each side is anything
/// that [`dfa!`] takes, and fragments and limits may follow. It stands where an item or a statement
/// can, and leaves nothing in the program.
///
/// ```
/// kleene::assert_disjoint!("if|else", "[a-z]+" - "if|else");
/// ```
#[macro_export]
macro_rules! assert_disjoint {
    ($($arguments:tt)*) => {
        $crate::__private::expand! { Prove disjoint; $($arguments)* }
    };
}

/// Adds a description of each item's language to its rustdoc.
///
/// That is the source, the regex rebuilt from the table, the number of states, some accepted and
/// rejected inputs and, with the `diagrams` feature and up to 20 states, a state diagram.
///
/// ```
/// use kleene::{Dfa, dfa};
///
/// kleene::documented! {
///     /// A user name.
///     pub static USER: &Dfa = dfa!("[a-z]{3,16}" - "admin|root");
/// }
///
/// assert!(USER.is_match("ada"));
/// ```
#[macro_export]
macro_rules! documented {
    ($($items:tt)*) => {
        $crate::__private::expand! { Documented $crate; $($items)* }
    };
}

/// Compiles a pattern to a `&'static` [`Regex`], which searches as the `regex` crate does.
///
/// ```
/// use kleene::{Regex, regex};
///
/// static TIME: &Regex = regex!(r"(?<hour>[0-9]{2}):(?<minute>[0-9]{2})");
///
/// assert_eq!(TIME.find("lunch at 12:30").unwrap().range(), 9..14);
/// assert_eq!(&TIME.captures("lunch at 12:30").unwrap()["minute"], "30");
/// assert!(regex!(r"\s+").split("a  b").eq(["a", "b"]));
/// ```
///
/// Where a DFA would be too large, the macro emits an NFA, from which the search builds the states
/// that it needs; [`Regex::engine`] says what bounds its time.
/// `engine = dfa` after the pattern insists on DFAs from the compiler, and `engine = nfa` asks for the
/// NFA, whose tables are often smaller. `backend = match` gives a hot pattern code of its own for its
/// groups, or if it is anchored at both ends. Fragments and limits are as for [`dfa!`]. Without
/// `alloc`, a pattern may take 16 KB of stack, or as many bytes as `stack_limit` gives.
#[macro_export]
macro_rules! regex {
    ($($arguments:tt)*) => {
        $crate::__private::expand! { Regex $crate; $($arguments)* }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex {
    ($($arguments:tt)*) => {
        $crate::__private::expand! { BytesRegex $crate; $($arguments)* }
    };
}

/// Compiles patterns to a `&'static` [`Watch`], which waits in a stream for the first of them.
///
/// ```
/// let mut watcher = kleene::watch![b"\r\nOK\r\n", b"\r\nERROR\r\n"].watcher();
/// assert_eq!(watcher.feed(b"AT\r\nO"), None);
/// // The first pattern ends after three bytes of this chunk.
/// assert_eq!(watcher.feed(b"K\r\n+CREG: 1"), Some((0, 3)));
/// ```
///
/// It takes a list of what [`dfa!`] takes, and then fragments, `backend` and the limits. To an
/// assertion, the input begins after the last match or reset.
///
/// A pattern that matches the empty input, that must see past its own end as `OK\b` must, or that can
/// never win is a compile error.
#[macro_export]
macro_rules! watch {
    ($($arguments:tt)*) => {
        $crate::__private::expand! { Watch $crate; $($arguments)* }
    };
}

/// Compiles many patterns to a `&'static` [`RegexSet`], which searches for all of them at once.
///
/// ```
/// use kleene::{RegexSet, regex_set};
///
/// static RULES: &RegexSet = regex_set![r"\bAKIA[0-9A-Z]{16}\b", "(?i)password *="];
///
/// assert!(RULES.matches("Password = hunter2").iter().eq([1]));
/// let (rule, found) = RULES.find("id: AKIA0123456789ABCDEF").unwrap();
/// assert_eq!((rule, found.start()), (0, 4));
/// ```
///
/// In place of the patterns, `lines = "rules.txt"` names a file with one on each line, relative to the
/// crate's `Cargo.toml`. The name may use `concat!` and `env!`. Blank lines and `# comments` are skipped,
/// and an edit to the file rebuilds the crate.
///
/// `each = true` after the patterns also compiles each of them alone, for [`RegexSet::regex`]. The other
/// options and fragments are as for [`regex!`], and a limit holds for each pattern.
#[macro_export]
macro_rules! regex_set {
    ($($arguments:tt)*) => {
        $crate::__private::expand! { RegexSet $crate; $($arguments)* }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __bytes_regex_set {
    ($($arguments:tt)*) => {
        $crate::__private::expand! { BytesRegexSet $crate; $($arguments)* }
    };
}

/// Makes a one-field tuple struct a string that is known to match.
///
/// It takes whatever [`dfa!`] takes. The field is private, and of any `AsRef<str>` type.
///
/// ```
/// #[kleene::validated("[a-z][a-z0-9_]{2,15}" - "root")]
/// #[derive(Clone, Debug, PartialEq)]
/// pub struct Username<'a>(&'a str);
///
/// const GUEST: Username = Username::from_static("guest"); // a bad literal fails the build
///
/// assert_eq!(Username::new("guest"), Ok(GUEST));
/// assert_eq!(Username::new("ada!").unwrap_err().offset(), 3);
/// ```
///
/// The type gets `new`, `as_str`, `into_inner`, a `DFA` constant, `AsRef<str>`, `Display` and
/// `TryFrom`; `FromStr` if it owns its text, and `from_static` if it is a `&str`.
///
/// | Argument | Meaning |
/// |---|---|
/// | `serde` | `Serialize`, and a `Deserialize` that validates |
/// | `schemars` | `JsonSchema`: a string that must be a word of the language |
/// | `arbitrary` | `Arbitrary`, which draws only valid values |
/// | `defmt` | `defmt::Format`, which logs the text |
/// | `len = 1..=64` | any range of characters, which are counted beside the automaton |
/// | `message = ".."` | the error displays `expected ` and this text |
/// | `accepts = [..]`, `rejects = [..]` | checked during compilation, and shown in the rustdoc |
/// | `traits(Borrow, Deref, PartialEq, Into)` | any of these, with `str`; `Into` is for the field's type |
/// | `display = false` | no `Display`, so that a secret can have its own |
/// | `unchecked(From, ..)` | allows these derives, which can make a value that does not match |
/// | `crate = path` | where `kleene` is, if it is not a direct dependency |
///
/// Each of the first four needs the feature of its name.
///
/// ```
/// # #[cfg(all(feature = "arbitrary", feature = "schemars"))] {
/// #[kleene::validated("[a-z]{2,8}" - "a.*", schemars, arbitrary)]
/// struct Tag(String);
///
/// let schema = schemars::schema_for!(Tag).to_value();
/// assert_eq!(schema["pattern"], "^(?:[b-z][a-z]{1,7})$");
///
/// let tag: Tag = arbitrary::Unstructured::new(b"any bytes").arbitrary().unwrap();
/// assert!(Tag::DFA.is_match(tag.as_str()));
/// # }
/// ```
pub use macros::validated;

/// Derives `parse`, which matches a whole input and fills the fields from the pattern's groups.
///
/// ```
/// #[derive(kleene::Parse)]
/// #[pattern(r"(?<year>[0-9]{4})-(?<month>[0-9]{2})(?: (?<note>.+))?")]
/// struct Stamp<'a> {
///     year: u16,
///     month: u8,
///     note: Option<&'a str>,
/// }
///
/// let stamp = Stamp::parse("2026-12 hello").unwrap();
/// assert_eq!((stamp.year, stamp.month, stamp.note), (2026, 12, Some("hello")));
/// ```
///
/// A field is a `&str`, a `&[u8]`, any `FromStr`, or an `Option` of one. A tuple's fields take the
/// groups in order. A named field with no group takes the fragment or the rule of its name. A struct,
/// or each variant of an enum, has one `#[pattern(..)]` or several, and the first that matches wins.
/// With byte strings as its patterns, `parse` takes a `&[u8]`. A type that borrows nothing also gets
/// `FromStr`. An `Option` is `None` if its group took no part, or is empty and does not convert.
///
/// The error is a [`ParseError`]. With `error = E` after a pattern it is an `E`, made by `From` of a
/// [`Mismatch`] or of a field's own error.
///
/// `backend = compact` after a pattern gives the small code of bare metal on any target, and
/// `backend = match` insists on code in place of tables.
///
/// # Flags
///
/// | Flag | Adds |
/// |---|---|
/// | `prefix` | `parse_prefix`, for the value at the front of a buffer; no word may start another |
/// | `disjoint` | a compile error if two patterns overlap |
/// | `dfa` | `const DFA: &'static Dfa` for all the patterns |
/// | `serde` | a `Deserialize` that parses a string |
/// | `accepts = [..]`, `rejects = [..]` | a check of the patterns during compilation |
///
/// ```
/// #[derive(kleene::Parse, Debug, PartialEq)]
/// #[pattern(br"\+CSQ: ([0-9]+)\r\n", prefix)]
/// struct Signal(u8);
///
/// assert_eq!(Signal::parse_prefix(b"+CSQ: 23\r\nOK"), Ok(Some((Signal(23), 10))));
/// assert_eq!(Signal::parse_prefix(b"+CSQ: 2"), Ok(None));
/// ```
///
/// # Field options
///
/// | Option | Meaning |
/// |---|---|
/// | `radix = 16` | an integer in that radix; required where the pattern suggests one, as `0x` does |
/// | `with = function` | what a `fn(&str) -> Result<T, E>` gives; under a byte pattern it may take a `&[u8]` |
/// | `split = ","` | a `Vec<T>` or a `[T; N]`; `radix` or `with` then applies to each item |
///
/// ```
/// #[derive(kleene::Parse)]
/// #[pattern("mac (.*)", error = Box<dyn std::error::Error>)]
/// struct Mac(#[pattern(split = ":", radix = 16)] [u8; 6]);
///
/// assert_eq!(Mac::parse("mac 02:00:5e:10:00:ff")?.0, [2, 0, 0x5E, 0x10, 0, 0xFF]);
/// assert!(Mac::parse("mac 02:00").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub use macros::Parse;

/// Searching byte slices, which need not be UTF-8.
pub mod bytes {
    pub use kleene_search::regex::bytes::*;

    /// Like [`regex!`](crate::regex!), for a `&'static` [`bytes::Regex`](Regex).
    ///
    /// As in the `regex` crate, the pattern is a string and Unicode is on. After `(?-u)`, it can
    /// match any bytes.
    ///
    /// ```
    /// let string = kleene::bytes::regex!(r"(?-u)([^\x00]+)\x00");
    /// assert_eq!(&string.captures(b"\0a\xFF\0").unwrap()[1], b"a\xFF");
    /// ```
    #[doc(inline)]
    pub use crate::__bytes_regex as regex;
    /// Like [`regex_set!`](crate::regex_set!), for a `&'static` [`bytes::RegexSet`](RegexSet).
    ///
    /// ```
    /// let formats = kleene::bytes::regex_set![r"(?-u)^\x89PNG", r"(?-u)^\xFF\xD8\xFF"];
    /// assert_eq!(formats.first(b"\xFF\xD8\xFF\xE0"), Some(1));
    /// ```
    #[doc(inline)]
    pub use crate::__bytes_regex_set as regex_set;
}

/// The procedural macros for this target.
mod macros {
    #[cfg(target_os = "none")]
    pub use kleene_macro::{
        BareMetalLex as Lex, BareMetalParse as Parse, bare_metal_expand as expand,
        bare_metal_validated as validated,
    };
    #[cfg(not(target_os = "none"))]
    pub use kleene_macro::{Lex, Parse, expand, validated};
}

/// Every name that generated code uses.
#[doc(hidden)]
pub mod __private {
    #[cfg(any(feature = "arbitrary", feature = "schemars"))]
    pub use alloc::{borrow::Cow, string::String};
    pub use core::borrow::Borrow;
    pub use core::clone::Clone;
    pub use core::cmp::PartialEq;
    pub use core::convert::{AsRef, From, Into, TryFrom};
    pub use core::default::Default;
    pub use core::marker::Copy;
    pub use core::ops::{Deref, FnMut};
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u32, usize};
    pub use core::result::Result;
    pub use core::str::FromStr;
    pub use core::{assert, fmt, format_args, include_bytes, matches};

    #[cfg(feature = "defmt")]
    pub use defmt;
    pub use kleene_kernels::generated::*;
    pub use kleene_runtime::generated::*;
    pub use kleene_search::generated::*;
    #[cfg(feature = "serde")]
    pub use serde_core as serde;
    #[cfg(feature = "arbitrary")]
    pub use {crate::arbitrary_field::FieldSampler, arbitrary};
    #[cfg(feature = "schemars")]
    pub use {
        crate::schema::string_schema, core::any::type_name,
        kleene_runtime::describe::schema::StringSchema, schemars,
    };

    pub use crate::macros::expand;

    #[cfg(feature = "serde")]
    pub mod serde_field {
        pub use crate::serde_field::*;
    }
    #[cfg(feature = "serde")]
    pub mod serde_parse {
        pub use crate::serde_parse::*;
    }
}

// Lets `validated` and `Parse` tell this copy of the crate from another in the same build.
kleene_macro::identify!();

/// The manual's code is compiled and run with the doctests.
#[cfg(all(doctest, feature = "std"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/syntax.md")]
    struct Syntax;
    #[doc = include_str!("../docs/look-around.md")]
    struct LookArounds;
    #[doc = include_str!("../docs/search.md")]
    struct Searching;
    #[doc = include_str!("../docs/sets.md")]
    struct Sets;
    #[doc = include_str!("../docs/embedded.md")]
    struct Embedded;
    #[doc = include_str!("../docs/languages.md")]
    struct Languages;
    #[doc = include_str!("../docs/reverse.md")]
    struct Reverse;
    #[doc = include_str!("../docs/types.md")]
    struct Types;
    #[doc = include_str!("../docs/lexer.md")]
    struct Lexers;
}
