//! The runtime of the [`kleene`](https://docs.rs/kleene) crate, which re-exports it.
//!
//! This crate owns the table format and everything that reads it. The hidden modules are the
//! interface to generated code and to the compiler. Their types hold plain data and are safe to
//! build from anything: a forged table may answer wrongly, but no read leaves its bounds.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
pub mod captures;
#[doc(hidden)]
pub mod describe;
#[doc(hidden)]
pub mod regex;
#[doc(hidden)]
pub mod search;
mod straight;
#[doc(hidden)]
pub mod table;
mod types;
#[doc(hidden)]
#[allow(unsafe_code)]
pub mod vector;
#[doc(hidden)]
pub mod whole;

#[cfg(feature = "alloc")]
pub use describe::regex::{Method, RegexTooLong};
pub use search::Engine;
pub use table::StateId;
pub use types::ParseError;
pub use whole::{Dfa, Mismatch, Run, Status, Step, Stream};

/// Every name that generated code uses.
#[doc(hidden)]
pub mod generated {
    pub use core::clone::Clone;
    pub use core::convert::{AsRef, TryFrom};
    pub use core::marker::Copy;
    pub use core::option::Option::{self, None, Some};
    pub use core::primitive::{bool, str, u8, u32, usize};
    pub use core::result::Result;
    pub use core::str::FromStr;
    pub use core::{assert, fmt, format_args};

    pub use crate::captures::*;
    pub use crate::regex::{RegexParts, bytes as byte_regex, text as text_regex};
    pub use crate::search::*;
    pub use crate::straight::StraightReader;
    pub use crate::table::utf8::Validity;
    pub use crate::table::*;
    pub use crate::types::{Matched, ParseError, mismatch, store};
    pub use crate::vector::Isa;
    pub use crate::whole::kernel::long::*;
    pub use crate::whole::kernel::machine::*;
    pub use crate::whole::kernel::short::*;
    pub use crate::whole::kernel::{Aligned, Rules, Tuned, is_valid};
    pub use crate::whole::{Dfa, Parts};
    pub use crate::{Mismatch, tuned_or};
}

/// Whether this target uses the tuned kernels and their wide tables.
const TUNED: bool = cfg!(not(target_os = "none"));

/// Keeps the first block where the tuned kernels are used, and the second on bare metal. The
/// procedural macro runs on the host and cannot tell which it is.
#[cfg(not(target_os = "none"))]
#[doc(hidden)]
#[macro_export]
macro_rules! tuned_or {
    ({ $($tuned:tt)* } $compact:tt) => { $($tuned)* };
}

#[cfg(target_os = "none")]
#[doc(hidden)]
#[macro_export]
macro_rules! tuned_or {
    ($tuned:tt { $($compact:tt)* }) => { $($compact)* };
}
