//! The few questions that the macros ask about a field's type.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::ToTokens;

use super::generics::Generics;
use crate::tokens::{
    flatten, is_ident, is_in_path, is_punct, lifetime_len, split_outside_angles, stream, trees,
    unwrap,
};

#[derive(Clone)]
pub struct Type(pub Vec<TokenTree>);

pub struct Reference {
    /// Empty if it is left out.
    pub lifetime: TokenStream,
    is_mutable: bool,
    pub target: Type,
}

impl Type {
    pub fn span(&self) -> Span {
        self.0.first().map_or_else(Span::call_site, TokenTree::span)
    }

    /// The tokens, without the invisible groups and parentheses around them.
    pub fn bare(&self) -> Vec<TokenTree> {
        let mut tokens = unwrap(&self.0);
        while let [TokenTree::Group(group)] = &tokens[..] {
            let inner = trees(group.stream());
            let is_single = split_outside_angles(&inner, ',')
                .first()
                .is_some_and(|first| first.len() == inner.len());
            if group.delimiter() != Delimiter::Parenthesis || !is_single {
                break;
            }
            tokens = unwrap(&inner);
        }
        tokens
    }

    /// The `T` of a `wrapper<T>`.
    pub fn argument_of(&self, wrapper: &str) -> Option<Self> {
        let tokens = self.bare();
        let (path, rest) = tokens.split_at(tokens.iter().position(|token| is_punct(token, '<'))?);
        let (arguments, after) = Generics::split(rest)?;
        let first = *split_outside_angles(arguments, ',').first()?;
        let is_type = lifetime_len(first) == 0;
        (is_path_to(path, wrapper) && after.is_empty() && is_type).then(|| Self(first.to_vec()))
    }

    pub fn reference(&self) -> Option<Reference> {
        let tokens = self.bare();
        let (_, rest) = tokens.split_first().filter(|(first, _)| is_punct(first, '&'))?;
        let (lifetime, rest) = rest.split_at(lifetime_len(rest));
        let is_mutable = is_ident(rest.first()?, "mut");
        let target = Self(rest[usize::from(is_mutable)..].to_vec());
        Some(Reference { lifetime: stream(&unwrap(lifetime)), is_mutable, target })
    }

    /// The reference, if the type is `&str`.
    pub fn str_reference(&self) -> Option<Reference> {
        self.reference().filter(|it| !it.is_mutable && is_path_to(&it.target.bare(), "str"))
    }
}

impl ToTokens for Type {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(stream(&self.0));
    }
}

fn is_path_to(path: &[TokenTree], name: &str) -> bool {
    let path = flatten(path);
    let last = path.iter().rfind(|token| !is_punct(token, ':'));
    last.is_some_and(|last| is_ident(last, name)) && path.iter().all(is_in_path)
}
