//! Any tokens as a macro's arguments: an expansion or an error, and never a panic.
#![no_main]
#![allow(dead_code, unused_imports, reason = "a macro crate's source can only be included whole")]

#[path = "../../macro/src/dfa.rs"]
mod dfa;
#[path = "../../macro/src/documented.rs"]
mod documented;
#[path = "../../macro/src/emit/mod.rs"]
mod emit;
#[path = "../../macro/src/input/mod.rs"]
mod input;
#[path = "../../macro/src/proof.rs"]
mod proof;
#[path = "../../macro/src/regex.rs"]
mod search;
#[path = "../../macro/src/types/mod.rs"]
mod types;

use kleene_compiler::search::Haystack;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

libfuzzer_sys::fuzz_target!(|text: &str| {
    expand(text);
});

/// The first character picks the macro.
fn expand(text: &str) -> Option<()> {
    let (choice, text) = text.split_at_checked(1)?;
    let stream: TokenStream = text.parse().ok()?;
    let tokens = input::trees(stream.clone());
    let word = |name| TokenTree::from(Ident::new(name, Span::call_site()));
    let expansion = match choice {
        "d" => dfa::expand(&word("kleene"), &tokens),
        "r" => search::expand(&word("kleene"), &tokens, Haystack::Text),
        "b" => search::expand(&word("kleene"), &tokens, Haystack::Bytes),
        "s" => proof::expand(&word("subset"), &tokens),
        "o" => documented::expand(&word("kleene"), &tokens),
        "v" => Ok(types::validated::expand(
            &tokens,
            quote!(
                struct Name(String);
            ),
        )),
        "p" => types::parse::expand(stream),
        _ => return None,
    };
    if let Err(error) = expansion {
        assert_eq!(error.into_iter().count(), 1, "one error for {text}");
    }
    Some(())
}
