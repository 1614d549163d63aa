//! Fields with `radix` and `with`.

use std::borrow::Cow;
use std::num::{NonZero, NonZeroU8};

use renamed::{Parse, ParseError};

#[test]
fn a_radix_gives_what_from_str_radix_does() {
    macro_rules! check {
        ($($integer:ty, $radix:literal;)*) => {$({
            #[derive(Parse)]
            #[pattern("#(.*)")]
            struct Number(#[pattern(radix = $radix)] $integer);

            let texts = ["10", "ff", "FF", "100", "-80", "-81", "+7", "zz", "0x1", "", "-", "٣"];
            for text in texts.into_iter().chain([&*"1".repeat(200)]) {
                let error = ParseError::Conversion { field: "0", span: 1..1 + text.len() };
                let expected = <$integer>::from_str_radix(text, $radix).or(Err(error));
                assert_eq!(Number::parse(&format!("#{text}")).map(|it| it.0), expected, "{text}");
            }
        })*};
    }
    check!(u8, 16; i8, 16; u128, 2; isize, 36; u16, 8;);
}

#[test]
fn a_radix_applies_through_options_aliases_parameters_and_non_zero() {
    type Address = u32;
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(.+) (.+) (.+)(?:/(.+))?;")]
    struct Numbers<T>(
        #[pattern(radix = 16)] Address,
        #[pattern(radix = 2)] T,
        #[pattern(radix = 16)] NonZeroU8,
        #[pattern(radix = 8)] Option<u8>,
    );

    let ten = NonZero::new(10).unwrap();
    assert_eq!("10 10 a;".parse(), Ok(Numbers(16, 2_i64, ten, None)));
    let zero = ParseError::Conversion { field: "2", span: 4..6 };
    assert_eq!(Numbers::<u8>::parse("1 1 00;"), Err(zero));
}

fn yes_or_no(text: &str) -> Result<bool, ()> {
    match text {
        "yes" => Ok(true),
        "no" => Ok(false),
        _ => Err(()),
    }
}

#[test]
fn a_function_converts_a_field_and_an_absent_group_does_not_call_it() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(?<on>[a-z]+)(,(?<lit>[a-z]*))?")]
    struct Switch {
        #[pattern(with = yes_or_no)]
        on: bool,
        #[pattern(with = self::yes_or_no)]
        lit: Option<bool>,
    }

    assert_eq!("yes,no".parse(), Ok(Switch { on: true, lit: Some(false) }));
    assert_eq!("no".parse(), Ok(Switch { on: false, lit: None }));
    assert_eq!(Switch::parse("no,"), Err(ParseError::Conversion { field: "lit", span: 3..3 }));
}

#[test]
fn the_function_may_be_any_expression() {
    fn pair<A: Default, B: Default>(_: &str) -> Result<(A, B), ()> {
        Ok(Default::default())
    }
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(.) (.) (.) (.)")]
    struct Row(
        #[pattern(with = |text| u8::from_str_radix(text.trim(), 12))] u8,
        #[pattern(with = pair::<u8, bool>,)] (u8, bool),
        #[pattern(with = Self::length)] usize,
        #[pattern(with = str::parse)] Option<char>,
    );
    impl Row {
        fn length(text: impl AsRef<[u8]>) -> Result<usize, ()> {
            Ok(text.as_ref().len())
        }
    }

    assert_eq!("b - é z".parse(), Ok(Row(11, (0, false), 2, Some('z'))));
}

#[test]
fn a_function_may_borrow_from_the_input() {
    fn unescape(text: &str) -> Result<Cow<'_, str>, ()> {
        Ok(if text.contains('+') { text.replace('+', " ").into() } else { text.into() })
    }
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(.*)=(.*)")]
    struct Pair<'a>(&'a str, #[pattern(with = unescape)] Cow<'a, str>);
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("(.*)&(.*)")]
    struct Query<'a, 'b>(
        #[pattern(with = Pair::parse)] Pair<'a>,
        #[pattern(with = Pair::parse)] Pair<'b>,
    );

    let input = String::from("a=b+c&d=e");
    let Query(first, second) = Query::parse(&input).unwrap();
    assert_eq!(first, Pair("a", "b c".into()));
    assert!(matches!(second, Pair("d", Cow::Borrowed("e"))));
}

#[test]
fn a_static_result_does_not_borrow_from_the_input() {
    fn long_name(text: &str) -> Result<&'static str, ()> {
        if text == "m" { Ok("metre") } else { Err(()) }
    }
    #[derive(Parse)]
    #[pattern("(.+)")]
    struct Unit(#[pattern(with = long_name)] &'static str);
    #[derive(Parse)]
    #[pattern("(.+)")]
    struct Shortened<'a>(#[pattern(with = long_name)] &'a str);

    let input = String::from("m");
    assert_eq!(input.parse::<Unit>().unwrap().0, "metre");
    assert_eq!(Shortened::parse(&input).unwrap().0, "metre");
}

#[test]
fn short_integers_are_read_as_the_standard_library_reads_them() {
    macro_rules! check {
        ($($integer:ty)*) => {$({
            #[derive(Parse)]
            #[pattern(b"(.*)")]
            struct Decimal($integer);
            #[derive(Parse)]
            #[pattern("(.*)")]
            struct Base36(#[pattern(radix = 36)] $integer);

            let ends = [i64::from(<$integer>::MIN), 0, <$integer>::MAX.into(), 10 << 32];
            let numbers = ends.into_iter().flat_map(|end| (end - 2..=end + 2).map(|it| it.to_string()));
            let odd = ["", "+", "-", "-0", "+-1", "1 ", "z", "Z", "1z141z3", "1z141z4", "zik0zk", "٣", "/", ":"];
            for text in numbers.chain(odd.map(String::from)) {
                for text in [format!("+{text}"), format!("000{text}"), format!("-{text}"), text] {
                    assert_eq!(Decimal::parse(text.as_bytes()).ok().map(|it| it.0), text.parse().ok(), "{text}");
                    let expected = <$integer>::from_str_radix(&text, 36).ok();
                    assert_eq!(Base36::parse(&text).ok().map(|it| it.0), expected, "{text}");
                }
            }
        })*};
    }
    check!(u8 u16 u32 i8 i16 i32);
}
