//! Making errors, and turning them into tokens that rustc reports once.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Error, Lit};

/// An error that underlines `tokens`, names its cause and says what to do.
pub fn at(tokens: impl ToTokens, cause: &str, help: &str) -> Error {
    Error::new_spanned(tokens, format!("{cause}\nhelp: {help}"))
}

/// An error that underlines the whole macro call.
pub fn at_call(cause: &str, help: &str) -> Error {
    at(TokenStream::new(), cause, help)
}

/// An expression of any type that reports the error.
///
/// If rustc has refused a literal among the `arguments`, it has reported the real cause already.
/// That literal is then passed back in place of the error, which fails the build in silence.
pub fn as_expression(error: Error, arguments: &TokenStream) -> TokenStream {
    match find_refused_literal(arguments) {
        Some(literal) => literal.into(),
        None => compile_error(error),
    }
}

/// [`as_expression`] for where an item or a statement stands.
pub fn as_item(error: Error, arguments: &TokenStream) -> TokenStream {
    match find_refused_literal(arguments) {
        Some(literal) => quote!(const _: () = #literal;),
        None => compile_error(error),
    }
}

/// A call of `compile_error!`, which may stand for an expression, a statement or an item.
///
/// syn writes `::core::` before it, with the user's spans and so in the user's edition, but in
/// edition 2015 that path does not resolve. The bare name does everywhere, even without a prelude.
pub fn compile_error(error: Error) -> TokenStream {
    let is_name =
        |token: &TokenTree| matches!(token, TokenTree::Ident(it) if it == "compile_error");
    error.into_compile_error().into_iter().skip_while(|token| !is_name(token)).collect()
}

/// A statement for a constant, which fails the build with an error at `span` unless `condition` holds.
/// It is for what depends on a type, which a macro cannot see.
pub fn assertion(condition: &TokenStream, span: Span, cause: &str, help: &str) -> TokenStream {
    let message = format!("{cause}\nhelp: {help}");
    quote_spanned!(Span::call_site().located_at(span)=> __k::assert!(#condition, "{}", #message);)
}

/// A literal among the tokens, at any depth, that is not valid Rust, such as `"\d"`.
fn find_refused_literal(tokens: &TokenStream) -> Option<TokenTree> {
    let mut pending: Vec<TokenTree> = tokens.clone().into_iter().collect();
    while let Some(token) = pending.pop() {
        match &token {
            TokenTree::Group(group) => pending.extend(group.stream()),
            TokenTree::Literal(literal) => {
                if let Lit::Verbatim(_) = Lit::new(literal.clone()) {
                    return Some(token);
                }
            }
            _ => {}
        }
    }
    None
}
