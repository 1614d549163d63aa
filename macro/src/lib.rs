//! The procedural macros of the [`kleene`](https://docs.rs/kleene) crate. Use them through it: its
//! wrappers pass `$crate`, so that generated code works under any name.
//!
//! This is only a shell. The work is in `kleene-expand`, which tests can call without rustc.
//!
//! A procedural macro cannot see the target. So each is here once for each [`Target`], and `kleene`
//! re-exports the one for the target that it is being built for.
#![allow(missing_docs, reason = "they are documented where they are re-exported")]

use kleene_expand::Target;
use proc_macro::TokenStream;

#[proc_macro]
pub fn expand(input: TokenStream) -> TokenStream {
    kleene_expand::expand(Target::Hosted, input.into()).into()
}

#[proc_macro]
pub fn bare_metal_expand(input: TokenStream) -> TokenStream {
    kleene_expand::expand(Target::BareMetal, input.into()).into()
}

#[proc_macro_attribute]
pub fn validated(arguments: TokenStream, item: TokenStream) -> TokenStream {
    kleene_expand::validated(Target::Hosted, arguments.into(), item.into()).into()
}

#[proc_macro_attribute]
pub fn bare_metal_validated(arguments: TokenStream, item: TokenStream) -> TokenStream {
    kleene_expand::validated(Target::BareMetal, arguments.into(), item.into()).into()
}

#[proc_macro_derive(Parse, attributes(pattern))]
pub fn parse(item: TokenStream) -> TokenStream {
    kleene_expand::derive_parse(Target::Hosted, item.into()).into()
}

#[proc_macro_derive(BareMetalParse, attributes(pattern))]
pub fn bare_metal_parse(item: TokenStream) -> TokenStream {
    kleene_expand::derive_parse(Target::BareMetal, item.into()).into()
}

// logos takes `#[end]` too, though it has long had no meaning there. A bare `#[error]` is refused.
#[proc_macro_derive(Lex, attributes(lex, token, regex, end, error))]
pub fn lex(item: TokenStream) -> TokenStream {
    kleene_expand::derive_lex(Target::Hosted, item.into()).into()
}

#[proc_macro_derive(BareMetalLex, attributes(lex, token, regex, end, error))]
pub fn bare_metal_lex(item: TokenStream) -> TokenStream {
    kleene_expand::derive_lex(Target::BareMetal, item.into()).into()
}

#[proc_macro]
pub fn identify(_: TokenStream) -> TokenStream {
    kleene_expand::identify().into()
}
