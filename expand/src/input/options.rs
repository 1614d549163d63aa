//! `name = value`: options, and fragments.

use kleene_compiler::whole::Backend;
use kleene_compiler::{Limit, Limits};
use kleene_runtime::Engine;
use proc_macro2::{TokenStream, TokenTree};

use super::literal::number;
use super::{Input, Literal};
use crate::tokens::{flatten, is_ident, is_punct, stream, unraw, unwrap};
use crate::{Error, Result};

/// An option that only some macros take. All of them take the limits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Backend,
    Verify,
    Engine,
    Serde,
    Crate,
}

impl Setting {
    fn name(self) -> &'static str {
        match self {
            Self::Backend => "backend",
            Self::Verify => "verify",
            Self::Engine => "engine",
            Self::Serde => "serde",
            Self::Crate => "crate",
        }
    }
}

#[derive(Default)]
pub struct Options {
    pub backend: Backend,
    /// The value of `backend`, to point at.
    pub backend_tokens: Vec<TokenTree>,
    pub verify: bool,
    pub engine: Option<Engine>,
    pub serde: bool,
    /// The path of the `kleene` crate.
    pub root: Option<TokenStream>,
    pub limits: Limits,
}

pub fn parse<'a>(
    arguments: impl Iterator<Item = &'a [TokenTree]>,
    settings: &[Setting],
    input: &mut Input,
) -> Result<()> {
    let names = settings.iter().map(|setting| setting.name()).chain(Limit::ALL.map(Limit::name));
    let known = format!("the options are `{}`", names.collect::<Vec<_>>().join("`, `"));
    let mut seen = Vec::new();
    let arguments: Vec<_> = arguments.collect();
    for &argument in &arguments {
        let (name, value) = match argument {
            [name] => (unwrap(std::slice::from_ref(name)), Vec::new()),
            [name, equals, value @ ..] if is_punct(equals, '=') => {
                (unwrap(std::slice::from_ref(name)), unwrap(value))
            }
            _ => (Vec::new(), Vec::new()),
        };
        let [TokenTree::Ident(ident)] = &name[..] else {
            return Err(Error::new(argument, "expected `name = value`", &known));
        };
        let key = unraw(ident);
        if seen.contains(&key) {
            return Err(Error::new(&name, &format!("`{key}` is given twice"), "remove one"));
        }
        let invalid = |help: String| match value[..] {
            [] if key == "serde" => Error::new(&name, "`serde` is not available", &help),
            [] => Error::new(&name, &format!("`{key}` needs a value"), &help),
            _ => Error::new(&value, &format!("invalid value for `{key}`"), &help),
        };
        if let Some(&setting) = settings.iter().find(|setting| setting.name() == key) {
            input.options.set(setting, &value).map_err(|help| invalid(help.into()))?;
        } else if let Some(&limit) = Limit::ALL.iter().find(|limit| limit.name() == key) {
            let number = number(&value).filter(|number| (1..=limit.max()).contains(number));
            let help =
                || invalid(format!("write `{key} = N`, with a number from 1 to {}", limit.max()));
            input.options.limits = input.options.limits.with(limit, number.ok_or_else(help)?);
        } else {
            let reference = format!("(?&{key})");
            let is_used = || {
                input.expression.patterns.iter().any(|pattern| pattern.text.contains(&reference))
                    || arguments.iter().any(|other| stream(other).to_string().contains(&reference))
            };
            let id = match Literal::parse(&value) {
                Ok(literal) => input.add(literal),
                Err(error) if is_used() => return Err(error),
                Err(_) => {
                    return Err(Error::new(&name, &format!("unknown option `{key}`"), &known));
                }
            };
            input.expression.fragments.push((key.clone(), id));
        }
        seen.push(key);
    }
    Ok(())
}

impl Options {
    /// On a bad value, says what the good ones are.
    fn set(
        &mut self,
        setting: Setting,
        value: &[TokenTree],
    ) -> std::result::Result<(), &'static str> {
        match (setting, stream(value).to_string().as_str()) {
            (Setting::Backend, word @ ("match" | "table")) => {
                self.backend = if word == "match" { Backend::Match } else { Backend::Table };
                self.backend_tokens = value.to_vec();
            }
            (Setting::Backend, _) => {
                return Err("write `backend = match` or `backend = table`, or leave it out");
            }
            (Setting::Engine, "dfa") => self.engine = Some(Engine::Dfa),
            (Setting::Engine, "nfa") => self.engine = Some(Engine::Nfa),
            (Setting::Engine, _) => {
                return Err("write `engine = dfa` or `engine = nfa`, or leave it out");
            }
            (Setting::Serde, "") if cfg!(feature = "serde") => self.serde = true,
            (Setting::Serde, "") => return Err("turn on the `serde` feature of `kleene`"),
            (Setting::Serde, _) => return Err("write just `serde`"),
            (Setting::Crate, _) if is_path(&flatten(value)) => self.root = Some(stream(value)),
            (Setting::Crate, _) => return Err("write `crate = path::to::kleene`"),
            (Setting::Verify, word @ ("true" | "false")) => self.verify = word == "true",
            (Setting::Verify, _) => return Err("write `verify = true`, or leave it out"),
        }
        Ok(())
    }
}

/// Whether the tokens are names joined by `::`, perhaps with one in front.
fn is_path(mut tokens: &[TokenTree]) -> bool {
    const KEYWORDS: &str = "_ as break const continue else enum extern false fn for if \
                            impl in let loop match mod move mut pub ref return static struct trait \
                            true type unsafe use where while";
    if tokens.iter().any(|token| KEYWORDS.split(' ').any(|word| is_ident(token, word))) {
        return false;
    }
    let mut is_first = true;
    loop {
        tokens = match tokens {
            [a, b, TokenTree::Ident(_), rest @ ..] if is_punct(a, ':') && is_punct(b, ':') => rest,
            [TokenTree::Ident(_), rest @ ..] if is_first => rest,
            _ => return tokens.is_empty() && !is_first,
        };
        is_first = false;
    }
}
