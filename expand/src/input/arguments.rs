//! Telling options from fragments.
//!
//! The two are written alike, and a program must not change its meaning when a later release adds
//! an option. So the patterns decide first: if `value` could be a fragment's and some pattern of the
//! call contains `(?&name)`, the argument is a fragment, unless a grammar defines that name. Only then
//! is the table of options consulted.

use std::collections::HashSet;

use kleene_compiler::Target;
use kleene_compiler::syntax::{mentioned_names, name_key};
use proc_macro2::TokenStream;
use syn::Result;

use super::fragments::Definitions;
use super::grammar;
use super::literal::PatternLiteral;
use super::named::NamedArgument;
use super::options::{MacroOptions, OptionSet, option_names};
use crate::error;

/// Reads the arguments that follow the expressions, whose patterns `definitions` has. It gains the
/// fragments.
pub fn parse(
    arguments: &[TokenStream],
    set: OptionSet,
    target: Target,
    definitions: &mut Definitions,
) -> Result<MacroOptions> {
    // A first reading of each value shows whether it could be a fragment's, and what it mentions.
    let mut tried = Definitions::default();
    let mut named = Vec::new();
    for tokens in arguments {
        let argument = NamedArgument::read(tokens)
            .ok_or_else(|| error::at(tokens, "expected `name = value`", &set.help()))?;
        let could_be_fragment =
            NamedArgument::is_assignment(tokens) && tried.assign(&argument).is_ok();
        named.push((argument, could_be_fragment));
    }
    let in_call: HashSet<String> =
        mentions(definitions.literals.iter().chain(&tried.literals)).map(String::from).collect();

    let is_grammar = |it: &&NamedArgument| {
        it.name == "grammar" && !it.value.is_empty() && !in_call.contains("grammar")
    };
    let files: Vec<_> =
        named.iter().map(|(it, _)| it).filter(is_grammar).map(|it| &it.value).collect();
    grammar::read(&files, definitions)?;
    let anywhere: HashSet<String> =
        mentions(definitions.literals.iter().chain(&tried.literals)).map(name_key).collect();
    let from_files = definitions.fragments.len();

    let mut options = MacroOptions { target, ..MacroOptions::default() };
    let (mut given_options, mut given_fragments) = (HashSet::new(), HashSet::new());
    for (argument, could_be_fragment) in named.iter().filter(|(it, _)| !is_grammar(&it)) {
        let name = &argument.name;
        let is_fragment = if set.has(name) {
            let is_taken = definitions.fragments[..from_files].iter().any(|it| it.is_named(name));
            *could_be_fragment
                && in_call.iter().any(|it| it.replace('-', "_") == *name)
                && !is_taken
        } else {
            let is_other_option = option_names().any(|it| it == name);
            (*could_be_fragment && !is_other_option)
                || (!argument.is_list && anywhere.contains(&name_key(name)))
        };
        let given = if is_fragment { &mut given_fragments } else { &mut given_options };
        if !given.insert(name) {
            return Err(error::at(
                &argument.ident,
                &format!("`{name}` is given twice"),
                "remove one",
            ));
        }
        if is_fragment {
            definitions.assign(argument)?;
        } else {
            options.store(argument, set)?;
        }
    }
    Ok(options)
}

fn mentions<'a>(
    literals: impl Iterator<Item = &'a PatternLiteral>,
) -> impl Iterator<Item = &'a str> {
    literals.flat_map(|literal| mentioned_names(&literal.pattern.text))
}
