//! Reading the `#[pattern(..)]` attributes of a type that derives `Parse`.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, Data, DeriveInput, Fields, Meta, Result};

use crate::error;
use crate::input::{peel, split};

/// One pattern, and the struct or the variant that its groups fill.
pub struct Layout<'a> {
    /// `Self` or `Self::Variant`.
    pub path: TokenStream,
    pub fields: &'a Fields,
    pub pattern: TokenStream,
}

/// All that the attributes of one type say.
#[derive(Default)]
pub struct PatternAttributes<'a> {
    /// In the order in which they are tried.
    pub layouts: Vec<Layout<'a>>,
    /// The options and fragments. Wherever they are written, all the layouts share them.
    pub named: Vec<TokenStream>,
}

impl<'a> PatternAttributes<'a> {
    pub fn parse(item: &'a DeriveInput) -> Result<Self> {
        let mut parsed = Self::default();
        match &item.data {
            Data::Struct(data) => {
                parsed.add(quote!(Self), &item.ident, &data.fields, &item.attrs)?
            }
            Data::Enum(data) if !data.variants.is_empty() => {
                for variant in &data.variants {
                    let name = &variant.ident;
                    parsed.add(quote!(Self::#name), name, &variant.fields, &variant.attrs)?;
                }
                parsed.add_shared(&item.attrs)?;
            }
            _ => {
                let help = "use a struct, or an enum with variants";
                return Err(error::at(&item.ident, "there is nothing here to parse", help));
            }
        }
        Ok(parsed)
    }

    /// Reads the attributes of a struct or a variant.
    fn add(
        &mut self,
        path: TokenStream,
        name: &Ident,
        fields: &'a Fields,
        attributes: &[Attribute],
    ) -> Result<()> {
        if let Some(stray) = fields.iter().flat_map(|field| patterns(&field.attrs)).next() {
            let help = format!("make it a group in the pattern of `{name}`");
            return Err(error::at(stray, "a field has no pattern of its own", &help));
        }
        let mut arguments = only_arguments(attributes)?.into_iter();
        let Some(pattern) = arguments.next() else {
            let help = r#"add `#[pattern("...")]`"#;
            return Err(error::at(name, &format!("`{name}` has no pattern"), help));
        };
        self.layouts.push(Layout { path, fields, pattern });
        self.named.extend(arguments);
        Ok(())
    }

    /// Reads the attribute of an enum itself, which has only options and fragments.
    fn add_shared(&mut self, attributes: &[Attribute]) -> Result<()> {
        let arguments = only_arguments(attributes)?;
        let first_token =
            arguments.first().and_then(|first| peel(first.clone()).into_iter().next());
        if let Some(literal @ TokenTree::Literal(_)) = first_token {
            let help = "give each variant one";
            return Err(error::at(literal, "an enum has no pattern of its own", help));
        }
        self.named.extend(arguments);
        Ok(())
    }
}

/// The arguments of every `#[pattern(..)]` on the item and its variants, as one list. It is for an
/// error's placeholder, and so is read without any check.
pub fn all_arguments(item: &DeriveInput) -> TokenStream {
    let mut attributes: Vec<&Attribute> = patterns(&item.attrs).collect();
    if let Data::Enum(data) = &item.data {
        attributes.extend(data.variants.iter().flat_map(|variant| patterns(&variant.attrs)));
    }
    let lists = attributes.into_iter().filter_map(|attribute| attribute.meta.require_list().ok());
    let arguments = lists.map(|list| &list.tokens);
    quote!(#(#arguments),*)
}

fn patterns(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("pattern"))
}

/// The arguments of the one `#[pattern(..)]` among the attributes, or none if it is missing.
fn only_arguments(attributes: &[Attribute]) -> Result<Vec<TokenStream>> {
    let mut found = patterns(attributes);
    let Some(first) = found.next() else { return Ok(Vec::new()) };
    if let Some(second) = found.next() {
        return Err(error::at(second, "there are two patterns", "join them with `|`"));
    }
    match &first.meta {
        Meta::List(list) => split(&list.tokens, ','),
        other => Err(error::at(other, "expected parentheses", r#"write `#[pattern("...")]`"#)),
    }
}
