//! Fields with `split`.

use std::net::Ipv4Addr;
use std::ops::Range;

use kleene_oracle::Choices;
use renamed::{Parse, ParseError};

fn failure<T>(field: &'static str, span: Range<usize>) -> Result<T, ParseError> {
    Err(ParseError::Conversion { field, span })
}

#[derive(Parse, Debug, PartialEq)]
#[pattern(r"\[(?<pins>.*)\]")]
struct Pins {
    #[pattern(split = ",")]
    pins: Vec<u8>,
}

#[test]
fn a_list_has_an_item_between_each_two_separators_and_none_if_it_is_empty() {
    assert_eq!("[1,2,3]".parse(), Ok(Pins { pins: vec![1, 2, 3] }));
    assert_eq!("[7]".parse(), Ok(Pins { pins: vec![7] }));
    assert_eq!("[]".parse(), Ok(Pins { pins: vec![] }));
}

#[test]
fn the_first_item_that_fails_gives_its_own_span() {
    assert_eq!(Pins::parse("[1,300,x]"), failure("pins", 3..6));
    assert_eq!(Pins::parse("[1,]"), failure("pins", 3..3));
    assert_eq!(Pins::parse("[,]"), failure("pins", 1..1));
}

#[test]
fn items_are_those_of_str_split() {
    // Each group is followed by text that would complete a separator, if that could leave the group.
    #[derive(Parse)]
    #[pattern("(.*)é;(.*)a")]
    struct Lists<'a>(#[pattern(split = 'é')] Vec<&'a str>, #[pattern(split = "aa")] Vec<&'a str>);

    let choices = &mut Choices::Seed(1);
    for len in (0..500).map(|round| round % 9) {
        let text: String = (0..len).map(|_| choices.pick(&["a", "é", "ê"])).collect();
        let split = |separator| text.split(separator).filter(|_| len > 0).collect::<Vec<_>>();
        let input = format!("{text}é;{text}a");
        let Lists(first, second) = Lists::parse(&input).unwrap();
        assert_eq!((first, second), (split("é"), split("aa")), "{text}");
    }
}

#[test]
fn radix_and_with_apply_to_each_item() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("([^ ]*)(?: (.*))?")]
    struct Frame(
        #[pattern(split = ":", radix = 16)] [u8; 3],
        #[pattern(with = |item| item.trim().parse())]
        #[pattern(split = ",")]
        Option<Vec<i8>>,
    );

    assert_eq!("0a:10:FF 1, -2".parse(), Ok(Frame([10, 16, 255], Some(vec![1, -2]))));
    assert_eq!("0:0:0 ".parse(), Ok(Frame([0; 3], Some(vec![]))));
    assert_eq!("0:0:0".parse(), Ok(Frame([0; 3], None)));
    assert_eq!(Frame::parse("0:g:0"), failure("0", 2..3));
    assert_eq!(Frame::parse("0:0:0 1, x"), failure("1", 8..10));
}

#[test]
fn an_array_takes_exactly_its_number_of_items_of_any_type() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("=(.*)")]
    struct Array<T, const N: usize>(#[pattern(split = " ")] [T; N]);

    // An address has no `Default`, and a `String` must be dropped.
    assert_eq!("=127.0.0.1".parse(), Ok(Array([Ipv4Addr::LOCALHOST])));
    assert_eq!("=a b".parse(), Ok(Array(["a", "b"].map(String::from))));
    assert_eq!(Array::<String, 3>::parse("=a b"), failure("0", 1..4));
    assert_eq!(Array::<String, 1>::parse("=a b"), failure("0", 1..4));
    assert_eq!(Array::<String, 1>::parse("="), failure("0", 1..1));
    assert_eq!(Array::<u8, 0>::parse("="), Ok(Array([])));
    assert_eq!(Array::<u8, 0>::parse("=1"), failure("0", 1..2));
}

#[test]
fn a_vec_of_fixed_capacity_fails_when_it_is_full() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(.*)")]
    struct Few(#[pattern(split = ",")] heapless::Vec<u8, 2>);

    assert_eq!(Few::parse("1,2").unwrap().0, [1, 2]);
    assert_eq!(Few::parse("1,2,3"), failure("0", 0..5));
}
