//! The methods of a validated type, and its impls of the standard traits.

use std::ops::RangeInclusive;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{Generics, Type};

use super::impls::ImplHeader;
use super::inspect::{argument_of, bare, str_reference};
use crate::input::TextTrait;
use crate::{emit, error};

pub struct Newtype<'a> {
    /// For messages, and so without `r#`.
    pub name: String,
    pub generics: &'a Generics,
    pub field: &'a Type,
    /// In a generic type, it requires the field to be `AsRef<str>`.
    pub header: ImplHeader<'a>,
}

impl<'a> Newtype<'a> {
    pub fn new(name: &'a Ident, generics: &'a Generics, field: &'a Type) -> Self {
        let mut header = ImplHeader::new(name, generics);
        if generics.type_params().next().is_some() {
            header = header.with_bound(quote!(#field: __k::AsRef<__k::str>));
        }
        Self { name: name.unraw().to_string(), generics, field, header }
    }

    /// `dfa` is an expression for the automaton.
    pub fn methods(
        &self,
        dfa: &TokenStream,
        len: Option<RangeInclusive<u32>>,
        description: &str,
    ) -> TokenStream {
        let (min, max) = len.map_or((0, u32::MAX), RangeInclusive::into_inner);
        let min = length_bound("at least", Some(min).filter(|&min| min > 0));
        let max = length_bound("at most", Some(max).filter(|&max| max < u32::MAX));
        let header = self.header.inherent();
        let field = self.field;
        let text_methods = self.text_methods();
        // Parameters show in the documentation, so they have plain names. A constant of the user's
        // with such a name would turn the parameter into a pattern, and the functions hide any.
        quote!(fn text() {} fn value() {}
        const __DFA: &__k::Dfa = #dfa;
        const __VALIDATOR: &__k::Validator = &__k::Validator { dfa: __DFA, min: #min, max: #max };
        #[doc = #description] #header {
            /// The automaton that accepts every value. It does not count characters for `len`.
            pub const DFA: &'static __k::Dfa = __DFA;

            /// Checks a value.
            ///
            /// # Errors
            /// If its text does not match.
            #[inline]
            pub fn new(value: #field) -> __k::Result<Self, __k::Mismatch> {
                __k::Validator::check(__VALIDATOR, <#field as __k::AsRef<__k::str>>::as_ref(&value)).map(|()| Self(value))
            }

            #text_methods

            /// The value that was checked.
            #[inline]
            #[must_use]
            pub fn into_inner(self) -> #field {
                self.0
            }
        })
    }

    /// `as_str`, and for a `&str` also `from_static`.
    fn text_methods(&self) -> TokenStream {
        let field = self.field;
        if str_reference(field).is_none() {
            return quote! {
                /// The text.
                #[inline]
                #[must_use]
                pub fn as_str(&self) -> &__k::str {
                    <#field as __k::AsRef<__k::str>>::as_ref(&self.0)
                }
            };
        }
        let refusal = format!("the text is not a valid `{}`", self.name);
        quote! {
            /// Checks a literal. In a constant, a bad one fails the build.
            ///
            /// # Panics
            /// If the text does not match.
            #[must_use]
            #[track_caller]
            pub const fn from_static(text: &'static __k::str) -> Self {
                __k::assert!(__k::Validator::is_valid(__VALIDATOR, text), #refusal);
                Self(text)
            }

            /// The text.
            #[inline]
            #[must_use]
            pub const fn as_str(&self) -> #field {
                self.0
            }
        }
    }

    pub fn as_ref(&self) -> TokenStream {
        let header = self.header.of_trait(quote!(__k::AsRef<__k::str>));
        quote!(#header {
            fn as_ref(&self) -> &__k::str {
                self.as_str()
            }
        })
    }

    /// The impls for one name in `traits(..)`.
    pub fn text_trait(&self, wanted: TextTrait) -> TokenStream {
        let (field, of_trait) = (self.field, |path| self.header.of_trait(path));
        let (own_type, for_type) =
            (self.header.own_type(), |path, ty| self.header.for_type(path, ty));
        match wanted {
            TextTrait::Borrow => {
                let header = of_trait(quote!(__k::Borrow<__k::str>));
                quote!(#header { fn borrow(&self) -> &__k::str { Self::as_str(self) } })
            }
            TextTrait::Deref => {
                let header = of_trait(quote!(__k::Deref));
                quote!(#header {
                    type Target = __k::str;
                    fn deref(&self) -> &__k::str { Self::as_str(self) }
                })
            }
            TextTrait::PartialEq => {
                let impls = [quote!(__k::str), quote!(&__k::str)].map(|text| {
                    let forward = of_trait(quote!(__k::PartialEq<#text>));
                    let backward = for_type(quote!(__k::PartialEq<#own_type>), text.clone());
                    quote! {
                        #forward { fn eq(&self, __other: &#text) -> __k::bool { *Self::as_str(self) == __other[..] } }
                        #backward { fn eq(&self, __other: &#own_type) -> __k::bool { *__other == *self } }
                    }
                });
                quote!(#(#impls)*)
            }
            TextTrait::Into if is_uncovered(field, self.generics) => {
                let help = "remove `Into`, and call `into_inner`";
                error::compile_error(error::at(
                    field,
                    "Rust allows no `From` for a type parameter",
                    help,
                ))
            }
            TextTrait::Into => {
                let header = for_type(quote!(__k::From<#own_type>), quote!(#field));
                quote!(#header { fn from(__value: #own_type) -> Self { __value.0 } })
            }
        }
    }

    pub fn display(&self) -> TokenStream {
        let header = self.header.of_trait(quote!(__k::fmt::Display));
        quote!(#header {
            fn fmt(&self, __f: &mut __k::fmt::Formatter<'_>) -> __k::fmt::Result {
                __f.pad(self.as_str())
            }
        })
    }

    pub fn defmt(&self) -> TokenStream {
        let header = self.header.of_trait(quote!(__k::defmt::Format));
        quote!(#header {
            fn format(&self, __f: __k::defmt::Formatter<'_>) {
                <__k::str as __k::defmt::Format>::format(self.as_str(), __f);
            }
        })
    }

    /// `TryFrom` the field's type, unless that would overlap the standard library's blanket impl.
    pub fn try_from_field(&self) -> Option<TokenStream> {
        let field = self.field;
        if is_uncovered(field, self.generics) {
            return None;
        }
        let header = self.header.of_trait(quote!(__k::TryFrom<#field>));
        Some(quote!(#header {
            type Error = __k::Mismatch;
            fn try_from(__value: #field) -> __k::Result<Self, __k::Mismatch> {
                Self::new(__value)
            }
        }))
    }

    /// `TryFrom<&str>`, for a type that owns its text.
    pub fn try_from_text(&self) -> Option<TokenStream> {
        let header = self.header_if_owning()?.of_trait(quote!(__k::TryFrom<&__k::str>));
        let field = self.field;
        Some(quote!(#header {
            type Error = __k::Mismatch;
            fn try_from(__text: &__k::str) -> __k::Result<Self, __k::Mismatch> {
                __k::store::<#field>(__VALIDATOR, __text).and_then(Self::new)
            }
        }))
    }

    /// `FromStr`, for a type that owns its text.
    pub fn parse_text(&self) -> Option<TokenStream> {
        let header = self.header_if_owning()?.of_trait(quote!(__k::FromStr));
        let field = self.field;
        Some(quote!(#header {
            type Err = __k::Mismatch;
            fn from_str(__text: &__k::str) -> __k::Result<Self, __k::Mismatch> {
                __k::store::<#field>(__VALIDATOR, __text).and_then(Self::new)
            }
        }))
    }

    /// The header for an impl that copies a text into the field.
    fn header_if_owning(&self) -> Option<ImplHeader<'a>> {
        let field = self.field;
        // A field with a lifetime may be an alias of `&str`, which has its `TryFrom` already.
        if str_reference(field).is_some() || self.generics.lifetimes().next().is_some() {
            return None;
        }
        // A false bound is an error unless it has a binder. With one, it only takes the impl away.
        Some(self.header.clone().with_bound(quote!(#field: for<'__s> __k::TryFrom<&'__s __k::str>)))
    }
}

/// An expression for one bound of a `Validator`.
fn length_bound(words: &str, count: Option<u32>) -> TokenStream {
    let Some(count) = count else { return quote!(__k::None) };
    let message = format!("{words} {count} character{}", if count == 1 { "" } else { "s" });
    let hints = emit::message_hints(&message);
    quote!(__k::Some((__k::saturating_usize(#count), &#hints)))
}

/// Whether another crate could choose the type freely, and so could give it an `Into` the newtype.
/// That is so for a type parameter and for its associated types, bare or behind `&` or `Box`.
fn is_uncovered(ty: &Type, generics: &Generics) -> bool {
    if let Some(boxed) = argument_of(ty, "Box") {
        return is_uncovered(boxed, generics);
    }
    match bare(ty) {
        Type::Reference(reference) => is_uncovered(&reference.elem, generics),
        Type::Path(ty) => match (&ty.qself, ty.path.segments.first()) {
            (Some(projected), _) => is_uncovered(&projected.ty, generics),
            (None, Some(first)) if ty.path.leading_colon.is_none() => {
                generics.type_params().any(|it| it.ident.unraw() == first.ident.unraw())
            }
            _ => false,
        },
        _ => false,
    }
}
