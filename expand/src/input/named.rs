//! An argument that has a name: an option or a fragment.

use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Result, Token, token};

use super::list::peel;
use crate::error;

/// `name`, `name = value` or `name(..)`. The name may be a keyword or a raw identifier.
pub struct NamedArgument {
    pub ident: Ident,
    /// Without `r#`.
    pub name: String,
    /// A list keeps its parentheses.
    pub value: TokenStream,
    pub is_list: bool,
}

impl Parse for NamedArgument {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let ident = Ident::parse_any(input)?;
        let is_list = input.peek(token::Paren);
        if !input.is_empty() && !is_list {
            input.parse::<Token![=]>()?;
        }
        let value = if is_list { input.parse()? } else { peel(input.parse()?) };
        Ok(Self { name: ident.unraw().to_string(), ident, value, is_list })
    }
}

impl NamedArgument {
    pub fn read(tokens: &TokenStream) -> Option<Self> {
        syn::parse2(peel(tokens.clone())).ok()
    }

    /// The argument, if the tokens have the form `name = value`.
    pub fn assignment(tokens: &TokenStream) -> Option<Self> {
        Self::read(tokens).filter(|argument| !argument.value.is_empty() && !argument.is_list)
    }

    pub fn is_assignment(tokens: &TokenStream) -> bool {
        Self::assignment(tokens).is_some()
    }

    /// The value, if the tokens have the form `name = value` with this name.
    pub fn value_of(tokens: &TokenStream, name: &str) -> Option<TokenStream> {
        Self::assignment(tokens).filter(|argument| argument.name == name).map(|it| it.value)
    }

    pub fn bad_value(&self, help: &str) -> Error {
        if self.value.is_empty() {
            error::at(&self.ident, &format!("`{}` needs a value", self.name), help)
        } else {
            error::at(&self.value, &format!("invalid value for `{}`", self.name), help)
        }
    }
}
