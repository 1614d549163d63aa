//! The name of a file, written as for `include_str!`: a literal, `env!`, or `concat!` of those.

use proc_macro2::TokenStream;
use quote::quote;
use syn::spanned::Spanned;
use syn::{Error, Macro, Result};

use super::list::{peel, split};
use super::literal::{PatternLiteral, is_call_of};
use super::text_file::TextFile;
use crate::error;

/// Reads the file that the `tokens` name. `usage` is such an argument, for the help of an error.
pub fn read_file(tokens: &TokenStream, usage: &str) -> Result<TextFile> {
    let mut name = String::new();
    let mut env_calls = Vec::new();
    let mut is_in_concat = false;
    let mut pending = vec![tokens.clone()];
    while let Some(piece) = pending.pop().map(peel) {
        match syn::parse2::<Macro>(piece.clone()) {
            Ok(call) if is_call_of(&call.path, "concat") => {
                is_in_concat = true;
                pending.extend(split(&call.tokens, ',')?.into_iter().rev());
            }
            Ok(call) if is_call_of(&call.path, "env") => {
                name.push_str(&variable(&call)?);
                env_calls.push(piece);
            }
            _ => {
                // Only `concat!` takes a number or a character.
                let literal = if is_in_concat { quote!(concat!(#piece)) } else { piece.clone() };
                name.push_str(&text_of(&literal).ok_or_else(|| not_a_name(&piece, usage))?);
            }
        }
    }
    TextFile::read(name, tokens.span(), env_calls)
}

/// The value of a call of `env!`.
fn variable(call: &Macro) -> Result<String> {
    let name = split(&call.tokens, ',')?.first().and_then(text_of).ok_or_else(|| {
        error::at(call, "expected the name of a variable", r#"write, say, `env!("OUT_DIR")`"#)
    })?;
    std::env::var(&name).map_err(|cause| {
        let help = match name.as_str() {
            "OUT_DIR" => "Cargo sets it only for a package that has a build script",
            _ => "set it for the build, or under `[env]` in .cargo/config.toml",
        };
        error::at(call, &format!("cannot read `{name}`: {cause}"), help)
    })
}

fn text_of(literal: &TokenStream) -> Option<String> {
    Some(PatternLiteral::parse(literal).ok()?.pattern.text)
}

fn not_a_name(tokens: &TokenStream, usage: &str) -> Error {
    let help = &format!("write `{usage}`, relative to the crate's Cargo.toml");
    error::at(tokens, "expected the name of a file: a string literal, `env!` or `concat!`", help)
}
