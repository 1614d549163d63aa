//! `#[derive(Parse)]`: a struct or an enum from the groups of a whole-input match.

use kleene_compiler::plan::variants::{WantedGroups, compile_variants};
use kleene_compiler::{Arena, PatternId, Symbols, Target};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Result};

use super::crate_path::CratePath;
use super::impls::scope;
use super::inspect::parse_item;
use super::layout::{PatternAttributes, SalvagedAttributes};
use super::signature::ParseSignature;
use super::{fields, fragment_groups, primitives, values};
use crate::input::{Input, MacroOptions, OptionSet, is_byte_pattern};
use crate::{emit, error, rustdoc};

/// Whatever is wrong with the attributes, `parse` is emitted, so that no second error follows.
pub fn expand(target: Target, tokens: TokenStream) -> TokenStream {
    match parse_item(&tokens) {
        Ok(item) => {
            try_expand(&item, target).unwrap_or_else(|error| placeholder(&item, error, &tokens))
        }
        Err(error) => error::as_item(error, &tokens),
    }
}

fn try_expand(item: &DeriveInput, target: Target) -> Result<TokenStream> {
    let PatternAttributes { constructors, named, .. } = PatternAttributes::parse(item)?;
    let patterns: Vec<TokenStream> =
        constructors.iter().flat_map(|it| it.layouts.clone()).collect();
    let input = Input::from_arguments(&patterns, &named, OptionSet::Parse, target)?;
    input.check_single_patterns("`Parse`")?;
    input.check_assertions(kleene_compiler::Scope::WholeInput)?;

    let arena = Arena::new();
    let has_tuple = constructors.iter().any(|constructor| constructor.is_tuple);
    let wanted = if has_tuple { WantedGroups::All } else { WantedGroups::Named };
    let MacroOptions { target, limits, .. } = input.options;
    let plan = compile_variants(&input.expression, wanted, target, limits, &arena)
        .map_err(|error| input.blame(&suggest_layouts(error)))?;
    let signature = ParseSignature {
        item,
        fields: constructors.iter().flat_map(|constructor| &constructor.fields).collect(),
        symbols: plan.whole.table.alphabet.symbols,
        user_error: input.options.error_type.as_ref(),
    };

    // To the compiler, each layout is a variant.
    let mut values = Vec::new();
    let mut checks = TokenStream::new();
    for constructor in &constructors {
        let groups = &plan.variants[values.len()..][..constructor.layouts.len()];
        let pairings: Vec<_> = groups.iter().map(|it| fields::pair(constructor, it)).collect();
        for (layout, pairing) in (values.len()..).zip(&pairings) {
            fragment_groups::check(constructor, pairing, &input.expression, PatternId(layout))?;
        }
        fields::check(constructor, &pairings, groups)?;
        checks.extend(primitives::checks(constructor, &pairings, &item.generics));
        for pairing in &pairings {
            values.push(values::construct(constructor, pairing, &signature)?);
        }
    }

    let body = emit::parse_body(&plan, &input.options, &signature.input_type(), &values);
    // Returning the result through memory would cost more than so brief a match.
    let is_inlined = target == Target::Hosted && plan.reader.is_brief();
    let inline = is_inlined.then(|| quote!(#[inline(always)]));
    let names = constructors.iter().flat_map(|constructor| {
        vec![constructor.path.to_string().replace(' ', ""); constructor.layouts.len()]
    });
    let description = rustdoc::patterns(&input, names);
    let impls = signature.impls(&quote!(#[doc = #description] #inline), &body);
    Ok(in_scope(&signature, &input.options, &quote!(#impls #checks)))
}

/// A name that stands twice in a pattern is most likely an attempt at two layouts.
fn suggest_layouts(mut error: kleene_compiler::Error) -> kleene_compiler::Error {
    if error.cause.ends_with("duplicate capture group name") {
        error.help.push_str(", or each layout its own `#[pattern(..)]`");
    }
    error
}

/// The usual impls, with the error as the body of `parse`.
fn placeholder(item: &DeriveInput, error: syn::Error, tokens: &TokenStream) -> TokenStream {
    let SalvagedAttributes { arguments, fields } = SalvagedAttributes::read(item);
    let options = MacroOptions::salvage(&arguments, OptionSet::Parse);
    let signature = ParseSignature {
        item,
        fields: fields.iter().collect(),
        symbols: if arguments.iter().any(is_byte_pattern) {
            Symbols::Bytes
        } else {
            Symbols::Chars
        },
        user_error: options.error_type.as_ref(),
    };
    let impls = signature.impls(&TokenStream::new(), &error::as_expression(error, tokens));
    in_scope(&signature, &options, &impls)
}

fn in_scope(
    signature: &ParseSignature<'_>,
    options: &MacroOptions,
    items: &TokenStream,
) -> TokenStream {
    let import = signature.user_error.map(|_| {
        quote!(
            use __k::IntoUserError as _;
        )
    });
    let root = CratePath::find(options.crate_path.as_ref());
    scope(signature.item, &root, &quote!(#import #items))
}
