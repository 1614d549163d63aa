//! `Parse` with a byte pattern. `oracle.rs` checks its groups against `regex`.

use renamed::{Parse, ParseError};

#[derive(Parse, Debug, PartialEq)]
#[pattern(br"\xAA([0-9]+):((?s).*)")]
struct Frame<'a>(u8, &'a [u8]);

#[test]
fn a_slice_takes_any_bytes() {
    assert_eq!(Frame::parse(b"\xAA7:"), Ok(Frame(7, b"")));
    let payload: Vec<u8> = (0..=u8::MAX).rev().collect();
    assert_eq!(Frame::parse(&[b"\xAA7:", &payload[..]].concat()), Ok(Frame(7, &payload)));
    let mismatch = Frame::parse(b"\xAA7\xFF").unwrap_err();
    assert_eq!(mismatch.to_string(), r"expected [0-:] at byte 2, found '\xFF'");
}

#[test]
fn a_group_that_is_to_be_text_must_be_utf8() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern(b"(.*);(.*);(.*)")]
    struct Texts<'a>(&'a str, String, #[pattern(split = b'\xFE')] Vec<&'a str>);

    let parsed = Texts::parse(b"\xC3\xA9;b;c\xFEd");
    assert_eq!(parsed, Ok(Texts("é", "b".into(), vec!["c", "d"])));
    let failure = |field, span| Err(ParseError::Conversion { field, span });
    assert_eq!(Texts::parse(b"a\xC3;;"), failure("0", 0..2));
    assert_eq!(Texts::parse(b";\xFF;"), failure("1", 1..2));
    assert_eq!(Texts::parse(b";;a\xFE\xFF"), failure("2", 4..5));
}

#[test]
fn a_function_takes_bytes_or_text_as_it_says() {
    fn big_endian(bytes: &[u8]) -> Result<u16, std::array::TryFromSliceError> {
        bytes.try_into().map(u16::from_be_bytes)
    }
    #[derive(Parse, Debug, PartialEq)]
    #[pattern(b"(..)(..)(.)(.)")]
    struct Packet(
        #[pattern(with = big_endian)] u16,
        #[pattern(with = |bytes| bytes.try_into())] [u8; 2],
        #[pattern(with = str::parse)] char,
        #[pattern(with = |text: &str| text.parse())] u8,
    );

    assert_eq!(Packet::parse(b"\xFF\x01\x80\x00x7"), Ok(Packet(0xFF01, [0x80, 0], 'x', 7)));
    assert_eq!(Packet::parse(b"....\xFF7"), Err(ParseError::Conversion { field: "2", span: 4..5 }));
}

#[test]
fn a_type_that_borrows_nothing_is_from_str_too() {
    #[derive(Parse, Debug, PartialEq)]
    enum Reply {
        #[pattern(b"")]
        Silence,
        #[pattern(b"OK ([0-9A-F]{2})")]
        Done(#[pattern(radix = 16)] u8),
    }

    assert_eq!("OK 1F".parse(), Ok(Reply::Done(31)));
    assert_eq!(Reply::parse(b""), Ok(Reply::Silence));
}

#[test]
fn a_text_pattern_can_fill_a_slice() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(.)(.)?")]
    struct Raw<'a>(&'a [u8], Option<&'a [u8]>);

    assert_eq!(Raw::parse("é"), Ok(Raw(b"\xC3\xA9", None)));
}
