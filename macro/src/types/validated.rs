//! `#[validated(..)]`: a newtype whose every value is a word of a language.

use kleene_compiler::{Arena, Language, Symbols, Word};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, Fields, Meta, Type, Visibility, parse_quote};

use super::{bare, root, str_reference};
use crate::input::{self, Input, Setting, error, trees};
use crate::{dfa, documented, emit};

const SETTINGS: [Setting; 4] = [Setting::Backend, Setting::Verify, Setting::Serde, Setting::Crate];

/// Whatever is wrong, the struct and its methods are emitted, so that no second error follows.
pub fn expand(arguments: &[TokenTree], item: TokenStream) -> TokenStream {
    let parsed = syn::parse2::<DeriveInput>(item.clone()).ok();
    let Some((mut item, field)) =
        parsed.and_then(|item| only_field(&item).map(|field| (item, field)))
    else {
        let cause = "`validated` takes a tuple struct with one field";
        let error = error(&[], cause, "write, say, `struct Name(String);`").into_compile_error();
        return quote!(#error #item);
    };
    let (input, arena) = (Input::parse(arguments, 1, &SETTINGS), Arena::new());
    let options = input.as_ref().ok().map(|input| &input.options);
    let (root, wants_serde) = (root(options), options.is_some_and(|options| options.serde));
    let compiled = input.and_then(|input| {
        let (language, plan) = dfa::compile(&input, &arena)?;
        check_seal(&item, &field, &language, arguments)?;
        let doc = documented::doc_attribute(&input, &language, &plan);
        item.attrs.push(parse_quote!(#doc));
        Ok(emit::dfa(&root, &plan, &input.sources[0]))
    });
    let dfa = compiled.unwrap_or_else(|error| match input::find_malformed(arguments) {
        Some(literal) => literal.into(),
        None => error.into_compile_error(),
    });
    let newtype = Newtype::new(&item, &field.ty);
    let (methods, conversions) = (newtype.methods(&dfa), newtype.conversions());
    let serde = wants_serde.then(|| newtype.serde());
    quote! {
        #item
        const _: () = {
            use #root::__private as __k;
            #methods
            #conversions
            #serde
        };
    }
}

fn only_field(item: &DeriveInput) -> Option<syn::Field> {
    let Data::Struct(data) = &item.data else { return None };
    let Fields::Unnamed(fields) = &data.fields else { return None };
    fields.unnamed.first().filter(|_| fields.unnamed.len() == 1).cloned()
}

/// Refuses what would let an unchecked value in.
fn check_seal(
    item: &DeriveInput,
    field: &syn::Field,
    language: &Language,
    arguments: &[TokenTree],
) -> syn::Result<()> {
    if language.dfa.alphabet.symbols == Symbols::Bytes {
        let first = input::split(arguments, ',')[0];
        return Err(error(
            first,
            "a validated type holds text, not bytes",
            r#"write the pattern as "...""#,
        ));
    }
    if !matches!(field.vis, Visibility::Inherited) {
        let help = "make it private; `as_str` and `into_inner` read it";
        return Err(error(
            &trees(field.vis.to_token_stream()),
            "a visible field lets unchecked values in",
            help,
        ));
    }
    let accepts_empty =
        language.dfa.accepts(&Word { symbols: Symbols::Chars, letters: Vec::new() });
    let derives = item.attrs.iter().filter_map(|attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("derive") => Some(list.tokens.clone()),
        _ => None,
    });
    for token in derives.flatten() {
        let help = match token.to_string().as_str() {
            "Deserialize" => "remove it, and add `serde` to the arguments of `validated`",
            "Default" if !accepts_empty => {
                "the empty text does not match; implement `Default` through `new`"
            }
            _ => continue,
        };
        return Err(error(
            std::slice::from_ref(&token),
            &format!("deriving `{token}` lets unchecked values in"),
            help,
        ));
    }
    Ok(())
}

struct Newtype<'a> {
    name: &'a syn::Ident,
    field: &'a Type,
    /// With the field's `AsRef<str>` bound.
    generics: syn::Generics,
}

impl<'a> Newtype<'a> {
    fn new(item: &'a DeriveInput, field: &'a Type) -> Self {
        let mut generics = item.generics.clone();
        if generics.type_params().next().is_some() {
            generics
                .make_where_clause()
                .predicates
                .push(parse_quote!(#field: __k::AsRef<__k::str>));
        }
        Self { name: &item.ident, field, generics }
    }

    /// `impl<..> Trait for Name<..> where ..`, with a further lifetime and a further bound.
    fn header(
        &self,
        of: TokenStream,
        lifetime: Option<TokenStream>,
        bound: Option<TokenStream>,
    ) -> TokenStream {
        let mut generics = self.generics.clone();
        lifetime.inspect(|lifetime| generics.params.insert(0, parse_quote!(#lifetime)));
        bound.inspect(|bound| generics.make_where_clause().predicates.push(parse_quote!(#bound)));
        let (name, (parameters, _, bounds)) = (self.name, generics.split_for_impl());
        let arguments = self.generics.split_for_impl().1;
        quote!(impl #parameters #of #name #arguments #bounds)
    }

    fn methods(&self, dfa: &TokenStream) -> TokenStream {
        let (header, field) = (self.header(quote!(), None, None), self.field);
        let refusal = format!("the text is not a valid `{}`", self.name);
        let readers = match str_reference(field) {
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
                    __k::AsRef::<__k::str>::as_ref(&self.0)
                }
            },
        };
        quote!(#header {
            /// The automaton that accepts every value.
            pub const DFA: &'static __k::Dfa = #dfa;

            /// Checks a value.
            ///
            /// # Errors
            /// If its text does not match.
            #[inline]
            pub fn new(value: #field) -> __k::Result<Self, __k::Mismatch> {
                Self::DFA.check(__k::AsRef::<__k::str>::as_ref(&value)).map(|()| Self(value))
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

    fn conversions(&self) -> TokenStream {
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
        // For a bare type parameter, this would overlap the standard library's blanket impl.
        let is_parameter = |path: &syn::TypePath| {
            self.generics.type_params().any(|p| path.path.is_ident(&p.ident))
        };
        if !matches!(bare(field), Type::Path(path) if is_parameter(path)) {
            let try_from = plain(quote!(__k::TryFrom<#field> for));
            impls.extend(quote!(#try_from {
                type Error = __k::Mismatch;
                fn try_from(__value: #field) -> __k::Result<Self, __k::Mismatch> {
                    Self::new(__value)
                }
            }));
        }
        if str_reference(field).is_none() {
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

    fn serde(&self) -> TokenStream {
        let (field, name) = (self.field, self.name.to_string());
        let serialize = self.header(quote!(__k::serde::Serialize for), None, None);
        let bound = quote!(#field: __k::serde::Deserialize<'__de>);
        let deserialize = self.header(
            quote!(__k::serde::Deserialize<'__de> for),
            Some(quote!('__de)),
            Some(bound),
        );
        quote! {
            #serialize {
                fn serialize<__S: __k::serde::Serializer>(&self, __to: __S) -> __k::Result<__S::Ok, __S::Error> {
                    __k::serde::Serializer::serialize_str(__to, self.as_str())
                }
            }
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
