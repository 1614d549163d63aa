//! The methods and trait impls of a validated type.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::generics::{Generics, Kind};
use super::item::Item;
use super::ty::Type;
use crate::tokens::{is_ident, unraw};

pub struct Newtype<'a> {
    name: &'a Ident,
    field: &'a Type,
    /// With the field's `AsRef<str>` bound.
    generics: Generics,
}

impl<'a> Newtype<'a> {
    pub fn new(item: &'a Item, field: &'a Type) -> Self {
        let mut generics = item.generics.clone();
        if generics.has(Kind::Type) {
            generics.add_bound(quote!(#field: __k::AsRef<__k::str>));
        }
        Self { name: &item.name, field, generics }
    }

    /// [`Generics::header`] with a further bound.
    fn header(
        &self,
        of: TokenStream,
        lifetime: Option<TokenStream>,
        bound: Option<TokenStream>,
    ) -> TokenStream {
        let mut generics = self.generics.clone();
        if let Some(bound) = bound {
            generics.add_bound(bound);
        }
        generics.header(self.name, &of, lifetime)
    }

    pub fn methods(&self, dfa: &TokenStream) -> TokenStream {
        let (header, field) = (self.header(quote!(), None, None), self.field);
        let refusal = format!("the text is not a valid `{}`", unraw(self.name));
        let readers = match field.str_reference() {
            Some(_) => quote! {
                /// Checks a literal. In a constant, a bad one fails the build.
                ///
                /// # Panics
                /// If the text does not match.
                #[must_use]
                #[track_caller]
                pub const fn from_static(text: &'static __k::str) -> Self {
                    __k::assert!(Self::DFA.is_match_const(text), #refusal);
                    Self(text)
                }

                /// The text.
                #[inline]
                #[must_use]
                pub const fn as_str(&self) -> #field {
                    self.0
                }
            },
            None => quote! {
                /// The text.
                #[inline]
                #[must_use]
                pub fn as_str(&self) -> &__k::str {
                    <#field as __k::AsRef<__k::str>>::as_ref(&self.0)
                }
            },
        };
        // The functions hide any constant that would turn a parameter's name into a pattern.
        quote!(fn text() {} fn value() {} #header {
            /// The automaton that accepts every value.
            pub const DFA: &'static __k::Dfa = #dfa;

            /// Checks a value.
            ///
            /// # Errors
            /// If its text does not match.
            #[inline]
            pub fn new(value: #field) -> __k::Result<Self, __k::Mismatch> {
                Self::DFA.check(<#field as __k::AsRef<__k::str>>::as_ref(&value)).map(|()| Self(value))
            }

            #readers

            /// The value that was checked.
            #[inline]
            #[must_use]
            pub fn into_inner(self) -> #field {
                self.0
            }
        })
    }

    pub fn conversions(&self) -> TokenStream {
        let field = self.field;
        let plain = |of| self.header(of, None, None);
        let (as_ref, display) =
            (plain(quote!(__k::AsRef<__k::str> for)), plain(quote!(__k::fmt::Display for)));
        let mut impls = quote! {
            #as_ref {
                fn as_ref(&self) -> &__k::str {
                    self.as_str()
                }
            }
            #display {
                fn fmt(&self, __f: &mut __k::fmt::Formatter<'_>) -> __k::fmt::Result {
                    __f.pad(self.as_str())
                }
            }
        };
        if !self.is_field_uncovered() {
            let try_from = plain(quote!(__k::TryFrom<#field> for));
            impls.extend(quote!(#try_from {
                type Error = __k::Mismatch;
                fn try_from(__value: #field) -> __k::Result<Self, __k::Mismatch> {
                    Self::new(__value)
                }
            }));
        }
        // A type with a lifetime may be an alias of `&str`, which has its `TryFrom` already.
        if field.str_reference().is_none() && !self.generics.has(Kind::Lifetime) {
            // A bound with a binder may be false, and then only takes the impl away.
            let owning = |of| {
                self.header(of, None, Some(quote!(#field: for<'__s> __k::TryFrom<&'__s __k::str>)))
            };
            let (from_str, try_from) =
                (owning(quote!(__k::FromStr for)), owning(quote!(__k::TryFrom<&__k::str> for)));
            impls.extend(quote! {
                #from_str {
                    type Err = __k::Mismatch;
                    fn from_str(__text: &__k::str) -> __k::Result<Self, __k::Mismatch> {
                        __k::store::<#field>(Self::DFA, __text).and_then(Self::new)
                    }
                }
                #try_from {
                    type Error = __k::Mismatch;
                    fn try_from(__text: &__k::str) -> __k::Result<Self, __k::Mismatch> {
                        __k::FromStr::from_str(__text)
                    }
                }
            });
        }
        impls
    }

    /// Whether the field is a type parameter, bare or behind `&` or `Box`. A `TryFrom` for it would
    /// overlap the standard library's blanket impl.
    fn is_field_uncovered(&self) -> bool {
        let mut ty = self.field.clone();
        while let Some(inner) = ty.argument_of("Box").or_else(|| Some(ty.reference()?.target)) {
            ty = inner;
        }
        let [name] = &ty.bare()[..] else { return false };
        let mut types = self.generics.parameters.iter().filter(|it| it.kind == Kind::Type);
        types.any(|parameter| is_ident(name, &parameter.name.to_string()))
    }

    pub fn serialize(&self) -> TokenStream {
        let header = self.header(quote!(__k::serde::Serialize for), None, None);
        quote!(#header {
            fn serialize<__S: __k::serde::Serializer>(&self, __to: __S) -> __k::Result<__S::Ok, __S::Error> {
                __k::serde::Serializer::serialize_str(__to, self.as_str())
            }
        })
    }

    pub fn deserialize(&self) -> TokenStream {
        let (field, name) = (self.field, unraw(self.name));
        let bound = quote!(#field: __k::serde::Deserialize<'__de>);
        let deserialize = self.header(
            quote!(__k::serde::Deserialize<'__de> for),
            Some(quote!('__de)),
            Some(bound),
        );
        quote! {
            #deserialize {
                fn deserialize<__D: __k::serde::Deserializer<'__de>>(__from: __D) -> __k::Result<Self, __D::Error> {
                    Self::new(__k::serde::Deserialize::deserialize(__from)?).map_err(|__why| {
                        __k::serde::de::Error::custom(__k::format_args!("invalid {}: {}", #name, __why))
                    })
                }
            }
        }
    }
}
