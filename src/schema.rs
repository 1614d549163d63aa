//! The JSON Schema of a validated type.

use schemars::{Schema, json_schema};

/// The schema of a string. The lengths count characters, and an empty `description` is left out.
#[must_use]
pub fn string_schema(
    pattern: &str,
    min_length: u32,
    max_length: Option<u32>,
    description: &str,
) -> Schema {
    let mut schema =
        json_schema!({ "type": "string", "pattern": pattern, "minLength": min_length });
    if let Some(max_length) = max_length {
        schema.insert("maxLength".into(), max_length.into());
    }
    if !description.is_empty() {
        schema.insert("description".into(), description.into());
    }
    schema
}
