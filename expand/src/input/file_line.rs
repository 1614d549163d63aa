//! What one line of a pattern file is: a pattern, a comment, or a mistake.
//!
//! An unseen space or a note after a rule would become part of the pattern, which would then miss
//! what it was written for. So a line that could be read in two ways is refused.

use std::ops::Range;

use kleene_compiler::Error;
use kleene_compiler::syntax::{FLAGS, PatternScanner};

/// The line, unless it is blank or a comment.
pub fn pattern_of(line: &str) -> Result<Option<&str>, Error> {
    if line.contains('\0') {
        let cause = "the line has a zero byte, as UTF-32 and UTF-16 without a byte-order mark do";
        return Err(Error::new(cause, r"save the file as UTF-8; a pattern writes `\x00`"));
    }
    let content = line.trim_start_matches(is_blank);
    if content.is_empty() || content.strip_prefix('#').is_some_and(is_comment_text) {
        return Ok(None);
    }
    let indent = line.len() - content.len();
    if let Some(rest) = content.strip_prefix('#') {
        let help = format!("write `# {rest}` for a comment, or `\\#{rest}` for a pattern");
        return Err(Error::new("this could be a comment or a pattern", help).at(indent..indent + 1));
    }
    if indent > 0 {
        return Err(stray_blank("starts", line, 0..indent));
    }
    check_not_only_flags(line)?;
    check_end(line)?;
    Ok(Some(line))
}

/// White space, and the unseen characters that come with text copied from a terminal or a web page.
fn is_blank(c: char) -> bool {
    let has_no_width = matches!(
        c,
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}'
    );
    c.is_whitespace() || c.is_control() || has_no_width
}

/// Whether a `#` with this text after it is plainly the start of a comment.
fn is_comment_text(text: &str) -> bool {
    text.chars().next().is_none_or(is_blank)
}

/// Refuses a note after the pattern and blanks at its end, unless `(?x)` has them ignored.
fn check_end(line: &str) -> Result<(), Error> {
    let mut scanner = PatternScanner::new(line);
    // Where the blanks start that the newest characters are.
    let mut blanks = None;
    while let Some((at, c)) = scanner.next() {
        let is_verbose = scanner.verbose() == Some(true);
        match c {
            '#' if is_verbose => return check_not_only_flags(&line[..at]),
            '#' | '/' if scanner.is_outermost() && is_note(line, blanks.unwrap_or(at)..at) => {
                let help = format!(
                    "move the comment to a line of its own, or write `\\{c}` to match a `{c}`"
                );
                let cause = "a comment cannot follow a pattern";
                return Err(Error::new(cause, help).at(at..line.len()));
            }
            _ if c.is_whitespace() && is_verbose => {}
            _ if is_blank(c) => blanks = blanks.or(Some(at)),
            _ => blanks = None,
        }
    }
    blanks.map_or(Ok(()), |start| Err(stray_blank("ends", line, start..line.len())))
}

/// Whether what follows the `blanks`, which may be none, is a note on the rule before them, as in
/// `rule # note`, `rule #old`, `[a-z]+# note` and `rule // note`. In `issue #[0-9]+` and `C# code` it is not.
fn is_note(line: &str, blanks: Range<usize>) -> bool {
    let (rule, gap, rest) = (&line[..blanks.start], &line[blanks.clone()], &line[blanks.end..]);
    let Some(text) = rest.strip_prefix('#').or_else(|| rest.strip_prefix("//")) else {
        return false;
    };
    let is_prose = !text.is_empty() && !text.contains(|c| r"\[{*+|$".contains(c));
    let ends_in_syntax = rule.ends_with([')', ']', '}', '+', '*']) || rule.ends_with(r"\b");
    match gap {
        // `[a-z]+# note`
        "" => ends_in_syntax && is_comment_text(text) && is_prose,
        // `rule # note` and `rule #old`
        " " => is_comment_text(text) || is_prose,
        // No rule has several blanks before a `#`, or a tab.
        _ => true,
    }
}

/// Refuses `(?i)`, and the `(?x)` of `(?x) # note`, either of which would match everywhere.
fn check_not_only_flags(pattern: &str) -> Result<(), Error> {
    let is_flag_group = |part: &str| {
        let flags = part.trim_start().strip_prefix("(?").and_then(|rest| rest.strip_suffix(')'));
        flags.is_some_and(|flags| flags.chars().all(|c| FLAGS.contains(c)))
    };
    if pattern.trim_end().split_inclusive(')').all(is_flag_group) {
        let cause = "this pattern has only flags, and so matches everywhere";
        let help = "put flags before each pattern that needs them, and start a comment with `# `";
        return Err(Error::new(cause, help));
    }
    Ok(())
}

fn stray_blank(verb: &str, line: &str, place: Range<usize>) -> Error {
    let (name, escape) = match line[place.clone()].chars().next().unwrap_or(' ') {
        ' ' => ("a space".into(), r"\x20".into()),
        '\t' => ("a tab".into(), r"\t".into()),
        other => {
            let code = u32::from(other);
            (format!("the invisible character U+{code:04X}"), format!(r"\x{{{code:X}}}"))
        }
    };
    let help = format!("remove it, or write `{escape}` if the pattern is to match it");
    Error::new(format!("the line {verb} with {name}"), help).at(place)
}
