//! Reading the `#[pattern(..)]` attributes of a type that derives `Parse`.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Data, DeriveInput, Fields, Result, Token, Type};

use super::conversion::{FieldRecipe, recipes};
use super::inspect::pattern_lists;
use crate::error;
use crate::input::{Example, GivenExamples, NamedArgument, OptionSet, peel, take_until};

/// What a `#[pattern(..)]` on a struct, an enum or a variant holds, for the help of an error.
const USAGE: &str = r#""...""#;

/// The struct or a variant, and the patterns whose groups fill it.
pub struct Constructor<'a> {
    /// `Self` or `Self::Variant`.
    pub path: TokenStream,
    pub is_tuple: bool,
    pub fields: Vec<FieldRecipe<'a>>,
    /// One pattern for each layout, in the order in which they are tried.
    pub layouts: Vec<TokenStream>,
    pub examples: GivenExamples,
}

/// All that the attributes of one type say.
#[derive(Default)]
pub struct PatternAttributes<'a> {
    /// In the order in which they are tried.
    pub constructors: Vec<Constructor<'a>>,
    /// The options and fragments. Wherever they are written, all the layouts share them.
    pub named: Vec<TokenStream>,
    /// The text of each of `named`.
    named_texts: HashSet<String>,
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
        let is_tuple = matches!(fields, Fields::Unnamed(_));
        let fields = recipes(fields, name).collect::<Result<_>>()?;
        let (mut layouts, mut examples) = (Vec::new(), GivenExamples::default());
        for list in pattern_lists(attributes, USAGE) {
            let mut arguments = arguments(&list?.tokens)?;
            if arguments.first().is_some_and(|first| !OptionSet::Parse.takes(first)) {
                layouts.push(arguments.remove(0));
            }
            take_examples(&mut arguments, "accepts", &mut examples.accepts);
            take_examples(&mut arguments, "rejects", &mut examples.rejects);
            self.add_named(arguments);
        }
        if layouts.is_empty() {
            let help = r#"add `#[pattern("...")]`"#;
            return Err(error::at(name, &format!("`{name}` has no pattern"), help));
        }
        self.constructors.push(Constructor { path, is_tuple, fields, layouts, examples });
        Ok(())
    }

    /// Reads the attributes of an enum itself, which have only options and fragments.
    fn add_shared(&mut self, attributes: &[Attribute]) -> Result<()> {
        for list in pattern_lists(attributes, USAGE) {
            let arguments = arguments(&list?.tokens)?;
            let first_token =
                arguments.first().and_then(|first| peel(first.clone()).into_iter().next());
            if let Some(literal @ TokenTree::Literal(_)) = first_token {
                let help = "give each variant one";
                return Err(error::at(literal, "an enum has no pattern of its own", help));
            }
            self.add_named(arguments);
        }
        Ok(())
    }

    /// Adds those of one attribute, but for any that an earlier attribute has given word for word.
    fn add_named(&mut self, mut arguments: Vec<TokenStream>) {
        arguments.retain(|argument| !self.named_texts.contains(&argument.to_string()));
        self.named_texts.extend(arguments.iter().map(TokenStream::to_string));
        self.named.extend(arguments);
    }
}

/// Moves the list called `name` out of the `arguments`. One that is malformed stays, to be reported.
fn take_examples(arguments: &mut Vec<TokenStream>, name: &str, examples: &mut Vec<Example>) {
    arguments.retain(|argument| {
        let list = NamedArgument::value_of(argument, name).and_then(|it| Example::list(&it));
        list.map(|list| examples.extend(list)).is_none()
    });
}

/// What can be made out in the attributes of a type that has an error. Its placeholder needs this to
/// have the signature that was meant.
pub struct SalvagedAttributes<'a> {
    /// Those of the item and its variants, as one list.
    pub arguments: Vec<TokenStream>,
    pub fields: Vec<FieldRecipe<'a>>,
}

impl<'a> SalvagedAttributes<'a> {
    pub fn read(item: &'a DeriveInput) -> Self {
        let mut salvaged = Self { arguments: Vec::new(), fields: Vec::new() };
        salvaged.add_arguments(&item.attrs);
        match &item.data {
            Data::Struct(data) => {
                salvaged.fields.extend(recipes(&data.fields, &item.ident).flatten())
            }
            Data::Enum(data) => {
                for variant in &data.variants {
                    salvaged.add_arguments(&variant.attrs);
                    salvaged.fields.extend(recipes(&variant.fields, &variant.ident).flatten());
                }
            }
            Data::Union(_) => {}
        }
        salvaged
    }

    fn add_arguments(&mut self, attributes: &[Attribute]) {
        for list in pattern_lists(attributes, USAGE).flatten() {
            self.arguments.extend(arguments(&list.tokens).unwrap_or_default());
        }
    }
}

/// The members of a list. The commas in the type of an `error = Name<A, B>` separate nothing.
fn arguments(list: &TokenStream) -> Result<Vec<TokenStream>> {
    let parser = |input: ParseStream<'_>| {
        let mut arguments = Vec::new();
        while !input.is_empty() {
            let is_error_type = error_type(&input.fork()).is_ok();
            arguments.push(if is_error_type {
                error_type(input)?
            } else {
                take_until(input, ',')?
            });
            input.parse::<Option<Token![,]>>()?;
        }
        Ok(arguments)
    };
    parser.parse2(list.clone())
}

/// Takes `error = Type`, if that is the whole of the next argument.
fn error_type(input: ParseStream<'_>) -> Result<TokenStream> {
    let name: Ident = input.parse()?;
    if name != "error" {
        return Err(input.error("another option"));
    }
    let equals: Token![=] = input.parse()?;
    let ty = input.parse::<Type>()?.into_token_stream();
    if input.is_empty() || input.peek(Token![,]) {
        Ok(quote!(#name #equals #ty))
    } else {
        Err(input.error("more than a type"))
    }
}
