//! The tokens of a file of ABNF, without its comments and its page breaks.

use std::ops::Range;

use crate::Error;

const TAB_WIDTH: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AbnfToken<'a> {
    Name(&'a str),
    /// `=`
    Defines,
    /// `=/`
    Extends,
    Slash,
    /// A parenthesis or a square bracket.
    Open(char),
    Close(char),
    Repeat {
        min: u32,
        max: Option<u32>,
    },
    Quoted {
        text: &'a str,
        ignores_case: bool,
    },
    /// `%x0D.0A`
    Numbers(Vec<u32>),
    /// `%x30-39`
    NumberRange(u32, u32),
    /// `<...>`
    Prose,
    /// HTTP's `1#`, which is not ABNF.
    List,
    /// No token follows this one.
    Invalid(Error),
}

pub struct PlacedToken<'a> {
    pub token: AbnfToken<'a>,
    pub place: Range<usize>,
    /// Its column, if it is the first on its line.
    pub indent: Option<usize>,
}

/// Each line of `text` must end in a line feed alone.
pub fn tokens(text: &str) -> Vec<PlacedToken<'_>> {
    let mut tokens = Vec::new();
    let mut line_end = 0;
    while let Some(line) = first_line(&text[line_end..]) {
        line_end += line.len();
        if is_page_margin(line) {
            continue;
        }
        let mut rest = line.trim_start_matches(is_space);
        let mut indent = Some(width(&line[..line.len() - rest.len()]));
        while !rest.is_empty() && !rest.starts_with(';') {
            let start = line_end - rest.len();
            // Prose may be wrapped over several lines, which end before the next rule.
            let mut is_open = rest.starts_with('<') && !rest.contains('>');
            while let Some(next) =
                first_line(&text[line_end..]).filter(|it| is_open && !it.contains('='))
            {
                is_open = !next.contains('>');
                line_end += next.len();
                rest = &text[start..line_end];
            }
            let (token, len) = first_token(rest.trim_end());
            let is_invalid = matches!(token, AbnfToken::Invalid(_));
            tokens.push(PlacedToken { token, place: start..start + len, indent: indent.take() });
            if is_invalid {
                return tokens;
            }
            rest = rest[len..].trim_start_matches(is_space);
        }
    }
    tokens
}

fn first_line(text: &str) -> Option<&str> {
    text.split_inclusive('\n').next()
}

/// Text from a web page has no-break spaces, and files that were joined have byte-order marks.
fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}

fn width(spaces: &str) -> usize {
    spaces.chars().fold(0, |column, c| match c {
        '\t' => (column + 1).next_multiple_of(TAB_WIDTH),
        '\x0C' | '\u{FEFF}' => column,
        _ => column + 1,
    })
}

/// Whether `line` is the foot or the head of a page of an RFC or of a draft.
fn is_page_margin(line: &str) -> bool {
    let line = line.trim_matches(is_space);
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let page = line.strip_suffix(']').and_then(|line| line.rsplit_once("[Page "));
    let is_foot = page.is_some_and(|(before, number)| is_number(number) && !before.contains(';'));
    let mut words = line.split_whitespace();
    is_foot
        || match (words.next(), words.next()) {
            (Some("RFC"), Some(number)) => is_number(number),
            (Some("Internet-Draft"), Some(word)) => !word.starts_with('='),
            _ => false,
        }
}

/// The token with which the `rest` of a line begins, and its length.
fn first_token(rest: &str) -> (AbnfToken<'_>, usize) {
    let len_while = |test: fn(char) -> bool| rest.find(|c| !test(c)).unwrap_or(rest.len());
    let or_invalid = |token: Result<_, _>, len| (token.unwrap_or_else(AbnfToken::Invalid), len);
    let first = rest.chars().next().unwrap_or_default();
    let starts_with =
        |prefix: &str| rest.get(..prefix.len()).is_some_and(|it| it.eq_ignore_ascii_case(prefix));
    match first {
        '=' if starts_with("=/") => (AbnfToken::Extends, 2),
        '=' => (AbnfToken::Defines, 1),
        '/' => (AbnfToken::Slash, 1),
        '(' | '[' => (AbnfToken::Open(first), 1),
        ')' | ']' => (AbnfToken::Close(first), 1),
        '"' => quoted(rest, 1, true),
        '%' if starts_with("%i\"") => quoted(rest, 3, true),
        '%' if starts_with("%s\"") => quoted(rest, 3, false),
        '%' => {
            let len = 1 + rest[1..]
                .find(|c: char| !c.is_ascii_alphanumeric() && !".-".contains(c))
                .unwrap_or(rest.len() - 1);
            or_invalid(numbers(&rest[1..len]).ok_or_else(bad_number), len)
        }
        '<' => match rest.find('>') {
            Some(end) => (AbnfToken::Prose, end + 1),
            None => or_invalid(Err(Error::new("this `<` is not closed", "add `>`")), 1),
        },
        _ if rest[len_while(|c| c.is_ascii_digit())..].starts_with('#') => {
            (AbnfToken::List, len_while(|c| c == '#' || c.is_ascii_digit()))
        }
        '*' | '0'..='9' => {
            let len = len_while(|c| c == '*' || c.is_ascii_digit());
            or_invalid(repeat(&rest[..len]).ok_or_else(bad_repeat), len)
        }
        _ if first.is_ascii_alphabetic() => {
            let len = len_while(|c| c.is_ascii_alphanumeric() || c == '-' || c == '_');
            (AbnfToken::Name(&rest[..len]), len)
        }
        _ => or_invalid(Err(stray(first)), first.len_utf8()),
    }
}

/// A string whose text begins at `start`.
fn quoted(rest: &str, start: usize, ignores_case: bool) -> (AbnfToken<'_>, usize) {
    let Some((text, _)) = rest[start..].split_once('"') else {
        let help = "add `\"`; a quotation mark in the text is `DQUOTE`";
        return (
            AbnfToken::Invalid(Error::new("this string is not closed on its line", help)),
            rest.len(),
        );
    };
    let token = match text.chars().find(|c| !(' '..='~').contains(c)) {
        Some(c) => {
            let help = format!("write {c:?} as `%x{:02X}`, outside the quotes", u32::from(c));
            AbnfToken::Invalid(Error::new("a string holds only printable ASCII", help))
        }
        None => AbnfToken::Quoted { text, ignores_case },
    };
    (token, start + text.len() + 1)
}

/// What follows a `%`.
fn numbers(text: &str) -> Option<AbnfToken<'static>> {
    let (base, digits) = text.split_at_checked(1)?;
    let radix = match base {
        "b" | "B" => 2,
        "d" | "D" => 10,
        "x" | "X" => 16,
        _ => return None,
    };
    let number = |digits: &str| u32::from_str_radix(digits, radix).ok();
    match digits.split_once('-') {
        Some((first, last)) => {
            let (first, last) = (number(first)?, number(last)?);
            (first <= last).then_some(AbnfToken::NumberRange(first, last))
        }
        None => digits.split('.').map(number).collect::<Option<_>>().map(AbnfToken::Numbers),
    }
}

fn repeat(text: &str) -> Option<AbnfToken<'static>> {
    let (min, max) = text.split_once('*').unwrap_or((text, text));
    let min = if min.is_empty() { 0 } else { min.parse().ok()? };
    let max = if max.is_empty() { None } else { Some(max.parse().ok()?) };
    max.is_none_or(|max| min <= max).then_some(AbnfToken::Repeat { min, max })
}

fn bad_number() -> Error {
    Error::new(
        "this is no number of ABNF",
        "write, say, `%x41`, `%d13.10`, or a rising range such as `%x30-39`",
    )
}

fn bad_repeat() -> Error {
    Error::new(
        "this is no count of ABNF",
        "write, say, `4`, `*`, `1*` or `1*4`, with the smaller number first",
    )
}

fn stray(c: char) -> Error {
    let help = match c {
        '|' => "write `/` between alternatives",
        '\'' | '‘' | '’' | '“' | '”' => "write a string between two `\"`",
        _ => "remove it, or make it a comment with `;`",
    };
    Error::new(format!("{c:?} is not ABNF"), help)
}
