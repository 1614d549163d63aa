//! Any tokens as a macro's arguments or item: valid Rust with at most one error, and never a panic.
#![no_main]

use kleene_compiler::Target;
use kleene_expand::{Macro, derive_lex, derive_parse, validated};
use proc_macro2::TokenStream;
use quote::quote;

libfuzzer_sys::fuzz_target!(|text: &str| {
    expand(text);
});

/// The first character picks the macro.
fn expand(text: &str) -> Option<()> {
    let (choice, text) = text.split_at_checked(1)?;
    let tokens: TokenStream = text.parse().ok()?;
    // Small automata make for many runs.
    let limit = (!text.contains("work_limit")).then(|| quote!(, work_limit = 200_000));
    // rustc gives an attribute or a derive only what it could parse.
    let is_item = || syn::parse2::<syn::DeriveInput>(tokens.clone()).is_ok();
    let call = |which: Macro| which.expand(Target::Hosted, quote!(kleene; #tokens #limit));
    let (expansion, must_parse) = match choice {
        "d" => (call(Macro::Dfa), true),
        "r" => (call(Macro::Regex), true),
        "b" => (call(Macro::BytesRegex), true),
        "s" => (Macro::Prove.expand(Target::Hosted, quote!(subset; #tokens #limit)), true),
        "v" => (
            validated(Target::Hosted, quote!(#tokens #limit), quote! { struct Name(String); }),
            !text.contains("crate"),
        ),
        "i" => (validated(Target::Hosted, quote!("a*"), tokens.clone()), is_item()),
        "p" => (derive_parse(Target::Hosted, tokens.clone()), is_item() && !text.contains("crate")),
        "l" => (derive_lex(Target::Hosted, tokens.clone()), is_item() && !text.contains("crate")),
        "o" => (Macro::Documented.expand(Target::Hosted, quote!(kleene; #tokens)), false),
        _ => return None,
    };
    let errors = |tokens: &TokenStream| tokens.to_string().matches("compile_error").count();
    let items = if choice == "o" { text.matches(';').count() + 1 } else { 1 };
    // Each form of a struct under `cfg` has its own error, and rustc keeps one of them.
    let is_conditional = choice == "i" && text.contains("cfg");
    let is_counted = errors(&tokens) == 0 && !is_conditional;
    assert!(errors(&expansion) <= items || !is_counted, "{text} gave {expansion}");
    // A literal that rustc has refused is passed back as it is.
    if must_parse && !text.contains(['\\', '\r']) {
        let block = syn::parse2::<syn::Block>(quote!({ #expansion }));
        assert!(block.is_ok(), "{text} gave {expansion}");
    }
    Some(())
}
