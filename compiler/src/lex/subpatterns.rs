//! A subpattern inside a class, as in `[^(?&blank)]`.
//!
//! To the parser, that is a list of characters and no reference. But logos replaces a reference with
//! the text `(?u:...)` wherever it stands, and lexers rely on that. The class then lists the subpattern's
//! characters, and also those of the group around it. We do the same, with a warning.

use std::ops::Range;

use crate::syntax::class_places;
use crate::{Budget, Error, Pattern, Symbols};

/// A pattern in whose classes the subpatterns have been written out.
pub struct Pasted {
    pub text: String,
    pub warning: Error,
}

struct Reference<'a> {
    place: Range<usize>,
    pattern: &'a Pattern,
}

/// `None` if no class of the pattern refers to a subpattern.
pub fn paste_into_classes(
    text: &str,
    subpatterns: &[(String, Pattern)],
    budget: &mut Budget,
) -> Result<Option<Pasted>, Error> {
    let mut references = references_in_classes(text, subpatterns, budget)?;
    let Some(warning) = references.first().map(Reference::warning) else { return Ok(None) };
    let mut text = text.to_owned();
    // Each round writes out one level of subpatterns, so only a cycle outlasts them all.
    for _ in 0..subpatterns.len() {
        text = paste(&text, &references, budget)?;
        references = references_in_classes(&text, subpatterns, budget)
            .map_err(|error| Error { place: None, ..error })?;
        if references.is_empty() {
            return Ok(Some(Pasted { text, warning }));
        }
    }
    let cause = "a class refers to a subpattern that contains itself";
    Err(Error::new(cause, "list the characters in the class"))
}

/// In the order of the text.
fn references_in_classes<'a>(
    text: &str,
    subpatterns: &'a [(String, Pattern)],
    budget: &mut Budget,
) -> Result<Vec<Reference<'a>>, Error> {
    let mut references = Vec::new();
    if !text.contains("(?&") {
        return Ok(references);
    }
    for class in class_places(text, budget)? {
        for (offset, opening) in text[class.clone()].match_indices("(?&") {
            let start = class.start + offset;
            let rest = &text[start + opening.len()..class.end];
            let is_named =
                |name: &str| rest.strip_prefix(name).is_some_and(|it| it.starts_with(')'));
            if let Some((name, pattern)) = subpatterns.iter().find(|(name, _)| is_named(name)) {
                let end = start + opening.len() + name.len() + ")".len();
                references.push(Reference { place: start..end, pattern });
            }
        }
    }
    Ok(references)
}

fn paste(text: &str, references: &[Reference<'_>], budget: &mut Budget) -> Result<String, Error> {
    let mut pasted = String::new();
    let mut copied = 0;
    for reference in references {
        let body = &reference.pattern.text;
        budget.spend(body.len(), body.len()).map_err(|exceeded| exceeded.explain(None))?;
        pasted.extend([&text[copied..reference.place.start], reference.opening(), body, ")"]);
        copied = reference.place.end;
    }
    Ok(pasted + &text[copied..])
}

impl Reference<'_> {
    /// That of the group which logos puts around the subpattern.
    fn opening(&self) -> &'static str {
        match self.pattern.symbols {
            Symbols::Chars => "(?u:",
            Symbols::Bytes => "(?-u:",
        }
    }

    fn warning(&self) -> Error {
        let extras = match self.pattern.symbols {
            Symbols::Chars => "`(`, `?`, `u`, `:` and `)`",
            Symbols::Bytes => "`(`, the range `?-u`, `:` and `)`",
        };
        let cause = format!("a subpattern inside a class also adds {extras} to it");
        let note = format!("as in logos, it stands for the text `{}...)`", self.opening());
        let warning = Error::new(cause, "list the characters in the class");
        Error { note: Some(note), ..warning.at(self.place.clone()) }
    }
}
