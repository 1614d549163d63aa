//! What `documented!` and `validated` add to an item's rustdoc: the source, the rebuilt regex, some
//! words inside and outside the language, and perhaps a diagram.
//!
//! All of it is one block of HTML on one line. Markdown is not read inside such a block, so no
//! pattern can open a code fence, a link or a doctest, and escaping keeps it from opening a tag.
//!
//! `schema` describes a language for a validator of JSON.

mod dice;
mod html;
mod lifelike;
mod samples;
mod schema;
#[cfg(feature = "diagrams")]
mod svg;

use kleene_runtime::describe::regex::{Method, to_regex};
use kleene_runtime::table::{NamedSet, Table};
pub use schema::schema;

use crate::{Language, Word};

/// The most bytes of a rebuilt regex that is shown. A longer one does not help a reader.
const MAX_REGEX_LEN: usize = 2000;

/// The most characters of a source that a summary shows.
const MAX_SUMMARY_LEN: usize = 60;

/// Markdown that describes a language, given its source and the name and text of each fragment.
pub fn describe(
    language: &Language,
    table: &Table<'_>,
    names: &[NamedSet<'_>],
    source: &str,
    fragments: &[(&str, &str)],
) -> String {
    let accepted = samples::accepted(language);
    let rejected = samples::rejected(language, &accepted);

    let mut doc = String::from("\n\n# Language\n\nThe whole input must match.\n\n<div><table>");
    doc += &html::row("Source", &html::code(source));
    doc += &fragment_rows(fragments);
    doc += &html::row("As one regex", &regex_cell(table, names));
    doc += &html::row("States", &language.dfa.state_count().to_string());
    doc += &html::row("Accepts", &words_cell(&accepted));
    doc += &html::row("Rejects", &words_cell(&rejected));
    doc += "</table>";
    #[cfg(feature = "diagrams")]
    if let Some(diagram) = svg::diagram(table, names) {
        doc += &diagram;
    }
    doc + "</div>\n"
}

/// Markdown that lists the patterns of a `Parse` type, each under the name of what it makes.
pub fn patterns(patterns: &[(String, &str)], fragments: &[(&str, &str)]) -> String {
    let rows =
        patterns.iter().map(|(name, source)| html::row(&html::name(name), &html::code(source)));
    let rows = String::from_iter(rows) + &fragment_rows(fragments);
    format!("\n\n# Patterns\n\n<div><table>{rows}</table></div>\n")
}

/// One line of Markdown, for rustdoc's list of items. That list drops blocks of HTML.
pub fn summary(source: &str) -> String {
    let mut shown = String::new();
    for (index, c) in source.trim_start_matches('\n').chars().enumerate() {
        if c == '\n' || index == MAX_SUMMARY_LEN {
            shown.push('…');
            break;
        }
        shown += &html::visible(c);
    }
    // Nothing inside a code span has a meaning but a run of as many backticks as opened it.
    let fence = "`".repeat(shown.matches('`').count() + 1);
    format!("Text that matches {fence} {shown} {fence}")
}

fn fragment_rows(fragments: &[(&str, &str)]) -> String {
    let row = |&(name, text): &(&str, &str)| {
        html::row(&format!("Fragment {}", html::name(name)), &html::code(text))
    };
    fragments.iter().map(row).collect()
}

fn regex_cell(table: &Table<'_>, names: &[NamedSet<'_>]) -> String {
    match to_regex(table, names, Method::Equations) {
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
