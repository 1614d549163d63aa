//! What serde writes and reads for each kind of field.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use renamed::validated;
use serde::{Deserialize, Serialize};

/// Checks that a value is written as `$json`, comes back from a format that describes itself and
/// from one that does not, and is refused once its text is spoiled.
macro_rules! check_round_trip {
    ($name:ty, $field:expr, $json:expr) => {
        let value = <$name>::new($field).unwrap();
        assert_eq!(serde_json::to_string(&value).unwrap(), $json);
        assert_eq!(serde_json::from_str::<$name>($json).unwrap().as_str(), "ada");
        assert!(serde_json::from_str::<$name>(&$json.replace("ada", "aDa")).is_err());
        let buffer = &mut [0; 16];
        let bytes = postcard::to_slice(&value, buffer).unwrap();
        assert_eq!(postcard::from_bytes::<$name>(bytes).unwrap().as_str(), "ada");
    };
}

#[test]
fn string_types_are_written_as_strings_and_read_back() {
    type Shared = Arc<str>;
    macro_rules! check {
        ($($field:ty),*) => {$({
            #[validated("[a-z]+", serde)]
            struct Name($field);
            check_round_trip!(Name, TryFrom::try_from("ada").unwrap(), r#""ada""#);
        })*};
    }
    check!(String, Box<str>, Arc<str>, Rc<str>, Shared, Cow<'static, str>, heapless::String<4>);

    #[validated("[a-z]+", serde)]
    struct Static(&'static str);
    assert_eq!(serde_json::from_str::<Static>(r#""ada""#).unwrap().as_str(), "ada");
}

#[test]
fn a_field_that_serializes_as_a_struct_is_written_as_one() {
    #[derive(Serialize, Deserialize)]
    struct Tagged<T> {
        tag: u8,
        text: T,
    }
    impl<T: AsRef<str>> AsRef<str> for Tagged<T> {
        fn as_ref(&self) -> &str {
            self.text.as_ref()
        }
    }
    #[validated("[a-z]+", serde)]
    struct Owned(Tagged<String>);
    #[validated("[a-z]+", serde)]
    struct Borrowed<'a>(Tagged<&'a str>);

    check_round_trip!(Owned, Tagged { tag: 1, text: "ada".into() }, r#"{"tag":1,"text":"ada"}"#);
    check_round_trip!(Borrowed<'_>, Tagged { tag: 1, text: "ada" }, r#"{"tag":1,"text":"ada"}"#);
}

#[test]
fn a_field_without_serde_goes_through_its_text() {
    struct Own(String);
    impl AsRef<str> for Own {
        fn as_ref(&self) -> &str {
            &self.0
        }
    }
    impl From<&str> for Own {
        fn from(text: &str) -> Self {
            Self(text.into())
        }
    }
    #[validated("[a-z]+", serde)]
    struct Name(Own);
    struct Opaque(&'static str);
    impl AsRef<str> for Opaque {
        fn as_ref(&self) -> &str {
            self.0
        }
    }
    #[validated("[a-z]+", serde)]
    struct OnlyWritten(Opaque);

    let written = serde_json::to_string(&OnlyWritten::new(Opaque("ada")).unwrap());
    assert_eq!(written.unwrap(), r#""ada""#);
    check_round_trip!(Name, "ada".into(), r#""ada""#);
}

#[test]
fn serdes_own_derive_may_go_through_the_check() {
    #[validated("[a-z]+")]
    #[derive(Serialize, Deserialize)]
    #[serde(try_from = "String")]
    struct Derived(String);
    #[validated("[a-z]+", serde)]
    #[derive(Deserialize)]
    #[serde(rename = "Name", try_from = "String")]
    struct Mixed(String);

    check_round_trip!(Derived, "ada".into(), r#""ada""#);
    check_round_trip!(Mixed, "ada".into(), r#""ada""#);
}
