//! What a derived `parse` takes and returns, and the impls that hold it.

use std::collections::BTreeSet;

use kleene_compiler::Symbols;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{DeriveInput, Generics, Lifetime};

use super::conversion::{Conversion, FieldRecipe};
use super::impls::ImplHeader;
use super::inspect::{bytes_reference, mentions_lifetime, mentions_parameter, str_reference};
use crate::input::MacroOptions;

pub struct ParseSignature<'a> {
    pub item: &'a DeriveInput,
    /// Those of all the variants.
    pub fields: Vec<&'a FieldRecipe<'a>>,
    /// Whether the input is text or bytes.
    pub symbols: Symbols,
    /// The type that `error = ..` names.
    pub user_error: Option<&'a TokenStream>,
}

impl ParseSignature<'_> {
    /// What the input is a reference to.
    pub fn input_type(&self) -> TokenStream {
        match self.symbols {
            Symbols::Chars => quote!(__k::str),
            Symbols::Bytes => quote!([__k::u8]),
        }
    }

    /// The distinct names of the fields that need a conversion, in the order of the alphabet.
    pub fn names(&self) -> Vec<&str> {
        let converted = self.fields.iter().filter(|recipe| !recipe.is_piece(self.symbols));
        let names: BTreeSet<&str> = converted.map(|recipe| recipe.name.as_str()).collect();
        names.into_iter().collect()
    }

    fn error_type(&self) -> TokenStream {
        self.user_error.cloned().unwrap_or_else(|| quote!(__k::ParseError))
    }

    /// `parse`, and `FromStr` if the type borrows nothing from the input.
    pub fn impls(&self, attribute: &TokenStream, body: &TokenStream) -> TokenStream {
        let header = self.header();
        let (parameters, error) = (self.parameters(), self.error_type());
        let inherent = header.inherent();
        let mut impls = quote! {
            #inherent {
                /// Matches the whole input, and fills the fields from the pattern's groups.
                ///
                /// # Errors
                /// If the input does not match, or a group is not a value of its field's type.
                #attribute
                pub fn parse #parameters -> __k::Result<Self, #error> {
                    #body
                }
            }
        };
        if self.borrowed_lifetimes().is_empty() {
            let from_str = header.of_trait(quote!(__k::FromStr));
            let as_bytes = (self.symbols == Symbols::Bytes).then(|| quote!(.as_bytes()));
            impls.extend(quote! {
                #from_str {
                    type Err = #error;
                    #[inline]
                    fn from_str(__input: &__k::str) -> __k::Result<Self, #error> {
                        Self::parse(__input #as_bytes)
                    }
                }
            });
        }
        impls
    }

    /// The items that the `options` add. They refer to `__WHOLE` and `__stop`.
    pub fn extras(&self, options: &MacroOptions) -> TokenStream {
        let flags = options.flags;
        let (parameters, error) = (self.parameters(), self.error_type());
        let mut items = TokenStream::new();
        if flags.dfa {
            items.extend(quote! {
                /// The automaton that accepts what any of the patterns does.
                pub const DFA: &'static __k::Dfa = __WHOLE;
            });
        }
        if flags.prefix {
            let body = quote! {
                let __k::Some((__word, __len)) = __k::split_word(__input, __stop(__input))? else {
                    return __k::Result::Ok(__k::None);
                };
                __k::Result::Ok(__k::Some((Self::parse(__word)?, __len)))
            };
            items.extend(quote! {
                /// The value at the front of the input and its length in bytes, or `None` if the
                /// input ends too early.
                ///
                /// # Errors
                /// If no more input could make it match, or a group is not a value of its field's type.
                pub fn parse_prefix #parameters -> __k::Result<__k::Option<(Self, __k::usize)>, #error> {
                    #body
                }
            });
        }
        let inherent = self.header().inherent();
        let items = (!items.is_empty()).then(|| quote!(#inherent { #items }));
        let deserialize =
            (options.serde && self.symbols == Symbols::Chars).then(|| self.deserialize());
        quote!(#items #deserialize)
    }

    /// A `Deserialize` that parses a string. A type that borrows needs the input to lend one.
    fn deserialize(&self) -> TokenStream {
        let (name, error) = (self.item.ident.to_string(), self.error_type());
        let lifetimes = self.borrowed_lifetimes();
        let header = self.header().with_lifetime(Lifetime::new("'__de", Span::call_site()));
        let header = header
            .with_bound(quote!('__de: #(#lifetimes)+*))
            .with_bound(quote!(#error: __k::fmt::Display));
        let header = header.of_trait(quote!(__k::serde::Deserialize<'__de>));
        let read = if lifetimes.is_empty() { quote!(parse_any) } else { quote!(parse_borrowed) };
        quote!(#header {
            fn deserialize<__D: __k::serde::Deserializer<'__de>>(__from: __D) -> __k::Result<Self, __D::Error> {
                __k::serde_parse::#read(__from, #name, |__text| Self::parse(__text))
            }
        })
    }

    /// The generics and the parameter of `parse`.
    fn parameters(&self) -> TokenStream {
        let input = self.input_type();
        match &self.borrowed_lifetimes()[..] {
            [] => quote!((__input: &#input)),
            [only] => quote!((__input: &#only #input)),
            lifetimes => quote!(<'__input: #(#lifetimes)+*>(__input: &'__input #input)),
        }
    }

    /// The header of the impls. In a generic type, it has the bounds that the conversions need.
    fn header(&self) -> ImplHeader<'_> {
        let generics = &self.item.generics;
        let mut header = ImplHeader::new(&self.item.ident, generics);
        if generics.type_params().next().is_none() && generics.const_params().next().is_none() {
            return header;
        }
        if let Some(error) = self.user_error.filter(|error| mentions_parameter(error, generics)) {
            header = header.with_bound(quote!(#error: __k::From<__k::Mismatch>));
        }
        let bounds = self.fields.iter().flat_map(|recipe| self.bounds(recipe, generics));
        bounds.fold(header, ImplHeader::with_bound)
    }

    fn bounds(&self, recipe: &FieldRecipe<'_>, generics: &Generics) -> Vec<TokenStream> {
        let item = recipe.item;
        match recipe.conversion {
            Conversion::FromStr => {
                let mut bounds = vec![quote!(#item: __k::FromStr)];
                // A `String` must not get this bound, since its error needs no `From`.
                let is_generic = mentions_parameter(&item.to_token_stream(), generics);
                if let Some(error) = self.user_error.filter(|_| is_generic) {
                    bounds.push(quote!(#error: __k::From<<#item as __k::FromStr>::Err>));
                }
                bounds
            }
            Conversion::Radix(_) => vec![quote!(#item: __k::FromRadix)],
            Conversion::Text | Conversion::Bytes | Conversion::With(_) => Vec::new(),
        }
    }

    /// The distinct lifetimes that the input must outlive.
    fn borrowed_lifetimes(&self) -> Vec<&Lifetime> {
        let mut lifetimes = Vec::new();
        for lifetime in self.fields.iter().flat_map(|recipe| self.lifetimes_of(recipe)) {
            if !lifetimes.contains(&lifetime) {
                lifetimes.push(lifetime);
            }
        }
        lifetimes
    }

    fn lifetimes_of<'r>(&'r self, recipe: &FieldRecipe<'r>) -> Vec<&'r Lifetime> {
        let reference = match recipe.conversion {
            Conversion::Text => str_reference(recipe.item),
            Conversion::Bytes => bytes_reference(recipe.item),
            Conversion::FromStr | Conversion::Radix(_) => None,
            // The function may borrow for any of the type's own lifetimes that its result has.
            Conversion::With(_) => {
                let item = recipe.item.to_token_stream();
                let declared = self.item.generics.lifetimes().map(|it| &it.lifetime);
                return declared.filter(|lifetime| mentions_lifetime(&item, lifetime)).collect();
            }
        };
        Vec::from_iter(reference.and_then(|reference| reference.lifetime.as_ref()))
    }
}
