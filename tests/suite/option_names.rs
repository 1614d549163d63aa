//! A fragment keeps working whatever options are added later.

use kleene_compiler::Target;
use kleene_expand::{Macro, derive_parse, option_names, validated};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use renamed::dfa;

/// The expansion of each macro that takes options.
fn expand_all(pattern: &str, named: &TokenStream) -> Vec<String> {
    let expansions = [
        Macro::Dfa.expand(Target::Hosted, quote!(kleene; #pattern, #named)),
        Macro::Regex.expand(Target::Hosted, quote!(kleene; #pattern, #named)),
        Macro::BytesRegex.expand(Target::Hosted, quote!(kleene; #pattern, #named)),
        Macro::RegexSet.expand(Target::Hosted, quote!(kleene; #pattern, "other", #named)),
        Macro::Prove.expand(Target::Hosted, quote!(equivalent; #pattern, "[xy]+", #named)),
        validated(Target::Hosted, quote!(#pattern, #named), quote! { struct Name(String); }),
        derive_parse(Target::Hosted, quote! { #[pattern(#pattern, #named)] struct Unit; }),
    ];
    expansions.iter().map(TokenStream::to_string).collect()
}

#[test]
fn the_name_of_any_option_is_a_fragment_where_a_pattern_uses_it() {
    assert!(option_names().any(|name| name == "backend"));
    for name in option_names() {
        let ident = Ident::new(name, Span::call_site());
        let reference = format!("(?&{name})");
        let direct = expand_all(&format!("{reference}+"), &quote!(#ident = "x|y"));
        let indirect = expand_all("(?&outer)+", &quote!(#ident = "x|y", outer = #reference));
        for expansion in direct.iter().chain(&indirect) {
            assert!(!expansion.contains("compile_error"), "`{name}`: {expansion}");
        }
    }
}

#[test]
fn an_option_stays_one_beside_a_fragment_or_a_mention_of_its_name() {
    let is_over_the_limit = |arguments: TokenStream| {
        Macro::Dfa
            .expand(Target::Hosted, quote!(kleene; #arguments))
            .to_string()
            .contains("more than 2 states")
    };
    assert!(is_over_the_limit(quote!("(?x) aaa # (?&state_limit)", state_limit = 2)));
    assert!(is_over_the_limit(quote!("(?&state_limit)", state_limit = "aaa", state_limit = 2)));
}

#[test]
fn a_fragment_may_be_named_by_a_keyword_or_a_raw_identifier() {
    let words = dfa!("(?&type)(?&fn)(?&self)(?&_)", type = "a", r#fn = "b", self = "c", _ = "d");
    assert!(words.is_match("abcd"));
}
