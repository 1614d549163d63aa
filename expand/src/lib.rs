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

pub use input::option_names;
use kleene_compiler::search::HaystackKind;
use kleene_compiler::whole::Targets;
pub use lex::expand as derive_lex;
use proc_macro2::TokenStream;
pub use types::crate_path::identify;
pub use types::parse::expand as derive_parse;
pub use types::validated::expand as validated;

/// The macros that are called like functions.
#[derive(Clone, Copy, Debug)]
pub enum Macro {
    Dfa,
    /// `dfa!` where the target is known not to be bare metal.
    TunedDfa,
    Regex,
    BytesRegex,
    RegexSet,
    BytesRegexSet,
    Prove,
    Documented,
}

impl Macro {
    /// Expands a call from one of the wrappers in `kleene`. Each passes one token and a semicolon
    /// before the user's arguments: the claim for a proof, and `$crate` for the others.
    ///
    /// An error becomes the whole expansion. It has every type, so no second error follows from it.
    pub fn expand(self, input: TokenStream) -> TokenStream {
        let mut tokens = input.into_iter();
        let (Some(first), Some(_semicolon)) = (tokens.next(), tokens.next()) else {
            let error = error::at_call("this macro is private", "use the macros of `kleene`");
            return error::compile_error(error);
        };
        let arguments: TokenStream = tokens.collect();
        let expansion = match self {
            Self::Dfa => dfa::expand(&first, &arguments, Targets::Any),
            Self::TunedDfa => dfa::expand(&first, &arguments, Targets::Tuned),
            Self::Regex => regex::expand(&first, &arguments, HaystackKind::Text),
            Self::BytesRegex => regex::expand(&first, &arguments, HaystackKind::Bytes),
            Self::RegexSet => set::expand(&first, &arguments, HaystackKind::Text),
            Self::BytesRegexSet => set::expand(&first, &arguments, HaystackKind::Bytes),
            Self::Prove => proof::expand(&first, &arguments),
            Self::Documented => documented::expand(&arguments),
        };
        expansion.unwrap_or_else(|error| match self {
            Self::Prove | Self::Documented => error::as_item(error, &arguments),
            _ => error::as_expression(error, &arguments),
        })
    }
}
