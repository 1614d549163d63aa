//! Pairing the fields of a struct or a variant with its pattern's groups.

use kleene_compiler::variants::FieldGroup;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Error, Field, Fields, Member, Result, Type};

use super::inspect::{argument_of, str_reference};
use crate::error;

/// What a group's text becomes: the field's type, without the `Option` if it has one.
pub fn value_type(field: &Field) -> &Type {
    argument_of(&field.ty, "Option").unwrap_or(&field.ty)
}

/// The braces of a struct expression that fills `fields`. `pattern` is for errors to point at.
///
/// A tuple's fields take all the groups in order. Named fields take the groups of their names.
pub fn initializer(
    fields: &Fields,
    groups: &[FieldGroup],
    pattern: &TokenStream,
) -> Result<TokenStream> {
    let is_tuple = matches!(fields, Fields::Unnamed(_));
    let mut unused: Vec<&FieldGroup> =
        groups.iter().filter(|group| is_tuple || group.name.is_some()).collect();
    let mut values = TokenStream::new();
    for (field, member) in fields.iter().zip(fields.members()) {
        let name = match &member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        };
        let position = unused
            .iter()
            .position(|group| is_tuple || group.name.as_ref() == Some(&name))
            .ok_or_else(|| missing_group(field, &name))?;
        let value = value(field, &name, unused.remove(position))?;
        values.extend(quote!(#member: #value,));
    }
    let Some(group) = unused.first() else { return Ok(quote!({ #values })) };
    let group = match &group.name {
        Some(name) => format!("`{name}`"),
        None => (fields.len() + 1).to_string(),
    };
    let help = "add one, or write the group as `(?:...)`";
    Err(error::at(pattern, &format!("the group {group} has no field"), help))
}

fn missing_group(field: &Field, name: &str) -> Error {
    let cause = format!("the field `{name}` has no group");
    match &field.ident {
        Some(ident) => error::at(ident, &cause, &format!("add `(?<{name}>...)` to the pattern")),
        None => error::at(&field.ty, &cause, "add `(...)` to the pattern"),
    }
}

/// The expression that gives a field its value.
fn value(field: &Field, name: &str, group: &FieldGroup) -> Result<TokenStream> {
    let index = group.index;
    let conversion = conversion(value_type(field), name);
    if argument_of(&field.ty, "Option").is_some() {
        return Ok(quote!(match __matched.field(#index).optional() {
            __k::Some(__group) => __k::Some(__group.#conversion),
            __k::None => __k::None,
        }));
    }
    if group.is_optional {
        let cause = format!("the group of `{name}` may take no part in a match");
        let help = "make the field an `Option`, or put the `?`, `*` or `|` inside the group";
        return Err(error::at(&field.ty, &cause, help));
    }
    Ok(quote!(__matched.field(#index).#conversion))
}

/// The method call that turns a group into a `ty`.
fn conversion(ty: &Type, name: &str) -> TokenStream {
    if str_reference(ty).is_some() {
        return quote!(text());
    }
    // The call has the type's span, so that rustc points there if the type is not `FromStr`.
    let first_token = ty.to_token_stream().into_iter().next();
    let span = first_token.map_or_else(Span::call_site, |token| token.span());
    let method = quote_spanned!(span=> convert::<#ty>);
    quote!(#method(#name)?)
}
