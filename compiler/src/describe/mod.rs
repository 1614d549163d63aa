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

use std::ops::RangeInclusive;

use kleene_runtime::describe::regex::{Method, to_regex};
use kleene_runtime::table::{NamedSet, Table};
pub use schema::schema;

use crate::{Language, Word};

/// The most bytes of a rebuilt regex that is shown. A longer one does not help a reader.
const MAX_REGEX_LEN: usize = 2000;

/// The most characters of a source that a summary shows.
const MAX_SUMMARY_LEN: usize = 60;

/// What the user has written beside the patterns.
#[derive(Default)]
pub struct AsWritten<'a> {
    /// What each is called, its name and its value.
    pub fragments: Vec<[&'a str; 3]>,
    /// The characters that a value may have. `u32::MAX` stands for no bound.
    pub lengths: Option<RangeInclusive<u32>>,
    /// Either list, unless it is empty, stands in place of made-up words.
    pub accepts: Vec<Word>,
    pub rejects: Vec<Word>,
}

/// Markdown that describes a language.
pub fn describe(
    language: &Language,
    table: &Table<'_>,
    names: &[NamedSet<'_>],
    source: &str,
    written: AsWritten<'_>,
) -> String {
    let AsWritten { fragments, lengths, accepts: mut accepted, rejects: mut rejected } = written;
    if accepted.is_empty() {
        accepted = samples::accepted(language, &lengths.clone().unwrap_or(0..=u32::MAX));
    }
    if rejected.is_empty() {
        rejected = samples::rejected(language, &accepted);
    }

    let mut doc = String::from("\n\n# Language\n\nThe whole input must match.\n\n<div><table>");
    doc += &html::row("Source", &html::code(source));
    doc += &fragment_rows(&fragments);
    if let Some(lengths) = lengths {
        doc += &html::row("Characters", &lengths_cell(&lengths));
    }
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
pub fn patterns(patterns: &[(String, &str)], written: &AsWritten<'_>) -> String {
    let rows =
        patterns.iter().map(|(name, source)| html::row(&html::name(name), &html::code(source)));
    let mut rows = String::from_iter(rows) + &fragment_rows(&written.fragments);
    for (heading, words) in [("Accepts", &written.accepts), ("Rejects", &written.rejects)] {
        if !words.is_empty() {
            rows += &html::row(heading, &words_cell(words));
        }
    }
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

fn lengths_cell(lengths: &RangeInclusive<u32>) -> String {
    match (*lengths.start(), *lengths.end()) {
        (min, u32::MAX) => format!("at least {min}"),
        (min, max) if min == max => min.to_string(),
        (min, max) => format!("{min} to {max}"),
    }
}

fn fragment_rows(fragments: &[[&str; 3]]) -> String {
    let row = |&[noun, name, text]: &[&str; 3]| {
        html::row(&format!("{noun} {}", html::name(name)), &html::code(text))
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
