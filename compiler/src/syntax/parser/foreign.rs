//! Errors for the syntax of PCRE, `fancy-regex` and JavaScript that `regex-syntax` does not read.
//! Each names the construct, and the spelling that works here if there is one.

use std::ops::Range;

use regex_syntax::ast::ErrorKind;

use crate::Error;

/// The ways in which a construct begins, what it is, and what to write.
type Construct = (&'static [&'static str], &'static str, &'static str);

const ESCAPES: &[Construct] = &[
    (
        &[r"\Z"],
        "the end of the input or a line break there",
        r"write `\z` for the very end, or `(?=\n?\z)` to allow a last line break",
    ),
    (
        &[r"\h"],
        "a horizontal space in PCRE, but a hexadecimal digit in `fancy-regex`",
        r"write `[\t\p{Zs}]` or `[ \t]` for the space, or `[0-9A-Fa-f]` for the digit",
    ),
    (
        &[r"\H"],
        "any character but a horizontal space in PCRE, or but a hexadecimal digit in `fancy-regex`",
        r"write `[^\t\p{Zs}]` or `[^ \t]` for the first, or `[^0-9A-Fa-f]` for the second",
    ),
    (
        &[r"\R"],
        "any line break",
        r"write `\r?\n`, or `(?:\r\n|[\n-\r\x{85}\x{2028}\x{2029}])` for all of Unicode's",
    ),
    (&[r"\V"], "any character but a vertical space", r"write `[^\n-\r\x{85}\x{2028}\x{2029}]`"),
    (&[r"\N{"], "a character by name", r"write the character itself, or its code as `\x{2026}`"),
    (&[r"\N"], "any character but a line feed", r"write `[^\n]`"),
    (&[r"\O"], "any character", "write `(?s:.)`"),
    (&[r"\C"], "any byte", "write `(?s-u:.)`, in a pattern for bytes"),
    (&[r"\X"], "a grapheme cluster", r"write `\P{M}\p{M}*` for a character with its marks"),
    (&[r"\e"], "the escape character", r"write `\x1B`"),
    (
        &[r"\K"],
        "a new start for the match",
        "put what comes before it in a look-behind, `(?<=...)`, or what follows in a group",
    ),
    (
        &[r"\G"],
        "the end of the previous match",
        r"remove it and check where each match starts, or write `\A` and search the rest of the text",
    ),
    (
        &[r"\Q", r"\E"],
        r"one end of the quotation `\Q...\E`",
        r"remove both, and put a backslash before each special character, as in `a\.b`",
    ),
];

const GROUPS: &[Construct] = &[
    (&["(?#"], "a comment", "remove it, or turn on `(?x)` and write `# ...` to the end of a line"),
    (&["(?'"], "a named group", "write `(?<name>...)`"),
    (&["(?|"], "a branch reset", "write `(?:...)`, and read the group of the branch that matched"),
    (&["(?("], "a conditional", "write each case as a branch, as in `(?:(?=a)b|(?!a)c)`"),
    (&["(?~"], "an absent operator", "write `(?:(?!...)(?s:.))*`"),
    (&["(?^"], "a reset of the flags", "turn them off by name, as in `(?-imsx)`"),
];

const RECURSION_HELP: &str = "to use a part twice, make it a fragment, `(?&name)`; for nesting, \
                              write out a few levels or use a parser";

/// The error for a construct of another dialect, if one is why the parser has stopped at `at`.
pub fn explain(kind: &ErrorKind, text: &str, at: Range<usize>) -> Option<Error> {
    let (before, rest) = text.split_at_checked(at.start)?;
    match kind {
        ErrorKind::EscapeUnrecognized | ErrorKind::UnsupportedBackreference => {
            escape(rest, at.start)
        }
        ErrorKind::EscapeHexInvalid => surrogate(text, before.rfind('\\')?),
        ErrorKind::ClassEscapeInvalid => escape_in_class(rest).map(|error| error.at(at)),
        ErrorKind::FlagUnrecognized => {
            let start = before.rfind("(?")?;
            group(&text[start..], start)
        }
        ErrorKind::RepetitionMissing if before.ends_with("(?R)") => {
            Some(recursion().at(at.start - "(?R)".len()..at.start))
        }
        ErrorKind::RepetitionMissing if before.ends_with('(') => {
            let word = rest.strip_prefix('*')?;
            let is_verb = word.starts_with(|c: char| c.is_ascii_uppercase());
            let help = r"remove it; `[^\s\S]` never matches, and Unicode is on in a text pattern";
            is_verb.then(|| Error::new("PCRE's verbs, `(*NAME)`, are not supported", help).at(at))
        }
        _ => None,
    }
}

pub fn recursion() -> Error {
    Error::new("recursion is not supported: no finite automaton can match it", RECURSION_HELP)
}

fn backreference() -> Error {
    let cause = "backreferences are not supported: no finite automaton can match them";
    Error::new(cause, r"compare the two parts in Rust; for a character code, write `\x01`")
}

/// The error for the construct that `rest` begins with, which is at the offset `start`.
fn look_up(constructs: &[Construct], rest: &str, start: usize) -> Option<Error> {
    constructs.iter().find_map(|&(spellings, meaning, help)| {
        let spelling = spellings.iter().find(|&spelling| rest.starts_with(spelling))?;
        let cause = format!("`{spelling}` is not supported; elsewhere it is {meaning}");
        Some(Error::new(cause, help).at(start..start + spelling.len()))
    })
}

fn escape(rest: &str, start: usize) -> Option<Error> {
    let (error, len) = match *rest.as_bytes() {
        [_, b'0', ..] | [_, b'1'..=b'3', b'0'..=b'7', b'0'..=b'7', ..] => {
            let len = rest[1..].bytes().take(3).take_while(|b| matches!(b, b'0'..=b'7')).count();
            (octal(&rest[1..=len])?, 1 + len)
        }
        [_, b'o', b'{', ..] => {
            let (digits, _) = rest[r"\o{".len()..].split_once('}')?;
            (octal(digits)?, r"\o{}".len() + digits.len())
        }
        [_, b'c', letter @ b'?'..=b'z', ..] => {
            let code = letter.to_ascii_uppercase() ^ 0x40;
            (by_code("a control character by its letter", code.into()), 3)
        }
        [_, b'g', b'<' | b'\'', ..] => (recursion(), 2),
        [_, b'1'..=b'9' | b'g', ..] | [_, b'k', b'<' | b'\'' | b'{', ..] => (backreference(), 2),
        _ => return look_up(ESCAPES, rest, start),
    };
    Some(error.at(start..start + len))
}

fn octal(digits: &str) -> Option<Error> {
    Some(by_code("a character by its octal code", u32::from_str_radix(digits, 8).ok()?))
}

fn by_code(what: &str, code: u32) -> Error {
    let help = match code {
        ..=0xFF => format!(r"write `\x{code:02X}`"),
        _ => format!(r"write `\x{{{code:X}}}`"),
    };
    Error::new(format!("this escape is not supported; elsewhere it is {what}"), help)
}

fn escape_in_class(rest: &str) -> Option<Error> {
    let help = match rest.get(..2)? {
        r"\b" => r"write `\x08` for a backspace, or move the word boundary outside the brackets",
        r"\<" => "drop the backslash: write `<`",
        r"\>" => "drop the backslash: write `>`",
        _ => return None,
    };
    Some(Error::new("invalid pattern: a word boundary cannot stand in a class", help))
}

/// The error for `\uD83D` or `\uD83D\uDE00` at the offset `start`.
fn surrogate(text: &str, start: usize) -> Option<Error> {
    const LEN: usize = r"\uD83D".len();
    let unit =
        |at: usize| u16::from_str_radix(text.get(at..at + LEN)?.strip_prefix(r"\u")?, 16).ok();
    let units = [Some(unit(start)?), unit(start + LEN)];
    let cause = "a pattern is made of characters, and has no UTF-16 surrogates";
    Some(match char::decode_utf16(units.into_iter().flatten()).next()? {
        Ok(c) => {
            let help = format!(r"write the pair as one character: `\u{{{:X}}}`", u32::from(c));
            Error::new(cause, help).at(start..start + 2 * LEN)
        }
        Err(_) => {
            let help = r"write whole characters, as in `\u{1F600}` or `[\u{10000}-\u{10FFFF}]`";
            Error::new(cause, help).at(start..start + LEN)
        }
    })
}

fn group(rest: &str, start: usize) -> Option<Error> {
    let error = match rest.as_bytes()["(?".len()..] {
        [b'P', b'=', ..] => backreference(),
        [b'P', b'>', ..] | [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] => recursion(),
        _ => return look_up(GROUPS, rest, start),
    };
    Some(error.at(start..start + "(?P".len()))
}
