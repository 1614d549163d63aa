//! The procedural macros of the [`kleene`](https://docs.rs/kleene) crate. Use them through it: its
//! wrappers pass `$crate` first, so that generated code works under any name.

mod arguments;
mod dfa;
mod emit;
mod literal;

use proc_macro::TokenStream;
use syn::parse::{ParseStream, Parser};

#[doc(hidden)]
#[proc_macro]
pub fn dfa(input: TokenStream) -> TokenStream {
    run(dfa::expand, input)
}

/// An error becomes the whole expansion. It has every type, so no second error follows from it.
fn run(
    expand: fn(ParseStream<'_>) -> syn::Result<proc_macro2::TokenStream>,
    input: TokenStream,
) -> TokenStream {
    expand.parse(input).unwrap_or_else(syn::Error::into_compile_error).into()
}
