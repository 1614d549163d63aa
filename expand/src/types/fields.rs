//! Pairing a variant's fields with its pattern's groups.

use kleene_compiler::variants::FieldGroup as Group;
use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::item::{Field, Fields};
use super::ty::Type;
use crate::tokens::unraw;
use crate::{Error, Result};

/// What a group's text becomes.
pub fn value_type(field: &Field) -> Type {
    field.ty.argument_of("Option").unwrap_or_else(|| field.ty.clone())
}

/// The braces of a struct expression that fills `fields`. `pattern` is for errors to point at.
pub fn initializer(
    fields: &Fields,
    groups: &[Group],
    pattern: &[TokenTree],
) -> Result<TokenStream> {
    let (is_tuple, mut values) = (fields.is_tuple, TokenStream::new());
    let mut unused: Vec<&Group> =
        groups.iter().filter(|group| is_tuple || group.name.is_some()).collect();
    for (index, field) in fields.list.iter().enumerate() {
        let (name, member): (_, TokenTree) = match &field.name {
            Some(name) => (unraw(name), name.clone().into()),
            None => (index.to_string(), Literal::usize_unsuffixed(index).into()),
        };
        let Some(found) =
            unused.iter().position(|group| is_tuple || group.name.as_ref() == Some(&name))
        else {
            let group = if is_tuple { "(...)".into() } else { format!("(?<{name}>...)") };
            let tokens = if is_tuple { &field.ty.0[..] } else { &[member] };
            let cause = format!("the field `{name}` has no group");
            return Err(Error::new(tokens, &cause, &format!("add `{group}` to the pattern")));
        };
        let value = value(field, &name, unused.remove(found))?;
        values.extend(quote!(#member: #value,));
    }
    match unused.first() {
        None => Ok(quote!({ #values })),
        Some(group) => {
            let group = group
                .name
                .as_ref()
                .map_or((fields.list.len() + 1).to_string(), |name| format!("`{name}`"));
            Err(Error::new(
                pattern,
                &format!("the group {group} has no field"),
                "add one, or write the group as `(?:...)`",
            ))
        }
    }
}

fn value(field: &Field, name: &str, group: &Group) -> Result<TokenStream> {
    let (index, ty) = (group.index, value_type(field));
    let convert = match ty.str_reference() {
        Some(_) => quote!(text()),
        None => {
            // Located at the type, for the sake of the error if it is not `FromStr`.
            let method = quote_spanned!(ty.span()=> convert::<#ty>);
            quote!(#method(#name)?)
        }
    };
    if field.ty.argument_of("Option").is_some() {
        return Ok(quote!(match __matched.field(#index).optional() {
            __k::Some(__group) => __k::Some(__group.#convert),
            __k::None => __k::None,
        }));
    }
    if group.is_optional {
        let cause = format!("the group of `{name}` may take no part in a match");
        let help = "make the field an `Option`, or put the `?`, `*` or `|` inside the group";
        return Err(Error::new(&field.ty.0, &cause, help));
    }
    Ok(quote!(__matched.field(#index).#convert))
}
