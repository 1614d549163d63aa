//! Calling `regex-syntax`'s parser, and adding advice to its errors.

use std::ops::Range;

use regex_syntax::{ast, hir};

use super::foreign;
use super::number_range::NumberRange;
use crate::{Budget, Error, Limit, Symbols};

pub fn parse(text: &str, budget: &Budget) -> Result<ast::Ast, Error> {
    ast::parse::ParserBuilder::new()
        .nest_limit(budget.limits.get(Limit::Nesting) as u32)
        .build()
        .parse(text)
        .map_err(|error| syntax(&error, budget))
}

/// The bytes of the pattern that a span covers.
pub fn place(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// The error for a pattern that cannot be parsed.
fn syntax(error: &ast::Error, budget: &Budget) -> Error {
    use ast::ErrorKind::*;
    let too_deep = |place| budget.exceeded(Limit::Nesting).explain(Some(place));
    let at = place(error.span());
    if let Some(error) = foreign::explain(error.kind(), error.pattern(), at.clone()) {
        return error;
    }
    let help = match error.kind() {
        NestLimitExceeded(_) => return too_deep(at.start..at.start + 1),
        GroupUnclosed => match first_too_deep(error.pattern(), budget.limits.get(Limit::Nesting)) {
            Some(place) => return too_deep(place),
            None => r"add the `)`, or write `\(` for a parenthesis",
        },
        UnsupportedLookAround => {
            let cause = "invalid pattern: the opening of a look-around has a gap in it";
            return Error::new(cause, "write `(?=`, `(?!`, `(?<=` or `(?<!` in one piece").at(at);
        }
        GroupUnopened => r"remove the `)`, or write `\)` for a parenthesis",
        ClassUnclosed => r"add the `]`, or write `\[` for a bracket",
        ClassRangeInvalid => match NumberRange::around(error.pattern(), at.clone()) {
            Some(range) => return falling_digits(range),
            None => r"put the smaller end first, or write `\-` for a hyphen",
        },
        ClassRangeLiteral => r"a range joins two single characters; write `\-` for a hyphen",
        ClassEscapeInvalid => "an assertion cannot stand in a class; move it outside the brackets",
        RepetitionMissing => "put something before it, or escape it with a backslash",
        RepetitionCountInvalid => "put the smaller count first",
        RepetitionCountUnclosed | RepetitionCountDecimalEmpty | DecimalEmpty => {
            r"write `{n}`, `{n,}`, `{0,n}` or `{m,n}`, or `\{` for a brace"
        }
        DecimalInvalid => "a count must fit in 32 bits",
        EscapeUnrecognized | EscapeUnexpectedEof => {
            r"finish or remove the escape, or write `\\` for a backslash"
        }
        EscapeHexEmpty | EscapeHexInvalid | EscapeHexInvalidDigit => {
            r"write a character's code as `\x7F` or `\x{10FFFF}`"
        }
        FlagUnrecognized | FlagUnexpectedEof | FlagDanglingNegation => {
            "the flags are `imsRUux`, as in `(?i)`, `(?-u)` or `(?s:.)`"
        }
        FlagDuplicate { .. } | FlagRepeatedNegation { .. } => "give it once",
        GroupNameDuplicate { .. } => "give each group its own name",
        GroupNameEmpty | GroupNameInvalid | GroupNameUnexpectedEof => {
            "write `(?<name>...)`, with letters, digits and underscores in the name"
        }
        UnicodeClassInvalid => r"write a Unicode class as `\pL` or `\p{Greek}`",
        SpecialWordBoundaryUnclosed
        | SpecialWordBoundaryUnrecognized
        | SpecialWordOrRepetitionUnexpectedEof => {
            r"write `\b{start}`, `\b{end}`, `\b{start-half}` or `\b{end-half}`"
        }
        _ => SEE_SYNTAX,
    };
    Error::new(format!("invalid pattern: {}", error.kind()), help).at(at)
}

const SEE_SYNTAX: &str = "see the syntax of the `regex` crate";

/// The error for `[18-65]`, whose `8-6` the parser refuses.
fn falling_digits(range: NumberRange) -> Error {
    let cause = "a class matches one character, so it cannot hold a range of numbers";
    let help = format!("for the numbers, put `{}` in place of the class", range.pattern());
    Error::new(cause, help).at(range.place)
}

/// The error for a pattern that parses, but cannot be translated.
pub fn meaning(error: &hir::Error, symbols: Symbols) -> Error {
    use hir::ErrorKind::*;
    let help = match (error.kind(), symbols) {
        (UnicodeNotAllowed, Symbols::Bytes) => {
            "Unicode is off here: turn it on with `(?u:...)`, or use a text pattern"
        }
        (UnicodeNotAllowed, Symbols::Chars) => "Unicode is off here: move this outside the `(?-u)`",
        (InvalidUtf8, _) => {
            "leave Unicode on here, or match bytes: with a byte string, or `bytes::regex!`"
        }
        (UnicodePropertyNotFound, _) if error.pattern()[place(error.span())].contains("{^") => {
            r"to negate a Unicode class, write a capital and no caret, as in `\P{L}`"
        }
        (UnicodePropertyNotFound | UnicodePropertyValueNotFound, _) => {
            r"name a general category, a script or a property, as in `\p{Lu}` or `\p{Greek}`"
        }
        _ => SEE_SYNTAX,
    };
    Error::new(format!("invalid pattern: {}", error.kind()), help).at(place(error.span()))
}

/// The parser checks depth only once the groups are closed. This finds the first `(` past the
/// limit in a pattern where they are not.
fn first_too_deep(pattern: &str, limit: u64) -> Option<Range<usize>> {
    let mut depth = 0_u64;
    let mut in_class = false;
    let mut bytes = pattern.bytes().enumerate();
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'[' | b']' => in_class = byte == b'[',
            b'(' if !in_class && depth == limit => return Some(at..at + 1),
            b'(' if !in_class => depth += 1,
            b')' if !in_class => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}
