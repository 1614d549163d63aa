//! A file of fragments, written as in a call: `octet = 0..=255, pair = "(?&octet),(?&octet)"`.
//!
//! Tokens that a macro reads from a text do not know their lines. So the text is first cut at the
//! commas between the fragments, and each is read by itself.

use proc_macro2::TokenStream;
use syn::Result;

use crate::input::fragments::Definitions;
use crate::input::named::NamedArgument;
use crate::input::text_file::TextFile;

/// The text of one fragment, without comments.
#[derive(Default)]
struct Assignment {
    code: String,
    /// The line on which it begins.
    line: usize,
}

pub fn read(file: &TextFile, definitions: &mut Definitions) -> Result<()> {
    let assignments = cut(&file.text).map_err(|(line, what)| {
        file.error(&format!("{}, line {line}: this {what} is not closed\nhelp: close it; a file of ABNF must end in `.abnf`", file.name))
    })?;
    if assignments.is_empty() {
        return Err(file.error(&format!(
            "{} has no fragment\nhelp: write, say, `port = 1..=65535,`",
            file.name
        )));
    }
    for Assignment { code, line } in assignments {
        let place = format!("{}, line {line}", file.name);
        let tokens = code.parse::<TokenStream>().map_err(|_| {
            let help = r#"write a pattern with backslashes as r"...", and close each bracket; a file of ABNF must end in `.abnf`"#;
            file.error(&format!("{place}: this is not Rust's syntax\nhelp: {help}"))
        })?;
        let argument = NamedArgument::assignment(&tokens).ok_or_else(|| {
            let help = "write `_` for a hyphen in a name, and `//` before a comment; a file of ABNF must end in `.abnf`";
            file.error(&format!("{place}: expected `name = value`\nhelp: {help}"))
        })?;
        let place = format!("{place}, fragment `{}`", argument.name);
        let known = definitions.literals.len();
        definitions
            .assign(&argument)
            .map_err(|error| file.error(&format!("{place}: {error}")))?
            .must_be_used = false;
        for literal in &mut definitions.literals[known..] {
            literal.move_to_line(place.clone(), file.span);
        }
    }
    Ok(())
}

/// It fails with the line and the name of what is not closed.
fn cut(text: &str) -> std::result::Result<Vec<Assignment>, (usize, &'static str)> {
    let mut assignments = vec![Assignment::default()];
    let (mut rest, mut line, mut depth) = (text, 1, 0);
    while let Some(first) = rest.chars().next() {
        let comment = comment_len(rest).ok_or((line, "comment"))?;
        let literal = literal_len(rest).ok_or((line, "string"))?;
        let (piece, after) = rest.split_at(comment.max(literal).max(first.len_utf8()));
        match first {
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => {}
        }
        let last = assignments.last_mut().expect("the list starts with one");
        if first == ',' && depth == 0 {
            assignments.push(Assignment::default());
        } else if comment == 0 && !first.is_whitespace() {
            if last.code.is_empty() {
                last.line = line;
            }
            last.code.push_str(piece);
        } else if !last.code.is_empty() {
            last.code.push(' ');
        }
        line += piece.matches('\n').count();
        rest = after;
    }
    assignments.retain(|it| !it.code.is_empty());
    Ok(assignments)
}

/// The length of the comment that `text` begins with, or 0. It is `None` if that has no end.
fn comment_len(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let (mut len, mut depth) = (0, 0);
    loop {
        match text.as_bytes()[len..] {
            [b'/', b'*', ..] => (len, depth) = (len + 2, depth + 1),
            _ if depth == 0 => return Some(len),
            [b'*', b'/', ..] if depth == 1 => return Some(len + 2),
            [b'*', b'/', ..] => (len, depth) = (len + 2, depth - 1),
            [] => return None,
            _ => len += 1,
        }
    }
}

/// The same for a string or a character.
fn literal_len(text: &str) -> Option<usize> {
    if let Some(after_r) = text.strip_prefix('r') {
        let hashes = &after_r[..after_r.len() - after_r.trim_start_matches('#').len()];
        let Some(inside) = after_r[hashes.len()..].strip_prefix('"') else { return Some(0) };
        let (_, after) = inside.split_once(&format!("\"{hashes}"))?;
        return Some(text.len() - after.len());
    }
    let mut bytes = text.bytes().enumerate();
    let Some((_, quote @ (b'"' | b'\''))) = bytes.next() else { return Some(0) };
    loop {
        match bytes.next()? {
            (_, b'\\') => _ = bytes.next(),
            (at, byte) if byte == quote => return Some(at + 1),
            _ => {}
        }
    }
}
