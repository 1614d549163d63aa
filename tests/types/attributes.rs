//! Types whose attributes and bounds change what has to be generated. Any warning fails the build.
#![deny(warnings)]

use kleene_compiler::Target;
use renamed::{Parse, validated};

#[test]
fn cfg_picks_the_field() {
    #[validated("a+")]
    struct First(#[cfg(test)] String, #[cfg(not(test))] Box<str>);
    #[validated("a+", serde)]
    struct Second(#[cfg(not(test))] pub Missing, #[cfg(test)] &'static str);
    #[validated("a+")]
    struct Indirect(#[cfg_attr(test, cfg(not(test)))] Missing, Box<str>);

    assert_eq!(First::new(String::from("a")).unwrap().as_str(), "a");
    assert_eq!(Second::from_static("aa").as_str(), "aa");
    assert!("b".parse::<Indirect>().is_err());
}

#[test]
fn cfg_picks_the_generic_parameters() {
    #[validated("a+")]
    struct Name<#[cfg(not(test))] 'a, #[cfg(test)] T, #[cfg(not(test))] const N: usize>(
        #[cfg(test)] T,
        #[cfg(not(test))] &'a str,
    );

    assert_eq!("aa".parse::<Name<String>>().unwrap().into_inner(), "aa");
}

#[test]
fn cfg_picks_the_variants_and_fields_of_a_parsed_type() {
    #[derive(Parse)]
    enum Choice {
        #[cfg(not(test))]
        Missing,
        #[cfg_attr(test, pattern("([0-9])"))]
        Digit(#[cfg(not(test))] Missing, u8),
    }

    assert!(matches!(Choice::parse("7"), Ok(Choice::Digit(7))));
}

#[test]
fn the_field_may_be_an_associated_type() {
    trait Store {
        type Text;
    }
    impl Store for () {
        type Text = String;
    }
    #[validated("a+", serde)]
    struct Short<S: Store>(S::Text);
    #[validated("a+")]
    struct Qualified<S: Store>(<S as Store>::Text);
    #[validated("a+")]
    struct Concrete(<() as Store>::Text);

    assert_eq!(serde_json::from_str::<Short<()>>(r#""a""#).unwrap().as_str(), "a");
    assert!("b".parse::<Qualified<()>>().is_err());
    assert!(Concrete::try_from(String::from("a")).is_ok());
}

#[test]
#[allow(clippy::needless_pub_self, reason = "that is what is tested")]
fn a_field_that_is_visible_to_its_own_module_is_private() {
    #[validated("a+")]
    struct Short(pub(self) String);
    #[rustfmt::skip]
    #[validated("a+")]
    struct Long(pub(in self) String);

    assert!("a".parse::<Short>().is_ok() && "b".parse::<Long>().is_err());
}

#[validated("a+", serde)]
#[deprecated]
struct OldName(String);

#[deprecated]
#[derive(Parse)]
#[pattern("([0-9])")]
struct OldNumber(u8);

#[derive(Parse)]
enum PartlyOld {
    #[deprecated]
    #[pattern("a")]
    Variant,
    #[pattern("(?<field>[0-9])")]
    Fields {
        #[deprecated]
        field: u8,
    },
}

#[validated("a+")]
#[allow(deprecated, reason = "the impls must inherit this")]
struct OfOld(OldName);

#[test]
#[allow(deprecated, reason = "only the generated code is to be silent")]
fn deprecated_types_work_without_warnings() {
    assert!("a".parse::<OldName>().is_ok() && "a".parse::<OfOld>().is_ok());
    assert_eq!(OldNumber::parse("7").unwrap().0, 7);
    assert!(matches!(PartlyOld::parse("7"), Ok(PartlyOld::Fields { field: 7 })));
}

#[test]
fn harmless_derives_are_let_through() {
    #[validated("a*")]
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
    #[core::prelude::v1::derive(Default)]
    struct Name(&'static str);

    assert_eq!(Name::default(), Name::from_static(""));
}

#[test]
fn a_derive_that_is_declared_unchecked_is_let_through() {
    #[validated("a+", unchecked(core::default::Default, From), unchecked(FromStr, AsMut))]
    #[derive(r#Default)]
    struct Name(String);

    // These are what `derive_more` would write.
    impl From<String> for Name {
        fn from(text: String) -> Self {
            Self(text)
        }
    }
    impl std::str::FromStr for Name {
        type Err = ();
        fn from_str(text: &str) -> Result<Self, ()> {
            Ok(Self(text.into()))
        }
    }
    impl AsMut<str> for Name {
        fn as_mut(&mut self) -> &mut str {
            &mut self.0
        }
    }

    assert_eq!(Name::default().as_str(), "");
    assert!("b".parse::<Name>().is_ok() && Name::try_from("b").is_err());
}

#[test]
fn the_derives_of_other_crates_are_known_by_name() {
    let is_refused = |attributes: &str| {
        let item = format!("{attributes} struct Name(String);").parse().unwrap();
        kleene_expand::validated(Target::Hosted, quote::quote!("a+"), item)
            .to_string()
            .contains("deriving `")
    };
    for attributes in [
        "#[derive(::derive_more::DerefMut)]",
        "#[derive(Type)] #[sqlx(transparent)]",
        "#[sqlx(transparent)]",
        "#[derive(diesel::Queryable)]",
        "#[derive(borsh::BorshDeserialize)]",
        "#[derive(bincode::Decode)]",
        "#[derive(Educe)] #[educe(Debug(name = false), Default(new))]",
    ] {
        assert!(is_refused(attributes), "{attributes}");
    }
    for attributes in [
        "#[derive(Type, Deref, Into, DeserializeFromStr, ZeroizeOnDrop)]",
        "#[derive(specta::Type, sqlx::Encode)] #[sqlx(transparent)]",
        "#[derive(AsExpression, FromSqlRow, BorshSerialize, rkyv::Archive)]",
    ] {
        assert!(!is_refused(attributes), "{attributes}");
    }
}

#[test]
fn a_type_may_hold_any_constant_expression() {
    #[validated("a+")]
    struct Name(heapless::String<{ if cfg!(test) { 2 } else { 3 } }>);
    #[derive(Parse)]
    #[pattern("(a+)")]
    struct Word(
        heapless::String<
            {
                let [one, two] = [1, 2];
                one + two
            },
        >,
    );

    assert!("aa".parse::<Name>().is_ok() && "aaa".parse::<Name>().is_err());
    assert_eq!(Word::parse("aaa").unwrap().0.capacity(), 3);
}
