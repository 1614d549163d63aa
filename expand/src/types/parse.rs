//! `#[derive(Parse)]`: a struct or an enum from the groups of a whole-input match.

use kleene_compiler::Arena;
use kleene_compiler::variants::{WantedGroups, compile_variants};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Fields, Lifetime, Result};

use super::crate_path::CratePath;
use super::fields;
use super::impls::{ImplHeader, scope};
use super::inspect::{all_fields, parse_item, str_reference};
use super::layout::{Layout, PatternAttributes, all_arguments};
use crate::input::{Input, MacroOptions, OptionSet, split};
use crate::{emit, error};

/// Whatever is wrong with the attributes, `parse` is emitted, so that no second error follows.
pub fn expand(tokens: TokenStream) -> TokenStream {
    match parse_item(&tokens) {
        Ok(item) => try_expand(&item).unwrap_or_else(|error| placeholder(&item, error)),
        Err(error) => error::as_item(error, &tokens),
    }
}

fn try_expand(item: &DeriveInput) -> Result<TokenStream> {
    let PatternAttributes { layouts, named } = PatternAttributes::parse(item)?;
    let patterns: Vec<TokenStream> = layouts.iter().map(|layout| layout.pattern.clone()).collect();
    let input = Input::from_arguments(&patterns, &named, OptionSet::Parse)?;
    let (attribute, body) = body(&layouts, &input)?;
    Ok(impls(item, &input.options, &attribute, &body))
}

/// The usual impls, with the error as the body of `parse`.
fn placeholder(item: &DeriveInput, error: syn::Error) -> TokenStream {
    let arguments = all_arguments(item);
    let list = split(&arguments, ',').unwrap_or_default();
    let options = MacroOptions::salvage(&list, OptionSet::Parse);
    impls(item, &options, &TokenStream::new(), &error::as_expression(error, &arguments))
}

/// The attribute of `parse`, and its body.
fn body(variants: &[Layout<'_>], input: &Input) -> Result<(TokenStream, TokenStream)> {
    input.check_plain_patterns("`Parse`", r#"it reads text, so write the pattern as "...""#)?;
    let arena = Arena::new();
    let has_tuple = variants.iter().any(|variant| matches!(variant.fields, Fields::Unnamed(_)));
    let wanted = if has_tuple { WantedGroups::All } else { WantedGroups::Named };
    let plan = compile_variants(&input.expression, wanted, input.options.limits, &arena)
        .map_err(|e| input.blame(&e))?;
    let mut choice = TokenStream::new();
    for (index, (variant, groups)) in variants.iter().zip(&plan.variants).enumerate() {
        let (path, values) =
            (&variant.path, fields::initializer(variant.fields, groups, &variant.pattern)?);
        let value = quote!(__k::Result::Ok(#path #values));
        let is_last = index + 1 == variants.len();
        choice.extend(if is_last {
            value
        } else {
            quote!(if __matched.variant() == #index { return #value; })
        });
    }
    let matched = emit::whole_match(&plan);
    // Returning the result through memory would cost more than so brief a match.
    let inline = quote!(#[cfg_attr(not(target_os = "none"), inline(always))]);
    Ok((if plan.reader.is_brief() { inline } else { quote!() }, quote!(#matched #choice)))
}

/// `parse`, and `FromStr` if the type borrows nothing from the input.
fn impls(
    item: &DeriveInput,
    options: &MacroOptions,
    attribute: &TokenStream,
    body: &TokenStream,
) -> TokenStream {
    let header = bounded_header(item);
    let lifetimes = borrowed_lifetimes(item);
    let signature = match &lifetimes[..] {
        [] => quote!((__input: &__k::str)),
        [only] => quote!((__input: &#only __k::str)),
        _ => quote!(<'__input: #(#lifetimes)+*>(__input: &'__input __k::str)),
    };
    let inherent = header.inherent();
    let mut impls = quote! {
        #inherent {
            /// Matches the whole input, and fills the fields from the pattern's groups.
            ///
            /// # Errors
            /// If the input does not match, or a group is not a value of its field's type.
            #attribute
            pub fn parse #signature -> __k::Result<Self, __k::ParseError> {
                #body
            }
        }
    };
    if lifetimes.is_empty() {
        let from_str = header.of_trait(quote!(__k::FromStr));
        impls.extend(quote! {
            #from_str {
                type Err = __k::ParseError;
                #[inline]
                fn from_str(__input: &__k::str) -> __k::Result<Self, __k::ParseError> {
                    Self::parse(__input)
                }
            }
        });
    }
    scope(item, &CratePath::find(options.crate_path.as_ref()), &impls)
}

/// The header of the impls. In a generic type, it requires each converted field to be `FromStr`.
fn bounded_header(item: &DeriveInput) -> ImplHeader<'_> {
    let generics = &item.generics;
    let mut header = ImplHeader::new(&item.ident, generics);
    if generics.type_params().next().is_none() && generics.const_params().next().is_none() {
        return header;
    }
    for ty in all_fields(item).into_iter().map(fields::value_type) {
        if str_reference(ty).is_none() {
            header = header.with_bound(quote!(#ty: __k::FromStr));
        }
    }
    header
}

/// The distinct lifetimes of the `&str` fields, all of which the input must outlive.
fn borrowed_lifetimes(item: &DeriveInput) -> Vec<&Lifetime> {
    let mut lifetimes = Vec::new();
    for ty in all_fields(item).into_iter().map(fields::value_type) {
        match str_reference(ty).and_then(|reference| reference.lifetime.as_ref()) {
            Some(lifetime) if !lifetimes.contains(&lifetime) => lifetimes.push(lifetime),
            _ => {}
        }
    }
    lifetimes
}
