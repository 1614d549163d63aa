//! Pairing the fields of a struct or a variant with the groups of its patterns.

use kleene_compiler::plan::variants::FieldGroup;
use kleene_compiler::syntax::FragmentBody;
use kleene_compiler::{Expression, PatternId, Term};
use proc_macro2::TokenStream;
use syn::{Error, Result};

use super::conversion::FieldRecipe;
use super::layout::Constructor;
use crate::error;

/// The group of each field in one layout. An `Option` has none if only other layouts give it one.
pub type Pairing<'g> = Vec<Option<&'g FieldGroup>>;

/// The names that fragments may give groups. A tuple's fields have none.
pub fn names(constructor: &Constructor<'_>) -> Vec<String> {
    let named = constructor.fields.iter().filter(|_| !constructor.is_tuple);
    named.map(|recipe| recipe.name.clone()).collect()
}

/// Pairs a constructor's fields with the groups of one of its layouts.
pub fn pair<'g>(constructor: &Constructor<'_>, groups: &'g [FieldGroup]) -> Pairing<'g> {
    (0..constructor.fields.len()).map(|position| find(constructor, position, groups)).collect()
}

/// Fails if a field has no group in the layout with this `pattern`, though a fragment has its name,
/// and the user may well expect that fragment's text.
pub fn check_fragments(
    constructor: &Constructor<'_>,
    pairing: &Pairing<'_>,
    expression: &Expression,
    pattern: PatternId,
) -> Result<()> {
    let fragments = &expression.fragments;
    let reached = expression.reached_fragments([pattern].into_iter());
    let operands = reached.iter().flat_map(|&index| match &fragments[index].body {
        FragmentBody::Expression { terms, .. } => Term::patterns(terms).collect(),
        _ => Vec::new(),
    });
    let under_operators = expression.reached_fragments(operands);
    for (recipe, _) in constructor.fields.iter().zip(pairing).filter(|(_, group)| group.is_none()) {
        let (name, Some(ident)) = (&recipe.name, &recipe.field.ident) else { continue };
        let Some(index) = expression.find_fragment(name, false) else { continue };
        let noun = fragments[index].noun();
        if under_operators.contains(&index) {
            let cause = format!("the {noun} `{name}` is under operators, where it fills no field");
            let help = format!(
                "put a group around the fragment that has them, as in `(?<{name}>(?&outer))`, or rename the field"
            );
            return Err(error::at(ident, &cause, &help));
        }
        if constructor.layouts.len() == 1 && !reached.contains(&index) {
            let cause = format!(
                "the field `{name}` has no group: the pattern does not reach the {noun} `{name}`"
            );
            let help = format!(
                "name the field after a {noun} that the pattern uses, or add {}",
                group_syntax(recipe)
            );
            return Err(error::at(ident, &cause, &help));
        }
    }
    Ok(())
}

/// Fails unless the fields and the groups fit each other, given the pairing and the groups of each layout.
pub fn check(
    constructor: &Constructor<'_>,
    pairings: &[Pairing<'_>],
    groups: &[Vec<FieldGroup>],
) -> Result<()> {
    for (position, recipe) in constructor.fields.iter().enumerate() {
        if pairings.iter().all(|pairing| pairing[position].is_none()) {
            return Err(missing_everywhere(recipe));
        }
        for (pairing, pattern) in pairings.iter().zip(&constructor.layouts) {
            check_presence(recipe, pairing[position], pattern)?;
        }
    }
    for ((pairing, groups), pattern) in pairings.iter().zip(groups).zip(&constructor.layouts) {
        check_all_taken(constructor, pairing, groups, pattern)?;
    }
    Ok(())
}

/// A tuple's fields take all the groups in order. Named fields take the groups of their names.
fn find<'g>(
    constructor: &Constructor<'_>,
    position: usize,
    groups: &'g [FieldGroup],
) -> Option<&'g FieldGroup> {
    if constructor.is_tuple {
        return groups.get(position);
    }
    let name = &constructor.fields[position].name;
    groups.iter().find(|group| group.name.as_ref() == Some(name))
}

/// How to write a group for the field.
fn group_syntax(recipe: &FieldRecipe<'_>) -> String {
    match recipe.field.ident {
        Some(_) => format!("`(?<{}>...)`", recipe.name),
        None => "`(...)`".into(),
    }
}

fn missing_everywhere(recipe: &FieldRecipe<'_>) -> Error {
    let cause = format!("the field `{}` has no group", recipe.name);
    let help = format!("add {} to the pattern", group_syntax(recipe));
    match &recipe.field.ident {
        Some(ident) => error::at(ident, &cause, &help),
        None => error::at(&recipe.field.ty, &cause, &help),
    }
}

/// Fails unless the field gets one text from every match of `pattern`, or is an `Option` and gets at
/// most one.
fn check_presence(
    recipe: &FieldRecipe<'_>,
    group: Option<&FieldGroup>,
    pattern: &TokenStream,
) -> Result<()> {
    let name = &recipe.name;
    match group {
        Some(group) if group.is_repeated && !group.namesakes.is_empty() => {
            let cause =
                format!("`{name}` can occur twice in one input, and its field holds one text");
            let help = format!(
                "name the one that is meant, as in `(?<{name}>(?&{name}))`, or take a fragment that holds them all"
            );
            Err(error::at(&recipe.field.ty, &cause, &help))
        }
        Some(group) if group.is_repeated => {
            let cause =
                format!("the group of `{name}` is repeated, and would keep only its last text");
            let help = "put the repeat inside the group; for a list, make the field a `Vec` with \
                        `#[pattern(split = \",\")]`";
            Err(error::at(&recipe.field.ty, &cause, help))
        }
        _ if recipe.is_option => Ok(()),
        None => {
            let cause = format!("the field `{name}` has no group in this pattern");
            let help = format!("add {}, or make the field an `Option`", group_syntax(recipe));
            Err(error::at(pattern, &cause, &help))
        }
        Some(group) if group.is_optional => {
            let cause = format!("the group of `{name}` may take no part in a match");
            let help = "make the field an `Option`, put the `?`, `*` or `|` inside the group, or \
                        give each layout its own `#[pattern(..)]`";
            Err(error::at(&recipe.field.ty, &cause, help))
        }
        Some(_) => Ok(()),
    }
}

/// Fails if a group that should fill a field has none.
fn check_all_taken(
    constructor: &Constructor<'_>,
    pairing: &Pairing<'_>,
    groups: &[FieldGroup],
    pattern: &TokenStream,
) -> Result<()> {
    let is_taken = |group: &FieldGroup| pairing.iter().flatten().any(|it| it.index == group.index);
    let mut wanted = groups.iter().filter(|group| constructor.is_tuple || group.name.is_some());
    let Some(group) = wanted.find(|group| !is_taken(group)) else { return Ok(()) };
    let group = match &group.name {
        Some(name) => format!("`{name}`"),
        None => (constructor.fields.len() + 1).to_string(),
    };
    let help = "add one, or write the group as `(?:...)`";
    Err(error::at(pattern, &format!("the group {group} has no field"), help))
}
