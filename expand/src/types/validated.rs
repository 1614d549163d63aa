//! `#[validated(..)]`: a newtype whose every value is a word of a language.

use kleene_compiler::Target;
use kleene_compiler::describe;
use kleene_compiler::dfa::shape;
use kleene_compiler::{Arena, Language, Symbols, Word};
use kleene_runtime::describe::schema::StringSchema;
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
use crate::input::{Example, Input, MacroOptions, OptionSet, TextTrait, split};
use crate::{dfa, emit, error, rustdoc};

/// To draw a value, `arbitrary` keeps a flag for each state and each character that is required.
const MAX_DRAWN_LEN: u32 = 10_000;

/// What a call without errors adds to the struct, beside its impls.
struct CompiledNewtype {
    /// A constant expression of type `&'static Dfa`.
    dfa: TokenStream,
    /// This goes on the inherent impl. On the struct, derives would take it for the user's comment.
    description: String,
    /// An expression of type `StringSchema`, if `schemars` was asked for.
    schema: Option<TokenStream>,
}

/// Whatever is wrong with the arguments, the struct and its methods are emitted, so that no second
/// error follows.
pub fn expand(target: Target, arguments: TokenStream, tokens: TokenStream) -> TokenStream {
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
        Ok(unchecked) => (unchecked, Input::parse(&arguments, 1, OptionSet::Validated, target)),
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

    let summary = input.as_ref().ok().and_then(|input| rustdoc::summary(input, &item.attrs));
    let mut expansion = with_summary(&tokens, summary.as_deref());
    for configuration in &configurations {
        let dfa = match (&compiled, seal::check_private(configuration.field)) {
            (Ok(compiled), Ok(())) => compiled.dfa.clone(),
            (Err(error), _) => error::as_expression(error.clone(), &arguments),
            (_, Err(error)) => error::as_expression(error, &arguments),
        };
        let condition = all(configuration.predicates.clone()).map(|all| quote!(#[cfg(#all)]));
        let mut impls =
            write_impls(&item, configuration, options, &unchecked, &dfa, compiled.as_ref().ok());
        if compiled.is_ok() {
            impls.extend(seal::mutability_check(&item.ident, configuration, &unchecked));
        }
        let impls = impls::scope(&item, &root, &impls);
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
    let (language, plan) = dfa::compile(input, &arena)?;
    if language.dfa.alphabet.symbols == Symbols::Bytes {
        let help = r#"write the pattern as "...""#;
        return Err(input.error("a validated type holds text, not bytes", help));
    }
    dfa::check_operators_leave_a_word(input, &language)?;
    check_len_leaves_a_word(input, &language)?;
    if input.options.arbitrary && language.dfa.state_count() == 0 {
        let help = "correct the pattern, or remove `arbitrary`";
        return Err(input.error("`arbitrary` has no value to draw: the language is empty", help));
    }
    if input.options.arbitrary
        && input.options.len.as_ref().is_some_and(|len| *len.start() > MAX_DRAWN_LEN)
    {
        let cause =
            format!("`arbitrary` cannot draw for a `len` that starts above {MAX_DRAWN_LEN}");
        return Err(input.error(&cause, "lower it, or remove `arbitrary`"));
    }
    let empty_word = Word { symbols: Symbols::Chars, letters: Vec::new() };
    let may_be_empty = input.options.len.as_ref().is_none_or(|len| len.contains(&0));
    seal::check_derives(item, unchecked, may_be_empty && language.dfa.accepts(&empty_word))?;
    Ok(CompiledNewtype {
        dfa: emit::watching(
            input,
            &root.path,
            emit::dfa(&root.path, &plan, input.options.target, &input.sources[0]),
        ),
        schema: input.options.schemars.then(|| schema(input, &language, &arena)).transpose()?,
        description: rustdoc::description(input, &language, &plan),
    })
}

/// Fails if no word has one of the lengths.
fn check_len_leaves_a_word(input: &Input, language: &Language) -> Result<()> {
    let (Some(len), graph) = (&input.options.len, &language.dfa.graph) else { return Ok(()) };
    let (shortest, longest) =
        (shape::shortest_path(graph), shape::longest_path(graph, &vec![1; graph.letters]));
    let bound = match longest {
        _ if shortest > *len.end() => format!("at least {shortest} characters"),
        Some(longest) if longest < *len.start() => format!("at most {longest} characters"),
        _ if shape::has_path_of_length(graph, len) == Some(false) => "other lengths".into(),
        _ => return Ok(()),
    };
    Err(input.error(
        &format!("this type can never match: its words have {bound}"),
        "correct `len` or the pattern",
    ))
}

/// A pattern that only came near the language would let a client send what the type then refuses.
fn schema(input: &Input, language: &Language, arena: &Arena) -> Result<TokenStream> {
    let mut schema = describe::schema(language, input.options.limits, arena).map_err(|too_long| {
        let cause = format!(
            "`schemars` needs the language or its operands as JavaScript regexes, but {too_long}"
        );
        let help = "keep a separator out of the class before it, as in `[^@]+@`, which makes the regex \
                    simpler; write `[0-9A-Za-z_]` where `\\w` need only be ASCII; or remove \
                    `schemars` and implement `JsonSchema` by hand";
        input.error(&cause, help)
    })?;
    if let Some(len) = &input.options.len {
        let max = Some(*len.end()).filter(|&max| max < u32::MAX);
        schema.min_length = schema.min_length.max(Some(*len.start()));
        schema.max_length = schema.max_length.into_iter().chain(max).min();
    }
    Ok(schemars::keywords(&schema))
}

fn write_impls(
    item: &DeriveInput,
    configuration: &Configuration<'_>,
    options: &MacroOptions,
    unchecked: &UncheckedDerives,
    dfa: &TokenStream,
    compiled: Option<&CompiledNewtype>,
) -> TokenStream {
    let newtype = Newtype::new(&item.ident, &configuration.generics, &configuration.field.ty);
    let mut impls =
        newtype.methods(dfa, options.len.clone(), compiled.map_or("", |it| &it.description));
    impls.extend(newtype.as_ref());
    let wanted = TextTrait::ALL.into_iter().filter(|it| options.traits.contains(it));
    impls.extend(wanted.map(|it| newtype.text_trait(it)));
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
        let blank = schemars::keywords(&StringSchema::default());
        let schema = compiled.and_then(|compiled| compiled.schema.as_ref());
        let description = rustdoc::plain_text(&item.attrs);
        let examples: Vec<&str> =
            options.examples.accepts.iter().filter_map(Example::text).collect();
        impls.extend(schemars::json_schema(
            &newtype,
            schema.unwrap_or(&blank),
            &description,
            &examples,
        ));
    }
    if options.defmt {
        impls.extend(newtype.defmt());
    }
    if options.arbitrary {
        impls.extend(arbitrary::arbitrary(&newtype));
    }
    impls
}

/// The struct with the summary after its attributes. All that follows those is passed on token
/// for token, which keeps the comments on its field as they are.
fn with_summary(tokens: &TokenStream, summary: Option<&str>) -> TokenStream {
    // Only rustdoc gets the text. A build's derives see an empty comment, which satisfies `missing_docs`.
    let summary = summary.map(|summary| quote!(#[doc = ""] #[cfg_attr(doc, doc = #summary)]));
    let parser = |input: ParseStream<'_>| {
        let attributes = rustdoc::append(&input.call(Attribute::parse_outer)?, None);
        let rest: TokenStream = input.parse()?;
        Ok(quote!(#attributes #summary #rest))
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
    fn the_description_is_on_the_impl_and_not_on_the_struct() {
        let item = quote!(
            #[doc = "A user name."]
            struct Name(String);
        );
        let expansion = expand(Target::Hosted, quote!("[a-z]{3,16}" - "root"), item).to_string();
        let places = ["A user name.", "struct Name", "The whole input must match.", "impl Name"];
        assert!(places.map(|text| expansion.find(text).expect(text)).is_sorted(), "{expansion}");
    }
}
