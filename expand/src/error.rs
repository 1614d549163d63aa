//! Making errors and warnings, and turning them into tokens that rustc reports once.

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
    if let Some(literal) = find_refused_literal(arguments) {
        return literal.into();
    }
    // syn writes `::core::compile_error!` with the user's spans, and so in the user's edition. In
    // edition 2015 a leading `::` means the crate's root, so it is replaced by an import of ours.
    let is_colon = |token: &TokenTree| matches!(token, TokenTree::Punct(_));
    let call = error.into_compile_error().into_iter().skip_while(is_colon);
    quote!({
        use ::core;
        #(#call)*
    })
}

/// [`as_expression`] for where an item or a statement stands.
pub fn as_item(error: Error, arguments: &TokenStream) -> TokenStream {
    let expression = as_expression(error, arguments);
    quote!(const _: () = #expression;)
}

/// An item that makes rustc warn at `span`. A macro cannot emit a warning on stable Rust, so this
/// uses a deprecated constant whose note is the message.
pub fn warning(span: Span, message: &str) -> TokenStream {
    let name = quote_spanned!(span=> KLEENE_WARNING);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const KLEENE_WARNING: () = ();
            #name
        };
    }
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
