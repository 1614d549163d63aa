//! The path by which generated code reaches the `kleene` crate.
//!
//! An attribute or a derive has no wrapper to pass it `$crate`, so it has to find the name that the
//! user's crate knows `kleene` by. The usual way, the `proc-macro-crate` crate, reads `Cargo.toml`.
//! This module reads the compiler's command line, which serves more set-ups:
//!
//! | Set-up | `proc-macro-crate` | Here |
//! |---|---|---|
//! | a renamed dependency | yes | yes |
//! | two versions at once | one of them, whichever was invoked | the one that was invoked |
//! | rustc without Cargo | no | yes |
//! | rust-analyzer, which has no such command line | yes | yes, from `Cargo.toml` |
//! | only through a crate that re-exports it | needs `crate = path` | needs `crate = path` |
//!
//! It also spares every user's first build a TOML parser.

use std::any::TypeId;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{env, fs};

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

pub struct CratePath {
    /// Items that must be in scope wherever `path` is used.
    pub support: TokenStream,
    /// The path of a module that holds `__private`.
    pub path: TokenTree,
}

impl CratePath {
    /// The path that the user has `given`, or else the one that can be found.
    pub fn find(given: Option<&TokenStream>) -> Self {
        if let Some(path) = given {
            return Self::new(TokenStream::new(), path.clone());
        }
        let names: Vec<Ident> = candidates().iter().filter_map(|name| crate_ident(name)).collect();
        match &names[..] {
            [] => Self::new(TokenStream::new(), quote!(::kleene)),
            [name] => Self::new(TokenStream::new(), quote!(::#name)),
            // Only the copy that this macro belongs to has the module that `identify` writes, so
            // name resolution picks it out.
            _ => {
                let identity = identity();
                let support = quote!(mod __copies { #(pub(super) use ::#names::*;)* });
                Self::new(support, quote!(__copies::#identity))
            }
        }
    }

    fn new(support: TokenStream, path: TokenStream) -> Self {
        Self { support, path: Group::new(Delimiter::None, path).into() }
    }
}

/// A module for the root of `kleene`, with a name that no other copy of the crate has.
pub fn identify() -> TokenStream {
    let identity = identity();
    quote! {
        #[doc(hidden)]
        pub mod #identity {
            pub use crate::__private;
        }
    }
}

/// A type's id depends on its crate's version and source, and is the same in every build.
fn identity() -> Ident {
    let mut hasher = DefaultHasher::new();
    TypeId::of::<CratePath>().hash(&mut hasher);
    format_ident!("__copy_{:016x}", hasher.finish())
}

/// The names under which the user's crate has some version of `kleene`.
fn candidates() -> Vec<String> {
    let externs = externs(&command_line());
    if externs.is_empty() {
        return names_in_manifests().unwrap_or_default();
    }
    externs.iter().filter_map(|value| name_if_kleene(value)).map(String::from).collect()
}

/// The name as a raw identifier, since it may be a keyword.
fn crate_ident(name: &str) -> Option<Ident> {
    // `Ident::new_raw` panics on anything else.
    let is_word = name.starts_with(|first: char| !first.is_ascii_digit())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !["_", "crate", "self", "Self", "super"].contains(&name);
    is_word.then(|| Ident::new_raw(name, Span::call_site()))
}

/// The arguments of this process, with each `@file` replaced by its lines.
fn command_line() -> Vec<String> {
    let mut arguments = Vec::new();
    for argument in env::args_os() {
        let argument = argument.to_string_lossy();
        match argument.strip_prefix('@').map(fs::read_to_string) {
            Some(Ok(file)) => arguments.extend(file.lines().map(String::from)),
            _ => arguments.push(argument.into_owned()),
        }
    }
    arguments
}

/// The value of each `--extern`.
fn externs(arguments: &[String]) -> Vec<String> {
    let mut values = Vec::new();
    let mut arguments = arguments.iter();
    while let Some(argument) = arguments.next() {
        if argument == "--extern" {
            values.extend(arguments.next().cloned());
        } else if let Some(value) = argument.strip_prefix("--extern=") {
            values.push(value.to_string());
        }
    }
    values
}

/// The name in an `--extern [options:]name[=path]` that refers to `kleene`. The file's name keeps
/// the crate's own, perhaps with a hash after a hyphen.
fn name_if_kleene(value: &str) -> Option<&str> {
    let Some((name, path)) = value.split_once('=') else {
        return (value == "kleene").then_some(value);
    };
    let stem = Path::new(path).file_stem()?.to_str()?;
    let is_kleene = matches!(stem.split('-').next(), Some("libkleene" | "kleene"));
    name.rsplit(':').next().filter(|_| is_kleene)
}

/// The names that `Cargo.toml` gives to `kleene`, itself or through its workspace's manifest.
///
/// Only an editor comes here, and never a build, so looking at lines is exact enough.
fn names_in_manifests() -> Option<Vec<String>> {
    let folder = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR")?);
    let read = |folder: &Path| fs::read_to_string(folder.join("Cargo.toml")).ok();
    let own = dependencies(&read(&folder)?);
    let all: Vec<Dependency> =
        folder.ancestors().filter_map(read).flat_map(|manifest| dependencies(&manifest)).collect();
    let is_kleene = |name: &String| {
        name == "kleene" || all.iter().any(|other| other.name == *name && other.renames_kleene)
    };
    let names = own.into_iter().map(|dependency| dependency.name).filter(is_kleene);
    let mut names: Vec<String> = names.map(|name| name.replace('-', "_")).collect();
    names.sort();
    names.dedup();
    Some(names)
}

/// What one line of a manifest says about a dependency.
struct Dependency {
    name: String,
    renames_kleene: bool,
}

fn dependencies(manifest: &str) -> Vec<Dependency> {
    let mut found = Vec::new();
    let mut table = String::new();
    for line in manifest.lines() {
        let code = line.split('#').next().unwrap_or_default();
        let code = code.replace([' ', '\t', '"', '\''], "");
        if code.starts_with('[') {
            table = code.replace(['[', ']'], "");
            continue;
        }
        // A name is in the table's header or in the line's key, so the two are joined.
        let entry = format!("{table}.{code}");
        let Some((_, entry)) = entry.split_once("dependencies.") else { continue };
        let mut parts = entry.split(['.', '{', '}', ',']);
        let name = entry.split(['.', '=']).next().unwrap_or_default().to_string();
        found.push(Dependency { name, renames_kleene: parts.any(|part| part == "package=kleene") });
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kleene_is_known_by_its_file_with_or_without_a_hash() {
        let arguments = "rustc -L dependency=/libkleene-1.rlib --extern a=/x/libkleene-1f.rmeta \
                         --extern=b=libkleene.rlib --extern priv:c=libkleene-2.rlib --extern kleene \
                         --extern d=libkleene_runtime-3.rlib --extern e=/libkleene/libother.rlib";
        let externs = externs(&arguments.split(' ').map(String::from).collect::<Vec<_>>());
        let names: Vec<_> = externs.iter().filter_map(|value| name_if_kleene(value)).collect();
        assert_eq!(names, ["a", "b", "c", "kleene"]);
    }

    #[test]
    fn a_manifest_may_rename_kleene_in_any_layout() {
        let manifest = r#"
            [dependencies]
            inline = { version = "1", package = "kleene" }
            dotted.package = 'kleene'
            other = { package = "kleene-runtime" } # package = "kleene"
            [target.'cfg(unix)'.dev-dependencies.table]
            package = "kleene"
        "#;
        let renamed = dependencies(manifest).into_iter().filter(|it| it.renames_kleene);
        assert_eq!(renamed.map(|it| it.name).collect::<Vec<_>>(), ["inline", "dotted", "table"]);
    }
}
