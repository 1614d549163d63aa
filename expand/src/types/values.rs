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
    let Some(FieldGroup { index, body, .. }) = group else { return quote!(__k::None) };
    // Without the `&`, a `field` from a user's blanket trait would be preferred.
    let group = quote!((&__matched).field(#index));
    if !recipe.is_option {
        return value(recipe, &group, signature, None);
    }
    // An empty group that is no value of the type is a missing value. A function decides for itself.
    let is_function = recipe.list.is_none() && matches!(recipe.conversion, Conversion::With(_));
    let if_empty = (body.properties().min_len == 0 && !is_function)
        .then(|| quote!(__k::Result::Err(_) if __group.is_empty() => __k::None,));
    let value = value(recipe, &quote!(__group), signature, if_empty);
    quote!(match #group.optional() {
        __k::Some(__group) => #value,
        __k::None => __k::None,
    })
}

/// The field's value for a group that took part. `recovery` is an arm for an error that is not to be
/// returned.
fn value(
    recipe: &FieldRecipe<'_>,
    group: &TokenStream,
    signature: &ParseSignature<'_>,
    recovery: Option<TokenStream>,
) -> TokenStream {
    let wrap = |value| if recipe.is_option { quote!(__k::Some(#value)) } else { value };
    if let (None, Conversion::Text, Symbols::Chars) | (None, Conversion::Bytes, Symbols::Bytes) =
        (&recipe.list, &recipe.conversion, signature.symbols)
    {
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
    let name = &recipe.name;
    let error = match signature.user_error {
        Some(_) => {
            let method = Ident::new("into_user_error", place);
            quote!(__error.#method())
        }
        None => quote!(__error.into_parse_error(#name)),
    };
    let value = wrap(quote!(#converted));
    quote!(match #group.#call {
        __k::Result::Ok(#converted) => #value,
        #recovery
        __k::Result::Err(__error) => return __k::Result::Err(#error),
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
