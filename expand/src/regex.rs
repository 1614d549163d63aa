//! `regex!` and `bytes::regex!`.

use kleene_compiler::HaystackKind;
use kleene_compiler::Target;
use kleene_compiler::plan::regex::compile_regex;
use kleene_compiler::plan::search::SearchOptions;
use kleene_compiler::{Arena, Scope};
use proc_macro2::{TokenStream, TokenTree};
use syn::{Error, Result};

use crate::emit;
use crate::input::{Input, MacroOptions, OptionSet};

pub fn expand(
    root: &TokenTree,
    arguments: &TokenStream,
    haystack: HaystackKind,
    target: Target,
) -> Result<TokenStream> {
    let input = Input::parse(arguments, 1, OptionSet::Regex, target)?;
    let help = "to search bytes, give `bytes::regex!` a string, with `(?-u)` to turn Unicode off";
    input.check_plain_patterns("`regex!`", help)?;
    input.check_assertions(Scope::Within(haystack))?;
    let arena = Arena::new();
    let options = search_options(&input, haystack);
    let plan =
        compile_regex(&input.expression, options, &arena).map_err(|error| blame(&input, error))?;
    Ok(emit::watching(&input, root, emit::regex(root, &plan, options, &input.sources[0])))
}

pub fn search_options(input: &Input, haystack: HaystackKind) -> SearchOptions {
    let MacroOptions { engine, target, backend, limits, stack_limit, .. } = input.options;
    SearchOptions { engine, target, backend, limits, stack_limit, ..SearchOptions::new(haystack) }
}

/// [`Input::blame`], with the further way out that a search has.
pub fn blame(input: &Input, mut error: kleene_compiler::Error) -> Error {
    if error.limit.is_some() && input.options.engine == Some(kleene_search::Engine::Dfa) {
        error.help.push_str("; without `engine = dfa`, an NFA takes over");
    }
    input.blame(&error)
}
