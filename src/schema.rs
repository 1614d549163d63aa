//! The JSON Schema of a validated type.

use kleene_runtime::describe::schema::StringSchema;
use schemars::Schema;

/// The schema of a string. An empty `description` is left out, and so is an empty list of `examples`.
#[must_use]
pub fn string_schema(keywords: &StringSchema<'_>, description: &str, examples: &[&str]) -> Schema {
    let mut schema = subschema(keywords);
    schema.insert("type".into(), "string".into());
    if !description.is_empty() {
        schema.insert("description".into(), description.into());
    }
    if !examples.is_empty() {
        schema.insert("examples".into(), examples.into());
    }
    schema
}

fn subschema(keywords: &StringSchema<'_>) -> Schema {
    let list = |schemas: &[StringSchema<'_>]| {
        (!schemas.is_empty()).then(|| schemas.iter().map(subschema).collect())
    };
    let entries = [
        ("pattern", keywords.pattern.map(Into::into)),
        ("minLength", keywords.min_length.map(Into::into)),
        ("maxLength", keywords.max_length.map(Into::into)),
        // Any pattern holds for `null`, so without the type this would refuse the `None` of an `Option`.
        ("not", keywords.not.map(|refused| string_schema(refused, "", &[]).to_value())),
        ("allOf", list(keywords.all_of)),
        ("anyOf", list(keywords.any_of)),
    ];
    let mut schema = Schema::default();
    for (keyword, value) in entries {
        if let Some(value) = value {
            schema.insert(keyword.into(), value);
        }
    }
    schema
}
