//! A type's generic parameters and bounds, and the header of an `impl` for it.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use super::item::attributes;
use crate::tokens::{angle_depths, is_ident, is_punct, lifetime_len, split_outside_angles, stream};

#[derive(Clone, Default)]
pub struct Generics {
    pub parameters: Vec<Parameter>,
    predicates: Vec<TokenStream>,
}

#[derive(Clone)]
pub struct Parameter {
    pub kind: Kind,
    pub name: TokenStream,
    /// With its attributes and bounds, and without its default.
    declaration: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Lifetime,
    Type,
    Const,
}

impl Generics {
    /// Reads the parameters at the front, if there are any, and gives the rest.
    pub fn parse(tokens: &[TokenTree]) -> Option<(Self, &[TokenTree])> {
        let mut generics = Self::default();
        let (list, rest) = match tokens {
            [open, ..] if is_punct(open, '<') => Self::split(tokens)?,
            _ => (&[][..], tokens),
        };
        for parameter in split_outside_angles(list, ',') {
            let declaration = *split_outside_angles(parameter, '=').first()?;
            let mut words = declaration;
            attributes(&mut words);
            let (kind, name) = match words {
                _ if lifetime_len(words) > 0 => (Kind::Lifetime, &words[..lifetime_len(words)]),
                [keyword, _, ..] if is_ident(keyword, "const") => (Kind::Const, &words[1..2]),
                _ => (Kind::Type, words.get(..1)?),
            };
            let (name, declaration) = (stream(name), stream(declaration));
            generics.parameters.push(Parameter { kind, name, declaration });
        }
        Some((generics, rest))
    }

    /// What is between the `<` at the front and its `>`, and what follows.
    pub fn split(tokens: &[TokenTree]) -> Option<(&[TokenTree], &[TokenTree])> {
        let close = angle_depths(tokens).position(|depth| depth == 0)?;
        Some((tokens.get(1..close)?, &tokens[close + 1..]))
    }

    pub fn add_where_clause(&mut self, clause: &[TokenTree]) {
        for predicate in split_outside_angles(clause.get(1..).unwrap_or_default(), ',') {
            self.add_bound(stream(predicate));
        }
    }

    pub fn add_bound(&mut self, predicate: TokenStream) {
        self.predicates.push(predicate);
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.parameters.iter().any(|parameter| parameter.kind == kind)
    }

    /// `impl<..> Trait for Name<..> where ..`, if `of` is `Trait for`, perhaps with one more lifetime.
    pub fn header(
        &self,
        name: &Ident,
        of: &TokenStream,
        lifetime: Option<TokenStream>,
    ) -> TokenStream {
        let mut declarations = lifetime.map(|lifetime| quote!(#lifetime,)).unwrap_or_default();
        let mut arguments = TokenStream::new();
        for Parameter { name, declaration, .. } in &self.parameters {
            declarations.extend(quote!(#declaration,));
            arguments.extend(quote!(#name,));
        }
        let angled = |list: TokenStream| (!list.is_empty()).then(|| quote!(<#list>));
        let (declarations, arguments, predicates) =
            (angled(declarations), angled(arguments), &self.predicates);
        let bounds = (!predicates.is_empty()).then(|| quote!(where #(#predicates),*));
        quote!(impl #declarations #of #name #arguments #bounds)
    }
}
