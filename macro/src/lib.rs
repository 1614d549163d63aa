//! The procedural macros of the [`kleene`](https://docs.rs/kleene) crate. Use them through it: its
//! wrappers pass `$crate` first, so that generated code works under any name.

mod dfa;
mod documented;
mod emit;
mod input;
mod proof;
mod regex;
mod types;

use kleene_compiler::search::Haystack;
use proc_macro::TokenStream;
use proc_macro2::TokenTree;

#[doc(hidden)]
#[proc_macro]
pub fn dfa(input: TokenStream) -> TokenStream {
    run(dfa::expand, Position::Expression, input)
}

#[doc(hidden)]
#[proc_macro]
pub fn prove(input: TokenStream) -> TokenStream {
    run(proof::expand, Position::Item, input)
}

#[doc(hidden)]
#[proc_macro]
pub fn documented(input: TokenStream) -> TokenStream {
    run(documented::expand, Position::Item, input)
}

#[doc(hidden)]
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    run(|root, tokens| regex::expand(root, tokens, Haystack::Text), Position::Expression, input)
}

#[doc(hidden)]
#[proc_macro]
pub fn bytes_regex(input: TokenStream) -> TokenStream {
    run(|root, tokens| regex::expand(root, tokens, Haystack::Bytes), Position::Expression, input)
}

#[allow(missing_docs, reason = "documented where it is re-exported")]
#[proc_macro_attribute]
pub fn validated(arguments: TokenStream, item: TokenStream) -> TokenStream {
    types::validated::expand(&input::trees(arguments.into()), item.into()).into()
}

#[allow(missing_docs, reason = "documented where it is re-exported")]
#[proc_macro_derive(Parse, attributes(pattern))]
pub fn parse(item: TokenStream) -> TokenStream {
    types::parse::expand(item.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Every wrapper passes one token and a semicolon before the user's own.
///
/// An error becomes the whole expansion. It has every type, so no second error follows from it. The
/// same goes for a literal that rustc has refused.
fn run(
    expand: fn(&TokenTree, &[TokenTree]) -> syn::Result<proc_macro2::TokenStream>,
    position: Position,
    input: TokenStream,
) -> TokenStream {
    let tokens = input::trees(input.into());
    let [first, _, rest @ ..] = &tokens[..] else {
        let error = input::error(&[], "this macro is private", "use the macros of `kleene`");
        return error.into_compile_error().into();
    };
    let expansion =
        expand(first, rest).unwrap_or_else(|error| match (input::find_malformed(rest), position) {
            (Some(literal), Position::Expression) => literal.into(),
            (Some(literal), Position::Item) => quote::quote!(const _: () = #literal;),
            (None, _) => error.into_compile_error(),
        });
    expansion.into()
}

/// Where a macro's expansion stands.
#[derive(Clone, Copy)]
enum Position {
    Expression,
    Item,
}
