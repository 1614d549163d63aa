//! `#[validated(..)]`: a newtype whose every value is a word of a language.

use kleene_compiler::describe::StringSchema;
use kleene_compiler::whole::{Plan, Targets};
use kleene_compiler::{Arena, Language, Symbols, Word};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, DeriveInput, Result};

use super::configuration::{Configuration, all, configurations};
use super::crate_path::CratePath;
use super::derives::{Derived, derives, has_derive};
use super::inspect::parse_item;
use super::newtype::Newtype;
use super::seal::UncheckedDerives;
use super::{arbitrary, impls, schemars, seal, serde};
use crate::input::{Input, MacroOptions, OptionSet, split};
use crate::{dfa, emit, error, rustdoc};

/// What a call without errors adds to the struct, beside its impls.
struct CompiledNewtype {
    /// A constant expression of type `&'static Dfa`.
    dfa: TokenStream,
    description: String,
    /// Present if `schemars` was asked for.
    schema: Option<StringSchema>,
}

/// Whatever is wrong with the arguments, the struct and its methods are emitted, so that no second
/// error follows.
pub fn expand(arguments: TokenStream, tokens: TokenStream) -> TokenStream {
    let Ok(item) = parse_item(&tokens) else {
        let error = wrong_shape(TokenStream::new());
        return quote!(#error #tokens);
    };
    let configurations = configurations(&item);
    if configurations.is_empty() {
        let error = wrong_shape(&item.ident);
        return quote!(#error #tokens);
    }

    let (unchecked, arguments) = UncheckedDerives::take(&arguments);
    let (unchecked, input) = match unchecked {
        Ok(unchecked) => (unchecked, Input::parse(&arguments, 1, OptionSet::Validated)),
        Err(error) => (UncheckedDerives::default(), Err(error)),
    };
    let salvaged;
    let options = match &input {
        Ok(input) => &input.options,
        Err(_) => {
            let list = split(&arguments, ',').unwrap_or_default();
            salvaged = MacroOptions::salvage(&list, OptionSet::Validated);
            &salvaged
        }
    };
    let root = CratePath::find(options.crate_path.as_ref());
    let compiled = input
        .as_ref()
        .map_err(Clone::clone)
        .and_then(|input| compile(input, &item, &unchecked, &root));

    let description = compiled.as_ref().ok().map(|compiled| compiled.description.as_str());
    let schema = compiled.as_ref().ok().and_then(|compiled| compiled.schema.as_ref());
    let mut expansion = with_description(&tokens, description);
    for configuration in &configurations {
        let dfa = match (&compiled, seal::check_private(configuration.field)) {
            (Ok(compiled), Ok(())) => compiled.dfa.clone(),
            (Err(error), _) => error::as_expression(error.clone(), &arguments),
            (_, Err(error)) => error::as_expression(error, &arguments),
        };
        let condition = all(configuration.predicates.clone()).map(|all| quote!(#[cfg(#all)]));
        let mut impls = write_impls(&item, configuration, options, &unchecked, &dfa, schema);
        if compiled.is_ok() {
            impls.extend(seal::mutability_check(&item.ident, configuration, &unchecked));
        }
        let impls = impls::scope(&item, &root, options.backend, &impls);
        expansion.extend(quote!(#condition #impls));
    }
    expansion.extend(error_for_other_configurations(&item, &configurations));
    expansion
}

fn compile(
    input: &Input,
    item: &DeriveInput,
    unchecked: &UncheckedDerives,
    root: &CratePath,
) -> Result<CompiledNewtype> {
    let arena = Arena::new();
    let (language, plan) = dfa::compile(input, Targets::Any, &arena)?;
    if language.dfa.alphabet.symbols == Symbols::Bytes {
        let help = r#"write the pattern as "...""#;
        return Err(input.error("a validated type holds text, not bytes", help));
    }
    dfa::check_operators_leave_a_word(input, &language)?;
    if input.options.arbitrary && language.dfa.state_count() == 0 {
        let help = "correct the pattern, or remove `arbitrary`";
        return Err(input.error("`arbitrary` has no value to draw: the language is empty", help));
    }
    let empty_word = Word { symbols: Symbols::Chars, letters: Vec::new() };
    seal::check_derives(item, unchecked, language.dfa.accepts(&empty_word))?;
    Ok(CompiledNewtype {
        dfa: emit::dfa(&root.path, &plan, input.options.backend, &input.sources[0]),
        schema: input.options.schemars.then(|| schema(input, &language, &plan)).transpose()?,
        description: rustdoc::description(input, &language, &plan),
    })
}

/// A pattern that only came near the language would let a client send what the type then refuses.
fn schema(input: &Input, language: &Language, plan: &Plan<'_>) -> Result<StringSchema> {
    StringSchema::new(language, plan).map_err(|too_long| {
        let cause =
            format!("`schemars` needs the language as one JavaScript regex, but {too_long}");
        let help = "simplify it, write `[0-9A-Za-z_]` where `\\w` need only be ASCII, or remove \
                    `schemars` and implement `JsonSchema` by hand";
        input.error(&cause, help)
    })
}

fn write_impls(
    item: &DeriveInput,
    configuration: &Configuration<'_>,
    options: &MacroOptions,
    unchecked: &UncheckedDerives,
    dfa: &TokenStream,
    schema: Option<&StringSchema>,
) -> TokenStream {
    let newtype = Newtype::new(&item.ident, &configuration.generics, &configuration.field.ty);
    let mut impls = newtype.methods(dfa);
    impls.extend(newtype.as_ref());
    if !options.omits_display {
        impls.extend(newtype.display());
    }
    // These derives write impls that would overlap ours.
    let is_derived = |name| has_derive(item, name) || unchecked.contains(name);
    if !is_derived("From") {
        impls.extend(newtype.try_from_field());
    }
    impls.extend(newtype.try_from_text());
    if !is_derived("FromStr") {
        impls.extend(newtype.parse_text());
    }
    if options.serde {
        impls.extend(serde::serialize(&newtype));
        if !derives(item).iter().any(Derived::is_serde_deserialize) {
            impls.extend(serde::deserialize(&newtype));
        }
    }
    if options.schemars {
        // A call with an error has no schema, but still gets the impl.
        let blank = StringSchema::default();
        let description = rustdoc::plain_text(&item.attrs);
        impls.extend(schemars::json_schema(&newtype, schema.unwrap_or(&blank), &description));
    }
    if options.defmt {
        impls.extend(newtype.defmt());
    }
    if options.arbitrary {
        impls.extend(arbitrary::arbitrary(&newtype));
    }
    impls
}

/// The struct with the description after its attributes. All that follows those is passed on token
/// for token, which keeps the comments on its field as they are.
fn with_description(tokens: &TokenStream, description: Option<&str>) -> TokenStream {
    let parser = |input: ParseStream<'_>| {
        let attributes = rustdoc::append(&input.call(Attribute::parse_outer)?, description);
        let rest: TokenStream = input.parse()?;
        Ok(quote!(#attributes #rest))
    };
    parser.parse2(tokens.clone()).unwrap_or_else(|_| tokens.clone())
}

fn wrong_shape(place: impl ToTokens) -> TokenStream {
    let cause = "`validated` takes a tuple struct with one field";
    let error = error::at(place, cause, "write, say, `struct Name(String);`");
    error::compile_error(error)
}

/// An error for when `cfg` leaves the struct with no field, or with several.
fn error_for_other_configurations(
    item: &DeriveInput,
    configurations: &[Configuration<'_>],
) -> Option<TokenStream> {
    let conditions = configurations.iter().map(|it| all(it.predicates.clone()));
    let conditions: Vec<TokenStream> = conditions.collect::<Option<_>>()?;
    let error = wrong_shape(&item.ident);
    Some(quote!(#[cfg(not(any(#(#conditions),*)))] #error))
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
