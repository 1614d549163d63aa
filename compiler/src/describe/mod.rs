//! What `documented!` and `validated` add to an item's rustdoc: the source, the rebuilt regex, some
//! words inside and outside the language, and perhaps a diagram.
//!
//! All of it is one block of HTML on one line. Markdown is not read inside such a block, so no
//! pattern can open a code fence, a link or a doctest, and escaping keeps it from opening a tag.
//!
//! `schema` describes a language for a validator of JSON.

mod html;
mod samples;
mod schema;
#[cfg(feature = "diagrams")]
mod svg;

use kleene_runtime::describe::regex::{Method, to_regex};
pub use schema::StringSchema;

use crate::whole::Plan;
use crate::{Language, Word};

/// The most bytes of a rebuilt regex that is shown. A longer one does not help a reader.
const MAX_REGEX_LEN: usize = 2000;

/// Markdown that describes a language, given its source and the name and text of each fragment.
pub fn describe(
    language: &Language,
    plan: &Plan<'_>,
    source: &str,
    fragments: &[(&str, &str)],
) -> String {
    let accepted = samples::accepted(&language.dfa);
    let rejected = samples::rejected(language, &accepted);

    let mut doc = String::from("\n\n# Language\n\nThe whole input must match.\n\n<div><table>");
    doc += &html::row("Source", &html::code(source));
    for (name, text) in fragments {
        doc += &html::row(&format!("Fragment {}", html::code(name)), &html::code(text));
    }
    doc += &html::row("As one regex", &regex_cell(plan));
    doc += &html::row("States", &language.dfa.state_count().to_string());
    doc += &html::row("Accepts", &words_cell(&accepted));
    doc += &html::row("Rejects", &words_cell(&rejected));
    doc += "</table>";
    #[cfg(feature = "diagrams")]
    if let Some(diagram) = svg::diagram(plan) {
        doc += &diagram;
    }
    doc + "</div>\n"
}

fn regex_cell(plan: &Plan<'_>) -> String {
    match to_regex(plan.table, plan.names, Method::Equations) {
        Ok(regex) if regex.len() <= MAX_REGEX_LEN => html::code(&regex),
        _ => "too long to show".into(),
    }
}

fn words_cell(words: &[Word]) -> String {
    if words.is_empty() {
        return "none".into();
    }
    let literals: Vec<String> = words.iter().map(|word| html::code(&word.to_string())).collect();
    literals.join(", ")
}
