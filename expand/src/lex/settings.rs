//! The arguments of `#[lex(..)]`.

use kleene_compiler::Limit;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{
    Attribute, Error, Ident, Lifetime, LitBool, LitStr, Path, Result, Token, Type, parenthesized,
    token,
};

use super::definition::{
    Callback, Definition, RuleLiteral, expected, has_next_argument, set_once, starts_list, usage,
    value,
};
use crate::error;
use crate::input::take_until;

const NAMES: &str = "the settings are `skip`, `subpattern`, `extras`, `error`, `utf8`, `lifetime`, \
                     `type`, `grammar`, `crate`, `backend` and the limits";

#[derive(Default)]
pub struct LexSettings {
    pub skips: Vec<Definition>,
    pub subpatterns: Vec<(Ident, RuleLiteral)>,
    pub extras: Option<Type>,
    pub error_type: Option<Type>,
    /// What makes the error for text that no rule matches.
    pub error_callback: Option<Callback>,
    pub is_utf8: Option<bool>,
    pub lifetime: Option<SourceLifetime>,
    /// The values of type parameters.
    pub types: Vec<(Ident, Type)>,
    pub crate_path: Option<TokenStream>,
    /// The options that every macro has, still to be read.
    pub options: Vec<TokenStream>,
    /// The first mistake. The other settings are still read, so that a placeholder has its types.
    pub mistake: Option<Error>,
}

/// The value of `lifetime`.
pub enum SourceLifetime {
    Named(Lifetime),
    /// `none`: the tokens do not borrow from the source.
    Separate,
}

impl Parse for SourceLifetime {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        if input.peek(Lifetime) {
            return input.parse().map(Self::Named);
        }
        let word: Ident = input.parse()?;
        if word == "none" { Ok(Self::Separate) } else { Err(input.error("expected a lifetime")) }
    }
}

impl LexSettings {
    pub fn read(attributes: &[Attribute]) -> Self {
        let mut settings = Self::default();
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("lex")) {
            let parsed = parse_list(attribute, r#"skip " +""#, |input| settings.parse_all(input));
            if let Err(error) = parsed {
                settings.mistake.get_or_insert(error);
            }
        }
        settings
    }

    fn parse_all(&mut self, input: ParseStream<'_>) -> Result<()> {
        while !input.is_empty() {
            let is_list = starts_list(input);
            let parsed = self.parse_one(input).and_then(|()| has_next_argument(input, is_list));
            if let Err(error) = parsed {
                self.mistake.get_or_insert(error);
                take_until(input, ',')?;
                has_next_argument(input, false)?;
            }
        }
        Ok(())
    }

    fn parse_one(&mut self, input: ParseStream<'_>) -> Result<()> {
        let name = Ident::parse_any(input).map_err(|_| expected(input, "a setting", NAMES))?;
        let span = name.span();
        let text = name.to_string();
        let what = &format!("`{name}`");
        match text.as_str() {
            "skip" => self.parse_skip(input, &name),
            "subpattern" => {
                let (key, literal) = keyed(input, &name, r#"subpattern digit = "[0-9]""#)?;
                insert_once(&mut self.subpatterns, key, literal)
            }
            "type" => {
                let (key, ty) = keyed(input, &name, "type T = u32")?;
                insert_once(&mut self.types, key, ty)
            }
            "extras" => {
                set_once(&mut self.extras, value(input, &name, "extras = Type")?, span, what)
            }
            "error" if input.peek(token::Paren) => self.parse_error_list(input, &name),
            "error" => {
                set_once(&mut self.error_type, value(input, &name, "error = Type")?, span, what)
            }
            "utf8" => {
                let flag: LitBool = value(input, &name, "utf8 = false")?;
                set_once(&mut self.is_utf8, flag.value, span, what)
            }
            "lifetime" => {
                let lifetime = value(input, &name, "lifetime = 'a` or `lifetime = none")?;
                set_once(&mut self.lifetime, lifetime, span, what)
            }
            "crate" => {
                let path: Path = value(input, &name, "crate = path::to::kleene")?;
                set_once(&mut self.crate_path, path.into_token_stream(), span, what)
            }
            // logos draws its graph there, but only with its `debug` feature.
            "export_dir" => value::<LitStr>(input, &name, r#"export_dir = "folder""#).map(drop),
            "source" => {
                let help = "for `[u8]` write `utf8 = false`; without that, a lexer reads `str`";
                Err(error::at(name, "unknown setting `source`", help))
            }
            _ if text == "backend"
                || text == "grammar"
                || Limit::ALL.iter().any(|limit| limit.name() == text) =>
            {
                let rest = take_until(input, ',')?;
                self.options.push(quote!(#name #rest));
                Ok(())
            }
            _ => Err(error::at(&name, &format!("unknown setting `{name}`"), NAMES)),
        }
    }

    fn parse_skip(&mut self, input: ParseStream<'_>, name: &Ident) -> Result<()> {
        if input.peek(Token![=]) {
            return Err(usage(name, r#"skip "pattern"` or `skip("pattern", callback)"#));
        }
        if input.peek(token::Paren) {
            let list;
            parenthesized!(list in input);
            self.skips.push(list.parse()?);
        } else {
            self.skips.push(input.parse::<RuleLiteral>()?.into());
        }
        Ok(())
    }

    /// The arguments of `error(Type, callback)`.
    fn parse_error_list(&mut self, input: ParseStream<'_>, name: &Ident) -> Result<()> {
        let list;
        parenthesized!(list in input);
        let ty = list.parse().map_err(|_| usage(name, "error(Type, callback)"))?;
        set_once(&mut self.error_type, ty, name.span(), "`error`")?;
        while has_next_argument(&list, false)? {
            let span = list.span();
            if list.peek(Ident) && list.peek2(Token![=]) {
                if list.parse::<Ident>()? != "callback" {
                    return Err(usage(name, "error(Type, callback = ..)"));
                }
                list.parse::<Token![=]>()?;
            }
            set_once(&mut self.error_callback, list.parse()?, span, "the callback")?;
        }
        Ok(())
    }
}

/// Parses what stands between an attribute's parentheses.
pub fn parse_list<T>(
    attribute: &Attribute,
    example: &str,
    parse: impl FnOnce(ParseStream<'_>) -> Result<T>,
) -> Result<T> {
    let Ok(list) = attribute.meta.require_list() else {
        let name = attribute.path().to_token_stream();
        let help = format!("write `#[{name}({example})]`");
        return Err(error::at(&attribute.meta, "expected parentheses", &help));
    };
    list.parse_args_with(parse)
}

/// Takes the `key = value` after `name`.
fn keyed<T: Parse>(input: ParseStream<'_>, name: &Ident, example: &str) -> Result<(Ident, T)> {
    let key = Ident::parse_any(input).map_err(|_| usage(name, example))?;
    Ok((key, value(input, name, example)?))
}

fn insert_once<T>(entries: &mut Vec<(Ident, T)>, key: Ident, value: T) -> Result<()> {
    if entries.iter().any(|(known, _)| *known == key) {
        return Err(error::at(&key, &format!("`{key}` is given twice"), "remove one of them"));
    }
    entries.push((key, value));
    Ok(())
}
