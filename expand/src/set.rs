//! `regex_set!` and `bytes::regex_set!`.

use kleene_compiler::Arena;
use kleene_compiler::HaystackKind;
use kleene_compiler::Target;
use kleene_compiler::plan::set::{SetOptions, compile_set};
use proc_macro2::{TokenStream, TokenTree};
use syn::Result;

use crate::input::Input;
use crate::{emit, regex};

pub fn expand(
    root: &TokenTree,
    arguments: &TokenStream,
    haystack: HaystackKind,
    target: Target,
) -> Result<TokenStream> {
    let input = Input::parse_set(arguments, target)?;
    let help =
        "to search bytes, give `bytes::regex_set!` strings, with `(?-u)` to turn Unicode off";
    input.check_plain_patterns("each place in `regex_set!`", help)?;
    input.check_assertions(kleene_compiler::Scope::Within(haystack))?;
    let search = regex::search_options(&input, haystack);
    let options = SetOptions { search, each: input.options.each, may_be_joint: true };
    let arena = Arena::new();
    let plan = compile_set(&input.expression, input.sources.len(), options, &arena)
        .map_err(|error| regex::blame(&input, error))?;
    Ok(emit::watching(&input, root, emit::set(root, &plan, search, &input.sources)))
}
