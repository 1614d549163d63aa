//! The structs, and each contender's way of filling them.
//!
//! Every contender gets the same pattern, but for the names of its groups, which `ere` cannot read.
#![allow(clippy::question_mark, reason = "in what `ere` generates")]

use kleene::Parse;

use crate::contenders::{ERE, KLEENE, Parser, REGEX, contender};

/// The three contenders. `$fill` makes the struct from `$group`, which gives a group by number.
macro_rules! contenders {
    ($lines:expr, $ours:ident, $anchored:tt, |$group:ident| $fill:expr) => {{
        #[inline(always)]
        fn fill<'a>($group: impl Fn(usize) -> Option<&'a str>) -> Option<$ours<'a>> {
            Some($fill)
        }
        let regex = regex::Regex::new($anchored).unwrap();
        vec![
            contender!(KLEENE, $lines, $ours, |line| $ours::parse(line).ok()),
            contender!(REGEX, $lines, $ours, |line| regex
                .captures(line)
                .and_then(|groups| fill(|index| groups.get(index).map(|group| group.as_str())))),
            // A `Regex` is a pair of function pointers. Made in place, its call is direct.
            contender!(ERE, $lines, $ours, |line| ere::compile_regex!($anchored)
                .exec(line)
                .and_then(|groups| fill(|index| groups[index]))),
        ]
    }};
}

#[derive(Parse, Debug, PartialEq)]
#[pattern("(?<year>[0-9]{4})-(?<month>[0-9]{2})-(?<day>[0-9]{2})")]
struct Date {
    year: u16,
    month: u8,
    day: u8,
}

pub fn date(lines: &[String]) -> Vec<Parser> {
    // The macro expects a lifetime.
    type Borrowing<'a> = Date;
    contenders!(lines, Borrowing, "^([0-9]{4})-([0-9]{2})-([0-9]{2})$", |group| Date {
        year: group(1)?.parse().ok()?,
        month: group(2)?.parse().ok()?,
        day: group(3)?.parse().ok()?,
    })
}

#[derive(Parse, Debug, PartialEq)]
#[pattern(concat!(
    "(?<code>[0-9A-F]+);(?<name>[^;]+);(?<category>[A-Z][a-z]);(?<combining>[0-9]+);",
    "(?<bidi>[A-Z]+);(?<decomposition>[^;]*);(?<decimal>[0-9])?;(?<digit>[0-9])?;",
    "(?<numeric>[^;]*);(?<mirrored>[YN]);(?<old_name>[^;]*);[^;]*;",
    "(?<upper>[0-9A-F]*);(?<lower>[0-9A-F]*);(?<title>[0-9A-F]*)",
))]
struct Character<'a> {
    code: &'a str,
    name: &'a str,
    category: &'a str,
    combining: u8,
    bidi: &'a str,
    decomposition: &'a str,
    decimal: Option<u8>,
    digit: Option<u8>,
    numeric: &'a str,
    mirrored: char,
    old_name: &'a str,
    upper: &'a str,
    lower: &'a str,
    title: &'a str,
}

pub fn unicode_data(lines: &[String]) -> Vec<Parser> {
    contenders!(
        lines,
        Character,
        "^([0-9A-F]+);([^;]+);([A-Z][a-z]);([0-9]+);([A-Z]+);([^;]*);([0-9])?;([0-9])?;([^;]*);([YN]);([^;]*);[^;]*;([0-9A-F]*);([0-9A-F]*);([0-9A-F]*)$",
        |group| Character {
            code: group(1)?,
            name: group(2)?,
            category: group(3)?,
            combining: group(4)?.parse().ok()?,
            bidi: group(5)?,
            decomposition: group(6)?,
            decimal: group(7).map(str::parse).transpose().ok()?,
            digit: group(8).map(str::parse).transpose().ok()?,
            numeric: group(9)?,
            mirrored: group(10)?.parse().ok()?,
            old_name: group(11)?,
            upper: group(12)?,
            lower: group(13)?,
            title: group(14)?,
        }
    )
}

#[derive(Parse, Debug, PartialEq)]
#[pattern(concat!(
    r"(?<host>[^ ]+) - (?<user>[^ ]+) \[(?<time>[^]]+)\] ",
    r#""(?<method>[A-Z]+) (?<path>[^ ]+) HTTP/1\.[01]" (?<status>[0-9]{3}) (?<size>[0-9]+)"#,
))]
struct Request<'a> {
    host: &'a str,
    user: &'a str,
    time: &'a str,
    method: &'a str,
    path: &'a str,
    status: u16,
    size: u64,
}

pub fn log(lines: &[String]) -> Vec<Parser> {
    contenders!(
        lines,
        Request,
        r#"^([^ ]+) - ([^ ]+) \[([^]]+)\] "([A-Z]+) ([^ ]+) HTTP/1\.[01]" ([0-9]{3}) ([0-9]+)$"#,
        |group| Request {
            host: group(1)?,
            user: group(2)?,
            time: group(3)?,
            method: group(4)?,
            path: group(5)?,
            status: group(6)?.parse().ok()?,
            size: group(7)?.parse().ok()?,
        }
    )
}
