//! Validated newtypes, over each kind of field.

use std::borrow::Cow;
use std::sync::Arc;

use renamed::{Mismatch, validated};

/// The checks that hold whatever the field is. `$make` makes one from a `&'static str`.
macro_rules! check_field {
    ($test:ident, [$($generics:tt)*] ($field:ty), $name:ty, $inner:ty, $make:expr) => {
        #[test]
        fn $test() {
            #[validated("[a-zé]{3,8}" - "root")]
            struct Name<$($generics)*>($field);

            let make: fn(&'static str) -> $inner = $make;
            let name = <$name>::new(make("café")).unwrap();
            assert_eq!((name.as_str(), name.as_ref()), ("café", "café"));
            assert_eq!(format!("{name}|{name:>5}|{name:.2}"), "café| café|ca");
            assert_eq!(AsRef::<str>::as_ref(&name.into_inner()), "café");
            for (text, offset) in [("Ada", 0), ("éa!", 3), ("ab", 2), ("root", 4), ("", 0)] {
                let error = <$name>::new(make(text)).err().unwrap();
                assert_eq!((error.offset(), Err(error)), (offset, <$name>::DFA.check(text)));
            }
            assert_eq!(size_of::<$name>(), size_of::<$inner>());
            assert_eq!(size_of::<Option<$name>>(), size_of::<Option<$inner>>());
        }
    };
}

struct Own(&'static str);

impl AsRef<str> for Own {
    fn as_ref(&self) -> &str {
        self.0
    }
}

type Alias<'a> = &'a str;
type Small = heapless::String<16>;

check_field!(a_borrowed_str, ['a](&'a str), Name<'_>, &str, |text| text);
check_field!(a_static_str, [](&'static str), Name, &str, |text| text);
check_field!(an_alias_of_str, ['a](Alias<'a>), Name<'_>, &str, |text| text);
check_field!(a_string, [](String), Name, String, String::from);
check_field!(a_boxed_str, [](Box<str>), Name, Box<str>, Box::from);
check_field!(a_shared_str, [](Arc<str>), Name, Arc<str>, Arc::from);
check_field!(a_cow, ['a](Cow<'a, str>), Name<'_>, Cow<'static, str>, Cow::from);
check_field!(a_type_of_the_users, [](Own), Name, Own, Own);
check_field!(a_type_parameter, [T](T), Name<String>, String, String::from);
check_field!(a_borrowed_parameter, ['a, T: ?Sized](&'a T), Name<'_, str>, &str, |text| text);
check_field!(a_boxed_parameter, [T: ?Sized](Box<T>), Name<str>, Box<str>, Box::from);
check_field!(a_heapless_string, [const N: usize](heapless::String<N>), Name<16>, Small, |text| {
    text.try_into().unwrap()
});

#[test]
fn owning_types_parse_and_convert() {
    macro_rules! check {
        ($($field:ty),*) => {$({
            #[validated("[a-z]+")]
            #[derive(Debug, PartialEq)]
            struct Word($field);

            let field = |text: &str| -> $field { TryFrom::try_from(text).ok().unwrap() };
            for text in ["word", "wo rd"] {
                let expected = Word::new(field(text));
                assert_eq!(expected.is_ok(), text == "word");
                assert_eq!(text.parse(), expected);
                assert_eq!(Word::try_from(text), expected);
                assert_eq!(Word::try_from(field(text)), expected);
            }
        })*};
    }
    check!(String, Box<str>, Arc<str>, Small);

    #[validated("[a-z]+")]
    struct Generic<T = String>(T);
    assert_eq!("word".parse::<Generic>().unwrap().into_inner(), "word");
    assert_eq!("wo rd".parse::<Generic<Box<str>>>().err().unwrap().offset(), 2);
}

#[test]
fn a_text_too_long_for_its_type_fails_where_the_room_ends() {
    #[validated(r"\pL*")]
    #[derive(Debug)]
    struct Short<const N: usize>(heapless::String<N>);

    assert_eq!("abcd".parse::<Short<4>>().unwrap().as_str(), "abcd");
    assert_eq!(
        "abcdefg".parse::<Short<4>>().unwrap_err().to_string(),
        "expected the end of the input (the type holds no more) at byte 4, found 'e'"
    );
    let offset = |text: &str| text.parse::<Short<4>>().unwrap_err().offset();
    assert_eq!(["abcde", "abcé", "日本語", &"x".repeat(999)].map(offset), [4, 3, 3, 4]);
    assert_eq!("a".parse::<Short<0>>().unwrap_err().offset(), 0);
    // A text that would fail in any type gets the language's error.
    assert_eq!(offset("abcdef!"), 6);
}

#[validated("[a-z][a-z0-9_]{2,15}" - "root")]
#[derive(Clone, Copy, Debug, PartialEq)]
struct Username<'a>(&'a str);

#[test]
fn a_borrowed_value_is_a_constant_and_its_text_outlives_it() {
    const GUEST: &str = Username::from_static("guest").as_str();
    fn text(input: &str) -> Result<&str, Mismatch> {
        Ok(Username::try_from(input)?.as_str())
    }
    assert_eq!(text(GUEST), Ok("guest"));
    assert_eq!(text("Ada").unwrap_err().to_string(), "expected [a-z] at byte 0, found 'A'");
}

#[test]
#[should_panic = "the text is not a valid `Username`"]
fn from_static_checks_at_run_time_too() {
    let _ = Username::from_static("root");
}

#[test]
fn the_arguments_are_those_of_dfa() {
    #[validated(".{4,}" & ".*(?&digit).*" & !"(?i)pass.*", digit = "[0-9]", verify = true)]
    struct Secret(&'static str);
    #[validated(automaton! { start: p; accept: q; p -> q: concat!("a", "b"); }, backend = match)]
    struct Drawn(&'static str);

    let accepted = ["abc1", "abcd", "Pass1"].map(|text| Secret::new(text).is_ok());
    assert_eq!(accepted, [true, false, false]);
    assert!(Drawn::new("ab").is_ok() && Drawn::new("a").is_err());
    assert_eq!(Username::DFA.as_str(), renamed::dfa!("[a-z][a-z0-9_]{2,15}" - "root").as_str());
}

#[test]
fn default_may_be_derived_if_the_empty_text_is_valid() {
    #[validated("[a-z]*")]
    #[derive(Default)]
    struct Maybe(String);

    assert!(Maybe::new(Maybe::default().into_inner()).is_ok());
}

#[test]
fn display_can_be_left_to_the_user() {
    #[validated("[ -~]{8,64}", serde, display = false)]
    struct Password(String);
    impl std::fmt::Display for Password {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("<hidden>")
        }
    }
    #[validated("[a-z]+", display = true)]
    struct Name(String);

    let password: Password = "correct horse".parse().unwrap();
    assert_eq!((&*password.to_string(), password.as_str()), ("<hidden>", "correct horse"));
    assert_eq!(serde_json::to_string(&password).unwrap(), r#""correct horse""#);
    assert_eq!("ada".parse::<Name>().unwrap().to_string(), "ada");
}
