//! The macros of the [`kleene`](https://docs.rs/kleene) crate as ordinary functions: tokens in,
//! tokens out. Its interface is not stable.
//!
//! Each macro reads its arguments with `input`, has `kleene-compiler` make a plan, and has `emit`
//! print that. The attribute and the derive, in `types`, also read an item and write impls for it.
#![doc(hidden)]

mod dfa;
mod documented;
mod emit;
mod error;
mod input;
mod lex;
mod proof;
mod regex;
mod rustdoc;
mod set;
mod types;
mod watch;

pub use input::option_names;
use kleene_compiler::HaystackKind;
pub use kleene_compiler::Target;
pub use lex::expand as derive_lex;
use proc_macro2::TokenStream;
pub use types::crate_path::identify;
pub use types::parse::expand as derive_parse;
pub use types::validated::expand as validated;

/// The macros that are called like functions.
#[derive(Clone, Copy, Debug)]
pub enum Macro {
    Dfa,
    Watch,
    Regex,
    BytesRegex,
    RegexSet,
    BytesRegexSet,
    Prove,
    Documented,
}

/// Expands a call from one of the wrappers in `kleene`, whose first token names the [`Macro`].
pub fn expand(target: Target, input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let name = tokens.next().map(|name| name.to_string());
    let called = Macro::ALL.into_iter().find(|it| Some(format!("{it:?}")) == name);
    called.map_or_else(private_error, |called| called.expand(target, tokens.collect()))
}

fn private_error() -> TokenStream {
    error::compile_error(error::at_call("this macro is private", "use the macros of `kleene`"))
}

impl Macro {
    const ALL: [Self; 8] = [
        Self::Dfa,
        Self::Watch,
        Self::Regex,
        Self::BytesRegex,
        Self::RegexSet,
        Self::BytesRegexSet,
        Self::Prove,
        Self::Documented,
    ];

    /// A wrapper passes one token and a semicolon before the user's arguments: the claim for a proof, and
    /// `$crate` for the others.
    ///
    /// An error becomes the whole expansion. It has every type, so no second error follows from it.
    pub fn expand(self, target: Target, input: TokenStream) -> TokenStream {
        let mut tokens = input.into_iter();
        let (Some(first), Some(_semicolon)) = (tokens.next(), tokens.next()) else {
            return private_error();
        };
        let arguments: TokenStream = tokens.collect();
        let expansion = match self {
            Self::Dfa => dfa::expand(&first, &arguments, target),
            Self::Watch => watch::expand(&first, &arguments, target),
            Self::Regex => regex::expand(&first, &arguments, HaystackKind::Text, target),
            Self::BytesRegex => regex::expand(&first, &arguments, HaystackKind::Bytes, target),
            Self::RegexSet => set::expand(&first, &arguments, HaystackKind::Text, target),
            Self::BytesRegexSet => set::expand(&first, &arguments, HaystackKind::Bytes, target),
            Self::Prove => proof::expand(&first, &arguments, target),
            Self::Documented => documented::expand(&arguments),
        };
        expansion.unwrap_or_else(|error| match self {
            Self::Prove | Self::Documented => error::as_item(error, &arguments),
            _ => error::as_expression(error, &arguments),
        })
    }
}
