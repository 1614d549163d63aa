//! Reading an item, and the questions that the macros ask about its types and attributes.
//!
//! A macro sees only how a type is spelled, so an alias hides what it stands for.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::{
    Attribute, Data, DeriveInput, Field, GenericArgument, Path, PathArguments, Result, Type,
    TypeReference,
};

use crate::input::{peel, split};

/// Parses a struct, an enum or a union of any edition.
pub fn parse_item(tokens: &TokenStream) -> Result<DeriveInput> {
    syn::parse2(tokens.clone())
        .or_else(|error| syn::parse2(escape_newer_keywords(tokens.clone())).map_err(|_| error))
}

/// Makes raw identifiers of the words that syn reserves, but that are names in older editions.
fn escape_newer_keywords(tokens: TokenStream) -> TokenStream {
    let mut escaped = TokenStream::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(mut token) = tokens.next() {
        match &mut token {
            TokenTree::Ident(word) => {
                let name = word.to_string();
                let is_before_name = matches!(tokens.peek(), Some(TokenTree::Ident(_)));
                if matches!(name.as_str(), "async" | "await" | "gen" | "try")
                    || name == "dyn" && !is_before_name
                {
                    *word = Ident::new_raw(&name, word.span());
                }
            }
            TokenTree::Group(group) => {
                let span = group.span();
                *group = Group::new(group.delimiter(), escape_newer_keywords(group.stream()));
                group.set_span(span);
            }
            _ => {}
        }
        escaped.extend([token]);
    }
    escaped
}

/// The fields of a struct, or of all the variants of an enum.
pub fn all_fields(item: &DeriveInput) -> Vec<&Field> {
    match &item.data {
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Union(_) => Vec::new(),
    }
}

/// Whether the path's last name, with any `r#` removed, is `name`.
pub fn ends_with(path: &Path, name: &str) -> bool {
    path.segments.last().is_some_and(|last| last.ident.unraw() == name)
}

/// Whether the attribute is `#[name(..)]`, and one of its arguments starts with `word`.
pub fn lists(attribute: &Attribute, name: &str, word: &str) -> bool {
    let Ok(list) = attribute.meta.require_list() else { return false };
    let Ok(members) = split(&list.tokens, ',') else { return false };
    let starts_with_word = |member: TokenStream| {
        let first = peel(member).into_iter().next();
        matches!(first, Some(TokenTree::Ident(first)) if first == word)
    };
    list.path.is_ident(name) && members.into_iter().any(starts_with_word)
}

/// The type without the invisible groups and parentheses around it.
pub fn bare(mut ty: &Type) -> &Type {
    loop {
        ty = match ty {
            Type::Group(group) => &group.elem,
            Type::Paren(parenthesized) => &parenthesized.elem,
            _ => return ty,
        };
    }
}

/// The path that names the type, unless it is a projection such as `<T as Trait>::Name`.
fn plain_path(ty: &Type) -> Option<&Path> {
    match bare(ty) {
        Type::Path(ty) if ty.qself.is_none() => Some(&ty.path),
        _ => None,
    }
}

/// The `T` of a `wrapper<T>`, by whatever path the wrapper is named.
pub fn argument_of<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let last = plain_path(ty)?.segments.last().filter(|last| last.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(argument) => Some(argument),
        _ => None,
    }
}

/// The reference, if the type is `&str`.
pub fn str_reference(ty: &Type) -> Option<&TypeReference> {
    let Type::Reference(reference) = bare(ty) else { return None };
    let last = plain_path(&reference.elem)?.segments.last()?;
    let is_str = last.ident == "str" && last.arguments.is_none();
    (is_str && reference.mutability.is_none()).then_some(reference)
}
