//! `regex!` and `bytes::regex!`.

use kleene_compiler::search::{self, Haystack};
use kleene_compiler::{Arena, Symbols, Term};
use proc_macro2::{TokenStream, TokenTree};

use crate::emit;
use crate::input::{self, Input, Setting, error};

pub fn expand(
    root: &TokenTree,
    tokens: &[TokenTree],
    haystack: Haystack,
) -> syn::Result<TokenStream> {
    let input = Input::parse(tokens, 1, &[Setting::Engine])?;
    let (expression, first) = (&input.expression, input::split(tokens, ',')[0]);
    if !matches!(&expression.terms[..], [Term::Operand(_)])
        || expression.patterns.first().map(|p| &p.text) != Some(&input.sources[0])
    {
        let help = "operators and `automaton!` make languages, which have no groups or priorities; use `dfa!`";
        return Err(error(first, "`regex!` takes one pattern", help));
    }
    if expression.patterns[0].symbols == Symbols::Bytes {
        let help =
            "to search bytes, give `bytes::regex!` a string, with `(?-u)` to turn Unicode off";
        return Err(error(first, "`regex!` takes a string, not a byte string", help));
    }
    let arena = Arena::new();
    let options =
        search::Options { haystack, engine: input.options.engine, limits: input.options.limits };
    let plan = search::compile(expression, options, &arena).map_err(|mut error| {
        if error.limit.is_some() && options.engine == Some(kleene_runtime::Engine::Dfa) {
            error.help.push_str("; without `engine = dfa`, an NFA takes over");
        }
        input.blame(&error)
    })?;
    Ok(emit::regex(root, &plan, haystack, &input.sources[0]))
}
