//! Errors, drawn with a caret under their place in the pattern.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthChar;

use crate::{Limit, PatternId};

/// Why a pattern was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub cause: String,
    /// The pattern to blame.
    pub pattern: Option<PatternId>,
    /// The bytes of it to blame.
    pub place: Option<Range<usize>>,
    pub note: Option<String>,
    /// What to do.
    pub help: String,
    /// The limit that was passed, if that is the cause.
    pub limit: Option<Limit>,
}

impl Error {
    pub fn new(cause: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            cause: cause.into(),
            pattern: None,
            place: None,
            note: None,
            help: help.into(),
            limit: None,
        }
    }

    #[must_use]
    pub fn at(self, place: Range<usize>) -> Self {
        Self { place: Some(place), ..self }
    }

    #[must_use]
    pub fn in_pattern(self, pattern: PatternId) -> Self {
        Self { pattern: Some(pattern), ..self }
    }

    /// Removes the first group of flags from each pattern that the help gives in full. It is for a caller
    /// that has put such a group before the user's text.
    pub(crate) fn drop_flags_from_help(&mut self) {
        for flags in ["(?u)", "(?-u)", "(?iu)", "(?i-u)"] {
            let quoted = format!(" write `{flags}");
            if self.help.contains(&quoted) {
                self.help = self.help.replace(&quoted, " write `");
                return;
            }
        }
    }

    /// The whole message, for the pattern that `place` refers to.
    pub fn render(&self, pattern: &str) -> String {
        let mut lines = vec![self.cause.clone()];
        lines.extend(self.place.clone().map(|place| excerpt(pattern, place)));
        lines.extend(self.note.iter().map(|note| format!("note: {note}")));
        lines.push(format!("help: {}", self.help));
        lines.join("\n")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}

/// The line of the pattern that holds `place`, cut to fit a terminal, over a line of carets.
fn excerpt(pattern: &str, place: Range<usize>) -> String {
    /// The characters shown before the place, of it and after it, so that a line fits 100 columns.
    const CONTEXT: usize = 30;
    let (before, rest) = pattern.split_at_checked(place.start).unwrap_or((pattern, ""));
    let before = before.rsplit('\n').next().unwrap_or_default();
    let rest = rest.lines().next().unwrap_or_default();
    let (marked, after) = rest.split_at_checked(place.len()).unwrap_or((rest, ""));

    let hidden = before.chars().count().saturating_sub(CONTEXT);
    let before = match hidden {
        // An ellipsis would be no shorter than these.
        ..=3 => visible(before.chars()),
        _ => format!("...{}", visible(before.chars().skip(hidden))),
    };
    let marked_len = marked.chars().count().min(CONTEXT);
    let mut rest = marked.chars().chain(after.chars());
    let marked = visible(rest.by_ref().take(marked_len));
    let after = visible(rest.by_ref().take(CONTEXT));
    let ellipsis = if rest.next().is_some() { "..." } else { "" };

    let width = |text: &str| text.chars().filter_map(UnicodeWidthChar::width).sum::<usize>();
    let (indent, carets) = (" ".repeat(width(&before)), "^".repeat(width(&marked).max(1)));
    format!("    {before}{marked}{after}{ellipsis}\n    {indent}{carets}")
}

/// The characters, with the controls among them escaped.
fn visible(chars: impl Iterator<Item = char>) -> String {
    chars
        .map(|c| if c.is_control() { c.escape_default().collect() } else { c.to_string() })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::excerpt;

    #[test]
    fn the_caret_counts_columns_not_bytes() {
        assert_eq!(excerpt("é日\t(", 6..7), "    é日\\t(\n         ^");
    }

    #[test]
    fn only_the_guilty_line_is_shown() {
        assert_eq!(excerpt("a\nb(\nc", 3..6), "    b(\n     ^");
    }

    #[test]
    fn a_long_pattern_is_cut_on_both_sides() {
        let (a, b) = ("a".repeat(30), "b".repeat(30));
        let expected = format!("    ...{a}){b}...\n{}^", " ".repeat(37));
        assert_eq!(excerpt(&format!("{a}{a}){b}{b}"), 60..61), expected);
    }

    #[test]
    fn the_end_of_the_pattern_gets_a_caret() {
        assert_eq!(excerpt("ab", 2..2), "    ab\n      ^");
    }
}
