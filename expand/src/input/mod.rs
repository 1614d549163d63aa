//! From the user's tokens to the compiler's input.
//!
//! Nothing here recurses on the depth of the tokens, and every error says what to do.

mod automaton;
mod expression;
mod literal;
mod options;

use kleene_compiler::{Expression, PatternId, Symbols};
pub use literal::{Literal, find_malformed};
pub use options::{Options, Setting};
use proc_macro2::TokenTree;

use crate::tokens::{is_punct, split};
use crate::{Error, Result};

/// The arguments of a macro that takes languages: expressions, and then options and fragments.
pub struct Input {
    pub expression: Expression,
    /// The tokens of each of the expression's patterns.
    literals: Vec<Literal>,
    /// The text of each expression, for `as_str`.
    pub sources: Vec<String>,
    /// The tokens of each expression that is more than one pattern.
    compounds: Vec<Vec<TokenTree>>,
    /// The tokens of all the expressions, for an error that is in no one pattern.
    tokens: Vec<TokenTree>,
    pub options: Options,
}

impl Input {
    /// Parses `count` expressions, and the `settings` that may follow.
    pub fn parse(tokens: &[TokenTree], count: usize, settings: &[Setting]) -> Result<Self> {
        let (expression, options) = (Expression::default(), Options::default());
        let mut input = Self {
            expression,
            literals: Vec::new(),
            sources: Vec::new(),
            compounds: Vec::new(),
            tokens: Vec::new(),
            options,
        };
        let mut arguments = split(tokens, ',').into_iter();
        for _ in 0..count {
            let argument = arguments.next().unwrap_or_default();
            if argument.is_empty() || argument.get(1).is_some_and(|token| is_punct(token, '=')) {
                let cause = if input.sources.is_empty() {
                    "expected a pattern"
                } else {
                    "expected another pattern"
                };
                return Err(Error::new(
                    argument,
                    cause,
                    r#"give a string literal first, such as "[a-z]+""#,
                ));
            }
            let source = expression::parse(argument, &mut input)?;
            input.sources.push(source);
            input.tokens.extend_from_slice(argument);
        }
        options::parse(arguments, settings, &mut input)?;
        Ok(input)
    }

    /// Fails unless each expression is one pattern over text, as `what` needs.
    pub fn check_plain_patterns(&self, what: &str, help_for_bytes: &str) -> Result<()> {
        if let Some(tokens) = self.compounds.first() {
            let help = "operators and `automaton!` make languages, which have no groups; they are for `dfa!`";
            return Err(Error::new(tokens, &format!("{what} takes one pattern"), help));
        }
        match self.literals.iter().find(|literal| literal.pattern.symbols == Symbols::Bytes) {
            Some(literal) => Err(literal.blame(&kleene_compiler::Error::new(
                format!("{what} takes a string, not a byte string"),
                help_for_bytes,
            ))),
            None => Ok(()),
        }
    }

    fn add(&mut self, literal: Literal) -> PatternId {
        self.expression.patterns.push(literal.pattern.clone());
        self.literals.push(literal);
        PatternId(self.literals.len() - 1)
    }

    /// The compiler's error, at the tokens that caused it.
    pub fn blame(&self, error: &kleene_compiler::Error) -> Error {
        match error.pattern {
            Some(id) => self.literals[id.0].blame(error),
            None => Error::spanning(&self.tokens, error.render("")),
        }
    }
}
