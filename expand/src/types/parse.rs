//! `#[derive(Parse)]`: a struct or an enum from the groups of a whole-input match.

use kleene_compiler::Term;
use kleene_compiler::plan::captures::TaggerPlan;
use kleene_compiler::plan::steps::WantedGroups;
use kleene_compiler::plan::variants::{
    VariantCheck, VariantOptions, VariantsPlan, compile_variants,
};
use kleene_compiler::plan::whole::Backend;
use kleene_compiler::{Arena, Symbols, Target};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Result};

use super::crate_path::CratePath;
use super::impls::scope;
use super::inspect::parse_item;
use super::layout::{PatternAttributes, SalvagedAttributes};
use super::signature::ParseSignature;
use super::{examples, fields, primitives, values};
use crate::input::{Input, MacroOptions, OptionSet, is_byte_pattern};
use crate::{dfa, emit, error, rustdoc};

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
    let MacroOptions { target, backend, limits, flags, .. } = input.options;
    let options = VariantOptions { wanted, target, backend, limits, flags };
    let names: Vec<Vec<String>> =
        constructors.iter().flat_map(|it| vec![fields::names(it); it.layouts.len()]).collect();
    let plan = compile_variants(&input.expression, &names, options, &arena)
        .map_err(|error| input.blame(&suggest_layouts(error)))?;
    if backend == Backend::Match {
        check_is_code(&plan, &input.options)?;
    }
    let signature = ParseSignature {
        item,
        fields: constructors.iter().flat_map(|constructor| &constructor.fields).collect(),
        symbols: plan.whole.table.alphabet.symbols,
        user_error: input.options.error_type.as_ref(),
    };

    if input.options.serde && signature.symbols == Symbols::Bytes {
        return Err(input.error(
            "`serde` reads a string, but these patterns are over bytes",
            r#"write them as "...", or remove `serde`"#,
        ));
    }
    let examples = examples::check(&input, &constructors)?;

    // To the compiler, each layout is a variant.
    let mut values = Vec::new();
    let mut checks = TokenStream::new();
    for constructor in &constructors {
        let groups = &plan.variants[values.len()..][..constructor.layouts.len()];
        let pairings: Vec<_> = groups.iter().map(|it| fields::pair(constructor, it)).collect();
        let patterns = Term::patterns(&input.expression.terms).skip(values.len());
        for (pairing, pattern) in pairings.iter().zip(patterns) {
            fields::check_fragments(constructor, pairing, &input.expression, pattern)?;
        }
        fields::check(constructor, &pairings, groups)?;
        checks.extend(primitives::checks(constructor, &pairings, &item.generics));
        for pairing in &pairings {
            values.push(values::construct(constructor, pairing, &signature)?);
        }
    }

    let body = emit::parse_body(&plan, &input.options, &values, &signature.names());
    let whole = emit::whole_items(
        &emit::closed_dfa_block(&plan.whole, &source(&input.sources)),
        &signature.input_type(),
    );
    // Returning the result through memory would cost more than so brief a match.
    let is_inlined = target == Target::Hosted && plan.is_brief();
    let inline = is_inlined.then(|| quote!(#[inline(always)]));
    let names = constructors.iter().flat_map(|constructor| {
        vec![constructor.path.to_string().replace(' ', ""); constructor.layouts.len()]
    });
    let description = rustdoc::patterns(&input, names, &examples, signature.symbols);
    let impls = signature.impls(&quote!(#[doc = #description] #inline), &body);
    let extras = signature.extras(&input.options);
    let watched = input.watch_files(&quote!(__k));
    Ok(in_scope(&signature, &input.options, &quote!(#watched #whole #impls #extras #checks)))
}

/// Fails unless all that reads an input is code, as `backend = match` asks.
fn check_is_code(plan: &VariantsPlan<'_>, options: &MacroOptions) -> Result<()> {
    let own_dfas = plan.checks.iter().filter_map(|check| match check {
        VariantCheck::Own(plan) => Some(&**plan),
        _ => None,
    });
    for machine in own_dfas.chain([&plan.whole]).filter_map(|plan| plan.machine.as_ref()) {
        dfa::check_code_size(machine.size(), machine.states().count(), options)?;
    }
    match plan.tagged.as_ref().and_then(|tagged| tagged.captures.tagger.as_ref()) {
        None | Some(TaggerPlan::Dfa(_, Some(_))) => Ok(()),
        Some(_) => Err(error::at(
            &options.backend_tokens,
            "the groups of these patterns need an automaton that is too large to be code, or has look-around",
            "leave out `backend = match`, or let the next few bytes settle each choice, as in `\"([^\"]*)\"` for `\"(.*?)\"`",
        )),
    }
}

/// What `DFA.as_str()` gives.
fn source(patterns: &[String]) -> String {
    // The line break ends a comment, should a pattern have left one open.
    let closing =
        |text: &str| if text.contains('#') && text.contains("(?") { "(?x)\n)" } else { ")" };
    match patterns {
        [only] => only.clone(),
        _ => patterns
            .iter()
            .map(|it| format!("(?:{it}{}", closing(it)))
            .collect::<Vec<_>>()
            .join("|"),
    }
}

/// A name that stands twice in a pattern is most likely an attempt at two layouts.
fn suggest_layouts(mut error: kleene_compiler::Error) -> kleene_compiler::Error {
    if error.cause.ends_with("duplicate capture group name") {
        error.help.push_str(", or each layout its own `#[pattern(..)]`");
    }
    error
}

/// The usual impls, with the error in place of the automaton.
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
    let whole = emit::whole_items(&error::as_expression(error, tokens), &signature.input_type());
    let body = quote!(__k::Result::Err(__k::From::from(__stop(__input))));
    let (impls, extras) = (signature.impls(&TokenStream::new(), &body), signature.extras(&options));
    in_scope(&signature, &options, &quote!(#whole #impls #extras))
}

fn in_scope(
    signature: &ParseSignature<'_>,
    options: &MacroOptions,
    items: &TokenStream,
) -> TokenStream {
    let conversions =
        if signature.user_error.is_some() { quote!(IntoUserError) } else { quote!(AnyFromStr) };
    let import = quote!(use __k::#conversions as _;);
    let root = CratePath::find(options.crate_path.as_ref());
    scope(signature.item, &root, &quote!(#import #items))
}
