//! The macros of the [`kleene`](https://docs.rs/kleene) crate as ordinary functions: tokens in,
//! tokens out. Its interface is not stable.
//!
//! Each macro reads its `input`, has `kleene-compiler` make a plan, and has `emit` print that.
#![doc(hidden)]

mod dfa;
mod documented;
mod emit;
mod error;
mod input;
mod proof;
mod regex;
mod tokens;
mod types;

use error::{Error, Result};
use kleene_compiler::search::HaystackKind;
use proc_macro2::TokenStream;
pub use types::parse::expand as derive_parse;
pub use types::validated::expand as validated;

/// The macros that are called like functions.
#[derive(Clone, Copy, Debug)]
pub enum Macro {
    Dfa,
    Regex,
    BytesRegex,
    Prove,
    Documented,
}

impl Macro {
    /// Every wrapper passes one token and a semicolon before the user's own.
    ///
    /// An error becomes the whole expansion. It has every type, so no second error follows from it.
    pub fn expand(self, input: TokenStream) -> TokenStream {
        let tokens = tokens::trees(input);
        let [first, _, rest @ ..] = &tokens[..] else {
            return Error::new(&[], "this macro is private", "use the macros of `kleene`")
                .into_tokens();
        };
        let expansion = match self {
            Self::Dfa => dfa::expand(first, rest),
            Self::Regex => regex::expand(first, rest, HaystackKind::Text),
            Self::BytesRegex => regex::expand(first, rest, HaystackKind::Bytes),
            Self::Prove => proof::expand(first, rest),
            Self::Documented => Ok(documented::expand(rest)),
        };
        expansion.unwrap_or_else(|error| match self {
            Self::Dfa | Self::Regex | Self::BytesRegex => error.into_expression(rest),
            Self::Prove | Self::Documented => error.into_item(rest),
        })
    }
}
