//! Several patterns for one struct or one variant.

use renamed::{Parse, ParseError};

#[derive(Parse, Debug, PartialEq)]
#[pattern("(?<year>(?&year))-(?<month>[0-9]+)(-(?<day>[0-9]{2}))?", year = "[0-9]{4}")]
#[pattern("(?<month>[0-9]+)/(?<year>(?&year))")]
struct Date {
    year: u16,
    month: u8,
    day: Option<u8>,
}

#[test]
fn each_layout_fills_the_fields_by_name_and_may_lack_an_option() {
    let date = |day| Ok(Date { year: 2026, month: 12, day });
    assert_eq!("2026-12".parse(), date(None));
    assert_eq!("12/2026".parse(), date(None));
    assert_eq!("2026-12-20".parse(), date(Some(20)));
}

#[test]
fn errors_cover_all_the_layouts() {
    let mismatch = Date::parse("2026.12").unwrap_err();
    assert_eq!(mismatch.to_string(), "expected [/-9-] at byte 4, found '.'");
    assert_eq!(Date::parse("300/2026"), Err(ParseError::Conversion { field: "month", span: 0..3 }));
}

#[test]
fn the_first_layout_that_matches_wins_even_if_its_conversion_fails() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(?<a>[0-9]+),(?<b>[0-9]+)")]
    #[pattern("(?<b>.+)[,;](?<a>.+)")]
    struct Pair {
        a: u8,
        b: u16,
    }

    assert_eq!("1,2".parse(), Ok(Pair { a: 1, b: 2 }));
    assert_eq!("1;2".parse(), Ok(Pair { a: 2, b: 1 }));
    assert_eq!(Pair::parse("300,2"), Err(ParseError::Conversion { field: "a", span: 0..3 }));
}

#[test]
fn a_variant_may_have_several_layouts() {
    #[derive(Parse, Debug, PartialEq)]
    enum Command<'a> {
        #[pattern("q")]
        #[pattern("quit")]
        Quit,
        #[pattern("go ((?&number)) ((?&number))", number = "[0-9]+")]
        #[pattern("g((?&number))", number = "[0-9]+")]
        Go(u8, Option<u8>),
        #[pattern("(.+)")]
        Other(&'a str),
    }

    let parsed = ["q", "quit", "go 1 2", "g3", "go"].map(|text| Command::parse(text).unwrap());
    let [quit, other] = [Command::Quit, Command::Other("go")];
    assert_eq!(parsed, [quit, Command::Quit, Command::Go(1, Some(2)), Command::Go(3, None), other]);
}
