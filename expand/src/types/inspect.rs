//! Reading an item, and the questions that the macros ask about its types and attributes.
//!
//! A macro sees only how a type is spelled, so an alias hides what it stands for.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{
    Attribute, Data, DeriveInput, Field, GenericArgument, Generics, Lifetime, MetaList, Path,
    PathArguments, Result, Type, TypeReference,
};

use crate::error;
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

/// Each `#[pattern(..)]` among the attributes. `usage` is what the error for one without parentheses
/// shows between them.
pub fn pattern_lists<'a>(
    attributes: &'a [Attribute],
    usage: &'static str,
) -> impl Iterator<Item = Result<&'a MetaList>> {
    let patterns = attributes.iter().filter(|attribute| attribute.path().is_ident("pattern"));
    patterns.map(move |Attribute { meta, .. }| {
        let help = format!("write `#[pattern({usage})]`");
        meta.require_list().map_err(|_| error::at(meta, "expected parentheses", &help))
    })
}

/// The span of a type's first token.
pub fn first_span(ty: &Type) -> Span {
    ty.to_token_stream().into_iter().next().map_or_else(Span::call_site, |token| token.span())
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

/// Whether the type is `name`, by whatever path, and has no arguments.
pub fn is_named(ty: &Type, name: &str) -> bool {
    let last = plain_path(ty).and_then(|path| path.segments.last());
    last.is_some_and(|last| last.ident == name && last.arguments.is_none())
}

fn shared_reference(ty: &Type) -> Option<&TypeReference> {
    match bare(ty) {
        Type::Reference(reference) if reference.mutability.is_none() => Some(reference),
        _ => None,
    }
}

/// The reference, if the type is `&str`.
pub fn str_reference(ty: &Type) -> Option<&TypeReference> {
    shared_reference(ty).filter(|reference| is_named(&reference.elem, "str"))
}

/// The reference, if the type is `&[u8]`.
pub fn bytes_reference(ty: &Type) -> Option<&TypeReference> {
    let reference = shared_reference(ty)?;
    let Type::Slice(slice) = bare(&reference.elem) else { return None };
    is_named(&slice.elem, "u8").then_some(reference)
}

/// Whether the type means the same outside the impls of its item: it has no lifetime, no parameter and
/// no `Self`, and no macro that could expand to a parameter.
pub fn is_self_contained(ty: &Type, generics: &Generics) -> bool {
    let tokens = ty.to_token_stream();
    let needs_item = |leaf: &TokenTree| match leaf {
        TokenTree::Ident(ident) => ident == "Self",
        TokenTree::Punct(punct) => punct.as_char() == '!' && !generics.params.is_empty(),
        _ => false,
    };
    !has_lifetime(&tokens)
        && !mentions_parameter(&tokens, generics)
        && !leaves(&tokens).iter().any(needs_item)
}

/// Whether the tokens of a type hold the name of one of the type or const parameters.
pub fn mentions_parameter(ty: &TokenStream, generics: &Generics) -> bool {
    let types = generics.type_params().map(|parameter| &parameter.ident);
    let mut names = types.chain(generics.const_params().map(|parameter| &parameter.ident));
    let leaves = leaves(ty);
    names.any(|name| leaves.iter().any(|leaf| is_ident(leaf, name)))
}

/// Whether the tokens of a type hold the lifetime.
pub fn mentions_lifetime(ty: &TokenStream, lifetime: &Lifetime) -> bool {
    leaves(ty).windows(2).any(|pair| is_tick(&pair[0]) && is_ident(&pair[1], &lifetime.ident))
}

/// Whether the tokens of a type hold any lifetime.
pub fn has_lifetime(ty: &TokenStream) -> bool {
    leaves(ty).iter().any(is_tick)
}

fn is_tick(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == '\'')
}

fn is_ident(token: &TokenTree, name: &Ident) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident.unraw() == name.unraw())
}

/// The tokens at any depth, other than groups. Those that stood side by side still do.
fn leaves(tokens: &TokenStream) -> Vec<TokenTree> {
    let mut leaves = Vec::new();
    let mut pending = vec![tokens.clone()];
    while let Some(tokens) = pending.pop() {
        for token in tokens {
            match token {
                TokenTree::Group(group) => pending.push(group.stream()),
                leaf => leaves.push(leaf),
            }
        }
    }
    leaves
}
