//! The attribute and the derive, which make types from patterns.

mod fields;
mod generics;
mod item;
mod newtype;
pub mod parse;
mod ty;
pub mod validated;

use proc_macro2::{Delimiter, Group, Ident, Span, TokenTree};
use quote::quote;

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
        let name = name.rsplit(':').next().filter(|_| is_kleene)?;
        // `Ident::new` panics on anything else.
        let is_word = !name.starts_with(char::is_numeric)
            && !name.is_empty()
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        is_word.then(|| name.to_string())
    })
}
