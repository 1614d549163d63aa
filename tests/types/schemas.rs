//! The `schemars` argument. `tests/schemas` gives such schemas to a validator.

use renamed::{Dialect, validated};
use schemars::{JsonSchema, SchemaGenerator, schema_for};
use serde_json::{Value, json};

const LINE_END: &str = "[\\n\\r\\x85\u{2028}\u{2029}]$";

fn schema<T: JsonSchema>() -> Value {
    T::json_schema(&mut SchemaGenerator::default()).to_value()
}

#[test]
fn a_schema_has_the_anchored_pattern_the_lengths_and_the_users_documentation() {
    /// A name.
    ///
    /// - It is short.
    #[validated("[a-z]{3,16}" - "root", schemars)]
    struct Login(String);

    let regex = Login::DFA.to_regex_for(Dialect::EcmaScript).unwrap();
    let expected = json!({
        "type": "string",
        "pattern": format!("^(?:{regex})$"),
        "minLength": 3,
        "maxLength": 16,
        "not": { "type": "string", "pattern": LINE_END },
        "description": "A name.\n\n- It is short.",
    });
    assert_eq!(schema::<Login>(), expected);
    assert_eq!(schema_for!(Login).get("title"), Some(&json!("Login")));
}

#[test]
fn lengths_count_characters_and_an_endless_language_has_no_maximum() {
    #[validated("é😀{1,2}|日本", schemars)]
    struct Wide<'a>(&'a str);
    #[validated("a*|b", schemars)]
    struct Endless<T>(T);

    let wide = schema::<Wide<'_>>();
    assert_eq!((&wide["minLength"], &wide["maxLength"]), (&json!(2), &json!(3)));
    let endless = json!({ "type": "string", "pattern": "^(?:a*|b)$", "minLength": 0, "not": { "type": "string", "pattern": LINE_END } });
    assert_eq!(schema::<Endless<String>>(), endless);
}

#[test]
fn the_schema_of_the_empty_language_accepts_nothing() {
    #[validated(r"[^\s\S]", schemars)]
    struct Never(String);

    assert_eq!(schema::<Never>()["pattern"], r"^(?:[^\s\S])$");
}

#[test]
fn types_of_one_name_get_a_definition_each() {
    mod letters {
        #[renamed::validated("a", schemars)]
        pub struct Id(String);
    }
    #[validated("0", schemars)]
    struct Id(String);

    let root = schema_for!((Id, letters::Id)).to_value();
    assert_eq!(root["$defs"]["Id"]["pattern"], "^(?:0)$");
    assert_eq!(root["$defs"]["Id2"]["pattern"], "^(?:a)$");
}

#[test]
fn lengths_are_left_to_their_keywords() {
    #[validated("[a-z0-9]+(-[a-z0-9]+)*" & ".{1,64}", schemars)]
    struct Slug(String);
    // RE2 takes no count above 1,000.
    #[validated("[a-z]{1,2000}", schemars)]
    struct Long(String);

    for (schema, pattern, max_length) in [
        (schema::<Slug>(), "^(?:[0-9a-z](-?[0-9a-z])*)$", 64),
        (schema::<Long>(), "^(?:[a-z]+)$", 2000),
    ] {
        let expected = json!({
            "type": "string",
            "pattern": pattern,
            "minLength": 1,
            "maxLength": max_length,
            "not": { "type": "string", "pattern": LINE_END },
        });
        assert_eq!(schema, expected);
    }
}

#[test]
fn rules_are_written_one_by_one() {
    #[validated("[!-~]{8,64}" & ".*[A-Z].*" & ".*[0-9].*" & !"(?i-u)[!-~]*secret[!-~]*", schemars)]
    struct Operators(String);
    #[validated("(?=.*[A-Z])(?=.*[0-9])(?!.*(?i-u:secret))[!-~]{8,64}", schemars)]
    struct LookAheads(String);

    let printable = json!({ "pattern": "^(?:[!-~]+)$" });
    let [upper, digit] = ["[A-Z]", "[0-9]"].map(|class| json!({ "pattern": class }));
    let secret = json!({ "not": { "type": "string", "pattern": "[Ss][Ee][Cc][Rr][Ee][Tt]" } });
    assert_eq!(schema::<Operators>()["allOf"], json!([printable, upper, digit, secret]));
    assert_eq!(schema::<LookAheads>()["allOf"], json!([upper, digit, secret, printable]));
}
