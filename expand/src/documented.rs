//! `documented!`: the same items, each with a description of its language.

use kleene_compiler::whole::Plan;
use kleene_compiler::{Arena, Language, describe::describe};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;

use crate::input::Input;
use crate::tokens::{is_punct, macro_call, stream, trees, unwrap};
use crate::{Error, dfa};

pub fn expand(tokens: &[TokenTree]) -> TokenStream {
    let mut expansion = TokenStream::new();
    for item in items(tokens) {
        let attributes =
            item.chunks(2).take_while(|pair| is_punct(&pair[0], '#') && pair.len() == 2);
        let (attributes, rest) = item.split_at(2 * attributes.count());
        // The item is kept whatever is wrong with it, so that its uses give no second error. Its
        // own macro call reports a bad pattern.
        let doc = match arguments(rest) {
            Some(arguments) => doc_for(&arguments).into_iter().collect(),
            None => {
                let help =
                    r#"write `static NAME: &Dfa = dfa!("...");`, or use `const` or `automaton!`"#;
                expansion.extend(
                    Error::new(rest, "expected an item that is one `dfa!`", help).into_tokens(),
                );
                TokenStream::new()
            }
        };
        expansion.extend([stream(attributes), doc, stream(rest)]);
    }
    expansion
}

/// Each item with its semicolon, whether it is written out or forwarded whole.
fn items(tokens: &[TokenTree]) -> Vec<Vec<TokenTree>> {
    let (mut items, mut current) = (Vec::new(), Vec::new());
    for token in tokens {
        match token {
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::None && current.is_empty() =>
            {
                current = trees(group.stream());
            }
            _ => current.push(token.clone()),
        }
        if current.last().is_some_and(|last| is_punct(last, ';')) {
            items.push(std::mem::take(&mut current));
        }
    }
    items.extend((!current.is_empty()).then_some(current));
    items
}

/// What `dfa!` takes for the item's language.
fn arguments(item: &[TokenTree]) -> Option<Vec<TokenTree>> {
    let (_, item) = item.split_last().filter(|(last, _)| is_punct(last, ';'))?;
    let value = unwrap(&item[item.iter().position(|token| is_punct(token, '='))? + 1..]);
    match macro_call(&value)? {
        (name, _) if name == "automaton" => Some(value),
        (name, arguments) => (name == "dfa").then(|| trees(arguments.stream())),
    }
}

fn doc_for(arguments: &[TokenTree]) -> Option<TokenStream> {
    let (mut input, arena) = (Input::parse(arguments, 1, &dfa::SETTINGS).ok()?, Arena::new());
    input.options.verify = false;
    let (language, plan) = dfa::compile(&input, &arena).ok()?;
    Some(doc_attribute(&input, &language, &plan))
}

pub fn doc_attribute(input: &Input, language: &Language, plan: &Plan<'_>) -> TokenStream {
    let expression = &input.expression;
    let fragments = expression.fragments.iter();
    let fragments: Vec<_> =
        fragments.map(|(name, id)| (&name[..], &expression.patterns[id.0].text[..])).collect();
    let doc = describe(language, plan, &input.sources[0], &fragments);
    quote!(#[doc = #doc])
}
