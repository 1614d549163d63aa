//! `error = E`.

use std::error::Error;
use std::marker::PhantomData;
use std::num::{IntErrorKind, NonZeroU8, ParseIntError};

use renamed::{Mismatch, Parse};

/// It has no `From<Infallible>`, which a `String` field must not need.
#[derive(Debug, PartialEq)]
enum Fault {
    Shape(String),
    Number(IntErrorKind),
    Word(&'static str),
}

impl From<Mismatch> for Fault {
    fn from(mismatch: Mismatch) -> Self {
        Self::Shape(mismatch.to_string())
    }
}

impl From<ParseIntError> for Fault {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error.kind().to_owned())
    }
}

fn shape<T>(message: &str) -> Result<T, Fault> {
    Err(Fault::Shape(message.into()))
}

#[test]
fn a_field_keeps_the_cause_of_its_failure() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("([a-z]+)=(.*)", error = Fault)]
    struct Setting(String, u8);

    assert_eq!("a=7".parse(), Ok(Setting("a".into(), 7)));
    assert_eq!(Setting::parse("a=300"), Err(Fault::Number(IntErrorKind::PosOverflow)));
    assert_eq!(Setting::parse("a=x"), Err(Fault::Number(IntErrorKind::InvalidDigit)));
    assert_eq!("a=".parse::<Setting>(), Err(Fault::Number(IntErrorKind::Empty)));
    assert_eq!(Setting::parse("=1"), shape("expected [a-z] at byte 0, found '='"));
}

#[test]
fn every_kind_of_conversion_gives_its_own_error() {
    fn on(text: &str) -> Result<bool, Fault> {
        if text == "on" { Ok(true) } else { Err(Fault::Word("on")) }
    }
    #[derive(Parse, Debug, PartialEq)]
    #[pattern(error = Fault)]
    enum Command {
        #[pattern("id (.*)")]
        Id(#[pattern(radix = 16)] NonZeroU8),
        #[pattern("set(?: (.*))?")]
        Set(#[pattern(with = on)] Option<bool>),
        #[pattern("pins (.*)")]
        Pins(#[pattern(split = ",")] Vec<u8>),
        #[pattern("names (.*)")]
        Names(#[pattern(split = ",")] Vec<String>),
    }

    assert_eq!(Command::parse("id 00"), Err(Fault::Number(IntErrorKind::Zero)));
    assert_eq!(Command::parse("set off"), Err(Fault::Word("on")));
    assert_eq!(Command::parse("pins 1,,2"), Err(Fault::Number(IntErrorKind::Empty)));
    assert_eq!(Command::parse("names a"), Ok(Command::Names(vec!["a".into()])));
}

#[test]
fn a_failure_with_no_error_of_its_own_is_a_mismatch() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern(b"(.*) (.*) (.*)", error = Fault)]
    struct Frame<'a>(#[pattern(split = ",")] [u8; 2], &'a str, u8);

    assert_eq!(Frame::parse(b"1 a 1"), shape("expected another item at byte 1, found ' '"));
    assert_eq!(Frame::parse(b"1,2,3 a 1"), shape("expected no more items at byte 4, found '3'"));
    let not_text = |at| shape(&format!("expected text at byte {at}, found invalid UTF-8 (0xFF)"));
    assert_eq!(Frame::parse(b"1,2 a\xFF 1"), not_text(5));
    assert_eq!(Frame::parse(b"1,2 a \xFF"), not_text(6));
}

#[test]
fn the_error_may_be_boxed_or_a_bare_mismatch() {
    #[derive(Parse, Debug)]
    #[pattern("(.*),(.*)", error = Box<dyn Error + Send + Sync>)]
    struct Reading(f32, bool);
    #[renamed::validated("[a-z]+")]
    struct Name(String);
    #[derive(Parse)]
    #[pattern("@(.*)", error = Mismatch)]
    struct Mention(Name);

    assert!(matches!(Reading::parse("1.5,true"), Ok(Reading(1.5, true))));
    assert!(Reading::parse("x,true").unwrap_err().is::<std::num::ParseFloatError>());
    assert!(Reading::parse("x").unwrap_err().is::<Mismatch>());
    assert_eq!(Mention::parse("@ada").unwrap().0.as_str(), "ada");
    assert_eq!(Mention::parse("@a!").err(), Name::DFA.check("a!").err());
}

#[test]
fn the_type_and_its_error_may_be_generic() {
    #[derive(Debug, PartialEq)]
    struct Tagged<A, B>(String, PhantomData<(A, B)>);
    impl<A, B, E: Error> From<E> for Tagged<A, B> {
        fn from(error: E) -> Self {
            Self(error.to_string(), PhantomData)
        }
    }
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(.*)=(.*)", error = Fault)]
    struct Setting<T>(String, Option<T>);
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("((?&any))", error = Tagged<T, u8>, any = ".*")]
    #[pattern(r"\n(.*)", error = Tagged<T, u8>)]
    struct Value<T>(T);

    assert_eq!(Setting::<i8>::parse("a=-200"), Err(Fault::Number(IntErrorKind::NegOverflow)));
    assert_eq!(Value::parse("\ntrue"), Ok(Value(true)));
    assert_eq!(Value::<u8>::parse("").unwrap_err().0, "".parse::<u8>().unwrap_err().to_string());
}

#[test]
fn a_fragment_may_still_be_called_error() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(?&error)([0-9]+)", error = concat!("E", "RR"), error = Fault)]
    struct Code(u8);

    assert_eq!("ERR7".parse(), Ok(Code(7)));
    assert_eq!(Code::parse("ERR700"), Err(Fault::Number(IntErrorKind::PosOverflow)));
}
