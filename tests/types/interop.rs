//! With serde and clap.

use renamed::validated;

#[validated("[a-z]{3,8}", serde)]
#[derive(Clone, Debug, PartialEq)]
struct Owned(String);

#[validated("[a-z]{3,8}", serde)]
#[derive(Debug, PartialEq)]
struct Borrowed<'a>(&'a str);

#[validated("[a-z]{3,8}", serde)]
#[derive(Debug, PartialEq)]
struct Generic<T>(T);

#[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
struct Account<'a> {
    owner: Owned,
    #[serde(borrow)]
    group: Borrowed<'a>,
}

#[test]
fn json_holds_the_bare_text() {
    let json = r#"{"owner":"ada","group":"staff"}"#;
    let account: Account<'_> = serde_json::from_str(json).unwrap();
    assert_eq!((account.owner.as_str(), account.group.as_str()), ("ada", "staff"));
    assert_eq!(serde_json::to_string(&account).unwrap(), json);
}

#[test]
fn a_json_error_gives_the_type_the_position_and_what_was_expected() {
    let error = |json| serde_json::from_str::<Account<'_>>(json).unwrap_err().to_string();
    assert_eq!(
        error(r#"{"owner":"ad4","group":"staff"}"#),
        "invalid Owned: expected [a-z] at byte 2, found '4' at line 1 column 14"
    );
    assert_eq!(
        error(r#"{"group":"st","owner":"ada"}"#),
        "invalid Borrowed: expected [a-z] at byte 2, found the end of the input at line 1 column 13"
    );
    assert!(error(r#"{"owner":4}"#).starts_with("invalid type: integer `4`, expected a string"));
}

#[test]
fn deserializing_in_place_validates() {
    let mut name: Owned = "ada".parse().unwrap();
    let json = &mut serde_json::Deserializer::from_str(r#""Ada""#);
    assert!(serde::Deserialize::deserialize_in_place(json, &mut name).is_err());
    assert_eq!(name.as_str(), "ada");
}

#[test]
fn postcard_round_trips_and_validates() {
    type Small = Generic<heapless::String<4>>;
    let buffer = &mut [0; 16];
    let name = Borrowed::from_static("ada");
    let bytes = postcard::to_slice(&name, buffer).unwrap();
    assert_eq!(bytes, b"\x03ada");
    assert_eq!(postcard::from_bytes(bytes), Ok(name));
    assert_eq!(postcard::from_bytes::<Small>(bytes).unwrap().as_str(), "ada");
    assert!(postcard::from_bytes::<Borrowed<'_>>(b"\x03aDa").is_err());
    assert!(postcard::from_bytes::<Small>(b"\x03aDa").is_err());
    assert!(postcard::from_bytes::<Small>(b"\x05grace").is_err());
}

#[test]
fn both_forms_are_clap_arguments() {
    #[derive(renamed::Parse, Clone, Debug, PartialEq)]
    #[pattern("([0-9]+)x([0-9]+)")]
    struct Size(u16, u16);

    let run = |user, size| {
        clap::Command::new("login")
            .arg(clap::Arg::new("user").value_parser(clap::value_parser!(Owned)))
            .arg(clap::Arg::new("size").value_parser(clap::value_parser!(Size)))
            .try_get_matches_from(["login", user, size])
    };
    let matches = run("ada", "80x24").unwrap();
    assert_eq!(matches.get_one("user").map(Owned::as_str), Some("ada"));
    assert_eq!(matches.get_one("size"), Some(&Size(80, 24)));
    for (user, size, why) in [
        ("aDa", "80x24", "expected [a-z] at byte 1, found 'D'"),
        ("ada", "80x99999", "invalid value for `1` at bytes 3..8"),
    ] {
        let message = run(user, size).unwrap_err().to_string();
        assert!(message.contains(why), "{message}");
    }
}
