//! A subpattern with white space, used where `(?x)` is on.
//!
//! That flag stops at a fragment, but in logos it reaches into a subpattern. Both readings build and
//! they give different tokens, so the subpattern has to say which it means.

use std::ops::Range;

use crate::{Error, Expression, PatternId};

/// Whether white space and comments are ignored at some place in a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spacing {
    Literal,
    Ignored,
    /// The flag is on where this subpattern is used, and it has not set the flag itself.
    InDoubt,
}

/// `texts` are those of the rules and then of the subpatterns. The rules must have been parsed.
pub fn refuse_doubtful_spaces(texts: &[&str], expression: &Expression) -> Result<(), Error> {
    let rules = 0..expression.own_patterns().len();
    let mut pending: Vec<_> = rules.map(|index| (index, Spacing::Literal)).collect();
    let mut seen = Vec::new();
    while let Some((index, spacing)) = pending.pop() {
        let uses = references(texts[index], spacing)
            .map_err(|place| doubt().at(place).in_pattern(PatternId(index)))?;
        for (name, spacing) in uses {
            let Some(used) = expression.find_fragment(name, false) else { continue };
            let id = expression.fragments[used].pattern;
            let inside = if spacing == Spacing::Literal { spacing } else { Spacing::InDoubt };
            if !seen.contains(&(id.0, inside)) {
                seen.push((id.0, inside));
                pending.push((id.0, inside));
            }
        }
    }
    Ok(())
}

fn doubt() -> Error {
    let cause = "this subpattern is used under `(?x)`, and does not say whether that applies to it";
    let help = "begin it with `(?x)` to ignore its white space and comments, or with `(?-x)` to match them";
    Error::new(cause, help)
}

/// Each name that `text` refers to, and the spacing there. It fails with the place of a character whose
/// meaning is in doubt.
fn references(text: &str, mut spacing: Spacing) -> Result<Vec<(&str, Spacing)>, Range<usize>> {
    let mut names = Vec::new();
    // The spacing that each open group restores.
    let mut outer = Vec::new();
    let mut open_classes = 0_usize;
    let mut chars = text.char_indices();
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '#' if spacing == Spacing::Ignored => _ = chars.find(|&(_, c)| c == '\n'),
            _ if spacing == Spacing::InDoubt && (c == '#' || c.is_whitespace()) => {
                return Err(at..at + c.len_utf8());
            }
            '[' => open_classes += 1,
            ']' => open_classes = open_classes.saturating_sub(1),
            _ if open_classes > 0 => {}
            '(' => {
                let rest = &text[at..];
                let name = rest.strip_prefix("(?&").and_then(|rest| rest.split(')').next());
                names.extend(name.map(|name| (name, spacing)));
                let [inside, after] = spacing_of_group(rest, spacing);
                outer.push(after);
                spacing = inside;
            }
            ')' => spacing = outer.pop().unwrap_or(spacing),
            _ => {}
        }
    }
    Ok(names)
}

/// The spacing inside the parentheses with which `text` begins, and that after them.
fn spacing_of_group(text: &str, before: Spacing) -> [Spacing; 2] {
    let Some(text) = text.strip_prefix("(?") else { return [before; 2] };
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '-');
    let inside = match text[..text.len() - rest.len()].split_once('x') {
        Some((earlier_flags, _)) if earlier_flags.contains('-') => Spacing::Literal,
        Some(_) => Spacing::Ignored,
        None => before,
    };
    [inside, if rest.starts_with(')') { inside } else { before }]
}
