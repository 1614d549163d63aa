//! The procedural macros of the [`kleene`](https://docs.rs/kleene) crate. Use them through it: its
//! wrappers pass `$crate` first, so that generated code works under any name.

mod dfa;
mod documented;
mod emit;
mod input;
mod proof;
mod regex;

use kleene_compiler::search::Haystack;
use proc_macro::TokenStream;
use proc_macro2::TokenTree;

#[doc(hidden)]
#[proc_macro]
pub fn dfa(input: TokenStream) -> TokenStream {
    run(dfa::expand, input)
}

#[doc(hidden)]
#[proc_macro]
pub fn prove(input: TokenStream) -> TokenStream {
    run(proof::expand, input)
}

#[doc(hidden)]
#[proc_macro]
pub fn documented(input: TokenStream) -> TokenStream {
    run(documented::expand, input)
}

#[doc(hidden)]
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    run(|root, tokens| regex::expand(root, tokens, Haystack::Text), input)
}

#[doc(hidden)]
#[proc_macro]
pub fn bytes_regex(input: TokenStream) -> TokenStream {
    run(|root, tokens| regex::expand(root, tokens, Haystack::Bytes), input)
}

/// Every wrapper passes one token and a semicolon before the user's own.
///
/// An error becomes the whole expansion. It has every type, so no second error follows from it.
fn run(
    expand: fn(&TokenTree, &[TokenTree]) -> syn::Result<proc_macro2::TokenStream>,
    input: TokenStream,
) -> TokenStream {
    let expansion = match &input::trees(input.into())[..] {
        [first, _, rest @ ..] => expand(first, rest),
        _ => Err(input::error(&[], "this macro is private", "use the macros of `kleene`")),
    };
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}
