//! The `impl Lex` around the function: its lifetimes, its type arguments and its associated types.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, GenericParam, Lifetime, Result, Type};

use super::settings::{LexSettings, SourceLifetime};
use crate::error;
use crate::types::inspect::bare;

pub struct LexSignature<'a> {
    item: &'a DeriveInput,
    settings: &'a LexSettings,
    source: Lifetime,
    /// The enum's own name for the source's lifetime, if the impl has another.
    renamed: Option<&'a Lifetime>,
}

impl<'a> LexSignature<'a> {
    /// As in logos, the source's lifetime is `'s` unless the user names one, and `extras` and `error`
    /// may mention it even if the enum does not.
    pub fn new(item: &'a DeriveInput, settings: &'a LexSettings) -> Self {
        let lifetimes: Vec<&Lifetime> = item.generics.lifetimes().map(|it| &it.lifetime).collect();
        let mut name = String::from("s");
        let mut renamed = None;
        match (&settings.lifetime, &lifetimes[..]) {
            (Some(SourceLifetime::Named(named)), _) if lifetimes.contains(&named) => {
                return Self { item, settings, source: named.clone(), renamed };
            }
            (None, &[only]) => renamed = Some(only),
            _ => {
                while lifetimes.iter().any(|lifetime| lifetime.ident == name) {
                    name.push('_');
                }
            }
        }
        let source = Lifetime::new(&format!("'{name}"), Span::call_site());
        Self { item, settings, source, renamed }
    }

    /// Fails if the settings do not fit the enum's parameters.
    pub fn check(&self) -> Result<()> {
        let generics = &self.item.generics;
        match &self.settings.lifetime {
            Some(SourceLifetime::Named(named)) if !self.is_declared() => {
                let help = "name one of the enum's lifetimes, or write `lifetime = none`";
                return Err(error::at(named, &format!("the enum has no lifetime `{named}`"), help));
            }
            None if generics.lifetimes().count() > 1 => {
                let cause = "the enum has several lifetimes, and any could be that of the source";
                let help = "name it with `#[lex(lifetime = 'a)]`, or write `lifetime = none`";
                return Err(error::at(generics, cause, help));
            }
            _ => {}
        }
        for (name, _) in &self.settings.types {
            if generics.type_params().all(|parameter| parameter.ident != *name) {
                let cause = format!("the enum has no type parameter `{name}`");
                return Err(error::at(name, &cause, "name one that it has, or remove this"));
            }
        }
        Ok(())
    }

    /// The impl, with `body` as that of `lex`, whose argument is `__lexer`. A placeholder has no `table`.
    pub fn write(&self, table: Option<TokenStream>, body: &TokenStream) -> TokenStream {
        let Self { item, settings, source, .. } = self;
        let name = &item.ident;
        let (parameters, arguments) = self.generics();
        // The bounds on a parameter that has been replaced could not be written.
        let clause = item.generics.where_clause.as_ref().filter(|_| settings.types.is_empty());
        let clause = self.rename(clause.to_token_stream());
        let or_unit = |ty: &Option<Type>| match ty {
            Some(ty) => self.rename(bare(ty).to_token_stream()),
            None => quote!(()),
        };
        let extras = or_unit(&settings.extras);
        let error = or_unit(&settings.error_type);
        let input =
            if settings.is_utf8 == Some(false) { quote!([__k::u8]) } else { quote!(__k::str) };
        let table = table.map(|table| {
            quote!(const __TABLE: __k::Option<&'static __k::LexTable<'static>> = __k::Some(#table);)
        });
        quote! {
            #[automatically_derived]
            impl<#(#parameters),*> __k::Lex<#source> for #name<#(#arguments),*> #clause {
                type Extras = #extras;
                type Source = #input;
                type Error = #error;
                #table

                #[inline]
                fn lex(
                    __lexer: &mut __k::Lexer<#source, Self>,
                ) -> __k::Option<__k::Result<Self, <Self as __k::Lex<#source>>::Error>> {
                    #body
                }
            }
        }
    }

    /// Whether the enum itself has the source's lifetime, under whatever name.
    fn is_declared(&self) -> bool {
        self.renamed.is_some()
            || self.item.generics.lifetimes().any(|it| it.lifetime == self.source)
    }

    /// The impl's parameters, and the enum's arguments.
    fn generics(&self) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let mut parameters = Vec::new();
        let mut arguments = Vec::new();
        if !self.is_declared() {
            parameters.push(self.source.to_token_stream());
        }
        for parameter in &self.item.generics.params {
            let (declaration, argument) = match parameter {
                GenericParam::Lifetime(it) => (quote!(#it), it.lifetime.to_token_stream()),
                GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => {
                    if let Some((_, ty)) = self.settings.types.iter().find(|it| it.0 == *ident) {
                        arguments.push(self.type_argument(ty));
                        continue;
                    }
                    (quote!(#ident: #bounds), quote!(#ident))
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => {
                    (quote!(const #ident: #ty), quote!(#ident))
                }
            };
            parameters.push(self.rename(declaration));
            arguments.push(self.rename(argument));
        }
        (parameters, arguments)
    }

    /// Unless the user has set `lifetime`, all that the type borrows is from the source.
    fn type_argument(&self, ty: &Type) -> TokenStream {
        let tokens = bare(ty).to_token_stream();
        match self.settings.lifetime {
            Some(_) => tokens,
            None => self.replace_lifetimes(tokens, &|_| true),
        }
    }

    fn rename(&self, tokens: TokenStream) -> TokenStream {
        match self.renamed {
            Some(own) => self.replace_lifetimes(tokens, &|name| name == Some(&own.ident)),
            None => tokens,
        }
    }

    /// Puts the source's lifetime for each that `is_replaced`. A bare `&` has one without a name.
    fn replace_lifetimes(
        &self,
        tokens: TokenStream,
        is_replaced: &dyn Fn(Option<&Ident>) -> bool,
    ) -> TokenStream {
        let is_punct = |token: Option<&TokenTree>, c| matches!(token, Some(TokenTree::Punct(it)) if it.as_char() == c);
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let mut replaced = TokenStream::new();
        for (index, token) in tokens.iter().enumerate() {
            let follows_tick = is_punct(tokens[..index].last(), '\'');
            match token {
                TokenTree::Group(group) => {
                    let inside = self.replace_lifetimes(group.stream(), is_replaced);
                    let mut copy = Group::new(group.delimiter(), inside);
                    copy.set_span(group.span());
                    copy.to_tokens(&mut replaced);
                }
                TokenTree::Ident(name) if follows_tick && is_replaced(Some(name)) => {
                    self.source.ident.to_tokens(&mut replaced);
                }
                _ => token.to_tokens(&mut replaced),
            }
            let is_bare = is_punct(Some(token), '&') && !is_punct(tokens.get(index + 1), '\'');
            if is_bare && is_replaced(None) {
                self.source.to_tokens(&mut replaced);
            }
        }
        replaced
    }
}
