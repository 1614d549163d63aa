//! How a field gets its value from its group, going by its type and its own `#[pattern(..)]`.

use std::ops::RangeInclusive;

use kleene_compiler::Symbols;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, Field, Fields, Ident, Lit, LitInt, Member, Result, Token, Type};

use super::inspect::{argument_of, bare, bytes_reference, pattern_lists, str_reference};
use crate::error;
use crate::input::{peel, take_until};

/// The radices that `from_str_radix` takes.
const RADICES: RangeInclusive<u32> = 2..=36;

const OPTIONS_HELP: &str = "the options of a field are `radix`, `split` and `with`";

/// A field, taken apart. For `Option<Vec<u8>>` with `split`, the item is `u8`.
pub struct FieldRecipe<'a> {
    pub field: &'a Field,
    pub member: Member,
    /// For messages, and so without `r#`.
    pub name: String,
    pub is_option: bool,
    pub list: Option<FieldList<'a>>,
    /// The type that the conversion gives.
    pub item: &'a Type,
    pub conversion: Conversion,
}

/// What `split` asks for.
pub struct FieldList<'a> {
    /// Never empty.
    pub separator: Vec<u8>,
    pub separator_literal: Lit,
    pub kind: ListKind<'a>,
}

pub enum ListKind<'a> {
    /// With its length.
    Array(&'a Expr),
    /// Any type of that name, so that the one in `heapless` serves too.
    Vec(&'a Type),
}

impl ListKind<'_> {
    /// The length of an array, if it is written as a number.
    pub fn literal_len(&self) -> Option<usize> {
        let Self::Array(len) = self else { return None };
        syn::parse2::<LitInt>(len.to_token_stream()).ok()?.base10_parse().ok()
    }
}

pub enum Conversion {
    /// The item is a `&str`.
    Text,
    /// The item is a `&[u8]`.
    Bytes,
    FromStr,
    Radix(u32),
    With(Box<Expr>),
}

/// The arguments of all the `#[pattern(..)]` on one field.
#[derive(Default)]
struct FieldOptions {
    /// From `radix` or from `with`.
    conversion: Option<Conversion>,
    separator: Option<(Vec<u8>, Lit)>,
}

/// The recipe of each field, or its error. `owner` is the name of the struct or the variant.
pub fn recipes<'a>(
    fields: &'a Fields,
    owner: &Ident,
) -> impl Iterator<Item = Result<FieldRecipe<'a>>> {
    fields
        .iter()
        .zip(fields.members())
        .map(|(field, member)| FieldRecipe::new(field, member, owner))
}

impl<'a> FieldRecipe<'a> {
    /// Whether the field is its group as it stands in an input of these `symbols`.
    pub fn is_piece(&self, symbols: Symbols) -> bool {
        matches!(
            (&self.list, &self.conversion, symbols),
            (None, Conversion::Text, Symbols::Chars) | (None, Conversion::Bytes, Symbols::Bytes)
        )
    }

    fn new(field: &'a Field, member: Member, owner: &Ident) -> Result<Self> {
        let options = FieldOptions::parse(field, owner)?;
        let name = match &member {
            Member::Named(name) => name.unraw().to_string(),
            Member::Unnamed(index) => index.index.to_string(),
        };
        let optional = argument_of(&field.ty, "Option");
        let mut item = optional.unwrap_or(&field.ty);
        let mut list = None;
        if let Some((separator, separator_literal)) = options.separator {
            let kind;
            (kind, item) = list_type(item)?;
            list = Some(FieldList { separator, separator_literal, kind });
        }
        let conversion = match options.conversion {
            Some(conversion) => conversion,
            None if str_reference(item).is_some() => Conversion::Text,
            None if bytes_reference(item).is_some() => Conversion::Bytes,
            None => Conversion::FromStr,
        };
        Ok(Self { field, member, name, is_option: optional.is_some(), list, item, conversion })
    }
}

/// The kind of a list, and the type of its items.
fn list_type(ty: &Type) -> Result<(ListKind<'_>, &Type)> {
    if let Type::Array(array) = bare(ty) {
        return Ok((ListKind::Array(&array.len), &array.elem));
    }
    let help = "make the field a `Vec<T>` or a `[T; N]`, written without an alias";
    let item = argument_of(ty, "Vec").ok_or_else(|| error::at(ty, "`split` needs a list", help))?;
    Ok((ListKind::Vec(ty), item))
}

impl FieldOptions {
    fn parse(field: &Field, owner: &Ident) -> Result<Self> {
        let mut options = Self::default();
        for list in pattern_lists(&field.attrs, "radix = 16") {
            let list = list?;
            let parser = |input: ParseStream<'_>| {
                if input.peek(Lit) {
                    let help = format!("make it a group in the pattern of `{owner}`");
                    let pattern = take_until(input, ',')?;
                    return Err(error::at(pattern, "a field has no pattern of its own", &help));
                }
                while !input.is_empty() {
                    options.parse_option(input)?;
                    input.parse::<Option<Token![,]>>()?;
                }
                Ok(())
            };
            parser.parse2(list.tokens.clone())?;
        }
        Ok(options)
    }

    /// Reads one `name = value`, up to the comma after it.
    fn parse_option(&mut self, input: ParseStream<'_>) -> Result<()> {
        let whole = take_until(&input.fork(), ',')?;
        let (Ok(ident), Ok(_)) = (Ident::parse_any(input), input.parse::<Token![=]>()) else {
            return Err(error::at(whole, "expected `name = value`", OPTIONS_HELP));
        };
        match ident.unraw().to_string().as_str() {
            "radix" => self.set_conversion(&ident, Conversion::Radix(radix(&ident, input)?)),
            "with" => self.set_conversion(&ident, Conversion::With(function(&ident, input)?)),
            "split" => match self.separator.replace(separator(&ident, input)?) {
                Some(_) => Err(given_twice(&ident)),
                None => Ok(()),
            },
            name => Err(error::at(&ident, &format!("unknown option `{name}`"), OPTIONS_HELP)),
        }
    }

    fn set_conversion(&mut self, ident: &Ident, conversion: Conversion) -> Result<()> {
        match (&self.conversion, &conversion) {
            (None, _) => self.conversion = Some(conversion),
            (Some(Conversion::Radix(_)), Conversion::Radix(_))
            | (Some(Conversion::With(_)), Conversion::With(_)) => return Err(given_twice(ident)),
            _ => {
                let help = "remove `radix`, and let the function read the digits";
                return Err(error::at(ident, "`radix` and `with` do not combine", help));
            }
        }
        Ok(())
    }
}

fn radix(ident: &Ident, input: ParseStream<'_>) -> Result<u32> {
    let value = peel(take_until(input, ',')?);
    let number = syn::parse2::<LitInt>(value.clone()).and_then(|number| number.base10_parse());
    number
        .ok()
        .filter(|radix| RADICES.contains(radix))
        .ok_or_else(|| bad_value(ident, &value, "write `radix = N`, with a number from 2 to 36"))
}

fn separator(ident: &Ident, input: ParseStream<'_>) -> Result<(Vec<u8>, Lit)> {
    let value = peel(take_until(input, ',')?);
    let invalid =
        || bad_value(ident, &value, r#"give a separator that is not empty: `split = ","`"#);
    let literal = syn::parse2::<Lit>(value.clone()).map_err(|_| invalid())?;
    let bytes = match &literal {
        Lit::Str(text) => text.value().into_bytes(),
        Lit::Char(character) => character.value().to_string().into_bytes(),
        Lit::ByteStr(bytes) => bytes.value(),
        Lit::Byte(byte) => vec![byte.value()],
        _ => return Err(invalid()),
    };
    if bytes.is_empty() { Err(invalid()) } else { Ok((bytes, literal)) }
}

/// It is read as an expression, because a closure or a turbofish may hold a comma.
fn function(ident: &Ident, input: ParseStream<'_>) -> Result<Box<Expr>> {
    let value = peel(take_until(&input.fork(), ',')?);
    let is_literal = syn::parse2::<Lit>(value.clone()).is_ok();
    match input.parse() {
        Ok(function) if !is_literal && (input.is_empty() || input.peek(Token![,])) => Ok(function),
        _ => {
            Err(bad_value(ident, &value, "name a function, without quotes: `with = path::to::it`"))
        }
    }
}

fn bad_value(ident: &Ident, value: &TokenStream, help: &str) -> Error {
    if value.is_empty() {
        error::at(ident, &format!("`{ident}` needs a value"), help)
    } else {
        error::at(value, &format!("invalid value for `{ident}`"), help)
    }
}

fn given_twice(ident: &Ident) -> Error {
    error::at(ident, &format!("`{ident}` is given twice"), "remove one")
}
