//! The `schemars` argument. `tests/schemas` gives such schemas to a validator.

use renamed::{Dialect, validated};
use schemars::{JsonSchema, SchemaGenerator, schema_for};
use serde_json::{Value, json};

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
    let endless = json!({ "type": "string", "pattern": "^(?:a*|b)$", "minLength": 0 });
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
