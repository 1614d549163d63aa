//! From a macro's arguments to the compiler's input.
//!
//! The arguments are one or more expressions, and then options and fragments in any order:
//!
//! ```text
//! "(?&digit)+" - "0.+", digit = "[0-9]", verify = true
//! ```
//!
//! Each is read on its own, so that an error can say what was expected in its place. Parentheses
//! and `concat!` may nest deeply in generated code, so their parsers keep explicit stacks.

mod arguments;
mod automaton;
mod examples;
mod expression;
mod file_line;
mod file_name;
mod fragments;
mod grammar;
mod list;
mod literal;
mod named;
mod options;
mod pattern_file;
mod range;
mod states;
mod text_file;

pub use examples::{Example, GivenExamples};
use fragments::Definitions;
use kleene_compiler::{
    Expression, Scope, Symbols, Target, Term, check_assertions, resolve_fragments, witness,
};
pub use list::{peel, split, take_until};
use literal::PatternLiteral;
pub use literal::is_call_of;
pub use named::NamedArgument;
pub use options::{MacroOptions, OptionSet, TextTrait, option_names};
use proc_macro2::TokenStream;
use syn::{Error, Result};

use crate::error;

/// The arguments of a macro that takes languages.
pub struct Input {
    pub expression: Expression,
    /// The text of each expression, for `as_str`.
    pub sources: Vec<String>,
    pub options: MacroOptions,
    definitions: Definitions,
    /// The first expression that is more than one pattern.
    first_compound: Option<TokenStream>,
    /// The tokens of all the expressions, for an error that is in no one pattern.
    tokens: TokenStream,
}

impl Input {
    /// Parses a list of `count` expressions, and the options and fragments that follow them.
    pub fn parse(
        arguments: &TokenStream,
        count: usize,
        set: OptionSet,
        target: Target,
    ) -> Result<Self> {
        let mut arguments = split(arguments, ',')?;
        if arguments.len() < count {
            arguments.resize(count, TokenStream::new());
        }
        let (expressions, named) = arguments.split_at(count);
        Self::from_arguments(expressions, named, set, target)
    }

    /// Parses one or more expressions, and the options and fragments that follow them.
    pub fn parse_list(arguments: &TokenStream, set: OptionSet, target: Target) -> Result<Self> {
        Self::parse(arguments, count_expressions(&split(arguments, ',')?).max(1), set, target)
    }

    /// Parses the arguments of a set, which begin with any number of patterns or with `lines = "file"`.
    pub fn parse_set(arguments: &TokenStream, target: Target) -> Result<Self> {
        let arguments = split(arguments, ',')?;
        let name = arguments.first().and_then(|first| NamedArgument::value_of(first, "lines"));
        let Some(name) = name else {
            let (expressions, named) = arguments.split_at(count_expressions(&arguments));
            return Self::from_arguments(expressions, named, OptionSet::Set, target);
        };
        let file = file_name::read_file(&name, r#"lines = "rules.txt""#)?;
        let literals = pattern_file::patterns(&file)?;
        let sources = literals.iter().map(|literal| literal.pattern.text.clone()).collect();
        let definitions =
            Definitions { literals, files: vec![file.into()], ..Definitions::default() };
        let input = Self::with_arguments(
            Vec::new(),
            definitions,
            &arguments[1..],
            OptionSet::Set,
            target,
            name,
        )?;
        Ok(Self { sources, ..input })
    }

    /// Parses arguments that have been sorted already, as those of several attributes are.
    pub fn from_arguments(
        expressions: &[TokenStream],
        named: &[TokenStream],
        set: OptionSet,
        target: Target,
    ) -> Result<Self> {
        let mut literals = Vec::new();
        let mut terms = Vec::new();
        let mut sources = Vec::new();
        let mut first_compound = None;
        for (index, tokens) in expressions.iter().enumerate() {
            if tokens.is_empty() || NamedArgument::is_assignment(tokens) {
                let cause =
                    if index == 0 { "expected a pattern" } else { "expected another pattern" };
                let help = r#"give a string literal first, such as "[a-z]+""#;
                return Err(error::at(tokens, cause, help));
            }
            let parsed = expression::parse(tokens, &mut literals)?;
            if !parsed.is_one_pattern {
                first_compound.get_or_insert_with(|| tokens.clone());
            }
            terms.extend(parsed.terms);
            sources.push(parsed.source);
        }
        let definitions = Definitions { literals, ..Definitions::default() };
        let tokens = expressions.iter().cloned().collect();
        let input = Self::with_arguments(terms, definitions, named, set, target, tokens)?;
        Ok(Self { sources, first_compound, ..input })
    }

    /// Reads the options and the fragments, given the `terms` of the expressions and their patterns.
    fn with_arguments(
        terms: Vec<Term>,
        mut definitions: Definitions,
        named: &[TokenStream],
        set: OptionSet,
        target: Target,
        tokens: TokenStream,
    ) -> Result<Self> {
        let options = arguments::parse(named, set, target, &mut definitions)?;
        let patterns = definitions.literals.iter().map(|literal| literal.pattern.clone()).collect();
        let expression =
            Expression { patterns, terms, fragments: std::mem::take(&mut definitions.fragments) };
        let mut input = Self {
            expression,
            sources: Vec::new(),
            options,
            definitions,
            first_compound: None,
            tokens,
        };
        let MacroOptions { limits, verify, .. } = input.options;
        let resolved = input.expression.check_names().and_then(|()| match set {
            OptionSet::Regex | OptionSet::Set => Ok(()),
            _ if verify => witness::resolve_verified(&mut input.expression, limits),
            _ => resolve_fragments(&mut input.expression, limits),
        });
        resolved.map_err(|error| input.blame(&error))?;
        Ok(input)
    }

    /// Items that rebuild the crate when a file that was read changes. `root` is a path to
    /// `include_bytes!`.
    pub fn watch_files(&self, root: &TokenStream) -> TokenStream {
        self.definitions.files.iter().map(|file| file.watch(root)).collect()
    }

    /// What each fragment that the expressions reach is called, its name, and its value as it was
    /// written.
    pub fn reached_fragments(&self) -> Vec<[&str; 3]> {
        let mut reached = self.expression.reached_fragments(Term::patterns(&self.expression.terms));
        reached.sort_unstable();
        let row = |index: usize| {
            let fragment = &self.expression.fragments[index];
            let noun = if fragment.is_rule() { "Rule" } else { "Fragment" };
            [noun, &fragment.name, &self.definitions.values[index]]
        };
        reached.into_iter().map(row).collect()
    }

    /// Fails unless each expression is one pattern, as the macro called `what` needs.
    pub fn check_single_patterns(&self, what: &str) -> Result<()> {
        let Some(tokens) = &self.first_compound else { return Ok(()) };
        let help =
            "operators and `automaton!` make languages, which have no groups; they are for `dfa!`";
        Err(error::at(tokens, &format!("{what} takes one pattern"), help))
    }

    /// Fails unless each expression is one pattern over text.
    pub fn check_plain_patterns(&self, what: &str, help_for_bytes: &str) -> Result<()> {
        self.check_single_patterns(what)?;
        let own = &self.definitions.literals[..self.expression.own_patterns().len()];
        match own.iter().find(|literal| literal.pattern.symbols == Symbols::Bytes) {
            Some(literal) => Err(literal.blame(&kleene_compiler::Error::new(
                format!("{what} takes a string, not a byte string"),
                help_for_bytes,
            ))),
            None => Ok(()),
        }
    }

    /// Fails if an assertion keeps a pattern, or a branch of one, from ever matching.
    pub fn check_assertions(&self, scope: Scope) -> Result<()> {
        check_assertions(&self.expression, scope, self.options.limits).map_err(|e| self.blame(&e))
    }

    /// The compiler's error, at the tokens that caused it.
    pub fn blame(&self, error: &kleene_compiler::Error) -> Error {
        match error.pattern {
            Some(id) => self.definitions.literals[id.0].blame(error),
            None => Error::new_spanned(&self.tokens, error.render("")),
        }
    }

    /// An error at all the expressions.
    pub fn error(&self, cause: &str, help: &str) -> Error {
        error::at(&self.tokens, cause, help)
    }
}

fn count_expressions(arguments: &[TokenStream]) -> usize {
    arguments.iter().take_while(|it| !NamedArgument::is_assignment(it)).count()
}

/// Whether an argument is a pattern over bytes.
pub fn is_byte_pattern(argument: &TokenStream) -> bool {
    PatternLiteral::parse(argument).is_ok_and(|literal| literal.pattern.symbols == Symbols::Bytes)
}
