//! Pairing a variant's fields with its pattern's groups.

use kleene_compiler::search::Group;
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Field, Fields, Type};

use super::{argument_of, str_reference};
use crate::input::{error, trees};

/// What a group's text becomes.
pub fn value_type(field: &Field) -> &Type {
    argument_of(&field.ty, "Option").unwrap_or(&field.ty)
}

/// The braces of a struct expression that fills `fields`. `pattern` is for errors to point at.
pub fn initializer(
    fields: &Fields,
    groups: &[Group],
    pattern: &[TokenTree],
) -> syn::Result<TokenStream> {
    let (is_tuple, mut values) = (matches!(fields, Fields::Unnamed(_)), TokenStream::new());
    let mut unused: Vec<&Group> =
        groups.iter().filter(|group| is_tuple || group.name.is_some()).collect();
    for ((field, member), index) in fields.iter().zip(fields.members()).zip(0..) {
        let name =
            field.ident.as_ref().map_or(index.to_string(), |ident| ident.unraw().to_string());
        let Some(found) =
            unused.iter().position(|group| is_tuple || group.name.as_ref() == Some(&name))
        else {
            let group = if is_tuple { "(...)".into() } else { format!("(?<{name}>...)") };
            let tokens =
                field.ident.as_ref().map_or(field.ty.to_token_stream(), ToTokens::to_token_stream);
            let cause = format!("the field `{name}` has no group");
            return Err(error(&trees(tokens), &cause, &format!("add `{group}` to the pattern")));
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
                .map_or((fields.len() + 1).to_string(), |name| format!("`{name}`"));
            Err(error(
                pattern,
                &format!("the group {group} has no field"),
                "add one, or write the group as `(?:...)`",
            ))
        }
    }
}

fn value(field: &Field, name: &str, group: &Group) -> syn::Result<TokenStream> {
    let (index, ty) = (group.index, value_type(field));
    let convert = match str_reference(ty) {
        Some(_) => quote!(text()),
        None => {
            // Located at the type, for the sake of the error if it is not `FromStr`.
            let method = quote_spanned!(ty.span()=> convert::<#ty>);
            quote!(#method(#name)?)
        }
    };
    if argument_of(&field.ty, "Option").is_some() {
        return Ok(quote!(match __matched.field(#index).optional() {
            __k::Some(__group) => __k::Some(__group.#convert),
            __k::None => __k::None,
        }));
    }
    if group.is_optional {
        let cause = format!("the group of `{name}` may take no part in a match");
        let help = "make the field an `Option`, or put the `?`, `*` or `|` inside the group";
        return Err(error(&trees(field.ty.to_token_stream()), &cause, help));
    }
    Ok(quote!(__matched.field(#index).#convert))
}
