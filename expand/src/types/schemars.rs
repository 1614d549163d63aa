//! `JsonSchema` for a validated type.

use kleene_runtime::describe::schema::StringSchema;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::newtype::Newtype;

/// `description` is the user's own documentation of the type.
pub fn json_schema(
    newtype: &Newtype<'_>,
    keywords: &TokenStream,
    description: &str,
    examples: &[&str],
) -> TokenStream {
    let header = newtype.header.of_trait(quote!(__k::schemars::JsonSchema));
    let name = &newtype.name;
    quote!(#header {
        fn schema_name() -> __k::Cow<'static, __k::str> {
            __k::Cow::Borrowed(#name)
        }
        // Types of one name in two modules must not share a definition.
        fn schema_id() -> __k::Cow<'static, __k::str> {
            __k::Cow::Borrowed(__k::type_name::<Self>())
        }
        fn json_schema(_: &mut __k::schemars::SchemaGenerator) -> __k::schemars::Schema {
            __k::string_schema(&#keywords, #description, &[#(#examples),*])
        }
    })
}

/// An expression with the value of `schema`.
pub fn keywords(schema: &StringSchema<'_>) -> TokenStream {
    let pattern = option(schema.pattern);
    let min_length = option(schema.min_length);
    let max_length = option(schema.max_length);
    let not = option(schema.not.map(keywords).map(|refused| quote!(&#refused)));
    let [all_of, any_of] = [schema.all_of, schema.any_of].map(|list| list.iter().map(keywords));
    quote!(__k::StringSchema {
        pattern: #pattern,
        min_length: #min_length,
        max_length: #max_length,
        not: #not,
        all_of: &[#(#all_of),*],
        any_of: &[#(#any_of),*],
    })
}

fn option(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(__k::None), |value| quote!(__k::Some(#value)))
}
