//! A message at some of the user's tokens.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use crate::input::find_malformed;

pub type Result<T> = std::result::Result<T, Error>;

#[derive(Debug)]
pub struct Error {
    message: String,
    /// Stable Rust cannot join spans, but an error covers all from its first token to its last.
    first: Span,
    last: Span,
}

impl Error {
    pub fn new(tokens: &[TokenTree], cause: &str, help: &str) -> Self {
        Self::spanning(tokens, format!("{cause}\nhelp: {help}"))
    }

    /// Without tokens, it is at the whole macro call.
    pub fn spanning(tokens: &[TokenTree], message: String) -> Self {
        let span = |token: Option<&TokenTree>| token.map_or(Span::call_site(), TokenTree::span);
        Self { message, first: span(tokens.first()), last: span(tokens.last()) }
    }

    pub fn at(span: Span, message: String) -> Self {
        Self { message, first: span, last: span }
    }

    pub fn into_tokens(self) -> TokenStream {
        let mut message = proc_macro2::Literal::string(&self.message);
        message.set_span(self.last);
        let mut tokens = quote_spanned!(self.first=> ::core::compile_error!);
        tokens.extend(quote_spanned!(self.last=> { #message }));
        tokens
    }

    /// If rustc has refused a literal among the `arguments`, that stands in for the error, so that
    /// there is no second one.
    pub fn into_expression(self, arguments: &[TokenTree]) -> TokenStream {
        find_malformed(arguments).map_or_else(|| self.into_tokens(), TokenStream::from)
    }

    /// [`into_expression`](Self::into_expression) for where an item stands.
    pub fn into_item(self, arguments: &[TokenTree]) -> TokenStream {
        match find_malformed(arguments) {
            Some(literal) => quote!(const _: () = #literal;),
            None => self.into_tokens(),
        }
    }
}
