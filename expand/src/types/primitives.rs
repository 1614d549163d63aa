//! Refusing a number, a `bool` or a `char` whose group it would misread, or could never read.
//!
//! Only the compiler knows what type a name stands for. So the macro finds the primitives that a field
//! must not be, and emits a constant that fails the build if the field's type is one of them.

use kleene_compiler::plan::variants::{
    FieldGroup, FieldReading, GroupTexts, Radix, RadixEvidence, suggested_radix,
};
use kleene_search::generated::{IntegerType, Primitive};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Generics, Type};

use super::conversion::{Conversion, FieldRecipe};
use super::fields::Pairing;
use super::inspect::{first_span, is_named, is_self_contained};
use super::layout::Constructor;
use crate::error;

/// Primitives that a field must not be, and the error if it is.
struct RefusedPrimitives {
    primitives: Vec<Primitive>,
    cause: String,
    help: String,
}

/// A constant for each field that may be wrong. It reports one error, however many layouts show one.
pub fn checks(
    constructor: &Constructor<'_>,
    pairings: &[Pairing<'_>],
    generics: &Generics,
) -> TokenStream {
    let mut checks = TokenStream::new();
    for (position, recipe) in constructor.fields.iter().enumerate() {
        let candidates = candidates(recipe);
        if !candidates.is_empty() && is_self_contained(recipe.item, generics) {
            let groups = pairings.iter().filter_map(|pairing| pairing[position]);
            let refusals = groups.flat_map(|group| refusals(recipe, group, &candidates));
            checks.extend(check(recipe.item, refusals));
        }
    }
    checks
}

fn check(ty: &Type, refusals: impl Iterator<Item = RefusedPrimitives>) -> Option<TokenStream> {
    let assertion = |RefusedPrimitives { primitives, cause, help }| {
        let bits = primitives.into_iter().fold(0, |bits, primitive| bits | primitive.bit());
        error::assertion(&quote!(__bit & #bits == 0), first_span(ty), &cause, &help)
    };
    let assertions: TokenStream = refusals.map(assertion).collect();
    (!assertions.is_empty()).then(|| {
        quote!(const _: () = {
            use __k::NotPrimitive as _;
            let __bit = <__k::PrimitiveProbe<#ty>>::PRIMITIVE_BIT;
            #assertions
        };)
    })
}

/// The primitives that the field may be. A type with a standard name needs no work for the others.
fn candidates(recipe: &FieldRecipe<'_>) -> Vec<Primitive> {
    let is = |name: &str| is_named(recipe.item, name);
    let is_integer = |it: &IntegerType| {
        !it.is_nonzero && is(&format!("{}{}", if it.is_signed { 'i' } else { 'u' }, it.bits))
    };
    let integers = || match integers().find(is_integer) {
        Some(named) => vec![Primitive::Integer(named)],
        None => integers().map(Primitive::Integer).collect(),
    };
    match recipe.conversion {
        Conversion::Text | Conversion::Bytes | Conversion::With(_) => Vec::new(),
        Conversion::Radix(_) => integers(),
        Conversion::FromStr if is("String") => Vec::new(),
        Conversion::FromStr if is("bool") => vec![Primitive::Bool],
        Conversion::FromStr if is("char") => vec![Primitive::Char],
        Conversion::FromStr if is("f32") || is("f64") => vec![Primitive::Float],
        Conversion::FromStr => match integers() {
            named if named.len() == 1 => named,
            all => [all, vec![Primitive::Bool, Primitive::Char, Primitive::Float]].concat(),
        },
    }
}

/// Every integer type, from the narrowest.
fn integers() -> impl Iterator<Item = IntegerType> {
    [8, 16, 32, 64, 128].into_iter().flat_map(|bits| {
        [(false, true), (false, false), (true, true), (true, false)]
            .map(|(is_signed, is_nonzero)| IntegerType { bits, is_signed, is_nonzero })
    })
}

fn refusals(
    recipe: &FieldRecipe<'_>,
    group: &FieldGroup,
    candidates: &[Primitive],
) -> Vec<RefusedPrimitives> {
    let texts = GroupTexts::new(&group.body);
    let mut refusals = Vec::new();
    if let (Conversion::FromStr, Some((radix, evidence))) =
        (&recipe.conversion, suggested_radix(group, &texts))
    {
        let integers = candidates.iter().copied().filter(is_integer).collect();
        refusals.push(needs_radix(recipe, radix, evidence, integers));
    }
    let unconvertible = texts.unconvertible(candidates, reading(recipe));
    let kinds = unconvertible.chunk_by(|a, b| is_integer(a) && is_integer(b));
    refusals.extend(kinds.map(|primitives| never_converts(recipe, primitives)));
    refusals.retain(|refusal| !refusal.primitives.is_empty());
    refusals
}

fn is_integer(primitive: &Primitive) -> bool {
    matches!(primitive, Primitive::Integer(_))
}

fn reading<'a>(recipe: &'a FieldRecipe<'_>) -> FieldReading<'a> {
    let items = recipe.list.as_ref().and_then(|list| list.kind.literal_len());
    let may_be_empty_list = recipe.list.is_some() && matches!(items, None | Some(0));
    FieldReading {
        radix: if let Conversion::Radix(radix) = recipe.conversion { radix } else { 10 },
        takes_empty: recipe.is_option || may_be_empty_list,
        separator: recipe.list.as_ref().map(|list| &list.separator[..]),
        items,
    }
}

fn needs_radix(
    recipe: &FieldRecipe<'_>,
    radix: Radix,
    evidence: RadixEvidence,
    primitives: Vec<Primitive>,
) -> RefusedPrimitives {
    let adjective = match radix {
        Radix::Binary => "binary",
        Radix::Octal => "octal",
        Radix::Hexadecimal => "hexadecimal",
    };
    let (reason, further_step) = match evidence {
        RadixEvidence::Digits => ("", ""),
        RadixEvidence::PrefixBefore => (" by its prefix", ""),
        RadixEvidence::PrefixInside => (" by its prefix", " and move the prefix out of the group"),
    };
    let (name, radix) = (&recipe.name, radix as u32);
    RefusedPrimitives {
        primitives,
        cause: format!(
            "the group of `{name}` is {adjective}{reason}, but the field has no `radix`"
        ),
        help: format!(
            "add `#[pattern(radix = {radix})]` to the field{further_step}, or `radix = 10` if \
             decimal is meant"
        ),
    }
}

/// For one primitive or several integers.
fn never_converts(recipe: &FieldRecipe<'_>, primitives: &[Primitive]) -> RefusedPrimitives {
    let FieldReading { radix, separator, items, .. } = reading(recipe);
    let (target, spelling) = match primitives[0] {
        Primitive::Bool => ("`bool`", "`true` or `false`".into()),
        Primitive::Char => ("`char`", "exactly one character".into()),
        Primitive::Float => ("its type", "a number such as `-1.5` or `2e3`".into()),
        Primitive::Integer(_) => (
            "its type",
            format!("a number in radix {radix} that is in its range, with no prefix or unit"),
        ),
    };
    let subject = match (separator, items) {
        (None, _) => "the field reads".into(),
        (Some(_), None) => "each item between the separators is".into(),
        (Some(_), Some(items)) => format!("the field reads {items} items, each of which is"),
    };
    RefusedPrimitives {
        primitives: primitives.to_vec(),
        cause: format!("no text of the group of `{}` converts to {target}", recipe.name),
        help: format!(
            "{subject} {spelling}; correct the group or the type, or convert the text by \
             `#[pattern(with = function)]`"
        ),
    }
}
