//! The options of the macros.
//!
//! To add an option, give it a row in [`OPTIONS`] and a field in [`MacroOptions`].

use std::ops::RangeInclusive;

use kleene_compiler::plan::variants::VariantFlags;
use kleene_compiler::plan::whole::Backend;
use kleene_compiler::{Limit, Limits, Target};
use kleene_search::Engine;
use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::{LitBool, LitInt, Path, Result, Type};

use super::examples::{Example, GivenExamples};
use super::list::{peel, split};
use super::literal::PatternLiteral;
use super::named::NamedArgument;
use super::range::IntegerRange;
use crate::error;

/// The values of the options in one call.
#[derive(Default)]
pub struct MacroOptions {
    pub target: Target,
    pub backend: Backend,
    /// The value of `backend`, for an error to point at.
    pub backend_tokens: TokenStream,
    pub verify: bool,
    pub engine: Option<Engine>,
    /// Whether each pattern of a set is also compiled alone.
    pub each: bool,
    pub serde: bool,
    pub schemars: bool,
    pub arbitrary: bool,
    pub defmt: bool,
    /// Whether `Display` is left to the user.
    pub omits_display: bool,
    /// The characters that a validated type may have. `u32::MAX` stands for no bound.
    pub len: Option<RangeInclusive<u32>>,
    /// What a validated type's error says was expected.
    pub message: Option<String>,
    pub examples: GivenExamples,
    pub traits: Vec<TextTrait>,
    pub flags: VariantFlags,
    /// The error type of a derived `parse`.
    pub error_type: Option<TokenStream>,
    /// The path of the `kleene` crate.
    pub crate_path: Option<TokenStream>,
    pub limits: Limits,
    /// The most bytes of working memory where there is no heap.
    pub stack_limit: Option<u64>,
}

/// What `traits(..)` can ask for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextTrait {
    Borrow,
    Deref,
    PartialEq,
    Into,
}

impl TextTrait {
    pub const ALL: [Self; 4] = [Self::Borrow, Self::Deref, Self::PartialEq, Self::Into];
}

/// A family of macros that take the same options.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OptionSet {
    Dfa,
    Watch,
    Regex,
    Set,
    Proof,
    Validated,
    Parse,
}

/// One option, other than the limits, which every macro takes.
struct OptionSpec {
    name: &'static str,
    sets: &'static [OptionSet],
    /// False if the option needs the Cargo feature of the same name, and that is off.
    is_available: bool,
    /// The help for a bad value.
    usage: &'static str,
    /// Stores the value, or gives `None` if it is bad. An option without a value has no tokens.
    store: fn(&mut MacroOptions, &TokenStream) -> Option<()>,
}

const OPTIONS: &[OptionSpec] = &[
    OptionSpec {
        name: "backend",
        sets: &[
            OptionSet::Dfa,
            OptionSet::Watch,
            OptionSet::Regex,
            OptionSet::Set,
            OptionSet::Validated,
        ],
        is_available: true,
        usage: "write `backend = compact`, `backend = match` or `backend = table`, or leave it out",
        store: store_backend,
    },
    OptionSpec {
        name: "backend",
        sets: &[OptionSet::Parse],
        is_available: true,
        usage: "write `backend = compact` or `backend = match`, or leave it out",
        store: |options, value| {
            store_backend(options, value).filter(|()| options.backend != Backend::Table)
        },
    },
    OptionSpec {
        name: "verify",
        sets: &[OptionSet::Dfa, OptionSet::Validated],
        is_available: true,
        usage: "write `verify = true`, or leave it out",
        store: |options, value| {
            options.verify = syn::parse2::<LitBool>(value.clone()).ok()?.value;
            Some(())
        },
    },
    OptionSpec {
        name: "engine",
        sets: &[OptionSet::Regex, OptionSet::Set],
        is_available: true,
        usage: "write `engine = dfa` or `engine = nfa`, or leave it out",
        store: |options, value| {
            options.engine = Some(choose(value, [("dfa", Engine::Dfa), ("nfa", Engine::Nfa)])?);
            Some(())
        },
    },
    OptionSpec {
        name: "stack_limit",
        sets: &[OptionSet::Regex, OptionSet::Set, OptionSet::Parse],
        is_available: true,
        usage: "write `stack_limit = N`, with a number of bytes",
        store: |options, value| {
            let bytes = syn::parse2::<LitInt>(value.clone()).ok()?.base10_parse().ok()?;
            options.stack_limit = Some(bytes);
            Some(())
        },
    },
    OptionSpec {
        name: "each",
        sets: &[OptionSet::Set],
        is_available: true,
        usage: "write `each = true`, or leave it out",
        store: |options, value| {
            options.each = syn::parse2::<LitBool>(value.clone()).ok()?.value;
            Some(())
        },
    },
    OptionSpec {
        name: "lines",
        sets: &[OptionSet::Set],
        is_available: true,
        // A first argument of this name is taken before the options are read.
        usage: r#"write `lines = "rules.txt"` first, in place of the patterns"#,
        store: |_, _| None,
    },
    OptionSpec {
        name: "grammar",
        sets: &OptionSet::ALL,
        is_available: true,
        // With a value, it is taken before the options are read.
        usage: r#"name a file, as in `grammar = "uri.abnf"`"#,
        store: |_, _| None,
    },
    OptionSpec {
        name: "accepts",
        sets: &[OptionSet::Dfa, OptionSet::Validated, OptionSet::Parse],
        is_available: true,
        usage: r#"list string literals, as in `accepts = ["a", "b"]`"#,
        store: |options, value| {
            options.examples.accepts.extend(Example::list(value)?);
            Some(())
        },
    },
    OptionSpec {
        name: "rejects",
        sets: &[OptionSet::Dfa, OptionSet::Validated, OptionSet::Parse],
        is_available: true,
        usage: r#"list string literals, as in `rejects = ["a", "b"]`"#,
        store: |options, value| {
            options.examples.rejects.extend(Example::list(value)?);
            Some(())
        },
    },
    OptionSpec {
        name: "len",
        sets: &[OptionSet::Validated],
        is_available: true,
        usage: "give a range of characters that is not empty, as in `len = 1..=64` or `len = 8..`",
        store: |options, value| {
            options.len = Some(IntegerRange::lengths(value)?);
            Some(())
        },
    },
    OptionSpec {
        name: "message",
        sets: &[OptionSet::Validated],
        is_available: true,
        usage: r#"give what is to follow "expected ", as in `message = "a user name"`"#,
        store: |options, value| {
            options.message = Some(PatternLiteral::parse(value).ok()?.pattern.text);
            Some(())
        },
    },
    OptionSpec {
        name: "traits",
        sets: &[OptionSet::Validated],
        is_available: true,
        usage: "list some of these: `traits(Borrow, Deref, PartialEq, Into)`",
        store: store_traits,
    },
    OptionSpec {
        name: "serde",
        sets: &[OptionSet::Validated, OptionSet::Parse],
        is_available: cfg!(feature = "serde"),
        usage: "write just `serde`",
        store: |options, value| set_flag(&mut options.serde, value),
    },
    OptionSpec {
        name: "schemars",
        sets: &[OptionSet::Validated],
        is_available: cfg!(feature = "schemars"),
        usage: "write just `schemars`",
        store: |options, value| set_flag(&mut options.schemars, value),
    },
    OptionSpec {
        name: "arbitrary",
        sets: &[OptionSet::Validated],
        is_available: cfg!(feature = "arbitrary"),
        usage: "write just `arbitrary`",
        store: |options, value| set_flag(&mut options.arbitrary, value),
    },
    OptionSpec {
        name: "defmt",
        sets: &[OptionSet::Validated],
        is_available: cfg!(feature = "defmt"),
        usage: "write just `defmt`",
        store: |options, value| set_flag(&mut options.defmt, value),
    },
    OptionSpec {
        name: "display",
        sets: &[OptionSet::Validated],
        is_available: true,
        usage: "write `display = false`, or leave it out",
        store: |options, value| {
            options.omits_display = !syn::parse2::<LitBool>(value.clone()).ok()?.value;
            Some(())
        },
    },
    OptionSpec {
        name: "unchecked",
        sets: &[OptionSet::Validated],
        is_available: true,
        // A list in parentheses is taken before the options are read.
        usage: "list the derives that are meant, as in `unchecked(From, Default)`",
        store: |_, _| None,
    },
    OptionSpec {
        name: "prefix",
        sets: &[OptionSet::Parse],
        is_available: true,
        usage: "write just `prefix`",
        store: |options, value| set_flag(&mut options.flags.prefix, value),
    },
    OptionSpec {
        name: "disjoint",
        sets: &[OptionSet::Parse],
        is_available: true,
        usage: "write just `disjoint`",
        store: |options, value| set_flag(&mut options.flags.disjoint, value),
    },
    OptionSpec {
        name: "dfa",
        sets: &[OptionSet::Parse],
        is_available: true,
        usage: "write just `dfa`",
        store: |options, value| set_flag(&mut options.flags.dfa, value),
    },
    OptionSpec {
        name: "error",
        sets: &[OptionSet::Parse],
        is_available: true,
        usage: "name a type, without quotes: `error = MyError`",
        store: |options, value| {
            syn::parse2::<Type>(value.clone()).ok()?;
            options.error_type = Some(value.clone());
            Some(())
        },
    },
    OptionSpec {
        name: "crate",
        sets: &[OptionSet::Validated, OptionSet::Parse],
        is_available: true,
        usage: "write `crate = path::to::kleene`",
        store: |options, value| {
            Path::parse_mod_style.parse2(value.clone()).ok()?;
            options.crate_path = Some(value.clone());
            Some(())
        },
    },
];

fn set_flag(flag: &mut bool, value: &TokenStream) -> Option<()> {
    *flag = true;
    value.is_empty().then_some(())
}

fn store_traits(options: &mut MacroOptions, value: &TokenStream) -> Option<()> {
    let choices = [
        ("Borrow", TextTrait::Borrow),
        ("Deref", TextTrait::Deref),
        ("PartialEq", TextTrait::PartialEq),
        ("Into", TextTrait::Into),
    ];
    for name in split(&peel(value.clone()), ',').ok()? {
        options.traits.push(choose(&peel(name), choices)?);
    }
    (!value.is_empty()).then_some(())
}

fn store_backend(options: &mut MacroOptions, value: &TokenStream) -> Option<()> {
    let choices = [
        ("compact", (Target::BareMetal, Backend::Auto)),
        ("match", (options.target, Backend::Match)),
        ("table", (options.target, Backend::Table)),
    ];
    (options.target, options.backend) = choose(value, choices)?;
    options.backend_tokens = value.clone();
    Some(())
}

/// The name of every option of every macro.
pub fn option_names() -> impl Iterator<Item = &'static str> {
    OPTIONS.iter().map(|spec| spec.name).chain(Limit::ALL.map(Limit::name))
}

/// What stands for an option of the builders in `regex` and `fancy-regex`.
fn builder_advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "case_insensitive" | "ignore_case" => "start the pattern with the flag `(?i)`",
        "multi_line" => "start the pattern with the flag `(?m)`",
        "dot_matches_new_line" => "start the pattern with the flag `(?s)`",
        "crlf" => "start the pattern with the flag `(?R)`, or `(?mR)` for `^` and `$`",
        "swap_greed" => "start the pattern with the flag `(?U)`",
        "ignore_whitespace" | "verbose_mode" => "start the pattern with the flag `(?x)`",
        "unicode" | "unicode_mode" => "start the pattern with the flag `(?-u)` or `(?u)`",
        "octal" => r"write a character's code in hexadecimal, as in `\x1B`",
        "line_terminator" => {
            r"the flag `(?R)` adds `\r`; for another, write classes, as in `[^\x00]` and `(?![^\x00])`"
        }
        "size_limit" | "dfa_size_limit" | "delegate_size_limit" | "delegate_dfa_size_limit" => {
            "the limits are `state_limit`, `work_limit` and `memory_limit`"
        }
        "backtrack_limit" => "remove it: a search takes linear time",
        _ => return None,
    })
}

/// The choice whose word is `value`.
fn choose<T, const N: usize>(value: &TokenStream, choices: [(&str, T); N]) -> Option<T> {
    let word = Ident::parse_any.parse2(value.clone()).ok()?;
    choices.into_iter().find(|(name, _)| word == name).map(|(_, choice)| choice)
}

impl OptionSet {
    const ALL: [Self; 7] =
        [Self::Dfa, Self::Watch, Self::Regex, Self::Set, Self::Proof, Self::Validated, Self::Parse];

    pub fn has(self, name: &str) -> bool {
        self.names().any(|known| known == name)
    }

    /// Whether the tokens are an assignment, or the name of one of these options.
    pub fn takes(self, tokens: &TokenStream) -> bool {
        NamedArgument::read(tokens).is_some_and(|it| !it.value.is_empty() || self.has(&it.name))
    }

    fn specs(self) -> impl Iterator<Item = &'static OptionSpec> {
        OPTIONS.iter().filter(move |spec| spec.sets.contains(&self))
    }

    fn names(self) -> impl Iterator<Item = &'static str> {
        self.specs().map(|spec| spec.name).chain(Limit::ALL.map(Limit::name))
    }

    pub fn help(self) -> String {
        format!("the options are `{}`", self.names().collect::<Vec<_>>().join("`, `"))
    }
}

impl MacroOptions {
    /// The options that can be made out among the arguments of a call that has an error. Its
    /// placeholder needs them to find the crate and to have the impls that were asked for.
    pub fn salvage(arguments: &[TokenStream], set: OptionSet) -> Self {
        let mut options = Self::default();
        for argument in arguments.iter().filter_map(NamedArgument::read) {
            // The call is reported once, for its first error.
            options.store(&argument, set).ok();
        }
        options
    }

    pub fn store(&mut self, argument: &NamedArgument, set: OptionSet) -> Result<()> {
        let NamedArgument { ident, name, value, .. } = argument;
        if let Some(limit) = Limit::ALL.into_iter().find(|limit| limit.name() == name) {
            return self.store_limit(argument, limit);
        }
        let Some(spec) = set.specs().find(|spec| spec.name == name) else {
            let help = match builder_advice(name) {
                Some(advice) => advice.into(),
                None if OptionSet::Validated.has(name) => {
                    format!("`validated` takes it; here, {}", set.help())
                }
                None => set.help(),
            };
            return Err(error::at(ident, &format!("unknown option `{name}`"), &help));
        };
        if !spec.is_available {
            let help = format!("turn on the `{name}` feature of `kleene`");
            return Err(error::at(ident, &format!("`{name}` is not available"), &help));
        }
        (spec.store)(self, value).ok_or_else(|| argument.bad_value(spec.usage))
    }

    fn store_limit(&mut self, argument: &NamedArgument, limit: Limit) -> Result<()> {
        let number = syn::parse2::<LitInt>(argument.value.clone());
        match number.and_then(|number| number.base10_parse()) {
            Ok(number) if (1..=limit.max()).contains(&number) => {
                self.limits = self.limits.with(limit, number);
                Ok(())
            }
            _ => Err(argument.bad_value(&format!(
                "write `{} = N`, with a number from 1 to {}",
                limit.name(),
                limit.max()
            ))),
        }
    }
}
