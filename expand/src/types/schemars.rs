//! `JsonSchema` for a validated type.

use kleene_compiler::describe::StringSchema;
use proc_macro2::TokenStream;
use quote::quote;

use super::newtype::Newtype;

/// `description` is the user's own documentation of the type.
pub fn json_schema(newtype: &Newtype<'_>, schema: &StringSchema, description: &str) -> TokenStream {
    let header = newtype.header.of_trait(quote!(__k::schemars::JsonSchema));
    let name = &newtype.name;
    let StringSchema { pattern, min_length, max_length } = schema;
    let max_length = max_length.map_or(quote!(__k::None), |max| quote!(__k::Some(#max)));
    quote!(#header {
        fn schema_name() -> __k::Cow<'static, __k::str> {
            __k::Cow::Borrowed(#name)
        }
        // Types of one name in two modules must not share a definition.
        fn schema_id() -> __k::Cow<'static, __k::str> {
            __k::Cow::Borrowed(__k::type_name::<Self>())
        }
        fn json_schema(_: &mut __k::schemars::SchemaGenerator) -> __k::schemars::Schema {
            __k::string_schema(#pattern, #min_length, #max_length, #description)
        }
    })
}
