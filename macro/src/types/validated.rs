//! `#[validated(..)]`: a newtype whose every value is a word of a language.

use kleene_compiler::{Arena, Language, Symbols, Word};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Data, DeriveInput, Fields, Meta, Visibility, parse_quote};

use super::newtype::Newtype;
use super::root;
use crate::input::{self, Input, Setting, error, split, trees, unwrap};
use crate::{dfa, documented, emit};

const SETTINGS: [Setting; 4] = [Setting::Backend, Setting::Verify, Setting::Serde, Setting::Crate];

/// Whatever is wrong, the struct and its methods are emitted, so that no second error follows.
pub fn expand(arguments: &[TokenTree], item: TokenStream) -> TokenStream {
    let parsed = syn::parse2::<DeriveInput>(item.clone()).ok();
    let name = trees(parsed.as_ref().map(|item| &item.ident).to_token_stream());
    let Some((mut item, field)) =
        parsed.and_then(|item| only_field(&item).map(|field| (item, field)))
    else {
        let cause = "`validated` takes a tuple struct with one field";
        let error = error(&name, cause, "write, say, `struct Name(String);`").into_compile_error();
        return quote!(#error #item);
    };
    let (input, arena) = (Input::parse(arguments, 1, &SETTINGS), Arena::new());
    let root = root(input.as_ref().ok().map(|input| &input.options));
    let is_serde = |argument: &&[TokenTree]| input::stream(argument).to_string() == "serde";
    let wants_serde = match &input {
        Ok(input) => input.options.serde,
        Err(_) => cfg!(feature = "serde") && split(arguments, ',').iter().any(is_serde),
    };
    let compiled = input.and_then(|input| {
        let (language, plan) = dfa::compile(&input, &arena)?;
        check_seal(&item, &field, &language, arguments)?;
        let doc = documented::doc_attribute(&input, &language, &plan);
        item.attrs.push(parse_quote!(#doc));
        Ok(emit::dfa(&root, &plan, &input.sources[0]))
    });
    let dfa = compiled.unwrap_or_else(|error| match input::find_malformed(arguments) {
        Some(literal) => literal.into(),
        None => error.into_compile_error(),
    });
    let newtype = Newtype::new(&item, &field.ty);
    let (methods, conversions) = (newtype.methods(&dfa), newtype.conversions());
    let serialize = wants_serde.then(|| newtype.serialize());
    // The derive is an error already, and a second impl would be another.
    let is_derived = derived(&item, "Deserialize").is_some();
    let deserialize = (wants_serde && !is_derived).then(|| newtype.deserialize());
    quote! {
        #item
        const _: () = {
            use #root::__private as __k;
            #methods
            #conversions
            #serialize
            #deserialize
        };
    }
}

fn only_field(item: &DeriveInput) -> Option<syn::Field> {
    let Data::Struct(data) = &item.data else { return None };
    let Fields::Unnamed(fields) = &data.fields else { return None };
    fields.unnamed.first().filter(|_| fields.unnamed.len() == 1).cloned()
}

/// Refuses what would let an unchecked value in.
fn check_seal(
    item: &DeriveInput,
    field: &syn::Field,
    language: &Language,
    arguments: &[TokenTree],
) -> syn::Result<()> {
    if language.dfa.alphabet.symbols == Symbols::Bytes {
        let first = split(arguments, ',')[0];
        return Err(error(
            first,
            "a validated type holds text, not bytes",
            r#"write the pattern as "...""#,
        ));
    }
    if !matches!(field.vis, Visibility::Inherited) {
        let help = "make it private; `as_str` and `into_inner` read it";
        return Err(error(
            &trees(field.vis.to_token_stream()),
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
    Err(error(&[name], &cause, help))
}

/// The last word of the derive's path, if the item has one of this name.
fn derived(item: &DeriveInput, name: &str) -> Option<TokenTree> {
    let lists = item.attrs.iter().filter_map(|attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("derive") => Some(list.tokens.clone()),
        _ => None,
    });
    let mut words = lists.flatten().flat_map(|token| unwrap(&[token]));
    words.find(|word| matches!(word, TokenTree::Ident(word) if word == name))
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
        let expansion = expand(&trees(quote!("[a-z]{3,16}" - "root")), item).to_string();
        let places = ["A user name.", "The whole input must match.", "root", "struct Name"];
        assert!(places.map(|text| expansion.find(text).expect(text)).is_sorted(), "{expansion}");
    }
}
