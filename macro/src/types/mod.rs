//! The attribute and the derive, which make types from patterns.

mod fields;
mod newtype;
pub mod parse;
pub mod validated;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use quote::quote;
use syn::{GenericArgument, PathArguments, Type};

use crate::input::Options;

/// The path of the `kleene` crate. These macros have no wrapper to pass them `$crate`.
fn root(options: Option<&Options>) -> TokenTree {
    let path = options.and_then(|options| options.root.clone()).unwrap_or_else(|| {
        let name = Ident::new(extern_name().as_deref().unwrap_or("kleene"), Span::call_site());
        quote!(::#name)
    });
    Group::new(Delimiter::None, path).into()
}

/// The name under which the compiler was given `kleene`, as `--extern name=.../libkleene-hash.rlib`.
/// Reading that is exact, where reading the manifests would take a TOML parser and its build time.
fn extern_name() -> Option<String> {
    let expand = |argument: String| match argument.strip_prefix('@').map(std::fs::read_to_string) {
        Some(Ok(file)) => file.lines().map(String::from).collect(),
        _ => vec![argument],
    };
    let arguments =
        std::env::args_os().filter_map(|argument| argument.into_string().ok()).flat_map(expand);
    arguments.into_iter().find_map(|argument| {
        let (name, path) = argument.trim_start_matches("--extern=").split_once('=')?;
        let file = std::path::Path::new(path).file_name()?.to_str()?;
        let is_kleene =
            file.starts_with("libkleene-") && (file.ends_with(".rlib") || file.ends_with(".rmeta"));
        // Only such a name is lexed: rustc reports what it cannot lex as an error in the user's crate.
        let name = name.rsplit(':').next().filter(|_| is_kleene)?;
        syn::parse_str::<Ident>(name).is_ok().then(|| name.to_string())
    })
}

/// The type without the invisible groups and parentheses around it.
fn bare(mut ty: &Type) -> &Type {
    loop {
        ty = match ty {
            Type::Group(group) => &group.elem,
            Type::Paren(paren) => &paren.elem,
            _ => return ty,
        };
    }
}

/// The `T` of a `wrapper<T>`.
fn argument_of<'a>(ty: &'a Type, wrapper: &str) -> Option<&'a Type> {
    let Type::Path(path) = bare(ty) else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == wrapper)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    if let GenericArgument::Type(inner) = arguments.args.first()? { Some(inner) } else { None }
}

/// The reference, if the type is `&str`.
fn str_reference(ty: &Type) -> Option<&syn::TypeReference> {
    let Type::Reference(reference) = bare(ty) else { return None };
    let Type::Path(path) = bare(&reference.elem) else { return None };
    (reference.mutability.is_none() && path.path.segments.last()?.ident == "str")
        .then_some(reference)
}
