//! `regex!` and `bytes::regex!`.

use kleene_compiler::search::{HaystackKind, SearchOptions};
use kleene_compiler::{Arena, compile_regex};
use proc_macro2::{TokenStream, TokenTree};
use syn::Result;

use crate::emit;
use crate::input::{Input, MacroOptions, OptionSet};

pub fn expand(
    root: &TokenTree,
    arguments: &TokenStream,
    haystack: HaystackKind,
) -> Result<TokenStream> {
    let input = Input::parse(arguments, 1, OptionSet::Regex)?;
    let help = "to search bytes, give `bytes::regex!` a string, with `(?-u)` to turn Unicode off";
    input.check_plain_patterns("`regex!`", help)?;
    let arena = Arena::new();
    let MacroOptions { engine, backend, limits, .. } = input.options;
    let options = SearchOptions { haystack, engine, backend, limits };
    let plan = compile_regex(&input.expression, options, &arena).map_err(|mut error| {
        if error.limit.is_some() && options.engine == Some(kleene_runtime::Engine::Dfa) {
            error.help.push_str("; without `engine = dfa`, an NFA takes over");
        }
        input.blame(&error)
    })?;
    Ok(emit::regex(root, &plan, options, &input.sources[0]))
}
