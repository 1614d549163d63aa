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

mod automaton;
mod expression;
mod file;
mod file_line;
mod file_name;
mod list;
mod literal;
mod options;
mod states;

use file::{FileOrigin, PatternFile};
use kleene_compiler::{Expression, Scope, Symbols, Target, check_assertions};
pub use list::{peel, split, take_until};
use literal::PatternLiteral;
pub use literal::is_call_of;
pub use options::{MacroOptions, NamedArgument, OptionSet, option_names};
use proc_macro2::TokenStream;
use syn::{Error, Result};

use crate::error;

/// The arguments of a macro that takes languages.
pub struct Input {
    pub expression: Expression,
    /// The text of each expression, for `as_str`.
    pub sources: Vec<String>,
    pub options: MacroOptions,
    /// Where each of `expression.patterns` was written.
    literals: Vec<PatternLiteral>,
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
    /// The origin of that file comes with them.
    pub fn parse_set(
        arguments: &TokenStream,
        target: Target,
    ) -> Result<(Self, Option<FileOrigin>)> {
        let arguments = split(arguments, ',')?;
        let name = arguments.first().and_then(|first| NamedArgument::value_of(first, "lines"));
        let Some(name) = name else {
            let (expressions, named) = arguments.split_at(count_expressions(&arguments));
            return Ok((Self::from_arguments(expressions, named, OptionSet::Set, target)?, None));
        };
        let PatternFile { origin, patterns: mut literals } = PatternFile::read(&name)?;
        let sources = literals.iter().map(|literal| literal.pattern.text.clone()).collect();
        let (options, fragments) =
            options::parse(&arguments[1..], OptionSet::Set, target, &mut literals)?;
        let patterns = literals.iter().map(|literal| literal.pattern.clone()).collect();
        let expression = Expression { patterns, terms: Vec::new(), fragments };
        let input =
            Self { expression, sources, options, literals, first_compound: None, tokens: name };
        Ok((input, Some(origin)))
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
        let (options, fragments) = options::parse(named, set, target, &mut literals)?;
        let patterns = literals.iter().map(|literal| literal.pattern.clone()).collect();
        Ok(Self {
            expression: Expression { patterns, terms, fragments },
            sources,
            options,
            literals,
            first_compound,
            tokens: expressions.iter().cloned().collect(),
        })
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
        match self.literals.iter().find(|literal| literal.pattern.symbols == Symbols::Bytes) {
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
            Some(id) => self.literals[id.0].blame(error),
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
