//! `Parse` on each shape of type.

use std::error::Error;
use std::net::Ipv4Addr;

use renamed::{Parse, ParseError};

#[derive(Parse, Debug, PartialEq)]
#[pattern(r"(?<year>[0-9]{4})-(?<month>[0-9]+)( (?<note>.*))?")]
struct Stamp<'a> {
    note: Option<&'a str>,
    year: u16,
    month: u8,
}

#[test]
fn fields_take_the_groups_of_their_names() {
    let stamp = |note| Ok(Stamp { year: 2026, month: 12, note });
    assert_eq!(Stamp::parse("2026-12 héllo"), stamp(Some("héllo")));
    assert_eq!(Stamp::parse("2026-12 "), stamp(Some("")));
    assert_eq!(Stamp::parse("2026-12"), stamp(None));
}

#[test]
fn a_mismatch_has_its_offset_and_what_was_expected() {
    for (input, offset, expected) in
        [("2026/12", 4, "'-'"), ("202", 3, "[0-9]"), (" 2026-12", 0, "[0-9]")]
    {
        let error = Stamp::parse(input).unwrap_err();
        let ParseError::Mismatch(mismatch) = error else { panic!("{error:?}") };
        assert_eq!((error.offset(), &*mismatch.expected().to_string()), (offset, expected));
        assert_eq!(error.to_string(), mismatch.to_string());
    }
    assert_eq!(Stamp::parse("2026-12 a\n").unwrap_err().offset(), 9);
}

#[test]
fn a_failed_conversion_has_its_field_and_its_span() {
    let error = Stamp::parse("2026-256 x").unwrap_err();
    assert_eq!(error, ParseError::Conversion { field: "month", span: 5..8 });
    assert_eq!(error.offset(), 5);
    assert_eq!(format!("{error:?}"), r#"Conversion { field: "month", span: 5..8 }"#);
    let error: Box<dyn Error + Send + Sync> = error.into();
    assert_eq!(error.to_string(), "invalid value for `month` at bytes 5..8");
}

#[derive(Parse, Debug, PartialEq)]
#[pattern(r"((?&number)(?:\.(?&number)){3})(?::(?<port>(?&number)))?", number = "[0-9]+")]
struct Address(Ipv4Addr, Option<u16>);

#[test]
fn a_tuple_takes_the_groups_in_order_and_gets_from_str() {
    let host = Ipv4Addr::new(192, 0, 2, 1);
    assert_eq!("192.0.2.1:80".parse(), Ok(Address(host, Some(80))));
    assert_eq!("192.0.2.1".parse(), Ok(Address(host, None)));
    let error = ParseError::Conversion { field: "1", span: 10..15 };
    assert_eq!("192.0.2.1:65536".parse::<Address>(), Err(error));
}

#[test]
fn parsed_and_validated_types_are_fields() {
    #[renamed::validated("[a-z]+" - "root")]
    struct User(String);
    #[derive(Parse)]
    #[pattern("([^@]*)@(.*)")]
    struct Login(User, Address);

    let Login(user, address) = "ada@192.0.2.1:22".parse().unwrap();
    assert_eq!((user.as_str(), address.1), ("ada", Some(22)));
    let error = ParseError::Conversion { field: "0", span: 0..4 };
    assert_eq!(Login::parse("root@192.0.2.1").err(), Some(error));
}

#[derive(Parse, Debug, PartialEq)]
#[pattern(word = "[A-Z]+")]
enum Command<'a> {
    #[pattern("AT(Z)?")]
    Ping,
    #[pattern(r"AT\+BAUD=((?&number))", number = "[0-9]+")]
    Baud(u16),
    #[pattern(r"AT\+(?<name>(?&word))(=(?<value>.*))?")]
    Other { name: &'a str, value: Option<&'a str> },
    #[pattern("")]
    Blank,
}

#[test]
fn the_first_variant_that_matches_wins() {
    assert_eq!(Command::parse("ATZ"), Ok(Command::Ping));
    assert_eq!(Command::parse(""), Ok(Command::Blank));
    assert_eq!(Command::parse("AT+BAUD=9600"), Ok(Command::Baud(9600)));
    assert_eq!(Command::parse("AT+BAUD=x"), Ok(Command::Other { name: "BAUD", value: Some("x") }));
    // A failed conversion does not pass the input on.
    let error = ParseError::Conversion { field: "0", span: 8..14 };
    assert_eq!(Command::parse("AT+BAUD=115200"), Err(error));
    assert_eq!(
        Command::parse("AT-").unwrap_err().to_string(),
        "expected [+Z] or the end of the input at byte 2, found '-'"
    );
}

#[test]
fn a_common_greedy_start_does_not_reorder_variants() {
    #[derive(Parse, Debug, PartialEq)]
    enum File {
        #[pattern(r".*\.tar\.gz")]
        Archive,
        #[pattern(r".*\.gz")]
        Compressed,
    }
    assert_eq!("a.tar.gz".parse(), Ok(File::Archive));
    assert_eq!("a.gz".parse(), Ok(File::Compressed));
}

#[test]
fn raw_identifiers_and_the_names_of_associated_types_are_usable() {
    #[derive(Parse, Debug, PartialEq)]
    enum Reply {
        #[pattern("(?<type>[0-9]+)")]
        Ok { r#type: u8 },
        #[pattern("!")]
        Err,
    }
    assert_eq!("7".parse(), Ok(Reply::Ok { r#type: 7 }));
    assert_eq!("!".parse(), Ok(Reply::Err));
    assert_eq!(Reply::parse("777"), Err(ParseError::Conversion { field: "type", span: 0..3 }));
}

#[test]
fn lifetimes_and_parameters_may_be_several() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(.+)=(.+)")]
    struct Pair<'k, 'v>(&'k str, &'v str);
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(.+)=(.+)?")]
    struct Setting<'a, T: Copy>(&'a str, Option<T>);
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(.+)=(.+)")]
    struct Owned<T, const N: usize>(heapless::String<N>, T)
    where
        T: Copy;

    assert_eq!(Pair::parse("a=b=c"), Ok(Pair("a=b", "c")));
    assert_eq!(Setting::parse("a=1.5"), Ok(Setting("a", Some(1.5))));
    assert_eq!(Setting::<bool>::parse("a="), Ok(Setting("a", None)));
    assert_eq!("ab=c".parse(), Ok(Owned::<_, 2>("ab".parse().unwrap(), 'c')));
    assert_eq!("abc=c".parse::<Owned<char, 2>>().unwrap_err().offset(), 0);
}

#[test]
fn a_unit_struct_only_matches() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(?i)y(es)?")]
    struct Yes;

    assert_eq!("YES".parse(), Ok(Yes));
    assert_eq!("yes!".parse::<Yes>().unwrap_err().offset(), 3);
}

/// The last two bytes of `₣` are those of `£`, but for the bits that mark a first byte.
#[test]
fn the_end_of_a_character_is_not_taken_for_a_shorter_one() {
    #[derive(Parse, Debug, PartialEq)]
    enum Price<'a> {
        #[pattern("(.+)([£¥])")]
        Known(&'a str, char),
        #[pattern(".*")]
        Other,
    }

    assert_eq!(Price::parse("5£"), Ok(Price::Known("5", '£')));
    assert_eq!(Price::parse("5₣"), Ok(Price::Other));
}
