//! A subpattern with white space, used where `(?x)` is on.
//!
//! That flag stops at a fragment, but in logos it reaches into a subpattern. Both readings build and
//! they give different tokens, so the subpattern has to say which it means.

use std::ops::Range;

use crate::syntax::PatternScanner;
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
fn references(text: &str, outside: Spacing) -> Result<Vec<(&str, Spacing)>, Range<usize>> {
    let mut names = Vec::new();
    let mut scanner = PatternScanner::new(text);
    while let Some((at, c)) = scanner.next() {
        let spacing = match scanner.verbose() {
            Some(true) => Spacing::Ignored,
            Some(false) => Spacing::Literal,
            None => outside,
        };
        match c {
            '#' if spacing == Spacing::Ignored => scanner.skip_line(),
            _ if spacing == Spacing::InDoubt && (c == '#' || c.is_whitespace()) => {
                return Err(at..at + c.len_utf8());
            }
            '(' if !scanner.is_in_class() => {
                let name = text[at..].strip_prefix("(?&").and_then(|rest| rest.split(')').next());
                names.extend(name.map(|name| (name, spacing)));
            }
            _ => {}
        }
    }
    Ok(names)
}
