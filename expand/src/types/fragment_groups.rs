//! Explaining a field whose group lies in a fragment, where it loses its name.

use std::collections::HashSet;

use kleene_compiler::{Expression, PatternId};
use syn::Result;

use super::fields::Pairing;
use super::layout::Constructor;
use crate::error;

/// Fails if the layout `pattern` gives a named field no group, but uses a fragment that has one of
/// that name. An `Option` would otherwise always be `None`.
pub fn check(
    constructor: &Constructor<'_>,
    pairing: &Pairing<'_>,
    expression: &Expression,
    pattern: PatternId,
) -> Result<()> {
    for (recipe, _) in constructor.fields.iter().zip(pairing).filter(|(_, group)| group.is_none()) {
        let (name, Some(ident)) = (&recipe.name, &recipe.field.ident) else { continue };
        if let Some(fragment) = fragment_with_group(name, expression, pattern) {
            let cause = format!(
                "the group `{name}` is in the fragment `{fragment}`, whose groups lose their names"
            );
            let help = format!(
                "name the group in the pattern itself, as in `(?<{name}>(?&{fragment}))`, or write \
                 the fragment out there"
            );
            return Err(error::at(ident, &cause, &help));
        }
    }
    Ok(())
}

/// A fragment that `pattern` reaches, and in which a group has this name.
fn fragment_with_group<'a>(
    name: &str,
    expression: &'a Expression,
    pattern: PatternId,
) -> Option<&'a str> {
    let text_of = |id: PatternId| &expression.patterns[id.0].text;
    let openings = [format!("(?<{name}>"), format!("(?P<{name}>")];
    let mut seen = HashSet::new();
    let mut pending = vec![pattern];
    while let Some(user) = pending.pop() {
        for (fragment, id) in &expression.fragments {
            if text_of(user).contains(&format!("(?&{fragment})")) && seen.insert(fragment) {
                if openings.iter().any(|opening| text_of(*id).contains(opening)) {
                    return Some(fragment);
                }
                pending.push(*id);
            }
        }
    }
    None
}
