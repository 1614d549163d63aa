//! All that `validated` and `Parse` generate. `from_static` is documented to panic.

use core::error::Error;
use core::hint::black_box;
use core::num::{NonZeroU8, ParseIntError};
use core::str::FromStr;

use kleene::{Mismatch, Parse, ParseError, validated};

use crate::{keep, show};

#[validated(r"\w{3,8}" - "root")]
struct Borrowed<'a>(&'a str);

#[validated("[a-zé]+", len = 2..=9, message = "letters")]
struct Owned(Measured);

/// Stands for a string of fixed capacity, without code of its own that might panic.
struct Measured(u8);

impl TryFrom<&str> for Measured {
    type Error = core::num::TryFromIntError;

    fn try_from(text: &str) -> Result<Self, Self::Error> {
        text.len().try_into().map(Self)
    }
}

impl AsRef<str> for Measured {
    fn as_ref(&self) -> &str {
        black_box((self.0, "")).1
    }
}

/// Its steps have a guard that scans.
#[derive(Parse)]
#[pattern(
    "(?&URI)",
    grammar = "../../examples/grammars/uri.abnf",
    grammar = "../../examples/grammars/ip.abnf"
)]
struct Uri<'a> {
    userinfo: Option<&'a str>,
    port: Option<u16>,
}

/// Its groups need no tags.
#[derive(Parse)]
#[pattern("([01][0-9]|2[0-3]):([0-9]{2})")]
struct Time(u8, u8);

/// It is read by steps.
#[derive(Parse)]
#[pattern("[A-Z]{2}=([^,]*),(?:([0-9]{1,3})%)?[a-z]+")]
struct Row<'a>(&'a str, Option<u8>);

#[derive(Parse)]
enum Command<'a> {
    #[pattern("AT")]
    Ping,
    #[pattern(r"AT\+(?<name>\w+)(=(?<value>-?[0-9]+))?")]
    Set { name: &'a str, value: Option<i32> },
}

/// The limit leaves its tags to the NFA.
#[derive(Parse)]
#[pattern("([ab]*)a([ab]{6})[ab]*", state_limit = 20)]
struct Ambiguous<'a>(&'a str, &'a str);

/// Each kind of conversion, with several radices for one type, and two layouts.
#[derive(Parse)]
#[pattern("(.*) (.*) (.*) (.*) (.*)")]
#[pattern("(.*);(.*);(.*);(.*)")]
struct Converted<'a>(
    #[pattern(radix = 16)] u8,
    #[pattern(radix = 36)] NonZeroU8,
    #[pattern(split = ":", radix = 2)] [u8; 3],
    #[pattern(split = ", ")] [&'a str; 2],
    #[pattern(with = u8::from_str)] Option<u8>,
);

#[derive(Parse)]
#[pattern(error = Fault)]
enum Frame<'a> {
    #[pattern(br"\xAA([0-9]+):((?s).*)")]
    Data(u16, &'a [u8]),
    #[pattern(br"\xAB(.*)=(.*)")]
    Named(&'a str, #[pattern(split = b",", radix = 8)] [i32; 2]),
}

/// It has enough steps to share them, and each kind of step.
#[derive(Parse)]
#[pattern(prefix, disjoint, dfa)]
enum Reply<'a> {
    #[pattern(r"(?i)ok\r\n")]
    Done,
    #[pattern(r"\+CSQ: (-?[0-9]+),([0-9A-F]{2})(?:,(\w{1,8}))?\r\n")]
    Signal(i8, #[pattern(radix = 16)] u8, Option<&'a str>),
    #[pattern(r"\+IP: ((?:[0-9]+\.){3}[0-9]+) (up|down) (.*)!\n")]
    Address(&'a str, &'a str, &'a str),
}

enum Fault {
    Shape(Mismatch),
    Number(ParseIntError),
}

impl From<Mismatch> for Fault {
    fn from(mismatch: Mismatch) -> Self {
        Self::Shape(mismatch)
    }
}

impl From<ParseIntError> for Fault {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

pub fn probe(text: &str, bytes: &[u8]) {
    parsed(Converted::parse(text).map(|Converted(a, b, c, d, e)| (a, b, c, d, e)));
    match black_box(Frame::parse(bytes)) {
        Ok(Frame::Data(id, payload)) => keep((id, payload)),
        Ok(Frame::Named(name, numbers)) => keep((name, numbers)),
        Err(Fault::Shape(why)) => show(format_args!("{why} {why:?}")),
        Err(Fault::Number(why)) => keep(why),
    }
    if let Ok(name) = Borrowed::new(text).and(Borrowed::try_from(black_box(text))) {
        show(format_args!("{name}"));
        keep((name.as_str(), name.as_ref()));
        keep(name.into_inner());
    }
    match text.parse::<Owned>().and(Owned::try_from(black_box(text))) {
        Ok(name) => {
            show(format_args!("{name}"));
            keep(Owned::try_from(name.into_inner()));
        }
        Err(why) => show(format_args!("{why} {why:?}")),
    }
    parsed(text.parse().map(|Time(hour, minute)| (hour, minute)));
    parsed(Row::parse(text).map(|Row(name, share)| (name, share)));
    parsed(Ambiguous::parse(text).map(|Ambiguous(head, tail)| (head, tail)));
    parsed(Uri::parse(text).map(|Uri { userinfo, port }| (userinfo, port)));
    keep(Reply::DFA.is_match(text));
    parsed(Reply::parse_prefix(text).map(|reply| match reply? {
        (Reply::Done, _) => None,
        (Reply::Signal(a, b, c), len) => Some((a, b, c, "", "", len)),
        (Reply::Address(a, b, c), len) => Some((0, 0, Some(a), b, c, len)),
    }));
    parsed(Command::parse(text).map(|command| match command {
        Command::Ping => None,
        Command::Set { name, value } => Some((name, value)),
    }));
}

fn parsed<T>(result: Result<T, ParseError>) {
    if let Err(error) = black_box(result) {
        keep((error.offset(), error == black_box(error.clone()), &error as &dyn Error));
        show(format_args!("{error} {error:?}"));
    }
}
