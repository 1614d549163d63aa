//! The driver of `#[derive(Lex)]`.

use kleene_compiler::HaystackKind;
use kleene_compiler::plan::lex::{LexErrors, LexRules, Rule, Spelling, compile_lexer};
use kleene_compiler::{Arena, PatternId, Target};
use kleene_search::lex::Action;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::Parse;
use syn::{Attribute, Data, DeriveInput, Error, Fields, Meta, Result, Variant};

use super::actions::{Effect, LexActions};
use super::definition::Definition;
use super::settings::{LexSettings, parse_list};
use super::signature::LexSignature;
use crate::input::{Input, OptionSet};
use crate::types::crate_path::CratePath;
use crate::types::impls::scope;
use crate::types::inspect::{lists, parse_item};
use crate::{emit, error};

/// A rule, and where it stands.
struct WrittenRule<'a> {
    definition: Definition,
    is_token: bool,
    /// `None` for a `skip`.
    variant: Option<&'a Variant>,
}

/// Whatever is wrong with the attributes, the trait is implemented, so that no second error follows.
pub fn expand(target: Target, tokens: TokenStream) -> TokenStream {
    let item = match parse_item(&tokens) {
        Ok(item) => item,
        Err(error) => return error::as_item(error, &tokens),
    };
    let mut settings = LexSettings::read(&item.attrs);
    let skips = std::mem::take(&mut settings.skips);
    let signature = LexSignature::new(&item, &settings);
    let items = try_expand(&item, &settings, skips, &signature, target).unwrap_or_else(|errors| {
        let errors = errors.into_iter().map(|error| error::as_expression(error, &tokens));
        signature.write(None, &errors.collect())
    });
    scope(&item, &CratePath::find(settings.crate_path.as_ref()), &items)
}

fn try_expand(
    item: &DeriveInput,
    settings: &LexSettings,
    skips: Vec<Definition>,
    signature: &LexSignature<'_>,
    target: Target,
) -> Result<TokenStream> {
    if let Some(mistake) = &settings.mistake {
        return Err(mistake.clone());
    }
    signature.check()?;
    let input = Input::from_arguments(&[], &settings.options, OptionSet::Dfa, target)?;
    let options = &input.options;
    let written = written_rules(item, skips)?;
    let effects: Vec<Effect<'_>> = written.iter().map(WrittenRule::effect).collect();
    let actions = LexActions::new(&effects);

    let subpatterns = settings.subpatterns.iter();
    let lexer = LexRules {
        rules: written
            .iter()
            .zip(&actions.of_rule)
            .map(|(it, &action)| it.rule(item, action))
            .collect(),
        subpatterns: subpatterns.map(|it| (it.0.unraw().to_string(), it.1.as_pattern())).collect(),
        grammar: input.expression.clone(),
        source: if settings.is_utf8 == Some(false) {
            HaystackKind::Bytes
        } else {
            HaystackKind::Text
        },
        target: options.target,
        backend: options.backend,
        limits: options.limits,
    };
    let locate = |message: kleene_compiler::Error| {
        let Some(PatternId(index)) = message.pattern else {
            return Error::new(item.ident.span(), message.render(""));
        };
        if let Some(index) = index.checked_sub(written.len() + settings.subpatterns.len()) {
            return input.blame(&message.in_pattern(PatternId(index)));
        }
        let (literal, pattern) = match index.checked_sub(written.len()) {
            None => (&written[index].definition.literal, lexer.rules[index].pattern()),
            Some(index) => (&settings.subpatterns[index].1, lexer.subpatterns[index].1.clone()),
        };
        Error::new(literal.token.span(), message.render(&pattern.text))
    };
    let arena = Arena::new();
    let plan = compile_lexer(&lexer, &arena).map_err(|LexErrors(errors)| {
        let mut errors = errors.into_iter().map(locate);
        let mut all = errors.next().expect("a refusal has a cause");
        all.extend(errors);
        all
    })?;
    let scan = emit::scan_function(&plan, options.target);
    let body = actions.body(settings.error_callback.as_ref());
    let implementation = signature.write(Some(quote!(__TABLE)), &body);
    let watched = input.watch_files(&quote!(__k));
    Ok(quote!(#watched #scan #implementation))
}

fn written_rules(item: &DeriveInput, skips: Vec<Definition>) -> Result<Vec<WrittenRule<'_>>> {
    let Data::Enum(data) = &item.data else {
        let help = "make it an enum, with a variant for each kind of token";
        return Err(error::at(&item.ident, "`Lex` can be derived only for an enum", help));
    };
    refuse(&item.attrs, &["token", "regex"], "put it on a variant")?;
    // Beside a `#[lex(..)]`, it may be for a derive of logos on the same enum.
    if !item.attrs.iter().any(|attribute| attribute.path().is_ident("lex")) {
        refuse(&item.attrs, &["logos"], "write `#[lex(..)]`, which takes the same settings")?;
    }
    let skip = |definition| WrittenRule { definition, is_token: false, variant: None };
    let mut rules: Vec<WrittenRule<'_>> = skips.into_iter().map(skip).collect();
    for variant in &data.variants {
        refuse(&variant.attrs, &["lex"], "put it on the enum")?;
        refuse_error_variant(variant)?;
        for field in &variant.fields {
            refuse(&field.attrs, &["lex", "token", "regex"], "put it on the enum or on a variant")?;
        }
        for attribute in &variant.attrs {
            let is_token = attribute.path().is_ident("token");
            if is_token || attribute.path().is_ident("regex") {
                check_fields(variant)?;
                let definition = parse_list(attribute, r#""...""#, Definition::parse)?;
                rules.push(WrittenRule { definition, is_token, variant: Some(variant) });
            }
        }
    }
    Ok(rules)
}

/// Fails if one of the attributes has one of these names.
fn refuse(attributes: &[Attribute], names: &[&str], help: &str) -> Result<()> {
    let is_refused = |it: &&Attribute| names.iter().any(|name| it.path().is_ident(name));
    let Some(attribute) = attributes.iter().find(is_refused) else { return Ok(()) };
    let name = attribute.path().to_token_stream();
    Err(error::at(attribute, &format!("`#[{name}]` means nothing here"), help))
}

/// logos 0.12 had a bare `#[error]`. One with arguments belongs to another derive, such as thiserror's.
fn refuse_error_variant(variant: &Variant) -> Result<()> {
    let is_bare = |it: &&Attribute| matches!(&it.meta, Meta::Path(path) if path.is_ident("error"));
    let Some(attribute) = variant.attrs.iter().find(is_bare) else { return Ok(()) };
    let help = "remove `#[error]`; the lexer gives `Ok(token)`, or `Err(())` where no rule matches";
    Err(error::at(attribute, "an error is not a variant of the enum", help))
}

fn check_fields(variant: &Variant) -> Result<()> {
    match &variant.fields {
        Fields::Unit => Ok(()),
        Fields::Unnamed(fields) if fields.unnamed.len() == 1 => Ok(()),
        fields => {
            let help = "put several values in a tuple or a struct, and have a callback return that";
            Err(error::at(fields, "a token has one unnamed field, or none", help))
        }
    }
}

impl WrittenRule<'_> {
    fn effect(&self) -> Effect<'_> {
        Effect { variant: self.variant, callback: self.definition.callback.as_ref() }
    }

    fn rule(&self, item: &DeriveInput, action: Action) -> Rule {
        let Definition { literal, priority, ignores_case, .. } = &self.definition;
        let owner = self.variant.map_or("skip".into(), |variant| variant.ident.unraw().to_string());
        let mut attributes =
            item.attrs.iter().chain(self.variant.into_iter().flat_map(|it| &it.attrs));
        Rule {
            name: format!("`{owner}` ({})", literal.token.to_token_stream()),
            spelling: match self.is_token {
                true => literal.as_token(),
                false => Spelling::Regex(literal.as_pattern()),
            },
            ignores_case: *ignores_case,
            priority: *priority,
            action,
            may_lose: attributes.any(|it| lists(it, "allow", "unreachable_patterns")),
        }
    }
}
