//! Which groups a number, a `bool` or a `char` can read. The errors themselves are pinned in `ui/`.

use std::num::{NonZero, NonZeroU8};
use std::str::FromStr;

use kleene_compiler::plan::variants::{
    FieldGroup, FieldReading, GroupTexts, VariantOptions, compile_variants, suggested_radix,
};
use kleene_compiler::{Arena, Pattern};
use kleene_search::generated::{IntegerType, Primitive, PrimitiveProbe};
use renamed::{Parse, ParseError};

const DECIMAL: FieldReading<'_> =
    FieldReading { radix: 10, takes_empty: false, separator: None, items: None };

const fn integer(bits: u32, is_signed: bool, is_nonzero: bool) -> Primitive {
    Primitive::Integer(IntegerType { bits, is_signed, is_nonzero })
}

const U8: Primitive = integer(8, false, false);

fn last_group(pattern: Pattern) -> FieldGroup {
    let arena = Arena::new();
    let plan = compile_variants(&pattern.into(), &[], VariantOptions::default(), &arena);
    plan.unwrap().variants.remove(0).pop().unwrap()
}

fn converts(pattern: Pattern, primitive: Primitive, reading: FieldReading<'_>) -> bool {
    GroupTexts::new(&last_group(pattern).body).unconvertible(&[primitive], reading).is_empty()
}

#[test]
fn digits_or_a_prefix_suggest_a_radix() {
    #[rustfmt::skip]
    let suggestions: [(Option<u32>, &[&str]); 4] = [
        (Some(16), &[
            "#([0-9a-f]{2})", "([0-9A-F_]+)", r"(?i)(-?[\da-f])", "([[:xdigit:]]+|none)",
            "([a-f][0-9])", r"0x(\w+)", "0x([0-9]+)", "(?i)0x(.)", "(?:0x)?([0-9]+)", "0[xob](.*)",
            "(0x|#)([0-9]+)", ".*0x0*([0-9]+)", "0x([0-9]{2})([0-9]{2})", "((?:0x)?[0-9]+)",
            r"\\x([0-9]{2})", "&#x([0-9]+);", "[0-9]+ 0x([0-9]+)", r"U\+(\w{4})",
            r"\\u(\w{4})", "([0-9a-fx]+)", r"(?i)U\+(\w{4})", r"\\u\{(\w+)\}",
        ]),
        (Some(8), &["0o([0-7]+)", r"0o(\d+)", "([0-7]{3})", "([0-3][0-7]{2})", "([1-7][0-7]*)"]),
        (Some(2), &["0b([01]+)", r"0B(\S+)", "([01]{8})", "(0b[01]+)", "([01]*1[01]{10})"]),
        (None, &[
            r"(\w+)", "(.*)", r"(\S+)", "([0-9a-z]+)", "([0-9]+e[0-9])", "([01])", "([0-7])",
            "0x([0-9])", "([01](?:,[01])*)", "(1[0-7])", "(0[1-7])", "([01][0-9]|2[0-3])",
            "#([0-9]+)", "([0-9]+)x([0-9]+)", "640x([0-9]+)", "100x([0-9]+)", r"1\.0b([0-9]+)",
            "(0|[1-9][0-9]*)x([0-9]+)", "([0-9]0)x([0-9]+)", "0x([0-9a-f]+) ?([0-9]+)",
            "0x[0-9a-f]+:([0-9]+)", "0x|([0-9]+)",
        ]),
    ];
    for (expected, patterns) in suggestions {
        for pattern in patterns {
            let group = last_group(Pattern::text(pattern));
            let suggested = suggested_radix(&group, &GroupTexts::new(&group.body));
            assert_eq!(suggested.map(|(radix, _)| radix as u32), expected, "{pattern}");
        }
    }
}

#[test]
fn a_literal_converts_exactly_if_the_standard_library_reads_it() {
    macro_rules! readers {
        ($($ty:ty => $primitive:expr),*) => {[$({
            assert_eq!(<PrimitiveProbe<$ty>>::PRIMITIVE_BIT, $primitive.bit());
            ($primitive, (|text| text.parse::<$ty>().is_ok()) as fn(&str) -> bool)
        }),*]};
    }
    let readers = readers!(
        bool => Primitive::Bool, char => Primitive::Char, f32 => Primitive::Float,
        NonZeroU8 => integer(8, false, true), u8 => U8, i8 => integer(8, true, false),
        NonZero<i16> => integer(16, true, true), u128 => integer(128, false, false),
        i128 => integer(128, true, false)
    );
    let bits = readers.iter().fold(0, |bits, (primitive, _)| bits | primitive.bit());
    assert_eq!(bits.count_ones() as usize, readers.len());

    let short = "|0|-0|+0|000|7|+|-|+-1|127|128|-128|-129|255|0255|256|32768|1_0|0x1|1 |٣|é|😀|éa|\
                 true|false|True|1.|.5|.|-.5E+3|1e|e1|1.e1|1.2.3|INF|-infinity|infin|+nan";
    let limits = [u128::MAX.to_string(), format!("{}0", u128::MAX), i128::MIN.to_string()];
    for text in short.split('|').chain(limits.iter().map(String::as_str)) {
        let group = last_group(Pattern::text(&format!("({})", regex::escape(text))));
        let found = GroupTexts::new(&group.body).unconvertible(&readers.map(|it| it.0), DECIMAL);
        let expected = readers.iter().filter(|(_, reads)| !reads(text)).map(|it| it.0);
        assert_eq!(found, Vec::from_iter(expected), "{text}");
    }
}

#[test]
fn one_text_that_converts_is_enough() {
    let hexadecimal = FieldReading { radix: 16, ..DECIMAL };
    let list = FieldReading { separator: Some(b", "), ..DECIMAL };
    let triple = FieldReading { items: Some(3), ..list };
    let optional = FieldReading { takes_empty: true, ..DECIMAL };
    for (primitive, reading, some_text, no_text) in [
        (U8, DECIMAL, "([0-9]{4})", "([1-9][0-9]{3})"),
        (U8, DECIMAL, "([2-9][5-9]{2})", "([2-9][5-9][6-9])"),
        (U8, DECIMAL, r"(\b\w+(?<!x))", "([a-z]+)"),
        (U8, DECIMAL, "([0-9]{600})", "([a-z]{600})"),
        (U8, hexadecimal, "((?:0x)?[a-f]+)", "(0x[0-9a-f]+)"),
        (U8, optional, "([a-z]*|1)", "([a-z]*)"),
        (Primitive::Bool, optional, "()", "([01]?)"),
        (U8, list, "(1, (?:x|2), 3)", "(1, x, 3)"),
        (U8, triple, "([0-9, ]+)", "([0-9]+, [0-9]+)"),
        (integer(8, false, true), DECIMAL, "(0*[01])", "(0+)"),
        (Primitive::Bool, DECIMAL, "((?i)TRUE|no)", "([01])"),
        (Primitive::Char, DECIMAL, r"(\p{Han}+)", "(.{2})"),
        (Primitive::Float, DECIMAL, "([a-z]+)", "([0-9]+,[0-9]+)"),
    ] {
        assert!(converts(Pattern::text(some_text), primitive, reading), "{some_text}");
        assert!(!converts(Pattern::text(no_text), primitive, reading), "{no_text}");
    }
    assert!(converts(Pattern::bytes(b"(.{2})"), Primitive::Char, DECIMAL));
}

#[test]
fn other_types_read_any_group_in_their_own_way() {
    #[derive(Debug, PartialEq)]
    struct Length(usize);
    impl FromStr for Length {
        type Err = ();
        fn from_str(text: &str) -> Result<Self, ()> {
            Ok(Self(text.len()))
        }
    }
    #[expect(non_camel_case_types, reason = "a name says nothing about a type")]
    type u16 = Length;

    #[derive(Parse, Debug, PartialEq)]
    #[pattern("0x([0-9a-f]+) ([a-z]+) ([0-9a-f]+) ([0-9a-f]+) ([a-z]*)")]
    struct Row<T>(Length, u16, T, #[pattern(radix = 10)] u8, Option<Length>);

    assert_eq!("0xff z f 10 ".parse(), Ok(Row(Length(2), Length(1), 'f', 10, Some(Length(0)))));
}

#[test]
fn an_empty_group_that_is_no_value_of_an_options_type_is_none() {
    type Level = u8;
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(.*),(.*),(.*),(.*),(.*),(.*),(.*),(.*)")]
    struct Row<'a, T>(
        Option<Level>,
        #[pattern(radix = 16)] Option<NonZeroU8>,
        Option<bool>,
        Option<char>,
        Option<T>,
        #[pattern(split = " ")] Option<[u8; 2]>,
        Option<&'a str>,
        Option<String>,
    );

    let empty = Row::<f32>(None, None, None, None, None, None, Some(""), Some(String::new()));
    assert_eq!(Row::parse(",,,,,,,"), Ok(empty));
    assert_eq!(Row::<f32>::parse("5,,,,,,,").unwrap().0, Some(5));
    assert_eq!(
        Row::<f32>::parse(" ,,,,,,,"),
        Err(ParseError::Conversion { field: "0", span: 0..1 })
    );
}
