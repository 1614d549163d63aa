//! The procedural macros of the [`kleene`](https://docs.rs/kleene) crate. Use them through it: its
//! wrappers pass `$crate` first, so that generated code works under any name.
//!
//! This is only a shell. The work is in `kleene-expand`, which tests can call without rustc.

use kleene_expand::Macro;
use proc_macro::TokenStream;

#[doc(hidden)]
#[proc_macro]
pub fn dfa(input: TokenStream) -> TokenStream {
    Macro::Dfa.expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn tuned_dfa(input: TokenStream) -> TokenStream {
    Macro::TunedDfa.expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn prove(input: TokenStream) -> TokenStream {
    Macro::Prove.expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn documented(input: TokenStream) -> TokenStream {
    Macro::Documented.expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn regex(input: TokenStream) -> TokenStream {
    Macro::Regex.expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn bytes_regex(input: TokenStream) -> TokenStream {
    Macro::BytesRegex.expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn regex_set(input: TokenStream) -> TokenStream {
    Macro::RegexSet.expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn bytes_regex_set(input: TokenStream) -> TokenStream {
    Macro::BytesRegexSet.expand(input.into()).into()
}

#[doc(hidden)]
#[proc_macro]
pub fn identify(_: TokenStream) -> TokenStream {
    kleene_expand::identify().into()
}

#[allow(missing_docs, reason = "documented where it is re-exported")]
#[proc_macro_attribute]
pub fn validated(arguments: TokenStream, item: TokenStream) -> TokenStream {
    kleene_expand::validated(arguments.into(), item.into()).into()
}

#[allow(missing_docs, reason = "documented where it is re-exported")]
#[proc_macro_derive(Parse, attributes(pattern))]
pub fn parse(item: TokenStream) -> TokenStream {
    kleene_expand::derive_parse(item.into()).into()
}

#[allow(missing_docs, reason = "documented where it is re-exported")]
// logos takes `#[end]` too, though it has long had no meaning there. A bare `#[error]` is refused.
#[proc_macro_derive(Lex, attributes(lex, token, regex, end, error))]
pub fn lex(item: TokenStream) -> TokenStream {
    kleene_expand::derive_lex(item.into()).into()
}
