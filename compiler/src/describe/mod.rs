//! What `documented!` adds to an item's rustdoc.
//!
//! All of it is one block of HTML on one line. Markdown is not read inside such a block, so no
//! pattern can open a code fence, a link or a doctest; escaping keeps it from opening a tag.

mod samples;
#[cfg(feature = "diagrams")]
mod svg;

use std::fmt::Write;

use kleene_runtime::describe::regex::{Method, to_regex};

use crate::whole::Plan;
use crate::{Language, Word};

/// A regex longer than this does not help a reader.
const MAX_REGEX: usize = 2000;

/// Markdown that describes a language, given its source and its fragments.
pub fn describe(
    language: &Language,
    plan: &Plan<'_>,
    source: &str,
    fragments: &[(&str, &str)],
) -> String {
    let code = |text: &str| format!("<code style=\"white-space:pre-wrap\">{}</code>", escape(text));
    let list = |words: Vec<Word>| match words[..] {
        [] => "none".to_string(),
        _ => words.iter().map(|word| code(&word.to_string())).collect::<Vec<_>>().join(", "),
    };
    let mut rows = vec![("Source".to_string(), code(source))];
    rows.extend(
        fragments.iter().map(|(name, text)| (format!("Fragment {}", code(name)), code(text))),
    );
    let regex =
        to_regex(plan.table, plan.names, Method::Equations).ok().filter(|r| r.len() <= MAX_REGEX);
    let accepted = samples::accepted(&language.dfa);
    let rejected = samples::rejected(language, &accepted);
    rows.extend([
        ("As one regex".into(), regex.map_or("too long to show".into(), |regex| code(&regex))),
        ("States".into(), language.dfa.state_count().to_string()),
        ("Accepts".into(), list(accepted)),
        ("Rejects".into(), list(rejected)),
    ]);

    let mut doc = String::from("\n\n# Language\n\nThe whole input must match.\n\n<div><table>");
    for (heading, cell) in rows {
        let _ = write!(
            doc,
            "<tr><th style=\"text-align:left;white-space:nowrap\">{heading}</th><td>{cell}</td></tr>"
        );
    }
    doc.push_str("</table>");
    #[cfg(feature = "diagrams")]
    doc.extend(svg::diagram(plan));
    doc + "</div>\n"
}

/// Text for HTML or SVG, on one line.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        let _ = match c {
            '&' => escaped.write_str("&amp;"),
            '<' => escaped.write_str("&lt;"),
            '>' => escaped.write_str("&gt;"),
            '"' => escaped.write_str("&quot;"),
            '\n' | '\t' | '`' => write!(escaped, "&#{};", c as u32),
            '\\' | '\'' => escaped.write_char(c),
            // Invisible characters are shown as `regex` would have them escaped.
            _ if c.escape_debug().len() > 1 => write!(escaped, "\\x{{{:X}}}", c as u32),
            _ => escaped.write_char(c),
        };
    }
    escaped
}
