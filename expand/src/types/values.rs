//! The expressions that fill the fields, from the groups in `__matched`.

use kleene_compiler::Symbols;
use kleene_compiler::plan::variants::FieldGroup;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{Expr, Pat, Result};

use super::conversion::{Conversion, FieldRecipe, ListKind};
use super::fields::Pairing;
use super::inspect::first_span;
use super::layout::Constructor;
use super::signature::ParseSignature;
use crate::error;

/// The struct expression for one layout. It returns from `parse` if a conversion fails.
pub fn construct(
    constructor: &Constructor<'_>,
    pairing: &Pairing<'_>,
    signature: &ParseSignature<'_>,
) -> Result<TokenStream> {
    let mut values = TokenStream::new();
    for (recipe, &group) in constructor.fields.iter().zip(pairing) {
        check_separator(recipe, signature.symbols)?;
        let member = &recipe.member;
        let value = field_value(recipe, group, signature);
        values.extend(quote!(#member: #value,));
    }
    let path = &constructor.path;
    Ok(quote!(#path { #values }))
}

/// Refuses a separator that could cut a character of a text in two.
fn check_separator(recipe: &FieldRecipe<'_>, symbols: Symbols) -> Result<()> {
    match &recipe.list {
        Some(list)
            if symbols == Symbols::Chars && std::str::from_utf8(&list.separator).is_err() =>
        {
            let help = r#"the pattern is text, so write the separator as "..." too"#;
            Err(error::at(&list.separator_literal, "text and bytes do not mix", help))
        }
        _ => Ok(()),
    }
}

fn field_value(
    recipe: &FieldRecipe<'_>,
    group: Option<&FieldGroup>,
    signature: &ParseSignature<'_>,
) -> TokenStream {
    let Some(FieldGroup { index, namesakes, body, .. }) = group else { return quote!(__k::None) };
    // Without the `&`, a `field` from a user's blanket trait would be preferred.
    let group = quote!((&__matched).field(#index) #(.or((&__matched).field(#namesakes)))*);
    if !recipe.is_option {
        return value(recipe, &group, signature, false);
    }
    // An empty group that is no value of the type is a missing value. A function decides for itself.
    let is_function = recipe.list.is_none() && matches!(recipe.conversion, Conversion::With(_));
    let may_be_missing = body.properties().min_len == 0 && !is_function;
    let value = value(recipe, &quote!(__group), signature, may_be_missing);
    quote!(match #group.optional() {
        __k::Some(__group) => #value,
        __k::None => __k::None,
    })
}

/// The field's value for a group that took part. If it `may_be_missing`, an empty group that fails
/// gives `None`.
fn value(
    recipe: &FieldRecipe<'_>,
    group: &TokenStream,
    signature: &ParseSignature<'_>,
    may_be_missing: bool,
) -> TokenStream {
    let wrap = |value| if recipe.is_option { quote!(__k::Some(#value)) } else { value };
    if recipe.is_piece(signature.symbols) {
        return wrap(quote!(#group.piece()));
    }
    let mut call = item_conversion(recipe, signature.symbols);
    if let Some(list) = &recipe.list {
        let separator = Literal::byte_string(&list.separator);
        call = match list.kind {
            ListKind::Array(_) => quote!(array(#separator, |__item| __item.#call)),
            ListKind::Vec(ty) => {
                quote!(collect(#separator, <#ty>::new(), <#ty>::push, |__item| __item.#call))
            }
        };
    }
    // These are placed at the type, so that rustc points there if a conversion gives another type,
    // or an error that the user's error cannot be made from.
    let place = Span::call_site().located_at(first_span(recipe.item));
    let converted = Ident::new("__converted", place);
    let value = wrap(quote!(#converted));
    if signature.user_error.is_some() {
        let method = Ident::new("into_user_error", place);
        let missing =
            may_be_missing.then(|| quote!(__k::Result::Err(_) if __group.is_empty() => __k::None,));
        return quote!(match #group.#call {
            __k::Result::Ok(#converted) => #value,
            #missing
            __k::Result::Err(__error) => return __k::Result::Err(__error.#method()),
        });
    }
    let name = signature.names().binary_search(&recipe.name.as_str()).unwrap_or_default();
    let arguments = quote!(&mut __converter, #group, #name);
    // The fields that name one function share its code, which closures would not.
    let (item, span) = (recipe.item, first_span(recipe.item));
    let probe = quote_spanned!(span=> <__k::PrimitiveProbe<#item>>);
    let call = match (&recipe.list, &recipe.conversion) {
        (None, Conversion::FromStr) => quote_spanned!(span=> #probe::by_from_str(#arguments)),
        (None, Conversion::Radix(radix)) => {
            quote_spanned!(span=> #probe::by_radix::<_, #radix>(#arguments))
        }
        (None, Conversion::Text) => quote!(__k::Converter::text(#arguments)),
        _ => quote!(__k::Converter::value(#arguments, #[inline(always)] |__group| __group.#call)),
    };
    let missing = may_be_missing.then(|| quote!(__k::None if __group.is_empty() => __k::None,));
    quote!(match #call {
        __k::Some(#converted) => #value,
        #missing
        __k::None => break '__invalid,
    })
}

/// The method call that converts a group, or one item of a list.
fn item_conversion(recipe: &FieldRecipe<'_>, symbols: Symbols) -> TokenStream {
    let item = recipe.item;
    // The call has the type's span, so that rustc points there if the type lacks the trait.
    let span = first_span(item);
    match &recipe.conversion {
        Conversion::Text => quote!(view::<__k::str>()),
        Conversion::Bytes => quote!(view::<[__k::u8]>()),
        Conversion::FromStr => quote_spanned!(span=> convert::<#item, _>()),
        Conversion::Radix(radix) => quote_spanned!(span=> in_radix::<#item, #radix>()),
        Conversion::With(function) => {
            let parameter = match symbols {
                Symbols::Chars => quote!(__k::str),
                Symbols::Bytes if has_untyped_parameter(function) => quote!([__k::u8]),
                // The function's own signature chooses between text and bytes.
                Symbols::Bytes => quote!(_),
            };
            quote!(with::<#parameter, _, _>(#function))
        }
    }
}

/// Whether the function is a closure such as `|bytes| ..`, which leaves the type to its caller.
fn has_untyped_parameter(mut function: &Expr) -> bool {
    loop {
        function = match function {
            Expr::Group(group) => &group.expr,
            Expr::Paren(parenthesized) => &parenthesized.expr,
            Expr::Closure(closure) => return !matches!(closure.inputs.first(), Some(Pat::Type(_))),
            _ => return false,
        };
    }
}
