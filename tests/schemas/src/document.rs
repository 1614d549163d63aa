//! The macro's own output: a validator must accept just the documents that serde does.

use std::error::Error;

use arbitrary::{Arbitrary, Unstructured};
use kleene::validated;
use kleene_oracle::{Choices, spoil};
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator, schema_for};
use serde::{Deserialize, Serialize};
use serde_json::json;

const DOCUMENTS: usize = 500;

#[validated("[a-z]{3,16}" - "root", serde, schemars, arbitrary)]
struct Login(String);

#[validated("[ -~]{8,16}" & ".*[0-9].*", serde, schemars, arbitrary, display = false)]
struct Password(String);

#[validated(r"\w{1,8}(\s\d{2})?", serde, schemars, arbitrary)]
struct Room(Box<str>);

#[derive(Serialize, Deserialize, JsonSchema)]
struct Account {
    login: Login,
    password: Password,
    room: Option<Room>,
}

/// A derive must see the user's comment, and none of the documentation that the macro adds.
fn check_derived_schemas() {
    #[validated("[a-z]{2}")]
    #[derive(JsonSchema)]
    struct Bare(String);
    /// A country.
    #[validated("[a-z]{2}")]
    #[derive(JsonSchema)]
    struct Commented(String);

    let generator = &mut SchemaGenerator::default();
    assert_eq!(Bare::json_schema(generator), json!({ "type": "string" }));
    let expected = json!({ "type": "string", "description": "A country." });
    assert_eq!(Commented::json_schema(generator), expected);
}

/// Inlined, an `Option` adds `null` to the types of our schema, whose other keywords must let it pass.
fn check_null_is_an_option() -> Result<(), Box<dyn Error>> {
    let settings = SchemaSettings::default().with(|settings| settings.inline_subschemas = true);
    let schema = settings.into_generator().into_root_schema_for::<Option<Login>>();
    assert!(jsonschema::validator_for(schema.as_value())?.is_valid(&json!(null)), "{schema:?}");
    Ok(())
}

pub fn check() -> Result<(), Box<dyn Error>> {
    check_null_is_an_option()?;
    check_derived_schemas();
    let validator = jsonschema::validator_for(schema_for!(Account).as_value())?;
    let choices = &mut Choices::Seed(1);
    let mut refused = 0;
    for round in 0..DOCUMENTS {
        let bytes: Vec<u8> = (0..200).map(|_| choices.below(256) as u8).collect();
        let (login, password, room) = Arbitrary::arbitrary(&mut Unstructured::new(&bytes))?;
        let mut document = serde_json::to_value(Account { login, password, room: Some(room) })?;
        if !validator.is_valid(&document) {
            return Err(format!("the validator refuses {document}").into());
        }

        let field = &mut document[choices.pick(&["login", "password", "room"])];
        let spoiled = spoil(choices, field.as_str().unwrap_or_default().as_bytes());
        *field =
            if round % 10 == 0 { "root".into() } else { String::from_utf8_lossy(&spoiled) }.into();
        let is_valid = Account::deserialize(&document).is_ok();
        if validator.is_valid(&document) != is_valid {
            return Err(format!("the validator and serde differ on {document}").into());
        }
        refused += usize::from(!is_valid);
    }
    println!("The validator and serde agree on {} documents, and refuse {refused}.", 2 * DOCUMENTS);
    Ok(())
}
