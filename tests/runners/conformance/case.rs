//! Reads the TOML format that the `regex-test` crate describes.

use std::ops::Range;

use toml::{Table, Value};

use crate::Fallible;

/// The whole match, and then its groups if the case lists them.
pub type Groups = Vec<Option<Range<usize>>>;

pub struct Case {
    pub name: String,
    /// With the case's options as inline flags.
    pub patterns: Vec<String>,
    pub haystack: Vec<u8>,
    pub bounds: Range<usize>,
    pub matches: Vec<Groups>,
    /// The index of the pattern of each match.
    pub owners: Vec<usize>,
    pub match_limit: usize,
    pub compiles: bool,
    pub is_anchored: bool,
    pub is_utf8: bool,
    pub is_leftmost_first: bool,
    /// Whether `matches` has every match of every pattern.
    pub is_overlapping: bool,
    pub has_custom_terminator: bool,
}

pub fn parse(file: &str, text: &str) -> Fallible<Vec<Case>> {
    let table: Table = text.parse()?;
    let tests = table.get("test").and_then(Value::as_array).ok_or("it has no [[test]]")?;
    let parse = |(number, test)| case(file, test).ok_or(format!("test {number} is malformed"));
    Ok((1..).zip(tests).map(parse).collect::<Result<_, _>>()?)
}

fn case(file: &str, test: &Value) -> Option<Case> {
    let flag = |key, default| test.get(key).map_or(Some(default), Value::as_bool);
    let word = |key, default| test.get(key).map_or(Some(default), Value::as_str);

    let flags = [
        if flag("case-insensitive", false)? { "(?i)" } else { "" },
        if flag("unicode", true)? { "" } else { "(?-u)" },
    ];
    let patterns = match test.get("regex")? {
        Value::Array(patterns) => patterns,
        pattern => std::slice::from_ref(pattern),
    };
    let patterns = patterns.iter().map(|pattern| Some(flags.concat() + pattern.as_str()?));
    let haystack = test.get("haystack")?.as_str()?;
    let haystack = if flag("unescape", false)? { unescape(haystack) } else { haystack.into() };
    let matches = test.get("matches")?.as_array()?;
    Some(Case {
        name: format!("{file}/{}", test.get("name")?.as_str()?),
        patterns: patterns.collect::<Option<_>>()?,
        bounds: test.get("bounds").map_or(Some(0..haystack.len()), span)?,
        haystack,
        matches: matches.iter().map(groups).collect::<Option<_>>()?,
        owners: matches
            .iter()
            .map(|each| each.get("id").map_or(Some(0), number))
            .collect::<Option<_>>()?,
        match_limit: test.get("match-limit").map_or(Some(usize::MAX), number)?,
        compiles: flag("compiles", true)?,
        is_anchored: flag("anchored", false)?,
        is_utf8: flag("utf8", true)?,
        is_leftmost_first: word("match-kind", "leftmost-first")? == "leftmost-first"
            && word("search-kind", "leftmost")? == "leftmost",
        is_overlapping: word("match-kind", "leftmost-first")? == "all"
            && word("search-kind", "leftmost")? == "overlapping",
        has_custom_terminator: unescape(word("line-terminator", "\n")?) != b"\n",
    })
}

/// A span, a list of spans in which `[]` took no part, or a table that holds either.
fn groups(value: &Value) -> Option<Groups> {
    let value = value.get("span").or(value.get("spans")).unwrap_or(value);
    if let Some(whole) = span(value) {
        return Some(vec![Some(whole)]);
    }
    let group = |group: &Value| match group.as_array()?[..] {
        [] => Some(None),
        _ => span(group).map(Some),
    };
    value.as_array()?.iter().map(group).collect::<Option<Groups>>().filter(|all| !all.is_empty())
}

fn span(value: &Value) -> Option<Range<usize>> {
    match value.as_array().map(Vec::as_slice) {
        Some([start, end]) => Some(number(start)?..number(end)?),
        _ => Some(number(value.get("start")?)?..number(value.get("end")?)?),
    }
}

fn number(value: &Value) -> Option<usize> {
    value.as_integer()?.try_into().ok()
}

/// Anything that is not one of these escapes stands for itself.
fn unescape(text: &str) -> Vec<u8> {
    let (mut rest, mut bytes) = (text.as_bytes(), Vec::new());
    let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
    loop {
        let (byte, length) = match *rest {
            [] => return bytes,
            [b'\\', b'x', high, low, ..] => match (digit(high), digit(low)) {
                (Some(high), Some(low)) => (high * 16 + low, 4),
                _ => (b'\\', 1),
            },
            [b'\\', b'0', ..] => (0, 2),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'\\', ..] => (b'\\', 2),
            [byte, ..] => (byte, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}
