//! `#[validated(..)]`: a newtype whose every value is a word of a language.

use kleene_compiler::{Arena, Language, Symbols, Word};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::item::{Body, Field, Fields, Item};
use super::newtype::Newtype;
use super::root;
use crate::input::{Input, Setting};
use crate::tokens::{is_ident, split, stream, trees, unwrap};
use crate::{Error, Result, dfa, documented, emit};

const SETTINGS: [Setting; 4] = [Setting::Backend, Setting::Verify, Setting::Serde, Setting::Crate];

/// Whatever is wrong, the struct and its methods are emitted, so that no second error follows.
pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let (arguments, tokens) = (&trees(arguments), unwrap(&trees(item)));
    let item = Item::parse(&tokens);
    let Some((item, field)) = item.as_ref().and_then(|item| Some((item, only_field(item)?))) else {
        let name = Vec::from_iter(item.map(|item| item.name.into()));
        let cause = "`validated` takes a tuple struct with one field";
        let error = Error::new(&name, cause, "write, say, `struct Name(String);`").into_tokens();
        return quote!(#error #(#tokens)*);
    };
    let (input, arena) = (Input::parse(arguments, 1, &SETTINGS), Arena::new());
    let root = root(input.as_ref().ok().map(|input| &input.options));
    let is_serde = |argument: &&[TokenTree]| stream(argument).to_string() == "serde";
    let wants_serde = match &input {
        Ok(input) => input.options.serde,
        Err(_) => cfg!(feature = "serde") && split(arguments, ',').iter().any(is_serde),
    };
    let mut doc = TokenStream::new();
    let compiled = input.and_then(|input| {
        let (language, plan) = dfa::compile(&input, &arena)?;
        check_seal(item, field, &language, arguments)?;
        doc = documented::doc_attribute(&input, &language, &plan);
        Ok(emit::dfa(&root, &plan, &input.sources[0]))
    });
    let dfa = compiled.unwrap_or_else(|error| error.into_expression(arguments));
    let newtype = Newtype::new(item, &field.ty);
    let (methods, conversions) = (newtype.methods(&dfa), newtype.conversions());
    let serialize = wants_serde.then(|| newtype.serialize());
    // The derive is an error already, and a second impl would be another.
    let is_derived = derived(item, "Deserialize").is_some();
    let deserialize = (wants_serde && !is_derived).then(|| newtype.deserialize());
    let (attributes, rest) = tokens.split_at(2 * item.attributes.len());
    quote! {
        #(#attributes)* #doc #(#rest)*
        const _: () = {
            use #root::__private as __k;
            #methods
            #conversions
            #serialize
            #deserialize
        };
    }
}

fn only_field(item: &Item) -> Option<&Field> {
    let Body::Struct(Fields { is_tuple: true, list }) = &item.body else { return None };
    list.first().filter(|_| list.len() == 1)
}

/// Refuses what would let an unchecked value in.
fn check_seal(
    item: &Item,
    field: &Field,
    language: &Language,
    arguments: &[TokenTree],
) -> Result<()> {
    if language.dfa.alphabet.symbols == Symbols::Bytes {
        let first = split(arguments, ',')[0];
        return Err(Error::new(
            first,
            "a validated type holds text, not bytes",
            r#"write the pattern as "...""#,
        ));
    }
    if !field.visibility.is_empty() {
        let help = "make it private; `as_str` and `into_inner` read it";
        return Err(Error::new(
            &field.visibility,
            "a visible field lets unchecked values in",
            help,
        ));
    }
    let accepts_empty =
        language.dfa.accepts(&Word { symbols: Symbols::Chars, letters: Vec::new() });
    let (name, help) = match (derived(item, "Deserialize"), derived(item, "Default")) {
        (Some(name), _) => (name, "remove it, and add `serde` to the arguments of `validated`"),
        (_, Some(name)) if !accepts_empty => {
            (name, "the empty text does not match; implement `Default` through `new`")
        }
        _ => return Ok(()),
    };
    let cause = format!("deriving `{name}` lets unchecked values in");
    Err(Error::new(&[name], &cause, help))
}

/// The last word of the derive's path, if the item has one of this name.
fn derived(item: &Item, name: &str) -> Option<TokenTree> {
    item.attributes.iter().find_map(|attribute| {
        let [TokenTree::Group(list)] = attribute.after("derive")? else { return None };
        let last_word = |path: &[TokenTree]| unwrap(path).pop().filter(|word| is_ident(word, name));
        split(&trees(list.stream()), ',').into_iter().find_map(last_word)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_description_follows_the_users_documentation() {
        let item = quote!(
            #[doc = "A user name."]
            struct Name(String);
        );
        let expansion = expand(quote!("[a-z]{3,16}" - "root"), item).to_string();
        let places = ["A user name.", "The whole input must match.", "root", "struct Name"];
        assert!(places.map(|text| expansion.find(text).expect(text)).is_sorted(), "{expansion}");
    }
}
