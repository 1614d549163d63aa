//! `documented!`: the same items, each with a description of its language.

use kleene_compiler::Arena;
use kleene_compiler::Target;
use proc_macro2::{Delimiter, TokenStream};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Result, Token};

use crate::input::{Input, OptionSet, is_call_of, peel, take_until};
use crate::{dfa, error, rustdoc};

/// A `static` or a `const`. rustc checks it afterwards, so only its outline is read here.
struct DocumentedItem {
    attributes: Vec<Attribute>,
    /// All that follows the attributes, with the semicolon.
    declaration: TokenStream,
}

pub fn expand(items: &TokenStream) -> Result<TokenStream> {
    let items = parse_items.parse2(items.clone())?;
    Ok(items.iter().map(expand_item).collect())
}

fn parse_items(input: ParseStream<'_>) -> Result<Vec<DocumentedItem>> {
    let mut items = Vec::new();
    while !input.is_empty() {
        let attributes = input.call(Attribute::parse_outer)?;
        // An item that another macro forwards whole has its semicolon inside an invisible group.
        let forwarded = input.step(|cursor| match cursor.group(Delimiter::None) {
            Some((inside, _, rest)) if is_whole_item(inside.token_stream()) => {
                Ok((Some(inside.token_stream()), rest))
            }
            _ => Ok((None, *cursor)),
        })?;
        let declaration = match forwarded {
            Some(declaration) => declaration,
            None => parse_declaration(input)?,
        };
        items.push(DocumentedItem { attributes, declaration });
    }
    Ok(items)
}

fn is_whole_item(tokens: TokenStream) -> bool {
    peel(tokens).into_iter().last().is_some_and(|last| last.to_string() == ";")
}

fn parse_declaration(input: ParseStream<'_>) -> Result<TokenStream> {
    let mut declaration = take_until(input, ';')?;
    input.parse::<Option<Token![;]>>()?.to_tokens(&mut declaration);
    Ok(declaration)
}

/// The item is kept whatever is wrong with it, so that its uses give no second error.
fn expand_item(item: &DocumentedItem) -> TokenStream {
    let DocumentedItem { attributes, declaration } = item;
    let Some(arguments) = dfa_arguments(declaration) else {
        let help = r#"write `static NAME: &Dfa = dfa!("...");`, or use `const` or `automaton!`"#;
        let error = error::at(declaration, "expected an item that is one `dfa!`", help);
        let error = error::compile_error(error);
        return quote!(#error #(#attributes)* #declaration);
    };
    // A bad pattern is reported by the item's own macro call.
    let description = describe(&arguments, attributes).ok();
    let attributes = rustdoc::append(attributes, description.as_deref());
    quote!(#attributes #declaration)
}

/// The arguments with which `dfa!` gives the item's language.
fn dfa_arguments(declaration: &TokenStream) -> Option<TokenStream> {
    let value = parse_value.parse2(peel(declaration.clone())).ok()?;
    let call: syn::Macro = syn::parse2(value.clone()).ok()?;
    if is_call_of(&call.path, "automaton") {
        Some(value)
    } else {
        is_call_of(&call.path, "dfa").then_some(call.tokens)
    }
}

/// The tokens between a declaration's `=` and its `;`.
fn parse_value(input: ParseStream<'_>) -> Result<TokenStream> {
    take_until(input, '=')?;
    input.parse::<Token![=]>()?;
    let value = take_until(input, ';')?;
    input.parse::<Token![;]>()?;
    Ok(peel(value))
}

fn describe(arguments: &TokenStream, attributes: &[Attribute]) -> Result<String> {
    let mut input = Input::parse(arguments, 1, OptionSet::Dfa, Target::Hosted)?;
    // The item's own macro call verifies the table.
    input.options.verify = false;
    let arena = Arena::new();
    let (language, plan) = dfa::compile(&input, &arena)?;
    let summary = rustdoc::summary(&input, attributes).unwrap_or_default();
    Ok(summary + &rustdoc::description(&input, &language, &plan))
}
