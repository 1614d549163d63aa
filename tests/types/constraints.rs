//! `len`, `message`, `accepts`, `traits(..)`, and `serde` on a `Parse` type.

use std::collections::{BTreeSet, HashSet};

use arbitrary::Unstructured;
use renamed::{Parse, validated};

#[validated("[a-z0-9]+(-[a-z0-9]+)*", len = 1..=8, message = "lowercase words joined by hyphens",
    accepts = ["my-post"], rejects = ["My post", "a--b", "much-too-long"], traits(Borrow, Deref, PartialEq, Into), schemars)]
#[derive(Debug, PartialEq, Eq, Hash)]
struct Slug(String);

#[validated("[^!]*[0-9][^!]*", len = 4..6, traits(PartialEq, Into))]
#[derive(Debug)]
struct Code<'a>(&'a str);

#[test]
fn a_length_counts_characters_and_the_first_fault_is_reported() {
    let error = |text| Code::new(text).err().map(|it| (it.offset(), it.to_string()));
    assert_eq!([error("éééé1"), error("abc1")], [None, None]);
    assert_eq!(error("éé1"), Some((5, "expected at least 4 characters".into())));
    assert_eq!(error("ab"), Some((2, "expected at least 4 characters".into())));
    assert_eq!(error("1ééééé!"), Some((9, "expected at most 5 characters".into())));
    assert_eq!(
        error("abcd"),
        Some((4, "expected [0-9] at byte 4, found the end of the input".into()))
    );
    assert_eq!([error("a!"), error("a!aaaaaaa")].map(|it| it.unwrap().0), [1, 1]);

    const CODE: Code<'_> = Code::from_static("éééé1");
    assert_eq!(CODE, "éééé1");
    for text in ["éé1", "ééééé1"] {
        assert!(std::panic::catch_unwind(|| Code::from_static(text)).is_err());
    }
}

#[test]
fn a_length_adds_no_state() {
    #[validated(r"(?&label)(\.(?&label))*", label = "[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?", len = 1..=253)]
    struct Host(heapless::String<255>);

    assert!(Host::DFA.state_count() < 130 && Host::DFA.table_size() < 8 * 1024);
    let name = |len: usize| "a.".repeat(150)[..len].parse::<Host>();
    assert_eq!(name(253).unwrap().as_str().len(), 253);
    // The second does not fit the field either.
    for len in [255, 257] {
        assert_eq!(name(len).err().unwrap().to_string(), "expected at most 253 characters");
    }
}

#[test]
fn a_message_replaces_what_was_expected_and_keeps_the_offset() {
    let error = "a--b".parse::<Slug>().unwrap_err();
    assert_eq!(
        (error.to_string().as_str(), error.offset()),
        ("expected lowercase words joined by hyphens", 2)
    );
    assert_eq!(
        "abcdefghi".parse::<Slug>().unwrap_err().to_string(),
        "expected at most 8 characters"
    );
}

#[test]
fn the_traits_are_those_of_the_text() {
    let slug: Slug = "my-post".parse().unwrap();
    assert_eq!(
        [slug == "my-post", slug == *"my-post", "my-post" == slug, *"other" == slug],
        [true, true, true, false]
    );
    assert!(slug.starts_with("my"));
    assert_eq!(String::from(slug), "my-post");
    assert!(HashSet::from(["a".parse::<Slug>().unwrap()]).contains("a"));
    assert_eq!(<&str>::from(Code::new("abc1").unwrap()), "abc1");
}

#[test]
fn a_schema_has_the_lengths_and_the_examples() {
    let schema = schemars::schema_for!(Slug).to_value();
    assert_eq!([&schema["minLength"], &schema["maxLength"]], [1, 8]);
    assert_eq!(schema["examples"], serde_json::json!(["my-post"]));
}

#[test]
fn a_drawn_value_has_each_length_that_is_allowed_and_no_other() {
    #[validated("(aaa|éé)+|b{4}", len = 5..=9, arbitrary)]
    struct Drawn(String);

    let draw = |seed: u32| {
        let bytes: Vec<u8> = (0..seed % 40)
            .map(|at| (seed.wrapping_mul(2_654_435_761).rotate_left(at) >> 9) as u8)
            .collect();
        Unstructured::new(&bytes).arbitrary::<Drawn>().unwrap().as_str().chars().count()
    };
    assert_eq!((0..2000).map(draw).collect::<BTreeSet<_>>(), (5..=9).collect());
}

#[test]
fn a_parse_type_is_deserialized_from_a_string() {
    #[derive(Parse, Debug, PartialEq)]
    #[pattern("([0-9]+)x([0-9]+)", serde, accepts = ["4x3"])]
    struct Size(u8, u8);

    #[derive(Parse, Debug, PartialEq)]
    #[pattern(serde, rejects = ["a"])]
    enum Target<'a> {
        #[pattern("@(.+)", accepts = ["@ada"], rejects = ["all"])]
        User(&'a str),
        #[pattern("all")]
        All,
    }

    assert_eq!(serde_json::from_reader::<_, Size>(&br#""4\u00783""#[..]).unwrap(), Size(4, 3));
    let error = serde_json::from_str::<Size>(r#""4y3""#).unwrap_err().to_string();
    assert!(error.starts_with("invalid Size: expected [0-9x] at byte 1"), "{error}");
    assert!(serde_json::from_str::<Size>("43").is_err());
    assert_eq!(
        serde_json::from_str::<Vec<Target<'_>>>(r#"["@ada", "all"]"#).unwrap(),
        [Target::User("ada"), Target::All]
    );
}
